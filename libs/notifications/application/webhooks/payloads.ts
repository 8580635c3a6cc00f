/**
 * The public contract. Fields may be added, never renamed or removed, and none is shared with the API's
 * views, so that a change there cannot reach a receiver.
 */
import { Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, OWNER_TYPES } from '#platform/domain';

const NULLABLE = { nullable: true };

class Owned {
  @Uuid() id!: string;
  @OneOf(OWNER_TYPES) ownerType!: string;
  @Uuid() ownerId!: string;
}

class WebhookAddOn {
  @Text() code!: string;
  @Int() quantity!: number;
}

export class WebhookLicense extends Owned {
  @Uuid() productId!: string;
  @Text() productCode!: string;
  @Uuid() planId!: string;
  @Text() planCode!: string;
  @Text({ example: 'SUBSCRIPTION' }) licenseType!: string;
  @Text({ example: 'ACTIVE' }) status!: string;
  @Flag() isTrial!: boolean;
  @Instant() validFrom!: Date;
  @Instant(NULLABLE) validUntil!: Date | null;
  @Instant(NULLABLE) graceUntil!: Date | null;
  @Int() seats!: number;
  @Text({ list: true, description: "The plan's and its add-ons'" }) entitlements!: string[];
  @Nested(WebhookAddOn, { list: true }) addOns!: WebhookAddOn[];
  @Uuid({ ...NULLABLE, description: 'The order that first bought it' }) orderId!: string | null;
}

class WebhookInterval {
  @Text({ example: 'MONTH' }) unit!: string;
  @Int() count!: number;
}

export class WebhookSubscription extends Owned {
  @Uuid() licenseId!: string;
  @Uuid() productId!: string;
  @Uuid() priceId!: string;
  @Text({ example: 'ACTIVE' }) status!: string;
  @Int() quantity!: number;
  @Int({ description: 'For one period, before any discount' }) amount!: number;
  @OneOf(CURRENCIES) currency!: string;
  @Nested(WebhookInterval) interval!: WebhookInterval;
  @Instant({ description: 'The end of its paid time' }) paidThrough!: Date;
  @Flag() autoRenew!: boolean;
  @Flag() cancelAtPeriodEnd!: boolean;
  @Instant(NULLABLE) trialEndsAt!: Date | null;
  @Instant({ ...NULLABLE, description: 'The next try of a failed renewal' }) nextRetryAt!: Date | null;
  @Uuid({ ...NULLABLE, description: 'The price of a scheduled change' }) nextPriceId!: string | null;
  @Text(NULLABLE) couponCode!: string | null;
}

export class WebhookInvoice extends Owned {
  @Text({ example: 'INV-2027-000001' }) number!: string;
  @Text({ example: 'PAID' }) status!: string;
  @Uuid(NULLABLE) orderId!: string | null;
  @Uuid(NULLABLE) subscriptionId!: string | null;
  @Int({ description: 'VAT included' }) total!: number;
  @Int() vat!: number;
  @Int({ description: 'The part of the total that the balance pays' }) credit!: number;
  @Int() amountDue!: number;
  @OneOf(CURRENCIES) currency!: string;
  @Instant(NULLABLE) periodStart!: Date | null;
  @Instant(NULLABLE) periodEnd!: Date | null;
  @Instant() issuedAt!: Date;
  @Instant() dueAt!: Date;
  @Instant(NULLABLE) paidAt!: Date | null;
}

class WebhookCreditNote {
  @Text({ example: 'CN-2027-000001' }) number!: string;
  @Int() total!: number;
  @Int() vat!: number;
}

/** Credit that came at one time and expires at one time. */
class WebhookCreditLot extends Owned {
  @Text({ example: 'GRANT' }) source!: string;
  @Int() remaining!: number;
  @OneOf(CURRENCIES) currency!: string;
  @Instant(NULLABLE) expiresAt!: Date | null;
}

export class WebhookOrder extends Owned {
  @Text({ example: 'PARTIALLY_REFUNDED' }) status!: string;
  @Uuid(NULLABLE) licenseId!: string | null;
  @Uuid(NULLABLE) subscriptionId!: string | null;
  @Int({ description: 'Paid in money' }) amount!: number;
  @Int({ description: 'Paid from the balance' }) creditApplied!: number;
  @Int() refundedAmount!: number;
  @Int() refundedCredit!: number;
  @OneOf(CURRENCIES) currency!: string;
}

export class WebhookLicenseData {
  @Nested(WebhookLicense) license!: WebhookLicense;
}

export class WebhookTransferData extends WebhookLicenseData {
  @OneOf(OWNER_TYPES) formerOwnerType!: string;
  @Uuid() formerOwnerId!: string;
}

export class WebhookSeatData extends WebhookLicenseData {
  @Uuid() userId!: string;
  @Flag() isGuest!: boolean;
}

export class WebhookDeviceData extends WebhookLicenseData {
  @Uuid() userId!: string;
  @Uuid() activationId!: string;
}

export class WebhookSubscriptionData {
  @Nested(WebhookSubscription) subscription!: WebhookSubscription;
  @Text(NULLABLE) formerStatus!: string | null;
}

export class WebhookInvoiceData {
  @Nested(WebhookInvoice) invoice!: WebhookInvoice;
}

export class WebhookCreditNoteData extends WebhookInvoiceData {
  @Nested(WebhookCreditNote) creditNote!: WebhookCreditNote;
}

export class WebhookCreditData {
  @Nested(WebhookCreditLot) lot!: WebhookCreditLot;
  @Int({ description: 'Negative when credit leaves the lot' }) amount!: number;
  @Uuid(NULLABLE) orderId!: string | null;
}

export class WebhookRefundData {
  @Nested(WebhookOrder) order!: WebhookOrder;
  @Int({ description: 'Of this refund, in money' }) amount!: number;
  @Int({ description: 'Of this refund, back to the balance' }) credit!: number;
}

export class WebhookRefundRequestData extends WebhookRefundData {
  @Uuid() refundId!: string;
}

export class WebhookRefundFailureData {
  @Nested(WebhookOrder) order!: WebhookOrder;
  @Uuid() refundId!: string;
}

export class WebhookUsageData {
  @Uuid() licenseId!: string;
  @OneOf(OWNER_TYPES) ownerType!: string;
  @Uuid() ownerId!: string;
  @Text() productCode!: string;
  @Text() metric!: string;
  @Text({ ...NULLABLE, description: "The limit's window; null for a reset of all", example: 'MONTH' })
  per!: string | null;
  @Text({ ...NULLABLE, description: 'For a limit on each resource' }) resource!: string | null;
}

export class WebhookThresholdData extends WebhookUsageData {
  @Int({ description: '80 or 100, in percent' }) threshold!: number;
  @Int() used!: number;
  @Int(NULLABLE) limit!: number | null;
  @Int({ ...NULLABLE, description: 'The length of a rolling window' }) days!: number | null;
  @Instant(NULLABLE) resetsAt!: Date | null;
}

export class WebhookTestData {
  @Uuid() endpointId!: string;
}
