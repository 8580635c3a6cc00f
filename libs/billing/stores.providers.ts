import type { Provider, Type } from '@nestjs/common';
import { DeliveryLog } from './application/stores/delivery-log.js';
import { GumroadReconciliation } from './application/stores/gumroad-reconciliation.js';
import { StoreDeliveries } from './application/stores/store-deliveries.js';
import { StoreFacts } from './application/stores/store-facts.js';
import { StorePrivacy } from './application/stores/store-privacy.js';
import { StorePurchases } from './application/stores/store-purchases.js';
import { AdminStoresController } from './http/stores/admin-stores.controller.js';
import { StoreExport } from './http/stores/store-export.js';
import { StoreWebhooksController } from './http/stores/store-webhooks.controller.js';
import { GumroadApi } from './infrastructure/gumroad/gumroad-api.js';
import { GumroadReader } from './infrastructure/gumroad/gumroad-reader.js';
import {
  StoreDeliveryEntity,
  StoreFactEntity,
  StorePurchaseEntity,
} from './infrastructure/stores/store.entities.js';

export const storeEntities: Type<object>[] = [StoreDeliveryEntity, StoreFactEntity, StorePurchaseEntity];

export const storeControllers: Type<object>[] = [StoreWebhooksController, AdminStoresController];

export const storeProviders: Provider[] = [
  DeliveryLog,
  GumroadApi,
  GumroadReader,
  StoreDeliveries,
  GumroadReconciliation,
  StoreExport,
  StoreFacts,
  StorePrivacy,
  StorePurchases,
];
