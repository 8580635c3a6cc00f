import { Injectable } from '@nestjs/common';
import { type User, Users } from '#identity';
import { Idempotency, RateLimits } from '#platform';
import { Conflict, InvalidInput } from '#platform/domain';
import { billFor } from '../../domain/bill.js';
import { alreadyApplied, type Coupon, notApplicable, trialDaysOf } from '../../domain/coupon.js';
import { sumOf } from '../../domain/lines.js';
import { type MakeupWish, meets } from '../../domain/makeup.js';
import { heldItem, type Item, saleDraft } from '../../domain/orders/new-order.js';
import { isSale, type OrderDraft, type OrderTerms, type Sale } from '../../domain/orders/order-state.js';
import {
  alreadySubscribed,
  convertsItself,
  type Holding,
  inheritedBy,
  isAlive,
} from '../../domain/orders/placement.js';
import { Buyers } from '../buyers.js';
import { Catalog } from '../catalog.js';
import { COUPON_TRIES, Coupons } from '../coupons/coupons.js';
import { Trials } from '../subscriptions/trials.js';
import { Deals } from './deals.js';
import { Holdings } from './holdings.js';
import { type DatedTerms, noCard, Ordering, type PaymentChoice } from './ordering.js';
import { REFERRAL_TRIES, ReferrerHook } from './referrer.js';

export interface OrderRequest extends PaymentChoice, MakeupWish {
  priceId: string;
  additional?: boolean;
  organizationId?: string;
  couponCode?: string;
  referralCode?: string;
  expectedAmount?: number;
  /** Left out, a subscription starts with a trial if the owner can have one. */
  trial?: boolean;
}

type Kind = 'CHECKOUT' | 'SUBSCRIBE';

/** Buying a price from the catalogue. */
@Injectable()
export class Checkout {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly catalog: Catalog,
    private readonly deals: Deals,
    private readonly holdings: Holdings,
    private readonly ordering: Ordering,
    private readonly coupons: Coupons,
    private readonly referrers: ReferrerHook,
    private readonly trials: Trials,
    private readonly users: Users,
    private readonly buyers: Buyers,
    private readonly rateLimits: RateLimits,
  ) {}

  /** Answers the order's id. */
  async placeOrder(
    kind: Kind,
    userId: string,
    asked: OrderRequest,
    key: string | undefined,
  ): Promise<string> {
    await this.limitCodeTries(userId, asked);
    const request = { ...asked, kind, additional: asked.additional ?? false };
    return this.idempotency.once({ scope: `order ${userId}`, key, request }, () =>
      this.users.whileActive(userId, async (buyer) => {
        const dated = await this.termsFor(kind, buyer, request);
        const { terms } = dated;
        assertAsShown(terms, request.expectedAmount);
        if (isSale(terms) && terms.kind === 'TRIAL') await this.trials.claim(terms);
        return this.ordering.place(dated);
      }),
    );
  }

  /** What the order would be. It holds neither the coupon nor the credit. */
  async preview(kind: Kind, userId: string, request: OrderRequest): Promise<OrderTerms> {
    await this.limitCodeTries(userId, request);
    return this.users.whileActive(userId, async (buyer) => (await this.termsFor(kind, buyer, request)).terms);
  }

  private async limitCodeTries(userId: string, { couponCode, referralCode }: OrderRequest): Promise<void> {
    if (couponCode !== undefined) await this.rateLimits.consume(COUPON_TRIES, userId);
    if (referralCode !== undefined) await this.rateLimits.consume(REFERRAL_TRIES, userId);
  }

  private async termsFor(kind: Kind, user: User, request: OrderRequest): Promise<DatedTerms> {
    const owner = await this.buyers.actingFor(user.id, request.organizationId);
    const item = await this.catalog.item(request.priceId, owner.ownerId);
    if (kind === 'SUBSCRIBE' && !item.interval)
      throw InvalidInput.of('priceId', 'is a single purchase. Buy it with POST /orders');
    const buyer = { ...owner, placedBy: user.id, buyerEmail: user.email, buyerName: user.name };
    const referrerId = await this.referrers.idOf(request.referralCode, buyer);
    const draftOf = (sold: Item): Sale<OrderDraft> => ({
      ...saleDraft(kind, buyer, sold),
      additional: request.additional ?? false,
      referrerId,
    });
    const fits = ({ makeup }: Holding): boolean => makeup !== null && meets(makeup, request);
    const { holding, objection } = await this.holdings.place(
      draftOf(request.additional ? await this.deals.compose(item, request) : item),
      fits,
    );
    if (objection) throw objection;
    const draft = draftOf(
      holding && isAlive(holding)
        ? heldItem(holding, item)
        : await this.deals.compose(item, request, holding?.makeup ?? undefined),
    );

    const { couponCode } = request;
    const coupon =
      couponCode === undefined ? null : await this.coupons.find(couponCode, { ...draft, userId: user.id });
    const redeeming = { ...draft, coupon, redeemsCoupon: coupon !== null };
    const freeDays =
      kind === 'SUBSCRIBE' ? await this.trials.daysFor(redeeming, item.trialDays, request.trial) : 0;
    if (freeDays > 0) {
      const dated = await this.ordering.terms(
        { ...redeeming, kind: 'TRIAL', freeDays, lines: [] },
        request,
        'CARD',
      );
      if (item.trialNeedsCard && dated.terms.channel === 'CARD' && dated.terms.paymentMethodId === null)
        throw noCard();
      if (item.trialNeedsCard && dated.terms.channel !== 'CARD')
        throw InvalidInput.of('channel', 'must be CARD for this trial. Send "trial": false to pay now');
      return dated;
    }
    // A second click on "start the trial" must not be taken for a purchase.
    if (
      kind === 'SUBSCRIBE' &&
      request.trial === undefined &&
      holding?.subscription?.status === 'TRIAL' &&
      convertsItself(holding)
    )
      throw alreadySubscribed('Its trial is running; "trial": false pays for the first period now.', holding)
        .objection;
    const priced = { ...redeeming, ...(await this.billing(redeeming, holding, coupon)) };
    return this.ordering.terms(priced, request, kind === 'SUBSCRIBE' ? 'CARD' : 'WINDOW');
  }

  private async billing(
    draft: OrderDraft,
    holding: Holding | null,
    entered: Coupon | null,
  ): Promise<Partial<OrderDraft>> {
    if (entered && trialDaysOf(entered) > 0)
      throw notApplicable(entered.code, 'adds days to a trial, which POST /subscriptions starts');
    const { running, coupon: inherited, carried } = inheritedBy(holding);
    if (entered && running) throw alreadyApplied(running);
    const coupon = entered ?? inherited;
    const bill = { coupon, lines: billFor({ ...draft, amount: draft.listAmount, coupon, carried }) };
    const subscription = holding?.subscription;
    if (!subscription || !(inherited || carried.length > 0 || subscription.status === 'PAST_DUE'))
      return bill;
    // It pays the subscription's own next bill, which only one open order may do.
    await this.ordering.assertNoneOpen(subscription);
    return { ...bill, licenseId: subscription.licenseId, subscriptionId: subscription.id };
  }
}

/** A price may be edited, or credit expire, between the preview and the click. */
function assertAsShown({ lines, creditApplied }: OrderTerms, expectedAmount: number | undefined): void {
  const amount = sumOf(lines) - creditApplied;
  if (expectedAmount !== undefined && amount !== expectedAmount)
    throw new Conflict('QUOTE_OUTDATED', 'The amount has changed since it was shown. Nothing was charged.', {
      amount,
    });
}
