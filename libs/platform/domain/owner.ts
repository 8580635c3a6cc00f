export const OWNER_TYPES = ['USER', 'ORG'] as const;
export type OwnerType = (typeof OWNER_TYPES)[number];

/** Who a licence, order or subscription belongs to. */
export interface Owner {
  ownerType: OwnerType;
  ownerId: string;
}

/** A user, and the owners they stand for. Both lists include the user's own id. */
export interface Principal {
  userId: string;
  /** Whose licences they may use. */
  memberOf: string[];
  /** Whose purchases and devices they may see and manage. */
  managerOf: string[];
}
