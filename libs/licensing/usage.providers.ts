import { Corrections } from './application/usage/corrections.js';
import { MeteredLicenses } from './application/usage/metered-licenses.js';
import { Meters } from './application/usage/meters.js';
import { Quotas } from './application/usage/quotas.js';
import { SellerHook } from './application/usage/seller.js';
import { UsageAlerts } from './application/usage/usage-alerts.js';
import { UsageFit } from './application/usage/usage-fit.js';
import { UsageLedger } from './application/usage/usage-ledger.js';
import { UsageReports } from './application/usage/usage-reports.js';
import { UsageRetention } from './application/usage/usage-retention.js';
import { AdminUsageController } from './http/usage/admin-usage.controller.js';
import { UsageExport } from './http/usage/usage-export.js';
import { UsageController } from './http/usage/usage.controller.js';
import { Counters } from './infrastructure/usage/counters.js';
import { UsageDays } from './infrastructure/usage/usage-days.js';

export const usageControllers = [UsageController, AdminUsageController];

export const usageProviders = [
  Corrections,
  Counters,
  MeteredLicenses,
  Meters,
  Quotas,
  SellerHook,
  UsageAlerts,
  UsageDays,
  UsageExport,
  UsageFit,
  UsageLedger,
  UsageReports,
  UsageRetention,
];
