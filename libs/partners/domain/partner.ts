import { DomainEvent, type Language, NotFound } from '#platform/domain';

/** A partner earns commission and sales staff earn incentives, each by the rules of their kind. */
export const PARTNER_KINDS = ['PARTNER', 'SALES'] as const;
export type PartnerKind = (typeof PARTNER_KINDS)[number];

export const PARTNER_STATUSES = ['INVITED', 'ACTIVE', 'DEACTIVATED'] as const;
export type PartnerStatus = (typeof PARTNER_STATUSES)[number];

export interface Partner {
  id: string;
  kind: PartnerKind;
  userId: string | null;
  /** Kept only until the address has an account. */
  invitedEmail: string | null;
  name: string | null;
  code: string;
  /** The code as `typedCode` reads it. */
  codeKey: string;
  isActive: boolean;
  invitedAt: Date;
  createdAt: Date;
  updatedAt: Date;
}

export function statusOf({ isActive, userId }: Partner): PartnerStatus {
  if (!isActive) return 'DEACTIVATED';
  return userId === null ? 'INVITED' : 'ACTIVE';
}

export function partnerNotFound(id: string): never {
  throw new NotFound('PARTNER_NOT_FOUND', `No partner or salesperson has the id ${id}.`);
}

export interface PartnerInvitation extends Pick<Partner, 'kind' | 'code'> {
  email: string;
  language: Language | undefined;
  hasAccount: boolean;
  url: string;
}

export class PartnerInvited extends DomainEvent {
  readonly name = 'partner.invited';

  constructor(readonly invitation: PartnerInvitation) {
    super();
  }
}
