import { Field, type FieldOptions, fold, isEmailAddress, Text } from '#platform';
import { typedCode } from '#platform/domain';
import { CODE_DIGITS, type Purpose } from '../../domain/verification.js';

export function Email(options: FieldOptions = {}): PropertyDecorator {
  return Field(
    {
      schema: { type: String, format: 'email', maxLength: 254 },
      expectation: 'an e-mail address',
      tidy: (text) => fold(text).toLowerCase(),
      accepts: (value) => typeof value === 'string' && isEmailAddress(value),
    },
    options,
  );
}

/** Normalised, so that the same password typed through another keyboard or input method still matches. */
export function Password(min: number, options: FieldOptions = {}): PropertyDecorator {
  return Text({ ...options, min, max: 128, tidy: (text) => text.normalize('NFKC') });
}

export function VerificationCode(purpose: Purpose): PropertyDecorator {
  return Text({
    min: CODE_DIGITS[purpose],
    max: CODE_DIGITS[purpose],
    shape: [/^\d+$/, 'digits'],
    tidy: typedCode,
  });
}

export function Otp(options: FieldOptions = {}): PropertyDecorator {
  return Text({
    ...options,
    max: 20,
    tidy: typedCode,
    description: "The authenticator's code, or a recovery code",
  });
}

export function CountryCode(options: FieldOptions): PropertyDecorator {
  return Text({ ...options, max: 10, tidy: (text) => fold(text).toUpperCase() });
}

export function Phone(options: FieldOptions): PropertyDecorator {
  return Text({ ...options, max: 20, tidy: fold, shape: [/^\+?[\d ().-]+$/, 'a phone number'] });
}
