import { OneOf, Text } from '#platform';
import { type Language, LANGUAGES } from '../../domain/user.js';
import { CountryCode, Email, Otp, Password, Phone, VerificationCode } from './account-fields.js';

export class EmailRequest {
  @Email() email!: string;
}

export class SendVerificationRequest extends EmailRequest {
  @OneOf(LANGUAGES, { optional: true, description: 'Without it the mail is in both' }) language?: Language;
}

export class NewAccountRequest extends EmailRequest {
  @Password(8) password!: string;
  @Text({ max: 100, optional: true }) name?: string;
}

export class SignUpRequest extends NewAccountRequest {
  @VerificationCode('SIGN_UP') code!: string;
  @Phone({ optional: true }) phone?: string;
  @CountryCode({ optional: true, description: 'One of GET /countries; KR by default' }) countryCode?: string;
  @OneOf(LANGUAGES, { optional: true, description: "By default the country's" }) language?: Language;
}

export class LoginRequest extends EmailRequest {
  @Password(1) password!: string;
  @Otp({ optional: true }) otp?: string;
}

export class RefreshTokenRequest {
  @Text({ max: 4096 }) refreshToken!: string;
}

export class PasswordResetRequest extends EmailRequest {
  @VerificationCode('PASSWORD_RESET') code!: string;
  @Password(8) newPassword!: string;
}
