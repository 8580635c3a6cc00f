export { type AuditEntry, type AuditSearch, AuditTrail } from './audit/audit-trail.js';
export { Clock } from './clock.js';
export { type CsvColumns, CsvExports } from './csv/csv-exports.js';
export { AnswersCsv, FiltersOf } from './csv/csv-routes.js';
export { Batcher } from './database/batcher.js';
export { dataSourceOptions, type Schema, unhurried } from './database/data-source.js';
export { Database } from './database/database.js';
export { connected, migrate } from './database/migrate.js';
export {
  allPages,
  given,
  mapPage,
  type Page,
  type PageRequest,
  paginate,
  type Sort,
  SORT_ORDERS,
  type SortOrder,
} from './database/paging.js';
export * from './database/text-search.js';
export { Transactions } from './database/transactions.js';
export * from './doctor-checks.js';
export { DomainEvents } from './domain-events.js';
export * from './http/access.js';
export { ClientAddress, LimitedPerAddress } from './http/address-limit.guard.js';
export { readBytes } from './http/bodies.js';
export { configureHttp } from './http/configure-http.js';
export { ErrorFilter, ErrorView, refusalOf, statusOf } from './http/error.filter.js';
export { StablePrototypeAdapter } from './http/express-adapter.js';
export { EditOf, Field, type FieldOptions, project } from './http/field.js';
export * from './http/fields.js';
export { Html, html } from './http/html.js';
export { hashSource, type PageContent, sendPage } from './http/layout.js';
export { openApiOf } from './http/openapi.js';
export { languageOf, pageRoutes, pageStatusOf } from './http/page-routes.js';
export { PageOf, PageQuery } from './http/paging.dto.js';
export * from './http/routes.js';
export { InternalNotes, Metadata } from './http/staff-notes.js';
export { TranslationsDto, WordingDto } from './http/translations.dto.js';
export { parseRequest, Strict } from './http/validation.js';
export { Idempotency } from './idempotency/idempotency.js';
export { Queue } from './jobs/queue.js';
export { Retention } from './jobs/retention.js';
export { Sweeps } from './jobs/sweeps.js';
export { Workers } from './jobs/workers.js';
export { Log } from './log.js';
export { Metrics, type Reading } from './metrics/metrics.js';
export { platformEntities, PlatformModule } from './platform.module.js';
export { type RateLimit, RateLimits } from './rate-limits.js';
export { actAs, requestContext } from './request-context.js';
export { KeyRing } from './secrets/key-ring.js';
export { KeySetView } from './secrets/key-set.view.js';
export { Sealed, secretBoxProvider } from './secrets/sealed.js';
export { SecretBox } from './secrets/secret-box.js';
export { SecretRotation } from './secrets/secret-rotation.js';
export type { KeyPurpose } from './secrets/signing-key.entity.js';
export { SigningKey } from './secrets/signing-key.js';
export { SigningKeys, type StoredKey } from './secrets/signing-keys.js';
export { isSameSecret, randomToken, sha256 } from './secrets/tokens.js';
export * from './settings/database-settings.js';
export * from './settings/platform-settings.js';
export * from './settings/read-settings.js';
