import { describe, expect, it } from '@jest/globals';
import { classifyTossError } from './toss-errors.js';
import { paymentMethodOf } from './toss-methods.js';
import { cancelReasonFor, toReport, tossPayment } from './toss-payment.js';
import { fromTossTime, toTossTime } from './toss-time.js';
import { hintOf } from './toss-webhook.js';

const ID = '0b9c7f0e-3a55-4d0a-9c41-5f2e8f6f7a10';
const APPROVED_AT = '2027-03-02T10:00:40+09:00';
const translate = (fields) =>
  toReport(
    tossPayment.parse({
      paymentKey: 'key',
      orderId: ID,
      status: 'DONE',
      currency: 'KRW',
      totalAmount: 11_000,
      ...fields,
    }),
  );

describe("Toss's payment", () => {
  it.each([
    ['READY', null, 'UNDECIDED'],
    ['IN_PROGRESS', null, 'UNDECIDED'],
    ['A_FUTURE_STATUS', APPROVED_AT, 'UNDECIDED'],
    ['WAITING_FOR_DEPOSIT', null, 'AWAITING_DEPOSIT'],
    ['DONE', APPROVED_AT, 'APPROVED'],
    ['PARTIAL_CANCELED', APPROVED_AT, 'APPROVED'],
    ['CANCELED', APPROVED_AT, 'APPROVED'],
    ['CANCELED', null, 'CLOSED'],
    ['ABORTED', null, 'FAILED'],
    ['EXPIRED', null, 'FAILED'],
  ])('that is %s, approved at %s, is %s to us', (status, approvedAt, stage) => {
    expect(translate({ status, approvedAt }).stage).toBe(stage);
  });

  it('is booked in cents, and not at all in a unit we do not know', () => {
    expect(translate({ currency: 'USD', totalAmount: 19.99 }).total).toEqual({
      amount: 1999,
      currency: 'USD',
    });
    expect(translate({ currency: 'MUSD', totalAmount: 19_990_000 }).total).toBeNull();
  });

  it('is still read when details are odd or new', () => {
    expect(translate({ method: '새 결제수단', card: 'masked', receipt: 7, brandNew: {} })).toMatchObject({
      stage: 'APPROVED',
      details: { method: 'OTHER', providerMethod: '새 결제수단', maskedCardNumber: null, receiptUrl: null },
    });
  });

  it('carries our refund id through a reason of any length', () => {
    const cancelReason = cancelReasonFor(ID, `a${'🔥'.repeat(200)}`);

    const [refund] = translate({
      cancels: [{ transactionKey: 'tx', cancelAmount: 3000, cancelReason, cancelStatus: 'IN_PROGRESS' }],
    }).refunds;

    expect(cancelReason.length).toBeLessThanOrEqual(200);
    expect(refund).toEqual({
      transactionKey: 'tx',
      refundId: ID,
      status: 'PENDING',
      amount: 3000,
      reason: expect.stringMatching(/^a🔥+$/u),
    });
  });
});

describe("Toss's words", () => {
  it.each([
    ['카드', '토스페이', 'CARD'],
    ['간편결제', '토스페이', 'EASY_PAY_TOSS'],
    ['EASY_PAY', 'APPLEPAY', 'EASY_PAY_APPLE'],
    ['해외간편결제', 'PAYPAL', 'EASY_PAY'],
    ['게임문화상품권', null, 'GIFT_CARD'],
    [null, null, 'OTHER'],
  ])('%s with the wallet %s are %s', (method, wallet, ours) => {
    expect(paymentMethodOf(method, wallet)).toBe(ours);
  });

  it.each([
    ['PROVIDER_ERROR', 'transient'],
    ['NOT_AVAILABLE_BANK', 'transient'],
    ['A_CODE_OF_THE_FUTURE', 'transient'],
    ['ALREADY_PROCESSED_PAYMENT', 'done'],
    ['IDEMPOTENT_REQUEST_PROCESSING', 'running'],
    ['INVALID_STOPPED_CARD', 'final'],
    ['UNAUTHORIZED_KEY', 'ours'],
  ])('class %s as %s', (code, expected) => {
    expect(classifyTossError(code)).toBe(expected);
  });

  it('give times in Korea unless they say otherwise', () => {
    expect(fromTossTime('2027-03-02T10:00:41.12345')).toEqual(new Date('2027-03-02T01:00:41.123Z'));
    expect(fromTossTime('2027-03-02T10:00:41Z')).toEqual(new Date('2027-03-02T10:00:41Z'));
    expect(toTossTime(new Date('2027-03-01T15:00:00.900Z'))).toBe('2027-03-02T00:00:00');
  });

  it("yield no hint from another shop's order or another kind of event", () => {
    expect(hintOf({ eventType: 'PAYMENT_STATUS_CHANGED', data: { orderId: ID } })).toEqual({ orderId: ID });
    expect(
      [{ orderId: 'shop2_001', secret: 's' }, { eventType: 'BILLING_DELETED', data: {} }, null].map(hintOf),
    ).toEqual([null, null, null]);
  });
});
