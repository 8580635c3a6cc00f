// The least that a heartbeat can cost: node:http, the same token check, one UPDATE and one RS256 signature.
import { createPublicKey, generateKeyPairSync, randomUUID, sign, verify } from 'node:crypto';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import pg from 'pg';

const signAsync = promisify(sign);
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const signInKey = createPublicKey({ key: JSON.parse(process.env.SIGN_IN_JWK), format: 'jwk' });
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const header = encode({ alg: 'RS256', typ: 'JWT', kid: 'baseline' });

const UPDATE = `
  UPDATE licensing.activations SET last_seen_at = now()
  WHERE user_id = $1 AND device_fingerprint = $2
  RETURNING license_id`;

function callerOf(request) {
  const [head, payload, signature] = request.headers.authorization.slice('Bearer '.length).split('.');
  const claims = JSON.parse(Buffer.from(payload, 'base64url'));
  const signed = verify(
    'sha256',
    Buffer.from(`${head}.${payload}`),
    signInKey,
    Buffer.from(signature, 'base64url'),
  );
  if (!signed || claims.type !== 'access' || claims.exp * 1000 < Date.now()) throw new Error('Bad token');
  return claims.sub;
}

async function heartbeat(request, body) {
  const { productCode, deviceFingerprint } = JSON.parse(body);
  const { rows } = await pool.query({
    name: 'touch',
    text: UPDATE,
    values: [callerOf(request), deviceFingerprint],
  });
  const iat = Math.floor(Date.now() / 1000);
  const claims = {
    aud: productCode,
    sub: rows[0].license_id,
    dfp: deviceFingerprint,
    iat,
    exp: iat + 900,
    jti: randomUUID(),
  };
  const content = `${header}.${encode(claims)}`;
  const signature = await signAsync('sha256', Buffer.from(content), privateKey);
  return JSON.stringify({ valid: true, sessionToken: `${content}.${signature.toString('base64url')}` });
}

const server = createServer((request, response) => {
  let body = '';
  request.on('data', (chunk) => (body += chunk));
  request.on('end', () =>
    heartbeat(request, body).then(
      (answer) => response.writeHead(200, { 'content-type': 'application/json' }).end(answer),
      (error) => response.writeHead(500).end(error.message),
    ),
  );
});
server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port }));
process.on('disconnect', () => process.exit());
