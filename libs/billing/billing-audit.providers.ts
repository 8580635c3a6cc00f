import { LicenseFacts } from '#licensing';
import { BooksAudit } from './application/audit/books-audit.js';
import { CreditAudit } from './application/audit/credit-audit.js';
import { GatewayAudit } from './application/audit/gateway-audit.js';
import { OrderRepository } from './infrastructure/order.repository.js';
import { Snapshots } from './infrastructure/snapshots.js';
import { TossClient } from './infrastructure/toss/toss-client.js';
import { TossGateway } from './infrastructure/toss/toss-gateway.js';

/** The audits run without `BillingModule`, which needs every setting of the server. */
export const billingAuditProviders = [
  BooksAudit,
  CreditAudit,
  GatewayAudit,
  LicenseFacts,
  OrderRepository,
  Snapshots,
  TossClient,
  TossGateway,
];
