import { createPrivateKey } from 'node:crypto';
import { SecretBox, SigningKey } from '../../dist/libs/platform/index.js';
import { agedBy, copyRow, copyUsers, emailOf, idOf, settle } from './copies.js';
import { call } from './product.js';

/** Each user has two licences. */
const OWNER = idOf('user', '(n + 1) / 2');
const TOKEN_SECONDS = 7200;

const CALLERS = `
  SELECT u.id, u.email, a.device_fingerprint AS "deviceFingerprint", l.license_key AS "licenseKey",
    l.source_order_id AS "orderId"
  FROM (SELECT id, email FROM identity.users WHERE role = 'user' ORDER BY id LIMIT $1) AS u,
    LATERAL (SELECT * FROM licensing.activations WHERE user_id = u.id LIMIT 1) AS a
    JOIN licensing.licenses AS l ON l.id = a.license_id`;

/** Buys one yearly licence and activates a device on it. */
async function buyModel(product) {
  const { prices } = (await product.asAdmin('/catalog?currency=KRW')).products[0];
  const priceId = prices.find(({ interval }) => interval?.unit === 'YEAR').id;
  const { orderId, amount } = await product.asAdmin('/orders', { priceId });
  const paid = await call(`${product.sandbox.info.sandboxUrl}/toss/pay`, { orderId, amount });
  const { licenseId } = await product.asAdmin('/payments/confirm', paid);
  await product.asAdmin('/licenses/validate', {
    licenseId,
    deviceFingerprint: 'model',
    clientOs: 'Windows 11',
  });
  return licenseId;
}

/** `count` licences, each with a device and an open session, and an order for each user. Answers the model's id. */
export async function populate(product, count) {
  console.log(`Storing ${count} licences…`);
  const modelId = await buyModel(product);
  await copyUsers(product, count / 2);
  await copyRow(product, 'licensing.licenses', {
    ...{ where: `id = '${modelId}'`, count },
    changes: {
      ...{ id: idOf('license'), owner_id: OWNER, source_order_id: idOf('order', '(n + 1) / 2') },
      license_key: `upper(regexp_replace(substr(md5('key' || n), 1, 20), '(.....)(?=.)', '\\1-', 'g'))`,
      created_at: agedBy(count),
    },
  });
  await copyRow(product, 'licensing.activations', {
    ...{ where: `license_id = '${modelId}'`, count },
    changes: {
      id: idOf('device'),
      license_id: idOf('license'),
      user_id: OWNER,
      device_fingerprint: 'md5(n::text)',
    },
  });
  await copyRow(product, 'billing.orders', {
    ...{ where: `license_id = '${modelId}'`, count: count / 2 },
    changes: {
      ...{ id: idOf('order'), owner_id: idOf('user'), placed_by: idOf('user'), buyer_email: emailOf() },
      ...{ license_id: idOf('license', 'n * 2'), subscription_id: 'NULL', created_at: agedBy(count / 2) },
    },
  });
  await settle(product);
  return modelId;
}

/** Users from all over the tables, each with the `request` that their application sends. */
export async function callersOf(product, count) {
  // Signing the access tokens here spares thousands of argon2 logins.
  const [stored] = await product.sql(`SELECT * FROM platform.signing_keys WHERE purpose = 'SIGN_IN'`);
  const box = new SecretBox({ secret: product.secret });
  const key = new SigningKey(stored.public_jwk, createPrivateKey(box.open(stored.sealed_private_key)));
  const iat = Math.floor(Date.now() / 1000);
  const callers = (await product.sql(CALLERS, [count])).map(async (caller) => {
    const { id, email, deviceFingerprint } = caller;
    const token = await key.sign({ sub: id, sid: id, email, type: 'access', iat, exp: iat + TOKEN_SECONDS });
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
    return {
      ...caller,
      request: { headers, body: JSON.stringify({ productCode: 'BULC', deviceFingerprint }) },
    };
  });
  return { callers: await Promise.all(callers), signInJwk: stored.public_jwk };
}
