import { describe, expect, it } from '@jest/globals';
import { Tally, WHOLE } from './tally.js';
import { dayOf, everyWindow, ownPeriod, resetOf, windowOf } from './windows.js';

const SEOUL = 'Asia/Seoul';
const at = (time, timeZone = SEOUL) => ({
  day: dayOf(new Date(time), timeZone),
  timeZone,
  period: { key: 'first', endsAt: null },
});
const limit = (per, days = null) => ({ per, days });

describe('windows', () => {
  it.each([
    ['DAY', '2027-12-31', '2028-01-01'],
    ['MONTH', '2027-12', '2028-01'],
    ['TOTAL', '', ''],
  ])('of a %s turn at midnight in the zone, if at all', (per, before, after) => {
    expect(windowOf(limit(per), at('2027-12-31T14:59:59.999Z')).last).toBe(before);
    expect(windowOf(limit(per), at('2027-12-31T15:00:00Z')).last).toBe(after);
  });

  it('that roll hold today and the days before, a leap day included', () => {
    expect(windowOf(limit('ROLLING', 3), at('2028-03-01T00:00:00Z'))).toMatchObject({
      first: '2028-02-28',
      last: '2028-03-01',
    });
  });

  it.each([
    [
      'a day of 23 hours',
      limit('DAY'),
      at('2027-03-14T05:00:00Z', 'America/New_York'),
      '2027-03-15T04:00:00Z',
    ],
    [
      'a day before one with no 00:00',
      limit('DAY'),
      at('2018-11-03T12:00:00Z', 'America/Sao_Paulo'),
      '2018-11-04T03:00:00Z',
    ],
    ['a month, from its 31st', limit('MONTH'), at('2027-01-31T00:00:00Z'), '2027-01-31T15:00:00Z'],
    [
      '7 rolling days, first used on the 1st',
      limit('ROLLING', 7),
      at('2027-01-05T00:00:00Z'),
      '2027-01-07T15:00:00Z',
    ],
  ])('reset after %s', (_name, rule, moment, expected) => {
    expect(resetOf(rule, moment, '2027-01-01')).toEqual(new Date(expected));
  });
});

describe('the period of a licence without a subscription', () => {
  const periodAt = (time, validUntil = null) =>
    ownPeriod(
      {
        validFrom: new Date('2027-01-31T00:00:00Z'),
        validUntil: validUntil && new Date(validUntil),
        policySnapshot: { durationDays: 30 },
      },
      new Date(time),
      SEOUL,
    );

  it.each([
    ['2027-02-27T23:59:59Z', '2027-01-31', '2027-02-28'],
    ['2027-02-28T00:00:00Z', '2027-02-28', '2027-03-31'],
    ['2027-03-30T00:00:00Z', '2027-02-28', '2027-03-31'],
  ])('is a month from its start if it never ends: at %s', (time, start, end) => {
    expect(periodAt(time)).toEqual({ key: new Date(start).toISOString(), endsAt: new Date(end) });
  });

  it("is its plan's duration otherwise, and grace begins no other", () => {
    const last = periodAt('2027-03-02T00:00:00Z', '2027-04-01');

    expect(last).toEqual({ key: '2027-03-02T00:00:00.000Z', endsAt: new Date('2027-04-01') });
    expect(periodAt('2027-04-03T00:00:00Z', '2027-04-01')).toEqual({ key: last.key, endsAt: null });
  });
});

describe('giving back', () => {
  it("empties the newest rolling days first, and takes no other resource's share of the whole", () => {
    const [monday, tuesday] = [at('2027-03-01T00:00:00Z'), at('2027-03-02T00:00:00Z')];
    const tally = new Tally([{ per: 'DAY', resource: WHOLE, key: tuesday.day, used: 10 }], 'form');
    tally.add(everyWindow(monday), 5);
    tally.add(everyWindow(tuesday), 2);

    tally.takeBack(everyWindow(tuesday, 7), 3);

    expect(tally.used(windowOf(limit('ROLLING', 1), tuesday), 'form')).toBe(0);
    expect(tally.used(windowOf(limit('ROLLING', 7), tuesday), 'form')).toBe(4);
    expect(tally.used(windowOf(limit('DAY'), tuesday), WHOLE)).toBe(10);
  });
});
