import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PassportModule } from '@nestjs/passport';
import { LogIn } from './application/log-in.js';
import { SignIns } from './application/sign-ins.js';
import { SignUp } from './application/sign-up.js';
import { Staff } from './application/staff.js';
import { Users } from './application/users.js';
import { Verifications } from './application/verifications.js';
import { AccessGuard } from './http/access.guard.js';
import { AccountController } from './http/account.controller.js';
import { AdminUsersController } from './http/admin-users.controller.js';
import { AuthController } from './http/auth.controller.js';
import { JwtStrategy } from './http/jwt.strategy.js';
import { AccessTokens } from './infrastructure/access-tokens.js';
import { RefreshTokenEntity, SignInEntity } from './infrastructure/sign-in.entity.js';
import { CountryEntity, UserEntity } from './infrastructure/user.entity.js';
import { VerificationEntity } from './infrastructure/verification.entity.js';

export const identityEntities = [
  CountryEntity,
  RefreshTokenEntity,
  SignInEntity,
  UserEntity,
  VerificationEntity,
];

@Module({
  imports: [PassportModule.register({ session: false })],
  controllers: [AuthController, AccountController, AdminUsersController],
  providers: [
    AccessTokens.provider,
    JwtStrategy,
    LogIn,
    SignIns,
    SignUp,
    Staff,
    Users,
    Verifications,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [Users],
})
export class IdentityModule {}
