import { Check, Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { Currency, Translations } from '#platform/domain';
import type { SeatBand } from '../domain/makeup.js';
import type { Interval } from '../domain/subscriptions/interval.js';

@Entity({ schema: 'billing', name: 'prices' })
@Check('prices_amount_not_negative', 'amount >= 0')
export class PriceEntity {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey('plans') @Column('uuid') licensePlanId!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('jsonb') translations!: Translations;
  /** Shown struck through beside `amount`. */
  @Column('bigint', { nullable: true }) listAmount!: number | null;
  @Column('bigint') amount!: number;
  /** If there are any, they decide what seats cost, and `amount` is only shown. */
  @Column('jsonb') seatBands!: SeatBand[];
  /** Rises with every edit of its amount, bands or interval. */
  @Column('integer') version!: number;
  @Column('text') currency!: Currency;
  @Column('jsonb', { nullable: true }) interval!: Interval | null;
  /** Whether owners may pause their subscriptions. Staff always can. */
  @Column('boolean') pausable!: boolean;
  @Column('integer') trialDays!: number;
  @Column('boolean') trialNeedsCard!: boolean;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'billing', name: 'price_versions' })
export class PriceVersionEntity {
  @ForeignKey(() => PriceEntity) @PrimaryColumn('uuid') priceId!: string;
  @PrimaryColumn('integer') version!: number;
  @Column('bigint') amount!: number;
  @Column('jsonb', { nullable: true }) interval!: Interval | null;
  @Column('jsonb') seatBands!: SeatBand[];
  @Column('timestamptz') since!: Date;
}
