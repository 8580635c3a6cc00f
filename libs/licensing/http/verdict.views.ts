import { Attributes, Flag, Instant, Nested, OneOf, Text, Uuid } from '#platform';
import type { Resolution } from '../domain/license.js';
import type { Values } from '../domain/policy.js';
import { type Occupant, REFUSAL_CODES, type RefusalCode } from '../domain/refusal.js';
import type { UsableStatus } from '../domain/status.js';

export class OfflineGrantView {
  @Flag({ example: true }) valid!: true;

  @Uuid() licenseId!: string;
  @Text() productCode!: string;
  @OneOf(['ACTIVE', 'EXPIRED_GRACE']) status!: UsableStatus;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Instant({ nullable: true }) graceUntil!: Date | null;
  @Text({ list: true }) entitlements!: string[];
  @Attributes() values!: Values;

  @Text({ nullable: true }) offlineToken!: string | null;
  @Instant({ nullable: true }) offlineTokenExpiresAt!: Date | null;
  @Instant() serverTime!: Date;
}

export class VerdictView extends OfflineGrantView {
  @OneOf(['OK', 'AUTO_RECOVERED']) resolution!: Resolution;
  @Text({ description: 'An RS256 JWT. Unlock features by its claims alone' }) sessionToken!: string;
}

export class OccupantView {
  @Uuid() licenseId!: string;
  @Uuid() activationId!: string;
  @Text() productName!: string;
  @Text() planName!: string;
  @Text({ nullable: true }) deviceDisplayName!: string | null;
  @Text({ description: 'Masked' }) deviceFingerprint!: string;
  @Text({ nullable: true }) clientOs!: string | null;
  @Instant() lastSeenAt!: Date;
  @Flag() isStale!: boolean;
  @Flag() sessionOpen!: boolean;
}

export class RefusalView {
  @Flag({ example: false }) valid!: false;
  @OneOf(REFUSAL_CODES) errorCode!: RefusalCode;
  @Text() errorMessage!: string;
  @Instant() serverTime!: Date;
  @OneOf(['USER_ACTION_REQUIRED'], { optional: true }) resolution?: 'USER_ACTION_REQUIRED';
  @OneOf(['KICK_REQUIRED'], { optional: true }) actionRequired?: 'KICK_REQUIRED';
  @Nested(OccupantView, { list: true, optional: true }) activeSessions?: OccupantView[];
}

export function occupantView({ activation, planName, isStale }: Occupant, productName: string): OccupantView {
  const { licenseId, id: activationId, deviceDisplayName, clientOs, lastSeenAt, sessionOpen } = activation;
  const deviceFingerprint = mask(activation.deviceFingerprint);
  return {
    ...{ licenseId, activationId, productName, planName },
    ...{ deviceDisplayName, deviceFingerprint, clientOs, lastSeenAt, isStale, sessionOpen },
  };
}

/** Shows at most a quarter at each end: enough to tell devices apart, too little to pose as one. */
function mask(fingerprint: string): string {
  const characters = Array.from(fingerprint);
  const shown = Math.min(4, Math.floor(characters.length / 4));
  return [...characters.slice(0, shown), '****', ...characters.slice(characters.length - shown)].join('');
}
