import type { AddOn, Extent } from '#licensing';
import { InvalidInput, MAX_AMOUNT } from '#platform/domain';
import type { Line } from './lines.js';

/** Every seat costs the `unitAmount` of the band that their number falls in. */
export interface SeatBand {
  minSeats: number;
  /** Null for no upper end. */
  maxSeats: number | null;
  unitAmount: number;
}

export interface PricedAddOn extends AddOn {
  unitAmount: number;
  maxQuantity: number;
}

/** What an amount is made of. It keeps the rates that it was sold at, for seats and units added later. */
export interface Makeup {
  priceVersion: number;
  bands: SeatBand[];
  quantity: number;
  addOns: PricedAddOn[];
}

/** What a buyer asks for. Whatever is left out stays as it is. */
export interface MakeupWish {
  quantity?: number;
  addOns?: { code: string; quantity?: number }[];
}

/** Without bands any number of seats costs `amount` each, but free seats cannot be had in any number. */
export function bandsOf({ amount, seatBands }: { amount: number; seatBands: SeatBand[] }): SeatBand[] {
  return seatBands.length > 0
    ? seatBands
    : [{ minSeats: 1, maxSeats: amount === 0 ? 1 : null, unitAmount: amount }];
}

export function checkedBands(given: (Omit<SeatBand, 'maxSeats'> & Partial<SeatBand>)[]): SeatBand[] {
  const bands = given
    .map(({ minSeats, maxSeats = null, unitAmount }) => ({ minSeats, maxSeats, unitAmount }))
    .sort((a, b) => a.minSeats - b.minSeats);
  bands.forEach(({ minSeats, maxSeats }, index) => {
    if (maxSeats !== null && maxSeats < minSeats)
      throw InvalidInput.of('seatBands', `has a band from ${minSeats} seats that ends before it begins`);
    if (index > 0 && bands[index - 1]?.maxSeats !== minSeats - 1)
      throw InvalidInput.of('seatBands', `must have no gap or overlap, as it has at ${minSeats} seats`);
  });
  return bands;
}

/** The nearest number of seats that the bands allow. */
export function fitted(quantity: number, bands: SeatBand[]): number {
  return Math.min(Math.max(quantity, bands[0]?.minSeats ?? 1), bands.at(-1)?.maxSeats ?? Infinity);
}

/** For one period. Throws if the price does not sell so many. */
export function amountOf({ bands, quantity, addOns }: Makeup): number {
  const band = bands.find(
    ({ minSeats, maxSeats }) => minSeats <= quantity && quantity <= (maxSeats ?? Infinity),
  );
  if (!band) {
    const nearest = fitted(quantity, bands);
    throw InvalidInput.of(
      'quantity',
      `must be at ${nearest > quantity ? 'least' : 'most'} ${nearest} for this price`,
    );
  }
  const amount = addOns.reduce(
    (sum, addOn) => sum + addOn.unitAmount * addOn.quantity,
    band.unitAmount * quantity,
  );
  if (amount > MAX_AMOUNT) throw InvalidInput.of('quantity', `makes an amount above ${MAX_AMOUNT}`);
  return amount;
}

/** The seats, then each add-on. They add up to `amount`. */
export function chargeLines(name: string, amount: number, makeup: Makeup | null): Line[] {
  const extras = (makeup?.addOns ?? []).map((addOn): Line => ({
    kind: 'CHARGE',
    description: times(addOn.name, addOn.quantity),
    amount: addOn.unitAmount * addOn.quantity,
  }));
  const seats = extras.reduce((rest, extra) => rest - extra.amount, amount);
  return [{ kind: 'CHARGE', description: times(name, makeup?.quantity ?? 1), amount: seats }, ...extras];
}

export function describe({ name, makeup }: { name: string; makeup: Makeup }): string {
  return chargeLines(name, 0, makeup)
    .map(({ description }) => description)
    .join(' + ');
}

export function extentOf({ quantity, addOns }: Makeup): Extent {
  return { seats: quantity, addOns: addOns.map(({ unitAmount, maxQuantity, ...addOn }) => addOn) };
}

export function meets(
  makeup: Makeup,
  { quantity = makeup.quantity, addOns = makeup.addOns }: MakeupWish,
): boolean {
  const units = (list: NonNullable<MakeupWish['addOns']>): string =>
    list
      .filter((addOn) => addOn.quantity !== 0)
      .map((addOn) => `${addOn.code.toUpperCase()} ${addOn.quantity ?? 1}`)
      .sort()
      .join();
  return quantity === makeup.quantity && units(addOns) === units(makeup.addOns);
}

/** `to` has every seat and add-on unit that `from` has. */
export function covers(to: Makeup, from: Makeup): boolean {
  const keeps = ({ code, quantity }: PricedAddOn): boolean =>
    to.addOns.some((addOn) => addOn.code === code && addOn.quantity >= quantity);
  return to.quantity >= from.quantity && from.addOns.every(keeps);
}

function times(name: string, quantity: number): string {
  return quantity === 1 ? name : `${name} × ${quantity}`;
}
