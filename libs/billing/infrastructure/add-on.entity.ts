import { Column, Entity, ForeignKey, PrimaryColumn, Unique } from 'typeorm';
import type { AddOnEffect, Limit } from '#licensing';
import type { Currency, Translations } from '#platform/domain';
import type { Interval } from '../domain/subscriptions/interval.js';

/** What a unit costs beside a price of this currency and interval. */
export interface AddOnRate {
  amount: number;
  currency: Currency;
  interval: Interval | null;
}

@Entity({ schema: 'billing', name: 'add_ons' })
@Unique(['productId', 'code'])
export class AddOnEntity implements AddOnEffect {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey('products') @Column('uuid') productId!: string;
  /** In upper case. */
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('jsonb') translations!: Translations;
  @Column('jsonb') rates!: AddOnRate[];
  @Column('integer') maxQuantity!: number;
  @Column('text', { array: true }) entitlements!: string[];
  @Column('jsonb') limits!: Limit[];
  @Column('integer') extraActivations!: number;
  @Column('integer') extraSessions!: number;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
