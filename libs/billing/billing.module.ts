import { Module } from '@nestjs/common';
import { IdentityModule } from '#identity';
import { LicensingModule } from '#licensing';
import { AddOns } from './application/add-ons.js';
import { BankAccounts } from './application/bank/bank-accounts.js';
import { BankTransfers } from './application/bank/bank-transfers.js';
import { BillingFacts } from './application/billing-facts.js';
import { Buyers } from './application/buyers.js';
import { CardCare } from './application/cards/card-care.js';
import { SavedCards } from './application/cards/saved-cards.js';
import { Catalog } from './application/catalog.js';
import { Coupons } from './application/coupons/coupons.js';
import { Promotions } from './application/coupons/promotions.js';
import { RunningCoupons } from './application/coupons/running-coupons.js';
import { CreditGrants } from './application/credit/credit-grants.js';
import { CreditLedger } from './application/credit/credit-ledger.js';
import { CreditSpending } from './application/credit/credit-spending.js';
import { TopUps } from './application/credit/top-ups.js';
import { Timelines } from './application/history/timelines.js';
import { BuyerSnapshots } from './application/invoices/buyer-snapshots.js';
import { InvoiceBook } from './application/invoices/invoice-book.js';
import { InvoiceDiscounts } from './application/invoices/invoice-discounts.js';
import { InvoiceQueries } from './application/invoices/invoice-queries.js';
import { OrderInvoicing } from './application/invoices/order-invoicing.js';
import { RenewalInvoicing } from './application/invoices/renewal-invoicing.js';
import { Charges } from './application/orders/charges.js';
import { Checkout } from './application/orders/checkout.js';
import { ConfirmPayment } from './application/orders/confirm-payment.js';
import { Deals } from './application/orders/deals.js';
import { Fulfilment } from './application/orders/fulfilment.js';
import { Holdings } from './application/orders/holdings.js';
import { OrderQueries } from './application/orders/order-queries.js';
import { Ordering } from './application/orders/ordering.js';
import { PaymentHints } from './application/orders/payment-hints.js';
import { Reconciliation } from './application/orders/reconciliation.js';
import { ReferrerHook } from './application/orders/referrer.js';
import { Refunds } from './application/orders/refunds.js';
import { SalesFacts } from './application/orders/sales-facts.js';
import { Settlement } from './application/orders/settlement.js';
import { Withdrawals } from './application/orders/withdrawals.js';
import { LinkPayments } from './application/payment-links/link-payments.js';
import { LinkStandings } from './application/payment-links/link-standings.js';
import { LinkTokens } from './application/payment-links/link-tokens.js';
import { ChangeFulfilment } from './application/plan-changes/change-fulfilment.js';
import { ChangeQuotes } from './application/plan-changes/change-quotes.js';
import { ChangeTargets } from './application/plan-changes/change-targets.js';
import { PlanChanges } from './application/plan-changes/plan-changes.js';
import { Prices } from './application/prices.js';
import { PriceVersions } from './application/pricing/price-versions.js';
import { PricingPage } from './application/pricing/pricing-page.js';
import { QuotaSeller } from './application/quota-seller.js';
import { Figures } from './application/reports/figures.js';
import { MoneyReports } from './application/reports/money-reports.js';
import { PaymentGauges } from './application/reports/payment-gauges.js';
import { StaffSubscriptions } from './application/reports/staff-subscriptions.js';
import { Standings } from './application/reports/standings.js';
import { SubscriptionReports } from './application/reports/subscription-reports.js';
import { Cancellations } from './application/subscriptions/cancellations.js';
import { Complimentary } from './application/subscriptions/complimentary.js';
import { LooseEnds } from './application/subscriptions/loose-ends.js';
import { ManualRenewals } from './application/subscriptions/manual-renewals.js';
import { PaidPeriods } from './application/subscriptions/paid-periods.js';
import { Pauses } from './application/subscriptions/pauses.js';
import { Renewals } from './application/subscriptions/renewals.js';
import { SubscriptionCare } from './application/subscriptions/subscription-care.js';
import { SubscriptionNotes } from './application/subscriptions/subscription-notes.js';
import { SubscriptionQueries } from './application/subscriptions/subscription-queries.js';
import { Trials } from './application/subscriptions/trials.js';
import { AddOnsController } from './http/add-ons.controller.js';
import { BankAccountsController } from './http/bank/bank-accounts.controller.js';
import { BankTransfersController } from './http/bank/bank-transfers.controller.js';
import { BillingExport } from './http/billing-export.js';
import { CardsController } from './http/cards/cards.controller.js';
import { PromotionsController } from './http/coupons/promotions.controller.js';
import { CreditController } from './http/credit/credit.controller.js';
import { AdminBillingCsvController } from './http/csv/billing-csv.controller.js';
import { TimelinesController } from './http/history/timelines.controller.js';
import { AdminInvoicesController } from './http/invoices/admin-invoices.controller.js';
import { InvoiceExport } from './http/invoices/invoice-export.js';
import { InvoicesController } from './http/invoices/invoices.controller.js';
import { AdminOrdersController } from './http/orders/admin-orders.controller.js';
import { OrderAnswers } from './http/orders/order-answers.js';
import { OrdersController } from './http/orders/orders.controller.js';
import { TossWebhookController } from './http/orders/toss-webhook.controller.js';
import { PaymentLinksController } from './http/payment-links/payment-links.controller.js';
import { PlanChangesController } from './http/plan-changes/plan-changes.controller.js';
import { PricesController } from './http/prices.controller.js';
import { CatalogController } from './http/pricing/catalog.controller.js';
import { AdminReportsController } from './http/reports/admin-reports.controller.js';
import { CustomerReportsController } from './http/reports/customer-reports.controller.js';
import { AdminSubscriptionsController } from './http/subscriptions/admin-subscriptions.controller.js';
import { SubscribeController } from './http/subscriptions/subscribe.controller.js';
import { SubscriptionsController } from './http/subscriptions/subscriptions.controller.js';
import { AddOnEntity } from './infrastructure/add-on.entity.js';
import * as bankEntities from './infrastructure/bank.entities.js';
import * as creditEntities from './infrastructure/credit.entities.js';
import { DocumentNumbers } from './infrastructure/invoices/document-numbers.js';
import * as invoiceEntities from './infrastructure/invoices/invoice.entities.js';
import * as orderEntities from './infrastructure/order.entities.js';
import { OrderRepository } from './infrastructure/order.repository.js';
import { PriceEntity, PriceVersionEntity } from './infrastructure/price.entity.js';
import * as promotionEntities from './infrastructure/promotion.entities.js';
import { SavedCardEntity } from './infrastructure/saved-card.entity.js';
import { StandingEntity } from './infrastructure/standing.entity.js';
import { SubscriptionNotesEntity } from './infrastructure/subscription-notes.entity.js';
import { SubscriptionEntity } from './infrastructure/subscription.entity.js';
import { SubscriptionRepository } from './infrastructure/subscription.repository.js';
import { TossCards } from './infrastructure/toss/toss-cards.js';
import { TossClient } from './infrastructure/toss/toss-client.js';
import { TossGateway } from './infrastructure/toss/toss-gateway.js';
import { storeControllers, storeEntities, storeProviders } from './stores.providers.js';

