import type { Type } from '@nestjs/common';
import * as billing from '#billing';
import * as licensing from '#licensing';
import type { DomainEvent } from '#platform/domain';
import type { Message } from '../../domain/webhooks/delivery.js';
import { filtersFor } from '../../domain/webhooks/endpoint.js';
import * as messages from './messages.js';
import * as payloads from './payloads.js';

/** A public event type, and the domain events that it comes from. */
export interface EventType {
  type: string;
  description: string;
  /** The view of its `data`. */
  view: Type<object>;
  sources: Type<DomainEvent>[];
  /** For a domain event that stands for this type only in some cases. */
  applies: (event: DomainEvent) => boolean;
  messagesOf: (event: DomainEvent) => Message[];
}

/** Answers a way to declare the types that share a payload. */
function family<Event extends DomainEvent, Data extends object>(
  view: Type<Data>,
  map: (event: Event) => messages.MessageOf<NoInfer<Data>> | messages.MessageOf<NoInfer<Data>>[],
) {
  return (
    type: string,
    description: string,
    sources: Type<Event> | Type<Event>[],
    applies: (event: Event) => boolean = () => true,
  ): EventType => ({
    ...{ type, description, view, sources: [sources].flat() },
    applies: (event) => applies(event as Event),
    messagesOf: (event) => [map(event as Event)].flat(),
  });
}

const license = family(payloads.WebhookLicenseData, (event: licensing.LicenseEvent) =>
  messages.licenseMessage(event.license, event.change.at),
);
const imported = family(payloads.WebhookLicenseData, ({ licenses, at }: licensing.LicensesImported) =>
  licenses.map((state) => messages.licenseMessage(state, at)),
);
const transfer = family(payloads.WebhookTransferData, messages.transferMessage);
const seat = family(payloads.WebhookSeatData, messages.seatMessage);
const device = family(payloads.WebhookDeviceData, messages.deviceMessage);
const subscription = family(payloads.WebhookSubscriptionData, messages.subscriptionMessage);
const invoice = family(payloads.WebhookInvoiceData, (event: billing.InvoiceIssued | billing.InvoicePaid) =>
  messages.invoiceMessage(event.invoice, event.at),
);
const closing = family(payloads.WebhookInvoiceData, (event: billing.InvoiceChanged) =>
  messages.invoiceMessage(event.invoice, event.change.at),
);
const creditNote = family(payloads.WebhookCreditNoteData, messages.creditNoteMessage);
const posting = family(payloads.WebhookCreditData, messages.creditMessage);
const refundRequest = family(payloads.WebhookRefundRequestData, messages.refundRequestMessage);
const refund = family(payloads.WebhookRefundData, messages.refundMessage);
const refundFailure = family(payloads.WebhookRefundFailureData, messages.refundFailureMessage);
const threshold = family(payloads.WebhookThresholdData, messages.thresholdMessage);
const usage = family(payloads.WebhookUsageData, messages.usageMessage);

function closed(type: string, description: string, status: billing.Invoice['status']): EventType {
  return closing(type, description, billing.InvoiceChanged, (event) => event.invoice.status === status);
}

function credit(type: string, description: string, kind: billing.CreditPosted['entry']['kind']): EventType {
  return posting(type, description, billing.CreditPosted, ({ entry }) => entry.kind === kind);
}

/** Time is not the only cause: a refund can end a licence at once, and a suspension can outlast it. */
function becameExpired({ change }: licensing.LicenseEvent): boolean {
  const [before, after] = [change.before, change.after] as Pick<licensing.LicenseState, 'status'>[];
  return before?.status !== 'EXPIRED_HARD' && after?.status === 'EXPIRED_HARD';
}

