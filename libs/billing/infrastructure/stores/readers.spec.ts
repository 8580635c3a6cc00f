import { describe, expect, it } from '@jest/globals';
import { GumroadReader } from '../gumroad/gumroad-reader.js';
import { latpeedReader } from '../latpeed/latpeed-reader.js';

const received = (body, rest = {}) => ({
  ...{ id: 'd', source: 'WEBHOOK', service: 'editor', plan: null, eventId: null, isUnsigned: false },
  ...{ createdAt: new Date('2027-01-01'), body: Buffer.from(body), ...rest },
});

describe("Gumroad's ping", () => {
  const SALE = 'sale_id=s%3D%3D&product_id=p&email=min%40example.com&refunded=false&disputed=false';
  const typed = (name, value) => `${name}=${value}&custom_fields[${name}]=${value}`;
  const read = (body) =>
    new GumroadReader({ isSetUp: false }).read(received(body), 0).then(
      ({ email, product, facts }) =>
        [email, product?.gumroadProductId, ...facts.map(({ kind }) => kind), facts[0].interval?.count]
          .filter(Boolean)
          .join(' '),
      ({ code }) => code,
    );

  it.each([
    [`${SALE}&test=false`, 'min@example.com p PAID'],
    [`${SALE}&${typed('email', 'other%40example.com')}`, 'min@example.com p PAID'],
    [`${typed('product_id', 'dearer')}&${SALE}`, 'min@example.com p PAID'],
    [`${SALE}&${typed('email', 'min%40example.com')}`, 'min@example.com p PAID'],
    [`${SALE}&${typed('test', 'true')}&${typed('resource_name', 'refund')}`, 'min@example.com p PAID'],
    [`${SALE}&test=true&${typed('test', 'false')}`, 'TEST'],
    [`${SALE}&resource_name=dispute&${typed('dispute_won', 'true')}`, 'min@example.com p PAID DISPUTED'],
    [
      `${SALE}&subscription_id=u&recurrence=monthly&${typed('recurrence', 'yearly')}`,
      'min@example.com p PAID 1',
    ],
    [`${SALE}&url_params[email]=other%40example.com&variants[Tier]=Basic`, 'min@example.com p PAID'],
    [`sale_id=s&product_id=p&${typed('email', 'other%40example.com')}`, 'SHADOWED_FIELD'],
    [
      '{"sale_id":"s","product_id":"q","email":"a@example.com","custom_fields":{"product_id":"q"}}',
      'SHADOWED_FIELD',
    ],
    [`${SALE}&email=other%40example.com`, 'UNREADABLE'],
    [`${SALE}&resource_name=refund`, 'min@example.com p PAID'],
    ['sale_id=s&resource_name=refund', 'REFUNDED'],
    [`${SALE}&subscription_id=u&recurrence=biannually`, 'min@example.com p PAID 6'],
    [`${SALE}&subscription_id=u&recurrence=every_two_years`, 'min@example.com p PAID 24'],
    [`${SALE}&subscription_id=u&recurrence=constructor`, 'UNREADABLE'],
    [`${SALE}&sale_timestamp=yesterday`, 'UNREADABLE'],
    [`${SALE}&is_gift_sender_purchase=true`, 'GIFT_SENT'],
    ['resource_name=subscription_updated&subscription_id=u', 'NO_EFFECT'],
    ['resource_name=subscription_ended', 'UNREADABLE'],
    ['resource_name=payout', 'UNKNOWN_EVENT'],
  ])('reads %s as %s', async (body, expected) => {
    expect(await read(body)).toBe(expected);
  });
});

describe("Latpeed's webhook", () => {
  const read = (payment, event = {}, delivery = {}) => {
    const paid = { email: 'Min@Example.com', status: 'SUCCESS', ...payment };
    const body = JSON.stringify({ type: 'NORMAL_PAYMENT', payment: paid, ...event });
    return latpeedReader.read(received(body, delivery)).facts[0];
  };

  it.each([
    ['basic', 'BASIC'],
    ['ＰＲＯ 연간', 'PRO'],
    ['Pro플랜', 'PRO'],
    ['프로 요금제', 'PRO'],
    ['베이직 (프로모션)', 'BASIC'],
    ['Basic product', 'BASIC'],
    ['Promotion', undefined],
    ['Basic + Pro', undefined],
    [{ name: 'pro' }, undefined],
  ])('finds in the option %j the plan %s', (option, level) => {
    for (const plan of ['BASIC', 'PRO']) expect(read({ option }, {}, { plan }).level).toBe(level ?? plan);
  });

  it.each([
    '2026-03-02T10:00:00+09:00',
    '2026-03-02 10:00:00',
    '2026-03-02T01:00:00.000Z',
    1_772_413_200_000,
  ])('reads the date %s, in Seoul unless it says otherwise', (date) =>
    expect(read({ date }).at).toEqual(new Date('2026-03-02T01:00:00Z')),
  );

  it('knows a payment by its order, else by the event in the body, else by the one in the header', () => {
    const header = { eventId: 'h' };

    expect(
      [
        read({ orderId: 7 }, { eventId: 'b' }, header),
        read({}, { eventId: 'b' }, header),
        read({}, {}, header),
      ].map(({ key }) => key),
    ).toEqual(['PAID order 7', 'PAID event b', 'PAID event h']);
  });

  it.each([
    ['PAYMENT_CANCEL', 'REFUNDED'],
    ['SUBSCRIPTION_RECOVERED', 'PAID'],
    ['SUBSCRIPTION_FINISHED', 'ENDED'],
  ])('lets the subtype %s decide over the status of its payment', (subtype, kind) => {
    expect(read({}, { subtype }).kind).toBe(kind);
  });

  it.each([
    [{}, { type: 'GIFT' }, 'type must be'],
    [{ email: 'min' }, {}, 'payment.email must be'],
    [{ date: '03/02/2026' }, {}, 'payment.date must be'],
    [{ orderId: 'a\0b' }, {}, 'payment.orderId must be'],
    [{}, { payment: [] }, 'payment.status must be'],
  ])('refuses %j %j', (payment, event, message) => {
    expect(() => read(payment, event)).toThrow(message);
  });
});
