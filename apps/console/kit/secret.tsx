import { Alert, Button, Code, CopyButton, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { save } from '../data/files';
import { t } from '../words/language';

export function Secret({ value, fileName }: { value: string; fileName?: string }): ReactNode {
  return (
    <>
      <Alert color="yellow">
        {t(
          'This is shown only once. Keep it somewhere safe.',
          '한 번만 표시됩니다. 안전한 곳에 보관해 주세요.',
        )}
      </Alert>
      <Code block className="lines" mah={300} tabIndex={0}>
        {value}
      </Code>
      <Group>
        <Copy value={value} />
        {fileName && (
          <Button size="xs" variant="default" onClick={() => save(fileName, new Blob([`${value}\n`]))}>
            {t('Save as a file', '파일로 저장')}
          </Button>
        )}
      </Group>
    </>
  );
}

export function Copy({ value }: { value: string }): ReactNode {
  return (
    <CopyButton value={value}>
      {({ copied, copy }) => (
        <Button size="xs" variant="default" onClick={copy}>
          {copied ? t('Copied', '복사됨') : t('Copy', '복사')}
        </Button>
      )}
    </CopyButton>
  );
}
