import { Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, type Permission, PERMISSIONS } from '#platform/domain';
import { type Provider, PROVIDERS, SIGN_IN_METHODS, type SignInMethod } from '../../domain/proof.js';
import { permissionsOf, type Role, ROLES } from '../../domain/roles.js';
import { type Account, type Language, LANGUAGES, USER_STATUSES, type UserStatus } from '../../domain/user.js';

export class UserView {
  @Uuid() id!: string;
  @Text() email!: string;
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true }) phone!: string | null;
  @Text() countryCode!: string;
  @OneOf(LANGUAGES) language!: Language;
  @Flag() marketingMail!: boolean;
  @Flag() expiryReminders!: boolean;
  @Flag() newDeviceAlerts!: boolean;
  @Flag() quotaAlerts!: boolean;
  @Flag({ description: "Whether an organization's plain members see the address" })
  showEmailToMembers!: boolean;
  @OneOf(ROLES) role!: Role;
  @OneOf(PERMISSIONS, { list: true }) permissions!: readonly Permission[];
  @OneOf(USER_STATUSES) status!: UserStatus;
  @Flag() hasPassword!: boolean;
  @Flag() secondFactorEnabled!: boolean;
  @Instant() createdAt!: Date;
}

export function userView(account: Account): UserView {
  return { ...account, permissions: permissionsOf(account.role), hasPassword: account.passwordHash !== null };
}

export class MeView extends UserView {
  @Flag({ description: 'An active partner, who earns commission' }) isPartner!: boolean;
  @Flag({ description: 'An active member of the sales staff, who earns incentives' }) isSalesStaff!: boolean;
}

export class SessionView {
  @Text() accessToken!: string;
  @Int({ description: "The access token's life in seconds" }) expiresIn!: number;
  @Nested(MeView) user!: MeView;
}

export class TokenPairView extends SessionView {
  @Text({ description: 'Works once' }) refreshToken!: string;
}

export class CodeSentView {
  @Int({ description: "The code's life in seconds" }) expiresIn!: number;
}

export class CountryView {
  @Text() code!: string;
  @Text({ description: 'In Korean' }) name!: string;
  @Text() englishName!: string;
  @OneOf(CURRENCIES) currency!: Currency;
}

export class SignInView {
  @Uuid() id!: string;
  @OneOf(SIGN_IN_METHODS) method!: SignInMethod;
  @Text({ nullable: true, description: 'The application that holds it, if any' }) clientId!: string | null;
  @Text({ nullable: true }) ip!: string | null;
  @Text({ nullable: true }) userAgent!: string | null;
  @Instant() createdAt!: Date;
  @Instant() lastUsedAt!: Date;
  @Flag({ optional: true, description: 'Whether this request belongs to it' }) current?: boolean;
}

export class SocialAccountView {
  @OneOf(PROVIDERS) provider!: Provider;
  @Text() providerId!: string;
  @Instant() createdAt!: Date;
}
