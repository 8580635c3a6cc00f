import { billingEntities } from '#billing';
import { identityEntities } from '#identity';
import { licensingEntities } from '#licensing';
import { notificationEntities } from '#notifications';
import { partnerEntities } from '#partners';
import { platformEntities, type Schema } from '#platform';
import { migrations } from '../../migrations/index.js';

export const schema: Schema = {
  entities: [
    ...platformEntities,
    ...identityEntities,
    ...licensingEntities,
    ...billingEntities,
    ...notificationEntities,
    ...partnerEntities,
  ],
  migrations,
};
