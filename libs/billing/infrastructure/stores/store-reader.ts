import type { Notice } from '../../domain/stores/notice.js';
import type { StoreDeliveryEntity } from './store.entities.js';

export interface Received extends Pick<
  StoreDeliveryEntity,
  'id' | 'source' | 'service' | 'plan' | 'eventId' | 'createdAt'
> {
  body: Buffer;
  /** Signatures are checked, it has none, and no member of staff has vouched for it. */
  isUnsigned: boolean;
}

/** A store's anti-corruption layer. Each method throws `SetAside` for a body that it cannot use. */
export interface StoreReader {
  /** Whose personal data the body is, whether or not it can be applied. */
  addressIn(body: Buffer): string | null;
  mayComeUnsigned(body: Buffer): boolean;
  /** It may ask the store, so no transaction may be open. */
  read(delivery: Received, timeoutMs: number): Notice | Promise<Notice>;
}
