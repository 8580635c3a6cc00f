import { isEmail } from 'class-validator';
import { Field, type FieldOptions, fold, Text } from '#platform';

export function Email(): PropertyDecorator {
  return Field({
    schema: { type: String, format: 'email', maxLength: 254 },
    expectation: 'an e-mail address',
    tidy: (text) => fold(text).toLowerCase(),
    // Unquoted ASCII only: such an address means the same to every mail server and cannot break a header.
    accepts: (value) => typeof value === 'string' && /^[!#-~]+$/.test(value) && isEmail(value),
  });
}

/** Normalised, so that the same password typed through another keyboard or input method still matches. */
export function Password(min: number): PropertyDecorator {
  return Text({ min, max: 128, tidy: (text) => text.normalize('NFKC') });
}

export function VerificationCode(): PropertyDecorator {
  return Text({
    min: 6,
    max: 6,
    shape: [/^\d+$/, 'digits'],
    tidy: (text) => fold(text).replace(/[\s-]/g, ''),
  });
}

export function CountryCode(options: FieldOptions): PropertyDecorator {
  return Text({ ...options, max: 10, tidy: (text) => fold(text).toUpperCase() });
}
