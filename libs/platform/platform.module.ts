import { Global, Module } from '@nestjs/common';
import { ScheduleModule } from '@nestjs/schedule';
import { AdminAuditCsvController } from './audit/audit-csv.controller.js';
import { AuditEntryEntity } from './audit/audit-entry.entity.js';
import { AuditRetention } from './audit/audit-retention.js';
import { AuditTrail } from './audit/audit-trail.js';
import { AdminAuditController } from './audit/audit.controller.js';
import { CsvExports } from './csv/csv-exports.js';
import { Database } from './database/database.js';
import { SilenceWatch } from './database/silence-watch.js';
import { Transactions } from './database/transactions.js';
import { DomainEvents } from './domain-events.js';
import { HealthController } from './http/health.controller.js';
import { IdempotencyKeyEntity } from './idempotency/idempotency-key.entity.js';
import { Idempotency } from './idempotency/idempotency.js';
import { Queue } from './jobs/queue.js';
import { Retention } from './jobs/retention.js';
import { Sweeps } from './jobs/sweeps.js';
import { Metrics } from './metrics/metrics.js';
import { PlatformGauges } from './metrics/platform-gauges.js';
import { RateLimits } from './rate-limits.js';
import { KeptKeyEntity, secretBoxProvider } from './secrets/sealed.js';
import { SigningKeyEntity } from './secrets/signing-key.entity.js';
import { SigningKeys } from './secrets/signing-keys.js';

export const platformEntities = [AuditEntryEntity, IdempotencyKeyEntity, KeptKeyEntity, SigningKeyEntity];

const services = [
  AuditTrail,
  CsvExports,
  Database,
  DomainEvents,
  Idempotency,
  Metrics,
  Queue,
  RateLimits,
  Retention,
  secretBoxProvider,
  SigningKeys,
  Sweeps,
  Transactions,
];

@Global()
@Module({
  imports: [ScheduleModule.forRoot()],
  controllers: [AdminAuditController, AdminAuditCsvController, HealthController],
  providers: [...services, AuditRetention, PlatformGauges, SilenceWatch],
  exports: services,
})
export class PlatformModule {}
