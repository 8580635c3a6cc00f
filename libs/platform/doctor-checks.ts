/** The platform's part of `bulc-server doctor`. Nothing here writes. */
import { createPrivateKey, createPublicKey } from 'node:crypto';
import { type DataSource, Not } from 'typeorm';
import { SecretBox } from './secrets/secret-box.js';
import { type KeyStatus, SigningKeyEntity } from './secrets/signing-key.entity.js';
import type { PlatformSettings } from './settings/platform-settings.js';

export type Diagnosis = [result: 'ok' | 'warn' | 'FAIL', message: string];

const OLDEST_POSTGRES = 16;
const MOST_SKEW_SECONDS = 5;

const STATE = `
  SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding,
    current_setting('fsync') = 'on' AND current_setting('synchronous_commit') <> 'off' AS "isDurable",
    pg_is_in_recovery() OR current_setting('transaction_read_only') = 'on' AS "isReadOnly",
    EXISTS (SELECT FROM pg_available_extensions WHERE name = 'pg_trgm') AS "hasTrigrams", now()`;

type State = Record<'isDurable' | 'isReadOnly' | 'hasTrigrams', boolean> & {
  version: number;
  encoding: string;
  now: Date;
};

function when(isSo: boolean, ...diagnosis: Diagnosis): Diagnosis[] {
  return isSo ? [diagnosis] : [];
}

export function checkSettings({
  publicUrl,
  trustedProxies,
  rateLimits,
  secret,
}: PlatformSettings): Diagnosis[] {
  const isTls = publicUrl.startsWith('https:');
  return [
    ['ok', 'All are present and well formed.'],
    ...when(!isTls, 'warn', 'BULC_PUBLIC_URL is not https: passwords and tokens travel in clear.'),
    ...when(
      isTls && trustedProxies === 0,
      'warn',
      "BULC_TRUSTED_PROXIES is 0, so all customers share the TLS proxy's address and its rate limits.",
    ),
    ...when(!rateLimits, 'warn', 'BULC_RATE_LIMITS is off: something in front must limit password guesses.'),
    ...when(new Set(secret).size < 10, 'warn', 'BULC_SECRET does not look random.'),
  ];
}

export async function checkDatabase(dataSource: DataSource): Promise<Diagnosis[]> {
  const [state] = await dataSource.query<[State]>(STATE);
  const skew = Math.round(Math.abs(state.now.getTime() - Date.now()) / 1000);
  const known = dataSource.migrations.map(({ constructor }) => constructor.name);
  const applied = (await hasTable(dataSource, 'migrations'))
    ? (await dataSource.query<{ name: string }[]>('SELECT name FROM migrations')).map(({ name }) => name)
    : [];
  const pending = known.filter((name) => !applied.includes(name)).length;
  return [
    ['ok', `PostgreSQL ${state.version} answers, with ${applied.length} migrations applied.`],
    ...when(state.version < OLDEST_POSTGRES, 'warn', `Only PostgreSQL ${OLDEST_POSTGRES} has been tested.`),
    ...when(state.encoding !== 'UTF8', 'FAIL', `The encoding is ${state.encoding}; it must be UTF8.`),
    ...when(state.isReadOnly, 'FAIL', 'It is read-only. DATABASE_URL must name the primary.'),
    ...when(!state.hasTrigrams, 'FAIL', "It lacks pg_trgm. Install PostgreSQL's contrib modules."),
    ...when(!state.isDurable, 'warn', 'fsync or synchronous_commit is off: a crash can lose payments.'),
    ...when(skew > MOST_SKEW_SECONDS, 'warn', `Its clock and this machine's are ${skew} seconds apart.`),
    ...when(
      pending > 0,
      'warn',
      `${pending} migrations are pending; the server applies them when it starts.`,
    ),
    ...when(
      applied.some((name) => !known.includes(name)),
      'FAIL',
      'A later release has migrated it. Run that one.',
    ),
  ];
}

export async function checkKeys(dataSource: DataSource, secret: string): Promise<Diagnosis[]> {
  const keys = (await hasTable(dataSource, 'platform.signing_keys'))
    ? await dataSource.getRepository(SigningKeyEntity).findBy({ status: Not<KeyStatus>('RETIRED') })
    : [];
  if (keys.length === 0) return [['warn', 'There are none yet; the server makes them when it first starts.']];
  const box = new SecretBox({ secret });
  return keys.map(({ kid, purpose, status, publicJwk, sealedPrivateKey }) => {
    const { n } = createPublicKey(createPrivateKey(box.open(sealedPrivateKey ?? ''))).export({
      format: 'jwk',
    });
    const name = `${purpose} key ${kid} (${status})`;
    return n === publicJwk.n
      ? ['ok', `${name} opens under BULC_SECRET.`]
      : ['FAIL', `${name} does not match its published half.`];
  });
}

async function hasTable(dataSource: DataSource, name: string): Promise<boolean> {
  return (await dataSource.query<unknown[]>('SELECT WHERE to_regclass($1) IS NOT NULL', [name])).length > 0;
}
