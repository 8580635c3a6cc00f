import { Flag, OneOf, Text } from '#platform';
import { type Provider, PROVIDERS } from '../../domain/proof.js';
import { type Language, LANGUAGES } from '../../domain/user.js';
import { CountryCode, Email, Otp, Password, Phone, VerificationCode } from './account-fields.js';

export class ProfileRequest {
  @Text({ max: 100, optional: true, nullable: true }) name?: string | null;
  @Phone({ optional: true, nullable: true }) phone?: string | null;
  @CountryCode({ optional: true }) countryCode?: string;
  @OneOf(LANGUAGES, { optional: true }) language?: Language;
  @Flag({ optional: true }) marketingMail?: boolean;
  @Flag({ optional: true }) expiryReminders?: boolean;
  @Flag({ optional: true }) newDeviceAlerts?: boolean;
  @Flag({ optional: true }) quotaAlerts?: boolean;
  @Flag({ optional: true }) showEmailToMembers?: boolean;
}

export class ReconfirmRequest {
  @Password(1, {
    optional: true,
    description: 'The current one. An account without one needs a sign-in of the last 10 minutes',
  })
  password?: string;
}

export class PasswordChangeRequest extends ReconfirmRequest {
  @Password(8) newPassword!: string;
}

export class EmailChangeRequest extends ReconfirmRequest {
  @Email({ description: 'The new address' }) email!: string;
}

export class EmailConfirmRequest {
  @Email() email!: string;
  @VerificationCode('EMAIL_CHANGE') code!: string;
}

export class OtpRequest {
  @Otp() otp!: string;
}

export class SecondFactorOffRequest extends ReconfirmRequest {
  @Otp() otp!: string;
}

export class ProviderPath {
  @OneOf(PROVIDERS) provider!: Provider;
}

export class LinkRequest extends ReconfirmRequest {
  @Text({ max: 2000, optional: true, description: 'Where the browser goes afterwards' }) returnTo?: string;
}
