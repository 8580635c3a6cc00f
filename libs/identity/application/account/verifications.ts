import { randomInt, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents, SecretBox, Transactions } from '#platform';
import { DomainError } from '#platform/domain';
import { AddressAlreadyRegistered, VerificationCodeIssued } from '../../domain/events.js';
import type { Language } from '../../domain/user.js';
import {
  CODE_DIGITS,
  CODE_VALID_MINUTES,
  issueCode,
  noCodePending,
  type Purpose,
  tryCode,
} from '../../domain/verification.js';
import { VerificationEntity } from '../../infrastructure/verification.entity.js';
import { Users } from './users.js';

export interface Challenge {
  email: string;
  purpose: Purpose;
  /** If given, the code works for this user only. */
  userId?: string;
}

@Injectable()
export class Verifications {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly secrets: SecretBox,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /**
   * A reset needs an address with an account, the other purposes one without. The wrong kind gets a
   * code that nobody can enter, so that every later answer is alike for both.
   */
  async send(challenge: Challenge, language: Language | undefined): Promise<void> {
    const { email, purpose } = challenge;
    await this.transactions.run(async () => {
      const earlier = await this.lock(challenge);
      const owner = await this.users.findByEmail(email);
      const eligible = purpose === 'PASSWORD_RESET' ? owner?.status === 'ACTIVE' : !owner;
      const digits = CODE_DIGITS[purpose];
      const code = eligible ? String(randomInt(10 ** digits)).padStart(digits, '0') : randomUUID();
      const verification = issueCode(earlier, this.digest(challenge, code), this.clock.now());
      await this.database.store(
        VerificationEntity,
        Object.assign(earlier ?? { email, purpose }, verification),
      );

      const mail = {
        email,
        purpose,
        code,
        validMinutes: CODE_VALID_MINUTES,
        language: owner?.language ?? language,
      };
      if (eligible) await this.events.dispatch(new VerificationCodeIssued(mail));
      else if (owner && purpose !== 'PASSWORD_RESET')
        await this.events.dispatch(new AddressAlreadyRegistered(owner));
    });
  }

  /** Runs `work` in the transaction that uses up the code: if it fails, the code is still good. */
  async redeem<T>(challenge: Challenge, code: string, work: () => Promise<T>): Promise<T> {
    const outcome = await this.transactions.run(async () => {
      const verification = await this.lock(challenge);
      if (!verification) return noCodePending();
      const refusal = tryCode(verification, this.digest(challenge, code), this.clock.now());
      await this.database.store(VerificationEntity, verification);
      return refusal ?? work();
    });
    if (outcome instanceof DomainError) throw outcome;
    return outcome;
  }

  private async lock({ email, purpose }: Challenge): Promise<VerificationEntity | undefined> {
    await this.database.lockName(`verification ${email}`);
    const [verification] = await this.database.lock(VerificationEntity, { where: { email, purpose } });
    return verification;
  }

  private digest({ email, purpose, userId = '' }: Challenge, code: string): string {
    return this.secrets.digest([purpose, email, userId, code].join(' '));
  }
}
