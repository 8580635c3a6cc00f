// better-auth's API-key verification behind node:http, in tables of its own on the same PostgreSQL.
import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { apiKey } from '@better-auth/api-key';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import pg from 'pg';

const [STORED, CALLERS] = [Number(process.env.STORED), Number(process.env.CALLERS)];
const database = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const options = {
  database,
  baseURL: 'http://127.0.0.1',
  secret: randomBytes(32).toString('hex'),
  telemetry: { enabled: false },
  rateLimit: { enabled: false },
  plugins: [apiKey({ rateLimit: { enabled: false } })],
};
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);

async function newKey(number) {
  const { internalAdapter } = await auth.$context;
  const user = await internalAdapter.createUser({ email: `user${number}@example.com`, name: 'Customer' });
  return (await auth.api.createApiKey({ body: { userId: user.id } })).key;
}

const keys = [];
while (keys.length < CALLERS)
  keys.push(...(await Promise.all(Array.from({ length: 10 }, (_, index) => newKey(keys.length + index)))));
await database.query(
  `INSERT INTO apikey SELECT (jsonb_populate_record(model, jsonb_build_object('id', n, 'key', md5(n::text)))).*
   FROM apikey AS model, generate_series(1, $1) AS n WHERE model.id = (SELECT min(id) FROM apikey)`,
  [STORED - CALLERS],
);

const server = createServer(async (request, response) => {
  const verdict = await auth.api.verifyApiKey({ body: JSON.parse(await text(request)) });
  response
    .writeHead(200, { 'content-type': 'application/json' })
    .end(JSON.stringify({ valid: verdict.valid }));
});
server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port, keys }));
process.on('disconnect', () => process.exit());
