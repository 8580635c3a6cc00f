import { OneOf, Uuid } from '#platform';
import { type Owner, OWNER_TYPES, type OwnerType } from '#platform/domain';

export class OwnerRequest implements Owner {
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
}
