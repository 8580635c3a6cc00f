import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { LimitWindow } from '../../domain/limit.js';
import type { Counter } from '../../domain/usage/tally.js';
import type { UsageEvent, UsageKind } from '../../domain/usage/usage-event.js';
import { LicenseEntity } from '../license.entities.js';

/** Changed only under the licence's lock, as are the tables below. */
@Entity({ schema: 'licensing', name: 'usage_counters' })
@Index(['licenseId', 'metric', 'per', 'key'], { where: `resource <> ''` })
@Check('usage_counters_not_negative', 'used >= 0')
export class CounterEntity implements Counter {
  @ForeignKey(() => LicenseEntity) @PrimaryColumn('uuid') licenseId!: string;
  @PrimaryColumn('text') metric!: string;
  @PrimaryColumn('text') per!: LimitWindow;
  @PrimaryColumn('text') resource!: string;
  @PrimaryColumn('text') key!: string;
  @Column('bigint') used!: number;
  @Index() @Column('date', { nullable: true }) keepUntil!: string | null;
}

@Entity({ schema: 'licensing', name: 'usage_events' })
@Index(['licenseId', 'position'])
@Index(['userId', 'position'])
@Check('usage_events_given_back_once', 'given_back <= amount')
export class UsageEventEntity implements UsageEvent {
  @PrimaryColumn('uuid') id!: string;
  /** Orders events of the same millisecond. */
  @Column({ type: 'bigint', generated: 'identity', generatedIdentity: 'ALWAYS' }) position!: number;
  @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('text') kind!: UsageKind;
  @Column('text') metric!: string;
  @Column('text', { nullable: true }) resource!: string | null;
  @Column('bigint') amount!: number;
  @Column('bigint') givenBack!: number;
  @Column('date') day!: string;
  @Column('text') periodKey!: string;
  @Column('jsonb') reading!: UsageEvent['reading'];
  @Column('timestamptz', { nullable: true }) resetsAt!: Date | null;
  @Column('text', { nullable: true, unique: true }) keyDigest!: string | null;
  @Column('text', { nullable: true }) requestDigest!: string | null;
  @Index() @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'licensing', name: 'usage_days' })
export class UsageDayEntity {
  @ForeignKey(() => LicenseEntity) @PrimaryColumn('uuid') licenseId!: string;
  @PrimaryColumn('text') metric!: string;
  @Index() @PrimaryColumn('date') day!: string;
  @Column('bigint') rises!: number;
  @Column('numeric') riseSum!: string;
  @Column('bigint') largestRise!: number;
  @Column('numeric') fallSum!: string;
  @Column('bigint') changes!: number;
  @Column('numeric') levelSum!: string;
  @Column('bigint') highestLevel!: number;
  @Column('bigint') lastLevel!: number;
}

/** That a threshold's event was raised in the window that holds `key`. */
@Entity({ schema: 'licensing', name: 'usage_alerts' })
export class UsageAlertEntity {
  @ForeignKey(() => LicenseEntity) @PrimaryColumn('uuid') licenseId!: string;
  @PrimaryColumn('text') metric!: string;
  @PrimaryColumn('text') per!: LimitWindow;
  /** 0 unless ROLLING. */
  @PrimaryColumn('integer') days!: number;
  @PrimaryColumn('text') resource!: string;
  @PrimaryColumn('integer') threshold!: number;
  @PrimaryColumn('text') key!: string;
  @Index() @Column('date') keepUntil!: string;
}
