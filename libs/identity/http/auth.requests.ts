import { fold, OneOf, Text } from '#platform';
import { type Language, LANGUAGES } from '../domain/user.js';
import { CountryCode, Email, Password, VerificationCode } from './account-fields.js';

export class SendVerificationRequest {
  @Email() email!: string;
  @OneOf(LANGUAGES, { optional: true, description: 'Without it the mail is in both' }) language?: Language;
}

export class NewAccountRequest {
  @Email() email!: string;
  @Password(8) password!: string;
  @Text({ max: 100, optional: true }) name?: string;
}

export class SignUpRequest extends NewAccountRequest {
  @VerificationCode() code!: string;
  @Text({ max: 20, optional: true, tidy: fold, shape: [/^\+?[\d ().-]+$/, 'a phone number'] }) phone?: string;
  @CountryCode({ optional: true, description: 'One of GET /countries; KR by default' }) countryCode?: string;
  @OneOf(LANGUAGES, { optional: true, description: "By default the country's" }) language?: Language;
}

export class LoginRequest {
  @Email() email!: string;
  @Password(1) password!: string;
}

export class RefreshTokenRequest {
  @Text({ max: 4096 }) refreshToken!: string;
}
