import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { WrittenTerm } from '../../domain/imports/term.js';
import type { Policy, UsageCategory } from '../../domain/policy.js';
import { PlanEntity } from '../catalog.entities.js';
import { LicenseEntity } from '../license.entities.js';

@Entity({ schema: 'licensing', name: 'imports' })
export class ImportEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('integer') lastLine!: number;
  /** Whether the accounts that came or went while it ran have been looked at. */
  @Column('boolean') isRechecked!: boolean;
  @Column('timestamptz') createdAt!: Date;
}

/** The unique key is the rule: a row is imported once. Its address is kept only while it waits. */
@Entity({ schema: 'licensing', name: 'imported_rows' })
@Check('imported_rows_wait_or_are_licensed', '(email IS NULL) <> (license_id IS NULL)')
@Index(['importId', 'line'])
@Index(['email'], { where: 'email IS NOT NULL' })
@Index(['createdAt', 'id'], { where: 'email IS NOT NULL' })
export class ImportedRowEntity implements WrittenTerm {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) fingerprint!: string;
  @ForeignKey(() => ImportEntity) @Column('uuid') importId!: string;
  @Column('integer') line!: number;
  @Index() @Column('text') emailDigest!: string;
  @Column('text', { nullable: true }) email!: string | null;
  @Column('uuid', { nullable: true }) @ForeignKey(() => LicenseEntity) licenseId!: string | null;
  @ForeignKey(() => PlanEntity) @Column('uuid') planId!: string;
  /** While it waits: the plan's terms on the day of the import. */
  @Column('jsonb', { nullable: true }) policy!: Policy | null;
  @Column('timestamptz', { nullable: true }) validFrom!: Date | null;
  @Column('timestamptz', { nullable: true }) validUntil!: Date | null;
  @Column('boolean') isEndless!: boolean;
  @Column('integer') seats!: number;
  @Column('text') usageCategory!: UsageCategory;
  @Column('timestamptz') createdAt!: Date;
}
