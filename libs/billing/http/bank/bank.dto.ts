import {
  EditOf,
  Field,
  Flag,
  fold,
  Instant,
  Int,
  OneOf,
  PageQuery,
  Reason,
  Text,
  Uuid,
  Nested,
} from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import { TRANSFER_STATUSES, type TransferStatus } from '../../domain/bank-transfer.js';

const MAX_LINK = 2000;

/** Staff will click it, so it must be an ordinary web address. The server never fetches it. */
const webLink = {
  schema: { type: String, format: 'uri', maxLength: MAX_LINK },
  expectation: `an https address of at most ${MAX_LINK} characters`,
  tidy: (text: string): string => URL.parse(text.trim())?.href ?? '',
  accepts: (value: unknown): boolean =>
    typeof value === 'string' && value.length <= MAX_LINK && value.startsWith('https://'),
};

export class NewBankAccountRequest {
  @Text({ max: 60 }) bankName!: string;
  @Text({
    max: 40,
    tidy: fold,
    shape: [/^[A-Za-z0-9][A-Za-z0-9 -]*$/, 'letters, digits, spaces and hyphens'],
  })
  accountNumber!: string;
  @Text({ max: 60 }) holderName!: string;
  @Text({ max: 200, optional: true, nullable: true, description: 'Such as a SWIFT code' })
  instructions?: string | null;
  @OneOf(CURRENCIES, { optional: true, description: 'KRW by default' }) currency?: Currency;
  @Flag({ optional: true }) isActive?: boolean;
}

export class BankAccountEditRequest extends EditOf(NewBankAccountRequest) {}

export class TransferRequest {
  @Text({ max: 200, description: "The depositor's name or the bank's reference" }) reference!: string;
  @Field(webLink, { optional: true }) proofUrl?: string;
}

export class ReceivedTransferRequest extends TransferRequest {
  @Reason({ optional: true, description: 'The buyer sees it' }) note?: string;
}

export class ApprovalRequest {
  @Reason({ optional: true, description: 'The buyer sees it' }) note?: string;
}

export class RejectionRequest {
  @Reason({ description: 'The buyer sees it' }) note!: string;
}

export class TransferQuery extends PageQuery {
  @OneOf(TRANSFER_STATUSES, { optional: true, description: 'SUBMITTED is the queue' })
  status?: TransferStatus;
  @Uuid({ optional: true }) ownerId?: string;
  @Uuid({ optional: true }) orderId?: string;
}

export class BankDetailsView {
  @Text() bankName!: string;
  @Text() accountNumber!: string;
  @Text() holderName!: string;
  @Text({ nullable: true }) instructions!: string | null;
}

export class BankAccountView extends BankDetailsView {
  @Uuid() id!: string;
  @OneOf(CURRENCIES) currency!: Currency;
  @Flag() isActive!: boolean;
}

export class BankAccountsView {
  @Nested(BankAccountView, { list: true }) items!: BankAccountView[];
}

export class BankTransferView {
  @Uuid() id!: string;
  @Uuid() orderId!: string;
  @Uuid() ownerId!: string;
  @Int({ description: 'What the order asks for' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Text({ nullable: true }) reference!: string | null;
  @Text({ nullable: true }) proofUrl!: string | null;
  @OneOf(TRANSFER_STATUSES) status!: TransferStatus;
  @Text({ nullable: true }) note!: string | null;
  @Instant({ nullable: true }) decidedAt!: Date | null;
  @Instant() createdAt!: Date;
}
