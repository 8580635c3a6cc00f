export interface Sale {
  id: string;
  productId: string;
  email: string;
  createdAt: Date;
  price: number;
  subscriptionId?: string;
  recurrence?: string;
  isRenewal?: boolean;
  gift?: 'sender' | 'receiver';
  preorder: boolean;
  customFields: Record<string, string>;
  refunded?: boolean;
  partlyRefunded?: boolean;
  disputed?: boolean;
  disputeWon?: boolean;
}

type Fields = Record<string, string | number | boolean | undefined>;

function common(sale: Sale): Fields {
  return {
    ...{ seller_id: 'c2FuZGJveC1zZWxsZXI=', product_id: sale.productId, product_name: 'Sandbox product' },
    ...{ email: sale.email, price: sale.price, quantity: 1, subscription_id: sale.subscriptionId },
    ...{ refunded: sale.refunded ?? false, disputed: sale.disputed ?? false },
    ...{ dispute_won: sale.disputeWon ?? false, is_gift_receiver_purchase: sale.gift === 'receiver' },
  };
}

export function apiSale(sale: Sale): object {
  return {
    ...common(sale),
    ...{ id: sale.id, purchase_email: sale.email, created_at: sale.createdAt.toISOString() },
    ...{ subscription_duration: sale.recurrence, recurring_charge: sale.isRenewal },
    ...{ partially_refunded: sale.partlyRefunded ?? false, custom_fields: sale.customFields },
    chargedback: sale.disputed === true && !sale.disputeWon,
    is_gift_sender_purchase: sale.gift === 'sender',
  };
}

/** A custom field takes the place of a real one of its name, which is the reading that is harder on a receiver. */
export function salePing(sale: Sale, extra: Fields): string {
  const custom = Object.entries(sale.customFields).map(
    ([name, value]) => [`custom_fields[${name}]`, value] as const,
  );
  return form({
    ...common(sale),
    ...{ sale_id: sale.id, sale_timestamp: sale.createdAt.toISOString(), currency: 'usd' },
    ...{ recurrence: sale.recurrence, is_recurring_charge: sale.isRenewal },
    is_preorder_authorization: sale.preorder || undefined,
    ...sale.customFields,
    ...Object.fromEntries(custom),
    ...extra,
  });
}

export function subscriptionPing(first: Sale, resource: string, now: Date): string {
  const at = now.toISOString();
  const details: Record<string, Fields> = {
    cancellation: { cancelled: true, cancelled_at: at, cancelled_by_buyer: true },
    subscription_ended: { ended_at: at, ended_reason: 'cancelled' },
    subscription_restarted: { restarted_at: at },
  };
  return form({
    ...{ subscription_id: first.subscriptionId, product_id: first.productId, user_email: first.email },
    ...{ 'purchase_ids[]': first.id, created_at: first.createdAt.toISOString() },
    ...{ recurrence: first.recurrence, resource_name: resource, ...details[resource] },
  });
}

function form(fields: Fields): string {
  const body = new URLSearchParams();
  for (const [name, value] of Object.entries(fields))
    if (value !== undefined) body.append(name, String(value));
  return body.toString();
}
