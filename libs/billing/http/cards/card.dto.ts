import { Flag, Instant, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import { BalanceView } from '../credit/credit.dto.js';

export class OwnerQuery {
  @Uuid({ optional: true, description: "An organization's, instead of the caller's own" })
  organizationId?: string;
}

export class StaffCardsQuery {
  @Uuid({ description: 'A user or an organization' }) ownerId!: string;
}

export class CardKeysRequest {
  @Uuid({ description: 'A user or an organization' }) ownerId!: string;
}

export class CardKeysView {
  @Text() customerKey!: string;
  @Text() clientKey!: string;
}

export class NewCardRequest {
  @Text({ max: 300, description: "From the redirect of Toss's card window" }) authKey!: string;
  @Uuid({ description: 'From the same redirect. It says whose card this is' }) customerKey!: string;
}

export class CardView {
  @Uuid() id!: string;
  @Text({ nullable: true, description: "The issuer's name, or else Toss's code for it" }) brand!:
    string | null;
  @Text({ nullable: true, description: 'As Toss masks them' }) lastDigits!: string | null;
  @Flag() isDefault!: boolean;
  @Instant() createdAt!: Date;
}

export class CardsView {
  @Nested(CardView, { list: true }) items!: CardView[];
}

export class BillingView {
  @Text() customerKey!: string;
  @Text({ nullable: true, description: "For Toss's card window; null if this server keeps no cards" })
  clientKey!: string | null;
  @Nested(CardView, { list: true }) paymentMethods!: CardView[];
  @Nested(BalanceView, { list: true }) credits!: BalanceView[];
  @OneOf(CURRENCIES, { list: true, description: 'Those in which a bank transfer is possible' })
  transferCurrencies!: Currency[];
}
