import { Code, Flag, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { ACCOUNT_CODES, type Obstacle } from '../application/diagnosis.js';
import type { Resolution } from '../domain/license.js';
import { REFUSAL_CODES } from '../domain/refusal.js';
import { LICENSE_STATUSES, type LicenseStatus } from '../domain/status.js';
import { OccupantView } from './verdict.views.js';

export class DiagnosisQuery {
  @Code(32) productCode!: string;
  @Text({ max: 255, optional: true, description: 'Left out, a device that was never seen' })
  deviceFingerprint?: string;
}

export class DiagnosisView {
  @Flag() valid!: boolean;
  @OneOf(['OK', 'AUTO_RECOVERED'], { nullable: true }) resolution!: Resolution | null;
  @OneOf([...REFUSAL_CODES, ...ACCOUNT_CODES], { nullable: true }) errorCode!: Obstacle['code'] | null;
  @Text({ nullable: true }) errorMessage!: string | null;
  @Uuid({ nullable: true, description: 'Null for a refusal, and for a free plan that is yet to be issued' })
  licenseId!: string | null;
  @Nested(OccupantView, { list: true, description: 'The devices whose removal would make room' })
  activeSessions!: OccupantView[];
}

class LicenseCountView {
  @OneOf(LICENSE_STATUSES) status!: LicenseStatus;
  @Int() count!: number;
}

export class LicenseStatisticsView {
  @Nested(LicenseCountView, { list: true, description: 'Every status, even with no licence' })
  byStatus!: LicenseCountView[];
  @Int({ description: 'Open and not stale, on usable licences' }) openSessions!: number;
  @Int({ description: 'Devices that hold a slot on a usable licence' }) activeDevices!: number;
}
