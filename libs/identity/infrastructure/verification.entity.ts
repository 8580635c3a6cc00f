import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Purpose, Verification } from '../domain/verification.js';

@Entity({ schema: 'identity', name: 'email_verifications' })
export class VerificationEntity implements Verification {
  @PrimaryColumn('text') email!: string;
  @PrimaryColumn('text') purpose!: Purpose;
  @Column('text', { nullable: true }) codeDigest!: string | null;
  @Column('timestamptz') expiresAt!: Date;
  @Column('integer') failedTries!: number;
  @Column('jsonb') recentSends!: string[];
}
