import { Email } from '#identity';
import { type Level } from '#licensing';
import { Code, Flag, Instant, Int, OneOf, PageQuery, Strict, Text, Uuid } from '#platform';
import type { Delivery } from '../../application/stores/delivery-log.js';
import type { StorePurchase } from '../../application/stores/store-purchases.js';
import {
  DELIVERY_STATUSES,
  type DeliveryStatus,
  type Remark,
  REMARK_CODES,
  type Store,
  STORES,
} from '../../domain/stores/notice.js';
import { SIGNATURE_STATES, type SignatureState } from '../../infrastructure/stores/signatures.js';
import { PURCHASE_STATUSES, type PurchaseStatus } from '../../infrastructure/stores/store.entities.js';

const LEVELS = ['BASIC', 'PRO'];
const SUBJECT = 'Shared by a purchase and its deliveries';

class StoreQuery extends PageQuery {
  @OneOf(STORES, { optional: true }) store?: Store;
  @Email({ optional: true }) email?: string;
  @Text({ max: 300, optional: true, description: SUBJECT }) subject?: string;
}

export class StoreDeliveryQuery extends StoreQuery {
  @OneOf(DELIVERY_STATUSES, { optional: true }) status?: DeliveryStatus;
  @OneOf(REMARK_CODES, { optional: true }) reason?: Remark['code'];
}

export class StorePurchaseQuery extends StoreQuery {
  @OneOf(PURCHASE_STATUSES, { optional: true }) status?: PurchaseStatus;
  @Uuid({ optional: true }) userId?: string;
  @Uuid({ optional: true }) productId?: string;
  @Uuid({ optional: true }) licenseId?: string;
}

@Strict()
export class StoreReplayRequest {
  @Code(32, { optional: true, description: "In place of the one in Latpeed's URL" }) service?: string;
  @OneOf(LEVELS, { optional: true, description: "In place of the one in Latpeed's URL" }) plan?: Level;
}

class StoreResultView {
  @Uuid() id!: string;
  @OneOf(DELIVERY_STATUSES) status!: DeliveryStatus;
  @OneOf(REMARK_CODES, { nullable: true }) reason!: Remark['code'] | null;
  @Text({ nullable: true }) message!: string | null;
}

export class StoreReceiptView extends StoreResultView {
  @Flag({ description: 'False if it needs staff' }) success!: boolean;
}

export class StoreDeliveryView extends StoreResultView {
  @OneOf(STORES) store!: Store;
  @OneOf(['WEBHOOK', 'SALES_LIST']) source!: string;
  @OneOf(SIGNATURE_STATES) signature!: SignatureState;
  @Text({ nullable: true }) service!: string | null;
  @Text({ nullable: true }) plan!: string | null;
  @Text({ nullable: true }) email!: string | null;
  @Text({ nullable: true, description: SUBJECT }) subject!: string | null;
  @Int() attempts!: number;
  @Instant({ nullable: true }) nextAttemptAt!: Date | null;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

export class RawStoreDeliveryView extends StoreDeliveryView {
  @Text({ nullable: true }) contentType!: string | null;
  @Text({ nullable: true, description: "As UTF-8; null once its buyer's account is deleted" })
  body!: string | null;
}

export class StorePurchaseView {
  @Uuid() id!: string;
  @OneOf(STORES) store!: Store;
  @OneOf(PURCHASE_STATUSES) status!: PurchaseStatus;
  @Text({ description: SUBJECT }) subject!: string;
  @Text({ nullable: true }) email!: string | null;
  @Uuid({ nullable: true }) userId!: string | null;
  @Uuid({ nullable: true }) licenseId!: string | null;
  @Uuid() productId!: string;
  @Text({ nullable: true, description: 'Null if it was refunded from the start' }) planCode!: string | null;
  @OneOf(LEVELS) level!: Level;
  @Text({ nullable: true, description: "The store's id of the last sale or order" }) saleId!: string | null;
  @Text({ nullable: true, description: "The store's" }) subscriptionId!: string | null;
  @Int({ description: 'Refunded ones included' }) payments!: number;
  @Instant() startedAt!: Date;
  @Instant() lastPaidAt!: Date;
  @Instant({ nullable: true, description: 'Null for ever' }) paidUntil!: Date | null;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

export function rawDeliveryView(delivery: Delivery): RawStoreDeliveryView {
  return { ...delivery, body: delivery.body?.toString() ?? null };
}

export function purchaseView(purchase: StorePurchase): StorePurchaseView {
  const saleId = purchase.paymentId?.replace(/^\S+ /, '') ?? null;
  return { ...purchase, saleId, planCode: purchase.offer?.policy.planCode ?? null };
}
