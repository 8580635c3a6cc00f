import type { Provider, Type } from '@nestjs/common';
import { AdminBillingCsvController } from './http/exports/billing-csv.controller.js';

export const exportControllers: Type<object>[] = [AdminBillingCsvController];

export const exportProviders: Provider[] = [];
