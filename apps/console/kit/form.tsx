import { Button, Group, SimpleGrid, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { complaintAbout } from '../words/errors';
import { t } from '../words/language';
import { Boundary, Problem } from './boundary';
import { bodyOf, type Field, FieldInput, type FieldOf, shownOf, valuesOf } from './field';
import { type Call, type Submission, useSubmission } from './submission';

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

export function Form<Body, Result>(props: FormProps<Body, Result>): ReactNode {
  return <FormFor {...props} submission={useSubmission(props.submit, props.onDone)} />;
}

/** For a submission that outlives its form. */
export function FormFor<Body, Result>(
  props: FormProps<Body, Result> & { submission: Submission<Body> },
): ReactNode {
  const { label, initial = {}, isDanger, isWide, preview, onCancel } = props;
  const fields = (props.fields ?? []).filter(Boolean) as Field[];
  const [values, setValues] = useState(() => valuesOf(fields, initial));
  const { send, isPending, error } = props.submission;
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
            <Button variant="default" disabled={isPending} onClick={onCancel}>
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
