export { type PartnerRoles, PartnerRolesHook } from './application/account/partner-roles.js';
export { PersonalData } from './application/account/personal-data.js';
export { Users } from './application/account/users.js';
export { VerifiedAddresses } from './application/account/verified-addresses.js';
export { Organizations } from './application/organizations/organizations.js';
export { type OwnerContact, OwnerDirectory } from './application/owner-directory.js';
export { Administrators } from './application/staff/administrators.js';
export {
  AccountDeleted,
  AddressAlreadyRegistered,
  EmailChanged,
  PasswordChanged,
  SecondFactorChanged,
  SocialAccountLinked,
  SocialAccountUnlinked,
  UserSignedUp,
  VerificationCodeIssued,
} from './domain/events.js';
export { MemberInvited, MemberLeft, OrganizationClosed } from './domain/organization-events.js';
export type { Language, User } from './domain/user.js';
export type { Purpose } from './domain/verification.js';
export { Email } from './http/account/account-fields.js';
export { NewAccountRequest } from './http/account/auth.requests.js';
export { RequiresKey } from './http/guard/requires-key.js';
export { OwnerContactView } from './http/owner.view.js';
export { identityEntities, IdentityModule } from './identity.module.js';
export { IdentitySettings, identitySettings } from './infrastructure/identity-settings.js';
