import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { AuditTrail, Database, DomainEvents, given, type Page, type PageRequest, paginate } from '#platform';
import { Conflict, NotFound, plus } from '#platform/domain';
import { approvalReport, type BankTransfer, type TransferStatus } from '../../domain/bank-transfer.js';
import { inProgress } from '../../domain/orders/failures.js';
import { wasPaid } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import { BankTransferEntity } from '../../infrastructure/bank.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';

export interface TransferClaim {
  reference: string;
  proofUrl?: string;
}

export interface TransferSearch extends PageRequest {
  status?: TransferStatus;
  ownerId?: string;
  orderId?: string;
}

const TIME_TO_CORRECT = { days: 3 };

/** A submitted transfer is its order's attempt to pay, and staff stand where the gateway otherwise does. */
@Injectable()
export class BankTransfers {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly audit: AuditTrail,
    events: DomainEvents,
  ) {
    events.on(AccountDeleted, ({ user }) => this.erase(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.erase(organization.id));
  }

  search({ status, ownerId, orderId, ...page }: TransferSearch): Promise<Page<BankTransfer>> {
    const query = this.database.table(BankTransferEntity).createQueryBuilder('transfer');
    return paginate(query.where(given({ status, ownerId, orderId })), page);
  }

  /** Repeating it answers the same transfer. */
  submit(orderId: string, claim: TransferClaim): Promise<BankTransfer> {
    return this.orders.change(orderId, async (order, now) => {
      const waiting = await this.waitingFor(order);
      if (waiting?.reference === claim.reference) return waiting;
      if (waiting) throw inProgress('A transfer for this order is already waiting for staff.', orderId);
      const id = randomUUID();
      if (!order.beginAttempt(id, now))
        throw new Conflict(
          'ORDER_EXPIRED',
          'The order has lapsed. If you have sent the money, tell the seller.',
        );
      return this.add(id, order, claim, now);
    });
  }

  /** For money that came with no word from the buyer, or after the order had lapsed. */
  receive(orderId: string, claim: TransferClaim, note: string | undefined): Promise<BankTransfer> {
    return this.orders.change(orderId, async (order, now) => {
      const transfer = (await this.waitingFor(order)) ?? (await this.add(randomUUID(), order, claim, now));
      return this.conclude(transfer, order, 'APPROVED', note, now);
    });
  }

  /** Repeating a decision changes nothing. */
  async decide(
    id: string,
    decision: 'APPROVED' | 'REJECTED',
    note: string | undefined,
  ): Promise<BankTransfer> {
    const known = await this.database.findOne(BankTransferEntity, { id });
    if (!known) throw new NotFound('BANK_TRANSFER_NOT_FOUND', `No bank transfer has the id ${id}.`);
    return this.orders.change(known.orderId, async (order, now) => {
      const [transfer] = (await this.database.lock(BankTransferEntity, { where: { id } })) as [BankTransfer];
      if (transfer.status === 'SUBMITTED') return this.conclude(transfer, order, decision, note, now);
      if (transfer.status === decision) return transfer;
      throw new Conflict('BANK_TRANSFER_DECIDED', `The transfer is already ${transfer.status}.`);
    });
  }

  private async waitingFor({ state }: Order): Promise<BankTransfer | undefined> {
    if (state.channel !== 'BANK_TRANSFER')
      throw new Conflict('WRONG_CHANNEL', 'The order was not placed for payment by bank transfer.');
    if (wasPaid(state)) throw new Conflict('ORDER_NOT_OPEN', 'The order has already been paid.');
    const where = { orderId: state.id, status: 'SUBMITTED' as const };
    return (await this.database.lock(BankTransferEntity, { where }))[0];
  }

  private async add(id: string, { state }: Order, claim: TransferClaim, now: Date): Promise<BankTransfer> {
    const { id: orderId, ownerId, amount, currency } = state;
    const transfer: BankTransfer = {
      ...{
        id,
        orderId,
        ownerId,
        amount,
        currency,
        reference: claim.reference,
        proofUrl: claim.proofUrl ?? null,
      },
      ...{ status: 'SUBMITTED', note: null, decidedAt: null, createdAt: now },
    };
    return this.store(transfer, now);
  }

  private conclude(
    transfer: BankTransfer,
    order: Order,
    status: 'APPROVED' | 'REJECTED',
    note: string | undefined,
    now: Date,
  ): Promise<BankTransfer> {
    if (status === 'APPROVED') order.settle(approvalReport(order.state, transfer.id, now), now);
    else {
      order.failAttempt(
        transfer.id,
        { cause: 'DECLINED', code: 'TRANSFER_REJECTED', message: note ?? '' },
        now,
      );
      const corrected = plus(now, TIME_TO_CORRECT);
      if (corrected > order.state.expiresAt) order.expireAt(corrected);
    }
    return this.store(Object.assign(transfer, { status, note: note ?? null, decidedAt: now }), now);
  }

  private async store(transfer: BankTransfer, at: Date): Promise<BankTransfer> {
    const { id, ownerId, orderId, status, amount, currency, note } = transfer;
    await this.database.store(BankTransferEntity, transfer);
    await this.audit.record(`bank-transfer.${status.toLowerCase()}`, {
      ...{ at, targetType: 'bank-transfer', targetId: id, userId: ownerId, reason: note ?? undefined },
      after: { orderId, status, amount, currency },
    });
    return transfer;
  }

  private async erase(ownerId: string): Promise<void> {
    await this.database.table(BankTransferEntity).update({ ownerId }, { reference: null, proofUrl: null });
  }
}
