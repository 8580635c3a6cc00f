import {
  Code,
  Field,
  Flag,
  fold,
  Int,
  Nested,
  OneOf,
  PageQuery,
  ReasonRequest,
  Strict,
  Text,
  Uuid,
} from '#platform';
import { MAX_AMOUNT } from '#platform/domain';
import {
  type Channel,
  CHANNELS,
  ORDER_KINDS,
  ORDER_STATUSES,
  type OrderKind,
  type OrderStatus,
} from '../../domain/orders/order-state.js';
import { AddOnChoice, seats } from '../makeup.dto.js';
import { DocumentSearchQuery } from '../reports/report.requests.js';

export class OrderPath {
  @Uuid() orderId!: string;
}

export class ChannelRequest {
  @OneOf(CHANNELS, { optional: true, description: "Toss's window, a saved card or a bank transfer" })
  channel?: Channel;
  @Uuid({ optional: true, description: 'A saved card other than the usual one' }) paymentMethodId?: string;
}

export class PaymentRequest extends ChannelRequest {
  @Flag({ optional: true, description: "False leaves the owner's balance alone" }) useCredit?: boolean;
}

export class PurchaseRequest extends PaymentRequest {
  @Int({
    ...seats,
    optional: true,
    description: 'Seats. By default those that it has, or else the fewest sold',
  })
  quantity?: number;
  @Nested(AddOnChoice, { list: { max: 20 }, optional: true, description: 'All that it is to have' })
  addOns?: AddOnChoice[];
}

export class NewOrderRequest extends PurchaseRequest {
  @Uuid() priceId!: string;
  @Flag({ optional: true, description: 'Buy a separate licence instead of extending one' })
  additional?: boolean;

  @Code(50, { optional: true }) couponCode?: string;
  @Text({
    max: 50,
    tidy: fold,
    optional: true,
    description: 'Of the partner or salesperson who brought the buyer',
  })
  referralCode?: string;
  @Int({
    min: 0,
    max: MAX_AMOUNT,
    optional: true,
    description: "The preview's amount. Any other is 409 QUOTE_OUTDATED",
  })
  expectedAmount?: number;
  @Uuid({ optional: true, description: 'Buy for an organization that the caller owns or administers' })
  organizationId?: string;
}

const redirectAmount = {
  schema: { oneOf: [{ type: 'string' }, { type: 'number' }] },
  expectation: "the number in Toss's redirect",
  tidy: fold,
  accepts: (value: unknown): boolean =>
    typeof value === 'number' || (typeof value === 'string' && /^-?\d{1,20}(\.\d{1,20})?$/.test(value)),
};

export class ConfirmRequest {
  // A key goes into the path of a lookup, where dots alone would name another resource.
  @Text({ max: 200, shape: [/[^.]/, "the key in Toss's redirect"] }) paymentKey!: string;
  @Uuid() orderId!: string;
  @Field(redirectAmount, { description: "In Toss's units: won, or dollars with decimals" }) amount!:
    string | number;
}

export class BuyerQuery extends PageQuery {
  @Uuid({ optional: true, description: "An organization's, instead of the caller's own" })
  organizationId?: string;
}

export class MyOrdersQuery extends BuyerQuery {
  @OneOf(ORDER_STATUSES, { optional: true }) status?: OrderStatus;
}

export class OrderSearchQuery extends DocumentSearchQuery {
  @OneOf(ORDER_STATUSES, { optional: true }) status?: OrderStatus;
  @Uuid({ optional: true, description: 'A user or an organization' }) ownerId?: string;
  @OneOf(ORDER_KINDS, { optional: true }) kind?: OrderKind;
  @Uuid({ optional: true }) subscriptionId?: string;
  @Flag({ optional: true, description: 'Only orders flagged for staff' }) needsReview?: boolean;
  @Flag({
    optional: true,
    description: 'Only orders with a payment or refund whose outcome at Toss is not known',
  })
  outcomeUnknown?: boolean;
}

class RefundAccountRequest {
  @Text({ max: 30, tidy: fold, description: "Toss's code for the bank", example: '88' }) bank!: string;
  @Text({ max: 20, shape: [/^\d+$/, 'digits'], tidy: (text) => fold(text).replace(/[\s-]/g, '') })
  accountNumber!: string;
  @Text({ max: 60 }) holderName!: string;
}

@Strict()
export class NewRefundRequest extends ReasonRequest {
  @Int({
    min: 1,
    max: MAX_AMOUNT,
    optional: true,
    exact: true,
    description: 'In minor units, money and credit together; left out, all that is left',
  })
  amount?: number;
  @Flag({ optional: true, exact: true, description: "Return the licence's unused time, and end access now" })
  prorated?: boolean;
  @Nested(RefundAccountRequest, { optional: true, description: 'Required for a payment by virtual account' })
  refundAccount?: RefundAccountRequest;
}
