import { Module } from '@nestjs/common';
import { IdentityModule } from '#identity';
import { LicensingModule } from '#licensing';
import { Buyers } from './application/buyers.js';
import { CardCare } from './application/cards/card-care.js';
import { SavedCards } from './application/cards/saved-cards.js';
import { Catalog } from './application/catalog.js';
import { Checkout } from './application/orders/checkout.js';
import { ConfirmPayment } from './application/orders/confirm-payment.js';
import { Fulfilment } from './application/orders/fulfilment.js';
import { Holdings } from './application/orders/holdings.js';
import { BuyerSnapshots } from './application/invoices/buyer-snapshots.js';
import { InvoiceQueries } from './application/invoices/invoice-queries.js';
import { Invoicing } from './application/invoices/invoicing.js';
import { OrderQueries } from './application/orders/order-queries.js';
import { PaymentHints } from './application/orders/payment-hints.js';
import { Prices } from './application/prices.js';
import { Reconciliation } from './application/orders/reconciliation.js';
import { Refunds } from './application/orders/refunds.js';
import { Settlement } from './application/orders/settlement.js';
import { Pauses } from './application/subscriptions/pauses.js';
import { Renewals } from './application/subscriptions/renewals.js';
import { Subscribe } from './application/subscriptions/subscribe.js';
import { SubscriptionCare } from './application/subscriptions/subscription-care.js';
import { SubscriptionQueries } from './application/subscriptions/subscription-queries.js';
import { AdminOrdersController } from './http/admin-orders.controller.js';
import { BillingExport } from './http/billing-export.js';
import { CardsController } from './http/cards/cards.controller.js';
import { AdminInvoicesController } from './http/invoices/admin-invoices.controller.js';
import { InvoiceExport } from './http/invoices/invoice-export.js';
import { InvoicesController } from './http/invoices/invoices.controller.js';
import { OrdersController } from './http/orders.controller.js';
import { PricesController } from './http/prices.controller.js';
import { AdminSubscriptionsController } from './http/subscriptions/admin-subscriptions.controller.js';
import { SubscriptionsController } from './http/subscriptions/subscriptions.controller.js';
import { TossWebhookController } from './http/toss-webhook.controller.js';
import { DocumentNumbers } from './infrastructure/invoices/document-numbers.js';
import * as invoiceEntities from './infrastructure/invoices/invoice.entities.js';
import * as orderEntities from './infrastructure/order.entities.js';
import { OrderRepository } from './infrastructure/order.repository.js';
import { PriceEntity } from './infrastructure/price.entity.js';
import { SavedCardEntity } from './infrastructure/saved-card.entity.js';
import { SubscriptionEntity } from './infrastructure/subscription.entity.js';
import { SubscriptionRepository } from './infrastructure/subscription.repository.js';
import { TossCards } from './infrastructure/toss/toss-cards.js';
import { TossClient } from './infrastructure/toss/toss-client.js';
import { TossGateway } from './infrastructure/toss/toss-gateway.js';

export const billingEntities = [
  PriceEntity,
  SavedCardEntity,
  SubscriptionEntity,
  ...Object.values(orderEntities),
  ...Object.values(invoiceEntities),
];

@Module({
  imports: [IdentityModule, LicensingModule],
  controllers: [
    PricesController,
    OrdersController,
    SubscriptionsController,
    CardsController,
    InvoicesController,
    TossWebhookController,
    AdminOrdersController,
    AdminSubscriptionsController,
    AdminInvoicesController,
  ],
  providers: [
    BillingExport,
    Buyers,
    BuyerSnapshots,
    CardCare,
    Catalog,
    Checkout,
    ConfirmPayment,
    DocumentNumbers,
    Fulfilment,
    Holdings,
    InvoiceExport,
    InvoiceQueries,
    Invoicing,
    OrderQueries,
    OrderRepository,
    Pauses,
    PaymentHints,
    Prices,
    Reconciliation,
    Refunds,
    Renewals,
    SavedCards,
    Settlement,
    Subscribe,
    SubscriptionCare,
    SubscriptionQueries,
    SubscriptionRepository,
    TossCards,
    TossClient,
    TossGateway,
  ],
})
export class BillingModule {}
