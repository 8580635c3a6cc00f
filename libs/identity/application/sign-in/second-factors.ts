import { Injectable } from '@nestjs/common';
import { Secret, TOTP } from 'otpauth';
import {
  type Caller,
  Clock,
  Database,
  DomainEvents,
  PlatformSettings,
  type RateLimit,
  RateLimits,
  SecretBox,
} from '#platform';
import { AccessDenied, Conflict, DomainError, type ErrorKind, readableCode } from '#platform/domain';
import { RecoveryCodesReplaced, RecoveryCodeUsed, SecondFactorChanged } from '../../domain/events.js';
import { assertSufficient, lacksSecondFactor, type Proof } from '../../domain/proof.js';
import type { Account } from '../../domain/user.js';
import { SecondFactorEntity } from '../../infrastructure/user.entities.js';
import { Users } from '../account/users.js';
import { PasswordChecks } from './password-checks.js';
import { SignIns } from './sign-ins.js';

const GUESSES: RateLimit = { name: 'second-factor', attempts: 5, perSeconds: 15 * 60 };
const RECOVERY_CODES = 10;

/** TOTP, on real time. Codes arrive without spaces or hyphens, in upper case. */
@Injectable()
export class SecondFactors {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly secrets: SecretBox,
    private readonly rateLimits: RateLimits,
    private readonly settings: PlatformSettings,
    private readonly users: Users,
    private readonly passwordChecks: PasswordChecks,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  /** Adds the second factor to a proof, if the account has one and a code is given. */
  async strengthen(proof: Proof, otp: string | undefined): Promise<Proof> {
    if (otp === undefined || !lacksSecondFactor(proof, await this.users.get(proof.userId))) return proof;
    const strengthened = { ...proof, secondFactor: true };
    return this.withCode(proof.userId, otp, 'unauthenticated', (account) => {
      // Throwing here undoes the use of the code, which a void sign-in must not cost.
      assertSufficient(strengthened, account);
      return Promise.resolve(strengthened);
    });
  }

  /** Nothing changes until `enable` has seen a code. */
  async begin(caller: Caller, password: string | undefined): Promise<{ secret: string; uri: string }> {
    await this.passwordChecks.reconfirm(caller, password);
    return this.users.withLocked(caller.id, async (account) => {
      assertEnabled(account, false);
      const secret = new Secret({ size: 20 });
      const factor = {
        userId: account.id,
        sealedSecret: this.secrets.seal(secret.base32),
        lastStep: 0,
        recoveryDigests: [],
      };
      await this.database.table(SecondFactorEntity).upsert(factor, ['userId']);
      const issuer = new URL(this.settings.publicUrl).hostname;
      return { secret: secret.base32, uri: new TOTP({ issuer, label: account.email, secret }).toString() };
    });
  }

  /** Ends all other sign-ins, so that every live one has shown the factor. Answers the recovery codes. */
  enable({ id, signInId }: Caller, otp: string): Promise<string[]> {
    return this.withCode(id, otp, 'forbidden', async (account, factor) => {
      assertEnabled(account, false);
      await this.signIns.endAll(account, signInId);
      await this.users.apply(account, { secondFactorEnabled: true }, SecondFactorChanged);
      return this.newRecoveryCodes(factor);
    });
  }

  replaceRecoveryCodes(userId: string, otp: string): Promise<string[]> {
    return this.withCode(userId, otp, 'forbidden', async (account, factor) => {
      assertEnabled(account, true);
      await this.events.dispatch(new RecoveryCodesReplaced(account, { at: this.clock.now() }));
      return this.newRecoveryCodes(factor);
    });
  }

  async disable(caller: Caller, password: string | undefined, otp: string): Promise<void> {
    assertEnabled(await this.passwordChecks.reconfirm(caller, password), true);
    await this.withCode(caller.id, otp, 'forbidden', (account) => this.remove(account));
  }

  /** For someone who lost both the device and the recovery codes. */
  reset(userId: string, adminId: string, reason: string): Promise<void> {
    if (userId === adminId)
      throw new AccessDenied('Turning off your own second factor takes your password and a code.');
    return this.users.withLocked(userId, async (account) => {
      await this.signIns.endAll(account);
      await this.remove(account, reason);
    });
  }

  private async remove(account: Account, reason?: string): Promise<void> {
    await this.database.table(SecondFactorEntity).delete({ userId: account.id });
    await this.users.apply(account, { secondFactorEnabled: false }, SecondFactorChanged, reason);
  }

  private async withCode<T>(
    userId: string,
    otp: string,
    refusal: ErrorKind,
    work: (account: Account, factor: SecondFactorEntity) => Promise<T>,
  ): Promise<T> {
    await this.rateLimits.consume(GUESSES, userId);
    const result = await this.users.withLocked(userId, async (account) => {
      const [factor] = await this.database.lock(SecondFactorEntity, { where: { userId } });
      if (!factor || !(this.useTotp(factor, otp) || (await this.useRecoveryCode(account, factor, otp)))) {
        throw new DomainError(refusal, 'INVALID_SECOND_FACTOR', 'The code is wrong, or was already used.');
      }
      const outcome = await work(account, factor);
      await this.database.store(SecondFactorEntity, factor);
      return outcome;
    });
    await this.rateLimits.reset(GUESSES, userId);
    return result;
  }

  private useTotp(factor: SecondFactorEntity, token: string): boolean {
    if (!/^\d{6}$/.test(token)) return false;
    const totp = new TOTP({ secret: this.secrets.open(factor.sealedSecret) });
    const timestamp = this.clock.realNow().getTime();
    const drift = totp.validate({ token, timestamp, window: 1 });
    if (drift === null || totp.counter({ timestamp }) + drift <= factor.lastStep) return false;
    factor.lastStep = totp.counter({ timestamp }) + drift;
    return true;
  }

  private async useRecoveryCode(
    account: Account,
    factor: SecondFactorEntity,
    code: string,
  ): Promise<boolean> {
    const digest = this.secrets.digest(code);
    if (!factor.recoveryDigests.includes(digest)) return false;
    factor.recoveryDigests = factor.recoveryDigests.filter((other) => other !== digest);
    await this.events.dispatch(
      new RecoveryCodeUsed(account, { at: this.clock.now(), after: { left: factor.recoveryDigests.length } }),
    );
    return true;
  }

  private newRecoveryCodes(factor: SecondFactorEntity): string[] {
    const codes = Array.from({ length: RECOVERY_CODES }, () => readableCode(3, 4));
    factor.recoveryDigests = codes.map((code) => this.secrets.digest(code.replaceAll('-', '')));
    return codes;
  }
}

function assertEnabled({ secondFactorEnabled }: Account, expected: boolean): void {
  if (secondFactorEnabled === expected) return;
  throw new Conflict(
    'INVALID_SECOND_FACTOR_STATE',
    `The second factor is ${expected ? 'not' : 'already'} on.`,
  );
}
