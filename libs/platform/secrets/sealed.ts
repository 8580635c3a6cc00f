import type { FactoryProvider } from '@nestjs/common';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Database } from '../database/database.js';
import { PlatformSettings } from '../settings/platform-settings.js';
import { SecretBox } from './secret-box.js';

export const SEALED = 'bulc:sealed';

/** Marks a column that holds values from `SecretBox.seal`, so that rotating the secret finds them. */
export function Sealed(): PropertyDecorator {
  return Reflect.metadata(SEALED, true);
}

/** Empty until the secret is first rotated. */
@Entity({ schema: 'platform', name: 'kept_keys' })
export class KeptKeyEntity {
  @PrimaryColumn('text') purpose!: 'DIGEST';
  @Column('text') sealedKey!: string;
}

export const secretBoxProvider: FactoryProvider<SecretBox> = {
  provide: SecretBox,
  inject: [Database, PlatformSettings],
  useFactory: async (database: Database, { secret }: PlatformSettings) => {
    const kept = await database.findOne(KeptKeyEntity, { purpose: 'DIGEST' });
    return new SecretBox({ secret, sealedDigestKey: kept?.sealedKey });
  },
};
