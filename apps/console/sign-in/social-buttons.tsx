import { Button, Divider, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { withQuery } from '../data/address';
import { useData } from '../data/queries';
import { language, t } from '../words/language';
import { term } from '../words/terms';

const COLORS = { kakao: '#fee500', naver: '#03c75a', google: undefined };

export function SocialButtons({ next }: { next: string }): ReactNode {
  const { providers } = useData(api.socialList);
  const returnTo = withQuery('/signed-in', { next });
  if (providers.length === 0) return null;
  return (
    <Stack gap="xs">
      <Divider label={t('or', '또는')} />
      {providers.map((provider) => (
        <Button
          key={provider}
          component="a"
          href={withQuery(`/api/v1/auth/social/${provider}`, { returnTo, lang: language })}
          variant="default"
          bg={COLORS[provider]}
          bd={COLORS[provider] && 'none'}
        >
          {t(`Continue with ${term(provider)}`, `${term(provider)}로 계속하기`)}
        </Button>
      ))}
    </Stack>
  );
}
