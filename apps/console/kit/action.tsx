import { Button, Modal, Stack, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import { outdate, refresh } from '../data/queries';
import { type Permission, useViewer } from '../data/viewer';
import { explain } from '../words/errors';
import { t } from '../words/language';
import type { FieldOf } from './field';
import { FormFor, type FormProps } from './form';
import { REASON } from './inputs';
import { type Call, useSubmission } from './submission';

interface Props<Body, Result> extends Omit<FormProps<Body, Result>, 'onCancel'> {
  /** Staff without it do not see the button. */
  needs?: Permission;
  /** What will happen, said before it does. */
  note?: ReactNode;
  /** Keeps the dialog open on what came of it, such as a secret that is shown once. */
  result?: (result: NoInfer<Result>, close: () => void) => ReactNode;
  isPrimary?: boolean;
  /** For one that changes nothing, such as a download. */
  isQuiet?: boolean;
}

export function sayDone(message = t('Done.', '완료되었습니다.')): void {
  notifications.show({ color: 'green', message });
}

/** A button for one call. It asks first if it has fields or a note, or is dangerous. */
export function Action<Body, Result = unknown>(props: Props<Body, Result>): ReactNode {
  const { label, needs, note, result, isPrimary, isQuiet, isDanger, isWide, fields = [] } = props;
  const [stage, setStage] = useState<'closed' | 'asking' | { outcome: Result }>('closed');
  const finish = async (outcome: Result, body: Body): Promise<void> => {
    // Refreshing may remove this button, so that waits until the result has been read.
    flushSync(() => setStage(result ? { outcome } : 'closed'));
    const page = location.pathname;
    await props.onDone?.(outcome, body);
    if (result ?? isQuiet) return;
    sayDone();
    await (location.pathname === page ? refresh() : outdate());
  };
  const asks = fields.length > 0 || note !== undefined || isDanger;
  const form = withReason(props);
  // It lives outside the dialog, so that closing that and trying again is still the same request.
  const submission = useSubmission(
    asks ? form.submit : (body: Body, call: Call) => props.submit(body, call).catch(complain),
    finish,
  );
  const close = (): void => {
    // The answer would have nowhere to show.
    if (stage === 'asking' && submission.isPending) return;
    // A failure may mean that the page is behind, or that only the answer was lost.
    if (!isQuiet && (typeof stage === 'object' || submission.error)) void refresh();
    submission.reset();
    setStage('closed');
  };
  const viewer = useViewer();
  if (needs && !viewer?.permissions.includes(needs)) return null;

  return (
    <>
      <Button
        size="xs"
        variant={isPrimary ? 'filled' : 'default'}
        c={isDanger ? 'red.9' : undefined}
        loading={!asks && submission.isPending}
        onClick={() => (asks ? setStage('asking') : submission.send({} as Body))}
      >
        {label}
      </Button>
      <Modal
        opened={stage !== 'closed'}
        onClose={close}
        title={<b>{label}</b>}
        size={isWide ? 'xl' : 'md'}
        closeOnClickOutside={false}
        transitionProps={{ duration: 0 }}
      >
        <Stack>
          {stage === 'asking' && note && (
            <Text component="div" size="sm">
              {note}
            </Text>
          )}
          {stage === 'asking' && <FormFor {...form} submission={submission} onCancel={close} />}
          {typeof stage === 'object' && result?.(stage.outcome, close)}
        </Stack>
      </Modal>
    </>
  );
}

function complain(error: unknown): never {
  notifications.show({ color: 'red', message: explain(error), autoClose: false });
  throw error;
}

/** Staff give a reason for whatever destroys something. Where the route has no field for it, a header takes it. */
function withReason<Body, Result>(props: Props<Body, Result>): Props<Body, Result> {
  const { needs, isDanger, fields = [], submit } = props;
  if (!needs || !isDanger || fields.some((field) => field && ['reason', 'note'].includes(field.name)))
    return props;
  const submitWithHeader = (given: Body, call: Call): Promise<Result> => {
    const { reason, ...body } = given as Body & { reason: string };
    return submit(body as Body, { ...call, headers: { 'X-Audit-Reason': encodeURIComponent(reason) } });
  };
  return { ...props, fields: [...fields, REASON as FieldOf<Body>], submit: submitWithHeader };
}
