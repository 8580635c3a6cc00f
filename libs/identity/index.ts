export { Staff } from './application/staff.js';
export { Users } from './application/users.js';
export { SignUpRepeated, UserSignedUp, VerificationCodeIssued } from './domain/events.js';
export type { Language, User } from './domain/user.js';
export { NewAccountRequest } from './http/auth.requests.js';
export { identityEntities, IdentityModule } from './identity.module.js';
