import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PassportModule } from '@nestjs/passport';
import { KeyRing } from '#platform';
import { AccountDeletion } from './application/account/account-deletion.js';
import { Credentials } from './application/account/credentials.js';
import { PartnerRolesHook } from './application/account/partner-roles.js';
import { PersonalData } from './application/account/personal-data.js';
import { SignUp } from './application/account/sign-up.js';
import { Users } from './application/account/users.js';
import { Verifications } from './application/account/verifications.js';
import { VerifiedAddresses } from './application/account/verified-addresses.js';
import { ExpiredRecords } from './application/expired-records.js';
import { AuthorizationCodes } from './application/oauth/authorization-codes.js';
import { DeviceAuthorizations } from './application/oauth/device-authorizations.js';
import { OAuthClients } from './application/oauth/oauth-clients.js';
import { Invitations } from './application/organizations/invitations.js';
import { Members } from './application/organizations/members.js';
import { Organizations } from './application/organizations/organizations.js';
import { OwnerDirectory } from './application/owner-directory.js';
import { BrowserFlows } from './application/sign-in/browser-flows.js';
import { BrowserSignIn } from './application/sign-in/browser-sign-in.js';
import { PasswordChecks } from './application/sign-in/password-checks.js';
import { SecondFactors } from './application/sign-in/second-factors.js';
import { SignIns } from './application/sign-in/sign-ins.js';
import { SocialAccounts } from './application/sign-in/social-accounts.js';
import { SocialLogin } from './application/sign-in/social-login.js';
import { Administrators } from './application/staff/administrators.js';
import { ApiKeys } from './application/staff/api-keys.js';
import { Authorization } from './application/staff/authorization.js';
import { UserAdmin } from './application/staff/user-admin.js';
import { AccountController } from './http/account/account.controller.js';
import { AuthController } from './http/account/auth.controller.js';
import { IdentityExport } from './http/account/identity-export.js';
import { MeViews } from './http/account/me-views.js';
import { SecurityController } from './http/account/security.controller.js';
import { SessionController } from './http/account/session.controller.js';
import { FlowPresenter } from './http/browser/flow-presenter.js';
import { SignInPagesController } from './http/browser/sign-in-pages.controller.js';
import { SocialController } from './http/browser/social.controller.js';
import { BrowserCookie } from './http/browser/visit.js';
import { AccessGuard } from './http/guard/access.guard.js';
import { JwtStrategy } from './http/guard/jwt.strategy.js';
import { OAuthModel } from './http/oauth/oauth-model.js';
import { OAuthServer } from './http/oauth/oauth-server.js';
import { OAuthController } from './http/oauth/oauth.controller.js';
import { InvitationsController } from './http/organizations/invitations.controller.js';
import { OrganizationsController } from './http/organizations/organizations.controller.js';
import { AdminOrganizationsController } from './http/staff/admin-organizations.controller.js';
import { AdminUsersController } from './http/staff/admin-users.controller.js';
import { ApiKeysController } from './http/staff/api-keys.controller.js';
import { OAuthClientsController } from './http/staff/oauth-clients.controller.js';
import { AccessTokens } from './infrastructure/access-tokens.js';
import * as oauthEntities from './infrastructure/oauth.entities.js';
import * as organizationEntities from './infrastructure/organization.entities.js';
import * as signInEntities from './infrastructure/sign-in.entities.js';
import { SocialProviders } from './infrastructure/social/social-providers.js';
import * as userEntities from './infrastructure/user.entities.js';
import { VerificationEntity } from './infrastructure/verification.entity.js';

export const identityEntities = Object.values({
  ...userEntities,
  ...signInEntities,
  ...oauthEntities,
  ...organizationEntities,
  VerificationEntity,
});

const accounts = [
  AccountDeletion,
  Credentials,
  ExpiredRecords,
  IdentityExport,
  MeViews,
  PartnerRolesHook,
  PersonalData,
  SignUp,
  Users,
  Verifications,
  VerifiedAddresses,
];
const signIn = [
  KeyRing.provider('SIGN_IN'),
  AccessTokens,
  PasswordChecks,
  SecondFactors,
  SignIns,
  SocialAccounts,
  SocialProviders,
];
const browser = [BrowserCookie, BrowserFlows, BrowserSignIn, FlowPresenter, SocialLogin];
const oauth = [AuthorizationCodes, DeviceAuthorizations, OAuthClients, OAuthModel, OAuthServer];
const organizations = [Invitations, Members, Organizations];
const staff = [Administrators, ApiKeys, UserAdmin];
const guard = [Authorization, JwtStrategy, { provide: APP_GUARD, useClass: AccessGuard }];

@Module({
  imports: [PassportModule.register({ session: false })],
  controllers: [
    ...[
      AuthController,
      SessionController,
      AccountController,
      SecurityController,
      OrganizationsController,
      InvitationsController,
    ],
    ...[SocialController, SignInPagesController, OAuthController],
    ...[AdminUsersController, AdminOrganizationsController, ApiKeysController, OAuthClientsController],
  ],
  providers: [
    ...accounts,
    ...signIn,
    ...browser,
    ...oauth,
    ...organizations,
    ...staff,
    ...guard,
    OwnerDirectory,
  ],
  exports: [Organizations, OwnerDirectory, PartnerRolesHook, PersonalData, Users, VerifiedAddresses],
})
export class IdentityModule {}
