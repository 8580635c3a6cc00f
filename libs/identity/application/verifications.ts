import { randomInt, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { Clock, Database, DomainEvents, SecretBox, Sweeps, Transactions } from '#platform';
import { DomainError, plus } from '#platform/domain';
import { SignUpRepeated, VerificationCodeIssued } from '../domain/events.js';
import type { Language } from '../domain/user.js';
import { CODE_VALID_MINUTES, issueCode, noCodePending, tryCode } from '../domain/verification.js';
import { VerificationEntity } from '../infrastructure/verification.entity.js';
import { Users } from './users.js';

@Injectable()
export class Verifications {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly secrets: SecretBox,
    private readonly users: Users,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'old-verifications', everySeconds: 3600, step: () => this.forgetOld() });
  }

  /** An address with an account gets a code that nobody can enter, so that every later answer is alike. */
  async send(email: string, language: Language | undefined): Promise<void> {
    await this.transactions.run(async () => {
      const earlier = await this.lock(email);
      const owner = await this.users.findByEmail(email);
      const code = owner ? randomUUID() : String(randomInt(1_000_000)).padStart(6, '0');
      const verification = issueCode(earlier, this.digest(email, code), this.clock.now());
      await this.database.store(VerificationEntity, Object.assign(earlier ?? { email }, verification));
      await this.events.dispatch(
        owner
          ? new SignUpRepeated(email, owner.language)
          : new VerificationCodeIssued(email, code, CODE_VALID_MINUTES, language),
      );
    });
  }

  /** Runs `work` in the transaction that uses up the code: if it fails, the code is still good. */
  async redeem<T>(email: string, code: string, work: () => Promise<T>): Promise<T> {
    const outcome = await this.transactions.run(async () => {
      const verification = await this.lock(email);
      if (!verification) return noCodePending();
      const refusal = tryCode(verification, this.digest(email, code), this.clock.now());
      await this.database.store(VerificationEntity, verification);
      return refusal ?? work();
    });
    if (outcome instanceof DomainError) throw outcome;
    return outcome;
  }

  private async lock(email: string): Promise<VerificationEntity | undefined> {
    await this.database.lockName(`verification ${email}`);
    const [verification] = await this.database.lock(VerificationEntity, { where: { email } });
    return verification;
  }

  private digest(email: string, code: string): string {
    return this.secrets.digest(`${email} ${code}`);
  }

  /** A row outlives its code by the hour that the resend limit looks back. */
  private async forgetOld(): Promise<boolean> {
    const expiresAt = LessThan(plus(this.clock.now(), { hours: -1 }));
    await this.database.table(VerificationEntity).delete({ expiresAt });
    return false;
  }
}
