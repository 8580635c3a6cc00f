import type { FactoryProvider } from '@nestjs/common';
import { Sweeps } from '../jobs/sweeps.js';
import type { KeyPurpose, PublicJwk } from './signing-key.entity.js';
import type { SigningKey } from './signing-key.js';
import { SigningKeys } from './signing-keys.js';

const RELOAD_SECONDS = 2;

/** This instance's copy of the published keys of one purpose. */
export class KeyRing {
  private keys: SigningKey[] = [];
  private reloading: Promise<void> | undefined;

  private constructor(
    private readonly stored: SigningKeys,
    private readonly purpose: KeyPurpose,
  ) {}

  static provider(purpose: KeyPurpose): FactoryProvider<KeyRing> {
    const useFactory = async (stored: SigningKeys, sweeps: Sweeps): Promise<KeyRing> => {
      await stored.ensureActive(purpose);
      const ring = new KeyRing(stored, purpose);
      await ring.reload();
      sweeps.add({
        name: `keys-${purpose}`,
        everySeconds: RELOAD_SECONDS,
        step: () => ring.reload().then(() => false),
      });
      return ring;
    };
    return { provide: KeyRing, inject: [SigningKeys, Sweeps], useFactory };
  }

  get signer(): SigningKey {
    return this.keys[0] as SigningKey;
  }

  /** As stored at this moment, so that a new key is published at once. */
  async keySet(): Promise<{ keys: PublicJwk[] }> {
    await this.reload();
    return { keys: this.keys.map(({ publicJwk }) => publicJwk) };
  }

  /** Another instance may already be signing with a key that this one has not loaded yet. */
  async keyNamedBy(token: string): Promise<SigningKey | undefined> {
    const find = (): SigningKey | undefined => this.keys.find((key) => key.isNamedBy(token));
    return find() ?? this.reload().then(find);
  }

  /** Callers share one query, so a flood of unknown keys costs one connection. */
  private reload(): Promise<void> {
    return (this.reloading ??= this.stored
      .published(this.purpose)
      .then((rows) => {
        this.keys = rows.map(
          (row) => this.keys.find(({ publicJwk }) => publicJwk.kid === row.kid) ?? this.stored.open(row),
        );
      })
      .finally(() => (this.reloading = undefined)));
  }
}
