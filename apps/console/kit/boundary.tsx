import { Alert, Button, Center, Loader } from '@mantine/core';
import { useQueryErrorResetBoundary } from '@tanstack/react-query';
import { type ReactNode, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { explain } from '../words/errors';
import { t } from '../words/language';

/** The loading and error states of whatever inside it asks for data. */
export function Boundary({ children }: { children: ReactNode }): ReactNode {
  const { reset } = useQueryErrorResetBoundary();
  return (
    <ErrorBoundary
      onReset={reset}
      fallbackRender={({ error, resetErrorBoundary }) => <Problem error={error} retry={resetErrorBoundary} />}
    >
      <Suspense fallback={<Loading />}>{children}</Suspense>
    </ErrorBoundary>
  );
}

export function Loading(): ReactNode {
  return (
    <Center p="xl" role="status" aria-busy aria-label={t('Loading', '불러오는 중')}>
      <Loader />
    </Center>
  );
}

export function Problem({ error, retry }: { error: unknown; retry?: () => unknown }): ReactNode {
  if (!error) return null;
  return (
    <Alert color="red" data-problem>
      {explain(error)}
      {retry && (
        <Button variant="default" size="xs" ml="sm" onClick={() => retry()}>
          {t('Try again', '다시 시도')}
        </Button>
      )}
    </Alert>
  );
}
