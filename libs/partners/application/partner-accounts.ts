import { Injectable } from '@nestjs/common';
import { AccountDeleted, type PartnerRoles, PartnerRolesHook, type User, VerifiedAddresses } from '#identity';
import { AuditTrail, Clock, Database, DomainEvents } from '#platform';
import { AccessDenied, readableCode, typedCode } from '#platform/domain';
import type { Partner, PartnerKind } from '../domain/partner.js';
import { PartnerEntity } from '../infrastructure/partner.entities.js';

/** Which partners a user is, from their sign-up to the deletion of their account. */
@Injectable()
export class PartnerAccounts {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    addresses: VerifiedAddresses,
    hook: PartnerRolesHook,
    events: DomainEvents,
  ) {
    hook.rolesOf = (userId): Promise<PartnerRoles> => this.rolesOf(userId);
    addresses.onVerified((user) => this.link(user));
    events.on(AccountDeleted, ({ user }) => this.erase(user));
  }

  /** Deactivated ones too. PARTNER comes before SALES. */
  of(userId: string): Promise<Partner[]> {
    return this.database.find(PartnerEntity, { where: { userId }, order: { kind: 'ASC' } });
  }

  async own(userId: string, kind: PartnerKind | undefined): Promise<Partner> {
    const partner = (await this.of(userId)).find((own) => own.isActive && own.kind === (kind ?? own.kind));
    if (!partner)
      throw new AccessDenied(`You are not registered and active as ${kind ?? 'PARTNER or SALES'}.`);
    return partner;
  }

  private async rolesOf(userId: string): Promise<PartnerRoles> {
    const kinds = (await this.of(userId)).filter(({ isActive }) => isActive).map(({ kind }) => kind);
    return { isPartner: kinds.includes('PARTNER'), isSalesStaff: kinds.includes('SALES') };
  }

  private async link({ id: userId, email }: User): Promise<void> {
    for (const partner of await this.database.lock(PartnerEntity, { where: { invitedEmail: email } })) {
      // Someone who is one already has moved to the invited address. Staff can send that invitation elsewhere.
      if ((await this.of(userId)).some(({ kind }) => kind === partner.kind)) continue;
      const at = this.clock.now();
      await this.database.store(
        PartnerEntity,
        Object.assign(partner, { userId, invitedEmail: null, updatedAt: at }),
      );
      await this.audit.record('partner.joined', { at, targetType: 'partner', targetId: partner.id, userId });
    }
  }

  /** The ledger stays, for the books. A chosen code may spell a name, so it goes too. */
  private async erase({ id: userId, email }: User): Promise<void> {
    const where = [{ userId }, { invitedEmail: email }];
    for (const partner of await this.database.lock(PartnerEntity, { where })) {
      const code = readableCode(4, 4);
      partner.invitedEmail &&= `${partner.id}@deleted.invalid`;
      Object.assign(partner, {
        name: null,
        code,
        codeKey: typedCode(code),
        isActive: false,
        updatedAt: this.clock.now(),
      });
      await this.database.store(PartnerEntity, partner);
    }
  }
}
