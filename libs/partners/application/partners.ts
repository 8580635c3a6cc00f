import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { Users, VerifiedAddresses } from '#identity';
import {
  AuditTrail,
  Clock,
  Database,
  DomainEvents,
  given,
  PlatformSettings,
  type RateLimit,
  RateLimits,
  Transactions,
} from '#platform';
import { type Change, Conflict, difference, type Language, readableCode, typedCode } from '#platform/domain';
import { type Partner, PartnerInvited, type PartnerKind, partnerNotFound } from '../domain/partner.js';
import { PartnerEntity } from '../infrastructure/partner.entities.js';

export interface PartnerEdit {
  email?: string;
  name?: string | null;
  code?: string;
}

const INVITATIONS: RateLimit = { name: 'partner-invitations', attempts: 5, perSeconds: 3600 };

/** What staff do to partners and sales staff. */
@Injectable()
export class Partners {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly audit: AuditTrail,
    private readonly addresses: VerifiedAddresses,
    private readonly users: Users,
    private readonly rateLimits: RateLimits,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  create({
    kind,
    email,
    name = null,
    code,
  }: PartnerEdit & { kind: PartnerKind; email: string }): Promise<Partner> {
    return this.exclusively(async () => {
      const [id, now] = [randomUUID(), this.clock.now()];
      const partner: Partner = {
        ...{ id, kind, name, isActive: true, invitedAt: now, createdAt: now, updatedAt: now },
        ...(await this.holder({ id, kind }, email)),
        ...(await this.freeCode(id, code)),
      };
      await this.database.store(PartnerEntity, partner);
      await this.record('created', partner, { after: { kind, code: partner.code, userId: partner.userId } });
      await this.invite(partner);
      return partner;
    });
  }

  /** Another address is for correcting an invitation, and gets a new one. */
  edit(id: string, { email, name, code }: PartnerEdit): Promise<Partner> {
    return this.change(id, async (partner) => {
      const moves = email !== undefined && email !== (await this.addressOf(partner)).email;
      if (moves && partner.userId !== null)
        throw new Conflict(
          'PARTNER_HAS_ACCOUNT',
          'The address is that of an account, which only its owner can change.',
        );
      const change = difference(partner, {
        ...given({ name }),
        ...(moves && (await this.holder(partner, email))),
        ...(code !== undefined && (await this.freeCode(id, code))),
      });
      if (!change) return;
      const before = { code: partner.code, userId: partner.userId };
      Object.assign(partner, change.after, { updatedAt: this.clock.now() });
      const after = { code: partner.code, userId: partner.userId, fields: Object.keys(change.after) };
      await this.record('edited', partner, { before, after });
      if (moves && partner.isActive) await this.invite(partner);
    });
  }

  async inviteAgain(id: string): Promise<Partner> {
    await this.rateLimits.consume(INVITATIONS, id);
    return this.change(id, async (partner) => {
      if (!partner.isActive) throw new Conflict('PARTNER_DEACTIVATED', 'Reactivate them first.');
      await this.invite(partner);
    });
  }

  setActive(id: string, isActive: boolean, reason: string | undefined): Promise<Partner> {
    return this.change(id, async (partner) => {
      if (partner.isActive === isActive) return;
      Object.assign(partner, { isActive, updatedAt: this.clock.now() });
      const change = { before: { isActive: !isActive }, after: { isActive }, reason };
      await this.record(isActive ? 'reactivated' : 'deactivated', partner, change);
    });
  }

  private change(id: string, work: (partner: Partner) => Promise<void>): Promise<Partner> {
    return this.exclusively(async () => {
      const [partner = partnerNotFound(id)] = await this.database.lock(PartnerEntity, { where: { id } });
      const former = { ...partner };
      await work(partner);
      if (
        partner.userId !== null &&
        difference(former, partner) &&
        (await this.users.get(partner.userId)).status === 'DELETED'
      )
        throw accountDeleted();
      await this.database.store(PartnerEntity, partner);
      return partner;
    });
  }

  /** One at a time, so that a taken code or address is a clear refusal and not a broken constraint. */
  private exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      await this.database.lockName('partners');
      return work();
    });
  }

  private async holder(
    { id, kind }: Pick<Partner, 'id' | 'kind'>,
    email: string,
  ): Promise<Pick<Partner, 'userId' | 'invitedEmail'>> {
    const user = await this.addresses.ownerOf(email);
    // The account's lock keeps its deletion from passing this unseen.
    if (user && (await this.users.withLocked(user.id, ({ status }) => Promise.resolve(status))) === 'DELETED')
      throw accountDeleted();
    const other = await this.database
      .table(PartnerEntity)
      .findOneBy({ id: Not(id), kind, ...(user ? { userId: user.id } : { invitedEmail: email }) });
    if (other)
      throw new Conflict('PARTNER_EXISTS', `The address is already registered as ${kind}.`, {
        partnerId: other.id,
      });
    return user ? { userId: user.id, invitedEmail: null } : { userId: null, invitedEmail: email };
  }

  private async freeCode(id: string, chosen: string | undefined): Promise<Pick<Partner, 'code' | 'codeKey'>> {
    const code = chosen?.toUpperCase() ?? readableCode(2, 4);
    const codeKey = typedCode(code);
    const other = await this.database.table(PartnerEntity).findOneBy({ id: Not(id), codeKey });
    if (!other) return { code, codeKey };
    if (chosen === undefined) return this.freeCode(id, undefined);
    throw new Conflict('REFERRAL_CODE_TAKEN', `The code reads the same as ${other.code}, which is taken.`);
  }

  private async addressOf({
    userId,
    invitedEmail,
  }: Partner): Promise<{ email: string; language?: Language }> {
    return userId === null ? { email: invitedEmail as string } : this.users.get(userId);
  }

  private async invite(partner: Partner): Promise<void> {
    const { kind, code, userId } = partner;
    const { email, language } = await this.addressOf(partner);
    partner.invitedAt = this.clock.now();
    await this.record('invited', partner, {});
    await this.events.dispatch(
      new PartnerInvited({
        kind,
        code,
        email,
        language,
        hasAccount: userId !== null,
        url: this.settings.publicUrl,
      }),
    );
  }

  /** Names and addresses stay out: an entry made before there is an account could not be erased with it. */
  private record(
    verb: string,
    { id, userId }: Partner,
    change: Pick<Change, 'before' | 'after' | 'reason'>,
  ): Promise<void> {
    const target = { targetType: 'partner', targetId: id, userId: userId ?? undefined };
    return this.audit.record(`partner.${verb}`, { ...change, ...target, at: this.clock.now() });
  }
}

function accountDeleted(): Conflict {
  return new Conflict('ACCOUNT_DELETED', 'The account has been deleted.');
}
