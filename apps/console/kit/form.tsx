import { Button, Group, SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { ApiError } from '../data/transport';
import { complaintAbout } from '../words/errors';
import { t } from '../words/language';
import { Boundary, Problem } from './boundary';
import { bodyOf, type Field, FieldInput, type FieldOf, shownOf, valuesOf } from './field';

/** Fits the last parameter of any generated function: its request options, or its idempotency key. */
export interface Call {
  idempotencyKey: string;
  headers?: Record<string, string>;
}

export interface FormProps<Body, Result> {
  label: string;
  submit: (body: Body, call: Call) => Promise<Result>;
  fields?: (FieldOf<NoInfer<Body>> | false)[];
  initial?: object;
  isDanger?: boolean;
  isWide?: boolean;
  /** Between the fields and the button, such as a price for what has been chosen. */
  preview?: (body: Partial<NoInfer<Body>>) => ReactNode;
  onDone?: (result: NoInfer<Result>, body: NoInfer<Body>) => unknown;
  onCancel?: () => void;
}

function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** Gives a request that got no definite answer the same key when it is tried again, so that money moves once. */
export function useSubmission<Body, Result>(
  submit: (body: Body, call: Call) => Promise<Result>,
  onDone?: (result: Result, body: Body) => unknown,
): { send: (body: Body) => void; isPending: boolean; error: Error | null; reset: () => void } {
  const unanswered = useRef(new Map<string, string>());
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: async (body: Body) => {
      const request = JSON.stringify(body);
      const idempotencyKey = unanswered.current.get(request) ?? newKey();
      try {
        const result = await submit(body, { idempotencyKey });
        unanswered.current.delete(request);
        await onDone?.(result, body);
      } catch (problem) {
        const isRefusal = problem instanceof ApiError && problem.status >= 400 && problem.status < 500;
        if (isRefusal) unanswered.current.delete(request);
        else unanswered.current.set(request, idempotencyKey);
        throw problem;
      }
    },
  });
  return { send: (body) => isPending || mutate(body), isPending, error, reset };
}

export function Form<Body, Result>(props: FormProps<Body, Result>): ReactNode {
  const { label, initial = {}, isDanger, isWide, preview, onCancel } = props;
  const fields = (props.fields ?? []).filter(Boolean) as Field[];
  const [values, setValues] = useState(() => valuesOf(fields, initial));
  const { send, isPending, error } = useSubmission(props.submit, props.onDone);
  const [shown, body] = [shownOf(fields, values), bodyOf(fields, values) as Body];
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        // React lets it bubble out of a dialog, to a form around the button that opened it.
        event.stopPropagation();
        send(body);
      }}
    >
      <Stack>
        {shown.length > 0 && (
          <SimpleGrid
            cols={isWide ? { base: 1, sm: 2 } : 1}
            verticalSpacing="sm"
            style={{ alignItems: 'end' }}
          >
            {shown.map((field) => (
              <div key={field.name} style={{ gridColumn: field.isWide ? '1 / -1' : undefined }}>
                <FieldInput
                  field={field}
                  values={values}
                  error={complaintAbout(field.name, error)}
                  onChange={(value) => setValues((former) => ({ ...former, [field.name]: value }))}
                />
              </div>
            ))}
          </SimpleGrid>
        )}
        {preview && <Boundary>{preview(body)}</Boundary>}
        {!shown.some(({ name }) => complaintAbout(name, error)) && <Problem error={error} />}
        <Group justify="flex-end" grow={!onCancel && !isWide}>
          {onCancel && (
            <Button variant="default" onClick={onCancel}>
              {t('Back', '돌아가기')}
            </Button>
          )}
          <Button type="submit" color={isDanger ? 'red.9' : undefined} loading={isPending}>
            {label}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
