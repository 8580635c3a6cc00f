import { createPrivateKey } from 'node:crypto';
import pg from 'pg';
import { SecretBox, SigningKey } from '../dist/libs/platform/index.js';

const LICENSES_PER_USER = 2;

const USERS = `
  INSERT INTO identity.users SELECT (jsonb_populate_record(u, jsonb_build_object(
    'id', gen_random_uuid(), 'email', 'bench' || n || '@example.com', 'role', 'user'))).*
  FROM identity.users AS u, generate_series(1, $1) AS n`;

/** Copies a licence that the API issued, so that the rows stay true to the product as it changes. */
const LICENSES = `
  INSERT INTO licensing.licenses
  SELECT (jsonb_populate_record(l, jsonb_build_object(
    'id', gen_random_uuid(), 'owner_id', u.id, 'license_key', u.id || '-' || n))).*
  FROM licensing.licenses AS l, identity.users AS u, generate_series(1, ${LICENSES_PER_USER}) AS n
  WHERE l.id = $1 AND u.email LIKE 'bench%'`;

const ACTIVATIONS = `
  INSERT INTO licensing.activations
  SELECT (jsonb_populate_record(a, jsonb_build_object(
    'id', gen_random_uuid(), 'license_id', l.id, 'user_id', l.owner_id, 'device_fingerprint', md5(l.id::text)))).*
  FROM licensing.activations AS a, licensing.licenses AS l
  WHERE a.license_id = $1 AND l.id <> $1`;

const CALLERS = `
  SELECT DISTINCT ON (u.id) u.id, u.email, md5(l.id::text) AS fingerprint
  FROM identity.users AS u JOIN licensing.licenses AS l ON l.owner_id = u.id
  WHERE u.email LIKE 'bench%' ORDER BY u.id LIMIT $1`;

/** Issues one yearly licence through the API and activates a device on it. Answers its id. */
async function issueModel({ serverUrl, admin }) {
  let accessToken;
  const call = async (path, body) => {
    const response = await fetch(`${serverUrl}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${accessToken}` },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  };
  const session = await call('/auth/login', admin);
  accessToken = session.accessToken;
  const plan = (await call('/admin/license-plans')).items.find(({ code }) => code === 'BULC_YEARLY');
  const { id } = await call('/admin/licenses', {
    ownerType: 'USER',
    ownerId: session.user.id,
    planId: plan.id,
  });
  await call('/licenses/validate', { licenseId: id, deviceFingerprint: 'model', clientOs: 'Windows 11' });
  return id;
}

/** Fills the database, and answers a request's headers and body for each of `callers` distinct users. */
export async function populate(info, secret, { licenses, callers }) {
  const modelId = await issueModel(info);
  const database = new pg.Client(info.databaseUrl);
  await database.connect();
  try {
    await database.query(USERS, [licenses / LICENSES_PER_USER]);
    await database.query(LICENSES, [modelId]);
    await database.query(ACTIVATIONS, [modelId]);
    await database.query('VACUUM ANALYZE');
    await database.query('CHECKPOINT');

    // Signing the access tokens here spares thousands of argon2 logins.
    const [stored] = (await database.query(`SELECT * FROM platform.signing_keys WHERE purpose = 'SIGN_IN'`))
      .rows;
    const key = new SigningKey(
      stored.public_jwk,
      createPrivateKey(new SecretBox({ secret }).open(stored.sealed_private_key)),
    );
    const iat = Math.floor(Date.now() / 1000);
    const requests = (await database.query(CALLERS, [callers])).rows.map(
      async ({ id, email, fingerprint }) => ({
        headers: {
          'content-type': 'application/json',
          authorization: `Bearer ${await key.sign({ iss: info.serverUrl, sub: id, sid: id, email, type: 'access', iat, exp: iat + 900 })}`,
        },
        body: JSON.stringify({ productCode: 'BULC', deviceFingerprint: fingerprint }),
      }),
    );
    return { requests: await Promise.all(requests), signInJwk: stored.public_jwk };
  } finally {
    await database.end();
  }
}
