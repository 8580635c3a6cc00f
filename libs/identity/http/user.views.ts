import { Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, type Permission, PERMISSIONS } from '#platform/domain';
import type { TokenPair } from '../application/sign-ins.js';
import { permissionsOf, type Role, ROLES } from '../domain/roles.js';
import { type Language, LANGUAGES, type User } from '../domain/user.js';

export class UserView {
  @Uuid() id!: string;
  @Text() email!: string;
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true }) phone!: string | null;
  @Text() countryCode!: string;
  @OneOf(LANGUAGES) language!: Language;
  @OneOf(ROLES) role!: Role;
  @OneOf(PERMISSIONS, { list: true }) permissions!: readonly Permission[];
  @Instant() createdAt!: Date;
}

export function userView(user: User): UserView {
  return { ...user, permissions: permissionsOf(user.role) };
}

export class TokenPairView {
  @Text() accessToken!: string;
  @Text({ description: 'Works once' }) refreshToken!: string;
  @Int({ description: "The access token's life in seconds" }) expiresIn!: number;
  @Nested(UserView) user!: UserView;
}

export function tokenPairView(pair: TokenPair): TokenPairView {
  return { ...pair, user: userView(pair.user) };
}

export class CountryView {
  @Text() code!: string;
  @Text({ description: 'In Korean' }) name!: string;
  @Text() englishName!: string;
  @OneOf(CURRENCIES) currency!: Currency;
}
