import { Injectable } from '@nestjs/common';
import { Conflict, InvalidInput } from '#platform/domain';
import { amountOf, type Makeup, type MakeupWish, type PricedAddOn } from '../../domain/makeup.js';
import type { Item } from '../../domain/orders/new-order.js';
import { AddOns, unitOf } from '../add-ons.js';

/** Puts seats and add-ons on an item. */
@Injectable()
export class Deals {
  constructor(private readonly addOns: AddOns) {}

  /**
   * What `wish` leaves out is as in `former`. The add-ons that the item itself has keep the rate and effect
   * that they were sold with; any other is taken from the catalogue.
   */
  async compose<Sold extends Item>(
    item: Sold,
    wish: MakeupWish,
    former: Makeup = item.makeup,
  ): Promise<Sold> {
    const asked = (wish.addOns ?? former.addOns)
      .map(({ code, quantity = 1 }) => ({ code: code.toUpperCase(), quantity }))
      .sort((a, b) => a.code.localeCompare(b.code));
    if (new Set(asked.map(({ code }) => code)).size < asked.length)
      throw InvalidInput.of('addOns', 'names an add-on twice');
    const onSale = asked.length > 0 ? await this.onSaleWith(item) : [];

    const addOns = asked
      .filter(({ quantity }) => quantity > 0)
      .map(({ code, quantity }) => {
        const [held, offered] = [item.makeup.addOns, onSale].map((list) =>
          list.find((addOn) => addOn.code === code),
        );
        const unit = held ?? offered;
        if (!unit || (!offered && quantity > unit.quantity))
          throw new Conflict('ADD_ON_NOT_AVAILABLE', `The add-on ${code} is not sold with this price.`, {
            code,
          });
        const most = Math.max(offered?.maxQuantity ?? 0, held?.quantity ?? 0);
        if (quantity > most) throw InvalidInput.of('addOns', `may have at most ${most} of ${code}`);
        return { ...unit, quantity };
      });
    const makeup = { ...item.makeup, quantity: wish.quantity ?? former.quantity, addOns };
    return { ...item, makeup, amount: amountOf(makeup) };
  }

  async onSaleWith(item: Item): Promise<PricedAddOn[]> {
    return (await this.addOns.onSale(item.productId)).flatMap((addOn) => unitOf(addOn, item) ?? []);
  }
}