export const EVENT_TYPES: EventType[] = [
  license('license.issued', 'Bought, granted or begun as a trial', licensing.LicenseIssued),
  imported('license.imported', 'Imported from a file, in place of being issued', licensing.LicensesImported),
  license('license.started', 'Its start date came', licensing.LicenseStarted),
  license('license.renewed', 'Paid time was added', licensing.LicenseRenewed),
  license('license.extended', 'Time was added without an order', licensing.LicenseExtended),
  license('license.shortened', 'Paid time was taken back', licensing.LicenseShortened),
  license('license.plan_changed', 'Its plan, seats or add-ons changed', licensing.LicensePlanChanged),
  license('license.updated', 'Its terms were overridden, or its grace changed', [
    licensing.LicenseOverridden,
    licensing.LicenseGraceChanged,
  ]),
  license('license.grace_began', 'It ended, but can still be used', licensing.LicenseGraceBegan),
  license('license.paused', 'Its subscription was paused', licensing.LicensePaused),
  license('license.resumed', 'Its subscription was resumed', licensing.LicenseResumed),
  license('license.suspended', 'It was suspended', licensing.LicenseSuspended),
  license('license.reinstated', 'Its suspension was lifted', licensing.LicenseReinstated),
  // After its causes, so that it has the higher number.
  license(
    'license.expired',
    'It can no longer be used',
    [
      licensing.LicenseExpired,
      licensing.LicenseShortened,
      licensing.LicenseResumed,
      licensing.LicenseReinstated,
    ],
    becameExpired,
  ),
  license('license.revoked', 'It ended for good', licensing.LicenseRevoked),
  license('license.key_replaced', 'It has a new key, which is not sent', licensing.LicenseKeyReplaced),
  transfer('license.transferred', 'It has a new owner', licensing.LicenseTransferred),
  seat('license.seat_assigned', 'A member got a named seat', licensing.SeatAssigned),
  seat('license.seat_withdrawn', 'A member lost a named seat', licensing.SeatWithdrawn),
  device('license.device_activated', 'A device took a slot', licensing.DeviceActivated),
  device('license.device_deactivated', 'A device was removed', licensing.DeviceDeactivated),

  subscription('subscription.started', 'Its first period or trial began', billing.SubscriptionStarted),
  subscription('subscription.renewed', 'Another period was bought', billing.SubscriptionRenewed),
  subscription('subscription.renewal_failed', 'A try to renew it failed', billing.RenewalFailed),
  subscription('subscription.updated', 'Its renewal settings, coupon or end date changed', [
    billing.SubscriptionConfigured,
    billing.SubscriptionRescheduled,
    billing.CouponApplied,
    billing.CouponRemoved,
    billing.PlanChangeDue,
  ]),
  subscription('subscription.plan_changed', 'Its price, seats or add-ons changed', billing.PlanChanged),
  subscription(
    'subscription.plan_change_scheduled',
    'A change is set for later',
    billing.PlanChangeScheduled,
  ),
  subscription('subscription.plan_change_canceled', 'A change was called off', billing.PlanChangeCalledOff),
  subscription('subscription.cancellation_scheduled', 'It is set to end', billing.CancellationScheduled),
  subscription('subscription.reactivated', 'Its cancellation was undone', billing.SubscriptionReactivated),
  subscription('subscription.paused', 'It was paused', billing.SubscriptionPaused),
  subscription('subscription.resumed', 'Its pause ended', billing.SubscriptionResumed),
  subscription('subscription.suspended', 'Its licence was suspended', billing.SubscriptionSuspended),
  subscription('subscription.reinstated', 'Its licence was reinstated', billing.SubscriptionReinstated),
  subscription('subscription.transferred', 'It has a new owner', billing.SubscriptionTransferred),
  subscription(
    'subscription.canceled',
    'It ended by cancellation or revocation',
    billing.SubscriptionCanceled,
  ),
  subscription('subscription.expired', 'It ended without being renewed', billing.SubscriptionExpired),

  invoice('invoice.issued', 'It was issued, open or already paid', billing.InvoiceIssued),
  invoice('invoice.paid', 'It was paid, also if that was as it was issued', billing.InvoicePaid),
  closed('invoice.voided', 'It was withdrawn or replaced', 'VOID'),
  closed('invoice.written_off', 'The last try to collect it failed', 'UNCOLLECTIBLE'),
  creditNote('invoice.credited', 'A credit note was added to it', billing.InvoiceCredited),

  credit('credit.granted', 'Credit was given', 'GRANT'),
  credit('credit.topped_up', 'Credit was bought', 'TOP_UP'),
  credit('credit.converted', 'A plan change turned paid time into credit', 'PLAN_CHANGE'),
  credit('credit.spent', 'An order took credit', 'SPEND'),
  credit('credit.returned', 'An order that lapsed or was refunded gave credit back', 'RETURN'),
  credit('credit.expired', 'A grant ran out', 'EXPIRY'),
  credit('credit.withdrawn', 'A grant was revoked, or a top-up refunded', 'WITHDRAWAL'),

  refundRequest('refund.requested', 'A refund was asked for here', billing.RefundRequested),
  refund('refund.succeeded', "A refund was made, here or in Toss's dashboard", billing.OrderRefunded),
  refundFailure('refund.failed', 'The gateway refused a refund', billing.RefundFailed),

  threshold(
    'usage.threshold_crossed',
    'Usage reached 80% or 100% of a limit',
    licensing.UsageThresholdCrossed,
  ),
  usage('usage.reset', 'Staff set a count back to 0', licensing.UsageReset),
];

/** It goes to one endpoint on request, whatever that one's filters. */
export const TEST_EVENT = {
  type: 'webhook.test',
  description: 'Staff asked for a test',
  view: payloads.WebhookTestData,
};

export const FILTERS = [...new Set(EVENT_TYPES.flatMap(({ type }) => filtersFor(type)))].sort();
