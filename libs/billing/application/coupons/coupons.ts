import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents, type RateLimit } from '#platform';
import { type Conflict, type Currency, NotFound } from '#platform/domain';
import { type Coupon, couponFor, exhaustion, type Promotion } from '../../domain/coupon.js';
import { OrderClosed, OrderPaid, OrderPlaced } from '../../domain/orders/order-events.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CouponUseEntity, PromotionEntity } from '../../infrastructure/promotion.entities.js';

/** Codes are words that people can remember, and so can be guessed. */
export const COUPON_TRIES: RateLimit = { name: 'coupon-tries', attempts: 60, perSeconds: 3600 };

type User = Pick<CouponUseEntity, 'ownerId' | 'userId'>;

/** Counts the uses of promotions. An order holds its use from its placing, and gives it back if it lapses. */
@Injectable()
export class Coupons {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    orders: OrderRepository,
    events: DomainEvents,
  ) {
    events.on(OrderPlaced, async ({ order }) => {
      const refusal = await this.useFor(order);
      if (refusal) throw refusal;
    });
    events.on(OrderPaid, async ({ order }) => {
      if (await this.useFor(order))
        await orders.change(order.id, (locked, now) => locked.flag('COUPON_OVER_LIMIT', now));
    });
    events.on(OrderClosed, ({ order }) => this.giveBack(order));
  }

  /** The coupon as it would apply now. Nothing is counted yet. */
  async find(code: string, purchase: User & { productId: string; currency: Currency }): Promise<Coupon> {
    const promotion = await this.database.table(PromotionEntity).findOneBy({ code: code.toUpperCase() });
    if (!promotion) throw new NotFound('COUPON_NOT_FOUND', 'No coupon has this code.');
    const coupon = couponFor(promotion, purchase, this.clock.now());
    const refusal = exhaustion(promotion, await this.usesBy(promotion, purchase));
    if (refusal) throw refusal;
    return coupon;
  }

  /** Counts a use, or answers why there is none left. An order counts once, however often it asks. */
  async use({ promotionId }: Coupon, user: User, orderId: string | null): Promise<Conflict | undefined> {
    const promotion = await this.lock(promotionId);
    if (orderId !== null && (await this.database.table(CouponUseEntity).existsBy({ orderId })))
      return undefined;
    const refusal = exhaustion(promotion, await this.usesBy(promotion, user));
    if (refusal) return refusal;
    promotion.usageCount += 1;
    await this.database.store(PromotionEntity, promotion);
    const { ownerId, userId } = user;
    const use = { id: randomUUID(), promotionId, ownerId, userId, orderId, createdAt: this.clock.now() };
    await this.database.store(CouponUseEntity, use);
    return undefined;
  }

  private async useFor(order: Readonly<OrderState>): Promise<Conflict | undefined> {
    const { id, coupon, redeemsCoupon, ownerId, placedBy } = order;
    return coupon && redeemsCoupon ? this.use(coupon, { ownerId, userId: placedBy }, id) : undefined;
  }

  private async giveBack({ id: orderId, coupon, redeemsCoupon }: Readonly<OrderState>): Promise<void> {
    if (!coupon || !redeemsCoupon) return;
    const promotion = await this.lock(coupon.promotionId);
    const { affected } = await this.database.table(CouponUseEntity).delete({ orderId });
    promotion.usageCount -= affected ?? 0;
    await this.database.store(PromotionEntity, promotion);
  }

  private async lock(id: string): Promise<Promotion> {
    const [promotion] = (await this.database.lock(PromotionEntity, { where: { id } })) as [Promotion];
    return promotion;
  }

  private usesBy({ id: promotionId }: Promotion, { ownerId, userId }: User): Promise<number> {
    const byUser = userId === null ? [] : [{ promotionId, userId }];
    return this.database.table(CouponUseEntity).countBy([{ promotionId, ownerId }, ...byUser]);
  }
}