export const billingEntities = [
  AddOnEntity,
  PriceEntity,
  PriceVersionEntity,
  SavedCardEntity,
  StandingEntity,
  SubscriptionEntity,
  SubscriptionNotesEntity,
  ...Object.values(bankEntities),
  ...Object.values(creditEntities),
  ...Object.values(invoiceEntities),
  ...Object.values(orderEntities),
  ...Object.values(promotionEntities),
  ...storeEntities,
];

@Module({
  imports: [IdentityModule, LicensingModule],
  controllers: [
    AdminBillingCsvController,
    ...storeControllers,
    AddOnsController,
    BankAccountsController,
    BankTransfersController,
    CardsController,
    CatalogController,
    CreditController,
    CustomerReportsController,
    InvoicesController,
    OrdersController,
    PaymentLinksController,
    PlanChangesController,
    PricesController,
    PromotionsController,
    SubscribeController,
    SubscriptionsController,
    TimelinesController,
    TossWebhookController,
    AdminInvoicesController,
    AdminOrdersController,
    AdminReportsController,
    AdminSubscriptionsController,
  ],
  providers: [
    AddOns,
    BankAccounts,
    BankTransfers,
    BillingExport,
    BuyerSnapshots,
    Buyers,
    Cancellations,
    CardCare,
    Catalog,
    ChangeFulfilment,
    ChangeQuotes,
    ChangeTargets,
    Charges,
    Checkout,
    Complimentary,
    ConfirmPayment,
    Coupons,
    CreditGrants,
    CreditLedger,
    CreditSpending,
    Deals,
    DocumentNumbers,
    Figures,
    Fulfilment,
    Holdings,
    InvoiceBook,
    InvoiceDiscounts,
    InvoiceExport,
    InvoiceQueries,
    LinkPayments,
    LinkStandings,
    LinkTokens,
    LooseEnds,
    ManualRenewals,
    MoneyReports,
    PaymentGauges,
    OrderAnswers,
    OrderInvoicing,
    OrderQueries,
    OrderRepository,
    Ordering,
    PaidPeriods,
    Pauses,
    PaymentHints,
    PlanChanges,
    Prices,
    PriceVersions,
    PricingPage,
    Promotions,
    QuotaSeller,
    Reconciliation,
    ReferrerHook,
    Refunds,
    RenewalInvoicing,
    Renewals,
    RunningCoupons,
    SalesFacts,
    SavedCards,
    Settlement,
    StaffSubscriptions,
    Standings,
    SubscriptionCare,
    SubscriptionNotes,
    SubscriptionQueries,
    SubscriptionReports,
    SubscriptionRepository,
    Timelines,
    TopUps,
    TossCards,
    TossClient,
    TossGateway,
    Trials,
    Withdrawals,
    BillingFacts,
    ...storeProviders,
  ],
  exports: [BillingFacts, LinkTokens, ReferrerHook, SalesFacts],
})
export class BillingModule {}
