import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import type { Partner, PartnerKind } from '../domain/partner.js';
import type { Referral } from '../domain/referral.js';

@Entity({ schema: 'partners', name: 'partners' })
@Unique(['userId', 'kind'])
@Unique(['invitedEmail', 'kind'])
export class PartnerEntity implements Partner {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: PartnerKind;
  @ForeignKey('users') @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('text', { nullable: true }) invitedEmail!: string | null;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text') code!: string;
  @Column('text', { unique: true }) codeKey!: string;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') invitedAt!: Date;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** The unique key is the rule: one referrer per licence. */
@Entity({ schema: 'partners', name: 'referrals' })
@Index(['partnerId', 'createdAt', 'id'])
export class ReferralEntity implements Referral {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => PartnerEntity) @Column('uuid') partnerId!: string;
  @ForeignKey('licenses') @Column('uuid', { unique: true }) licenseId!: string;
  @ForeignKey('orders') @Column('uuid') orderId!: string;
  @Column('timestamptz') createdAt!: Date;
}
