import { Injectable } from '@nestjs/common';
import {
  bankNameOf,
  BillingFacts,
  DepositRequested,
  DepositReversed,
  holdsMoney,
  OrderDiscounted,
  OrderFulfilled,
  OrderPlaced,
  OrderRefunded,
  type OrderState,
  totalOf,
} from '#billing';
import { Clock, DomainEvents } from '#platform';
import type { Content, Draft, Facts } from '../../domain/notices/notice.js';
import { Notices } from './notices.js';

type Refunded = Pick<OrderState, 'refundedAmount' | 'refundedCredit'>;

/** Receipts, refunds, and where to send a deposit. */
@Injectable()
export class OrderNotices {
  constructor(
    private readonly notices: Notices,
    private readonly billing: BillingFacts,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    const receipt = notices.topic('receipt', (orderId: string) => this.receipt(orderId));
    const deposit = notices.topic('deposit', (orderId: string) => this.deposit(orderId));
    events.on(OrderFulfilled, ({ order }) => receipt(order.id));
    events.on(OrderRefunded, (event) => this.refund(event));
    events.on(DepositRequested, ({ order }) => deposit(order.id));
    events.on(DepositReversed, async ({ order }) => {
      await notices.release(order.ownerId, `RECEIPT ${order.id}`);
      await deposit(order.id);
    });
    for (const Event of [OrderPlaced, OrderDiscounted])
      events.on<OrderPlaced | OrderDiscounted>(Event, async ({ order }) => {
        if (order.channel === 'BANK_TRANSFER') await deposit(order.id);
      });
  }

  /** The invoice is issued in the same transaction, at the latest, so the mail has its number. */
  private async receipt(orderId: string): Promise<Draft | null> {
    const order = await this.billing.order(orderId);
    if (!order?.paidAt || !holdsMoney(order) || totalOf(order) === 0) return null;
    const invoice = await this.billing.invoice({ orderId, status: 'PAID' });
    const { name, amount, currency, creditApplied: credit } = order;
    const facts = {
      ...{ name, amount, currency, credit, paidAt: order.paidAt.toISOString() },
      lines: order.lines,
      ...{ number: invoice?.number ?? null, vat: invoice?.vat ?? null },
      url: (await this.billing.payment(orderId))?.receiptUrl ?? null,
    };
    return draftOf(order, '', { kind: 'RECEIPT', facts }, invoice?.id);
  }

  private async refund({ order, change }: OrderRefunded): Promise<void> {
    const [{ name, currency, refundedAmount, refundedCredit }, before] = [order, change.before as Refunded];
    const facts = {
      ...{ name, currency, amount: refundedAmount - before.refundedAmount },
      credit: refundedCredit - before.refundedCredit,
    };
    if (facts.amount + facts.credit > 0)
      await this.notices.raise(
        draftOf(order, `${refundedAmount} ${refundedCredit}`, { kind: 'REFUND', facts }),
      );
  }

  private async deposit(orderId: string): Promise<Draft | null> {
    const order = await this.billing.order(orderId);
    if (!order?.isOpen || order.attempt || order.expiresAt <= this.clock.now()) return null;
    const { name, amount, currency, revision, channel } = order;
    const facts = {
      ...{ name, amount, currency, deadline: order.expiresAt.toISOString() },
      ...{ isVirtual: channel !== 'BANK_TRANSFER', accounts: await this.accountsFor(order) },
    };
    if (facts.accounts.length === 0) return null;
    return draftOf(order, `${revision} ${amount}`, { kind: 'DEPOSIT_INSTRUCTIONS', facts });
  }

  private async accountsFor(order: OrderState): Promise<Facts['DEPOSIT_INSTRUCTIONS']['accounts']> {
    if (order.channel === 'BANK_TRANSFER')
      return (await this.billing.bankAccountsFor(order)).map((account) => ({
        bank: { ko: account.bankName, en: account.bankName },
        ...{ number: account.accountNumber, holder: account.holderName, instructions: account.instructions },
      }));
    const account = (await this.billing.payment(order.id))?.virtualAccount;
    if (!account) return [];
    return [
      { bank: bankNameOf(account.bankCode), number: account.accountNumber, holder: null, instructions: null },
    ];
  }
}

function draftOf(order: Readonly<OrderState>, occasion: string, content: Content, invoiceId?: string): Draft {
  const { id: orderId, ownerType, ownerId, licenseId, subscriptionId } = order;
  const links = {
    orderId,
    invoiceId,
    licenseId: licenseId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  };
  return { key: `${content.kind} ${orderId} ${occasion}`, ownerType, ownerId, content, links };
}
