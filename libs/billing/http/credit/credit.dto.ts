import { Instant, Int, Nested, OneOf, PageQuery, Reason, Strict, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, MAX_AMOUNT } from '#platform/domain';
import { CREDIT_SOURCES, type CreditSource, ENTRY_KINDS, type EntryKind } from '../../domain/credit.js';
import { BuyerQuery, ChannelRequest } from '../orders/order.requests.js';
import { OwnerRequest } from '../owner.dto.js';

const amount = { min: 1, max: MAX_AMOUNT, description: 'In minor units' };

export class TopUpRequest extends ChannelRequest {
  @Int(amount) amount!: number;
  @OneOf(CURRENCIES, { optional: true, description: 'KRW by default' }) currency?: Currency;
  @Uuid({ optional: true, description: 'For an organization that the caller owns or administers' })
  organizationId?: string;
}

@Strict()
export class GrantRequest extends OwnerRequest {
  @Int(amount) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Reason() reason!: string;
  @Instant({ optional: true, description: 'Left out, it never expires' }) expiresAt?: Date;
}

export class MyLedgerQuery extends BuyerQuery {
  @OneOf(CURRENCIES, { optional: true }) currency?: Currency;
}

export class LedgerQuery extends PageQuery {
  @Uuid({ description: 'A user or an organization' }) ownerId!: string;
  @OneOf(CURRENCIES, { optional: true }) currency?: Currency;
}

export class LotView {
  @Uuid() id!: string;
  @OneOf(CREDIT_SOURCES) source!: CreditSource;
  @Int() remaining!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant({ nullable: true }) expiresAt!: Date | null;
  @Instant() createdAt!: Date;
}

export class BalanceView {
  @OneOf(CURRENCIES) currency!: Currency;
  @Int({ description: 'What can be spent now' }) amount!: number;
  @Nested(LotView, { list: true, description: 'In the order in which they are spent' }) lots!: LotView[];
}

export class BalancesView {
  @Nested(BalanceView, { list: true }) items!: BalanceView[];
}

export class CreditEntryView {
  @Uuid() lotId!: string;
  @OneOf(ENTRY_KINDS) kind!: EntryKind;
  @Int({ description: 'Negative for what leaves the balance' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Uuid({ nullable: true }) orderId!: string | null;
  @Instant() createdAt!: Date;
}

export class StaffCreditEntryView extends CreditEntryView {
  @Text({ nullable: true }) reason!: string | null;
}
