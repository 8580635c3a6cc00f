import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Clock, Database } from '#platform';
import { Conflict, InvalidInput } from '#platform/domain';
import { creditToApply } from '../../domain/credit.js';
import { sumOf } from '../../domain/lines.js';
import { inProgress } from '../../domain/orders/failures.js';
import type { Channel, OrderDraft, OrderTerms } from '../../domain/orders/order-state.js';
import { Order } from '../../domain/orders/order.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CARD_CURRENCY } from '../../infrastructure/toss/toss-cards.js';
import { BankAccounts } from '../bank/bank-accounts.js';
import { Buyers } from '../buyers.js';
import { cardNotFound, SavedCards } from '../cards/saved-cards.js';
import { CreditLedger, remainingIn } from '../credit/credit-ledger.js';

/** How the buyer asks to pay. */
export interface PaymentChoice {
  channel?: Channel;
  paymentMethodId?: string;
  useCredit?: boolean;
}

/** What holds if they do not say. A subscription is charged to its card, and without one is paid in the window. */
export type Usual = 'WINDOW' | 'CARD' | Pick<SubscriptionState, 'paymentMethodId'>;

/** Terms hold only in the transaction that made them, and as of `at`. */
export interface DatedTerms {
  terms: OrderTerms;
  at: Date;
}

const AT_GATEWAY = { attempt: Not(IsNull()), channel: Not<Channel>('BANK_TRANSFER') };

/** The one way from a draft to a stored order: credit first, then the card, the window or the bank. */
@Injectable()
export class Ordering {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly cards: SavedCards,
    private readonly ledger: CreditLedger,
    private readonly accounts: BankAccounts,
    private readonly buyers: Buyers,
    private readonly clock: Clock,
  ) {}

  async terms(draft: OrderDraft, choice: PaymentChoice, usual: Usual): Promise<DatedTerms> {
    const [{ currency }, total, at] = [draft, sumOf(draft.lines), this.clock.now()];
    const way = await this.wayToPay(draft, choice, usual);
    const lots = choice.useCredit === false || total === 0 ? [] : await this.ledger.lockSpendable(draft, at);
    const creditApplied = creditToApply(total, remainingIn(lots), currency);
    const onInvoice = way.channel === 'BANK_TRANSFER';
    return { terms: { ...draft, ...way, creditApplied, onInvoice }, at };
  }

  /** Answers the order's id. Call it once the subscription is saved: an order with nothing to pay changes it at once. */
  async place({ terms, at }: DatedTerms, reason?: string): Promise<string> {
    const order = Order.place(terms, at, reason);
    if (terms.kind !== 'RENEWAL') {
      if (order.state.amount > 0) await this.assertPayable(terms);
      await this.buyers.customerKey(terms.ownerId);
    }
    await this.orders.save(order);
    return order.state.id;
  }

  /** A payment that may yet change the subscription. A plan change that is merely waiting to be paid is none. */
  hasUndecided({ licenseId, ownerId, priceId }: SubscriptionState): Promise<boolean> {
    return this.database.table(OrderEntity).existsBy([
      { licenseId, ownerId, isOpen: true, kind: Not('PLAN_CHANGE') },
      { licenseId, ownerId, ...AT_GATEWAY },
      { ownerId, priceId, licenseId: IsNull(), ...AT_GATEWAY },
    ]);
  }

  async assertNoneOpen({ licenseId, ownerId, priceId }: SubscriptionState): Promise<void> {
    const open = await this.database.table(OrderEntity).findOneBy([
      { licenseId, ownerId, isOpen: true },
      { ownerId, priceId, licenseId: IsNull(), ...AT_GATEWAY },
    ]);
    if (open) throw inProgress('An order for this subscription is still open. Pay it or cancel it.', open.id);
  }

  private async wayToPay(
    { ownerId, currency }: OrderDraft,
    { channel, paymentMethodId: named }: PaymentChoice,
    usual: Usual,
  ): Promise<Pick<OrderTerms, 'channel' | 'paymentMethodId'>> {
    if (named !== undefined && channel !== undefined && channel !== 'CARD')
      throw InvalidInput.of('paymentMethodId', `cannot be used with the channel ${channel}`);
    const asked = channel ?? (named === undefined ? undefined : 'CARD');
    if (asked === 'CARD' && currency !== CARD_CURRENCY) {
      const message = `Toss charges saved cards only in ${CARD_CURRENCY}. Leave the card out to pay in its window.`;
      throw new Conflict('AUTO_RENEWAL_UNAVAILABLE', message);
    }
    if (asked !== 'CARD' && (asked || usual === 'WINDOW' || currency !== CARD_CURRENCY))
      return { channel: asked ?? 'WINDOW', paymentMethodId: null };

    const card = await this.cards.choose(
      ownerId,
      named ?? (typeof usual === 'object' ? usual.paymentMethodId : null),
    );
    if (named !== undefined && card?.id !== named) cardNotFound(named);
    return {
      channel: card || asked || usual === 'CARD' ? 'CARD' : 'WINDOW',
      paymentMethodId: card?.id ?? null,
    };
  }

  private async assertPayable({
    channel,
    paymentMethodId,
    currency,
    ownerId,
    productId,
  }: OrderTerms): Promise<void> {
    if (channel === 'BANK_TRANSFER' && (await this.accounts.detailsFor(currency)).length === 0)
      throw new Conflict('BANK_TRANSFER_UNAVAILABLE', `The seller takes no bank transfers in ${currency}.`);
    if (channel !== 'CARD') return;
    if (paymentMethodId === null) throw noCard();
    const open = await this.database
      .table(OrderEntity)
      .findOneBy({ ownerId, productId: productId ?? IsNull(), status: 'PENDING', channel });
    if (open)
      throw inProgress('An earlier charge for this is still under way. Wait for its outcome.', open.id);
  }
}

/** The buyer is not there to open the window, so they are sent an invoice with a link to it. */
export function inAbsence({ terms, at }: DatedTerms): DatedTerms {
  return { terms: { ...terms, onInvoice: terms.channel !== 'CARD' }, at };
}

export function noCard(): Conflict {
  return new Conflict('NO_PAYMENT_METHOD', 'Save a card first.');
}
