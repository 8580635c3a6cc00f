import { OwnerContactView } from '#identity';
import { type Attribute, InternalNotes, Metadata, Nested } from '#platform';
import { RECENT_PAYMENTS, type SubscriptionDetail } from '../../application/reports/staff-subscriptions.js';
import { CardView } from '../cards/card.dto.js';
import { BalanceView } from '../credit/credit.dto.js';
import { orderView, StaffOrderView } from '../orders/order.views.js';
import { SubscriptionView } from '../subscriptions/subscription.views.js';

export class StaffSubscriptionView extends SubscriptionView {
  @Nested(OwnerContactView) owner!: OwnerContactView;
  @InternalNotes() internalNotes!: string | null;
  @Metadata() metadata!: Record<string, Attribute>;
}

export class SubscriptionDetailView extends StaffSubscriptionView {
  @Nested(BalanceView, { list: true }) credits!: BalanceView[];
  @Nested(CardView, { list: true }) paymentMethods!: CardView[];
  @Nested(StaffOrderView, { list: true, description: `Its last ${RECENT_PAYMENTS} orders, failed ones too` })
  recentPayments!: StaffOrderView[];
}

export function detailView(detail: SubscriptionDetail): SubscriptionDetailView {
  return { ...detail, recentPayments: detail.recentPayments.map(orderView) };
}
