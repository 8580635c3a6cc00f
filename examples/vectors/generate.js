// Writes vectors.json. The keys are made anew on each run and the private halves stay in memory.
// Every expected answer is a literal taken from the rules: never compute one with a verifier.
import { writeFile } from 'node:fs/promises';
import { CompactSign, exportJWK, exportSPKI, generateKeyPair } from 'jose';
import { format, resolveConfig } from 'prettier';

// From: printf 'bulc-device:%s' <id, trimmed and in lower case> | sha256sum
const fingerprints = [
  {
    machineId: '0123456789abcdef0123456789abcdef',
    fingerprint: '720699dfe09b83281b5e7ccbe1ba78c60e903d5bffedf6db98b2e16a95828c35',
  },
  {
    machineId: ' \t0123456789ABCDEF0123456789ABCDEF\r\n',
    fingerprint: '720699dfe09b83281b5e7ccbe1ba78c60e903d5bffedf6db98b2e16a95828c35',
  },
  {
    machineId: '564D9A1C-7B3E-4F20-A8D5-0C6E2B91F347',
    fingerprint: 'd86cdcb12bb1c2926afab93553f3b7f02978230b6a4ee5015083d7805bc7d9d7',
  },
  { machineId: '기기-ID-1', fingerprint: 'f63568800d260051b39e9dc0036e9675831a26e6ce801f62b4ec79ccff8c7b06' },
];

const issuer = 'https://licensing.example.com';
const productCode = 'BULC_SMOKE';
const deviceFingerprint = fingerprints[0].fingerprint;
const otherDevice = fingerprints[2].fingerprint;
const licenseId = '7c9e6679-7425-40de-944b-e07fc1f90ae7';

const IAT = 1_800_000_000;
const EXP = IAT + 900;
const OFFLINE_IAT = IAT - 86_400;
const OFFLINE_EXP = IAT + 29 * 86_400;

// The two tokens grant different things, so that an answer shows which one was read.
const ONLINE = { mode: 'online', licenseId, entitlements: ['simulate', 'export-reports'], expiresAt: EXP };
const OFFLINE = { mode: 'offline', licenseId, entitlements: ['simulate'], expiresAt: OFFLINE_EXP };

const common = { iss: issuer, sub: licenseId, dfp: deviceFingerprint, jti: 'b1946ac9' };
const sessionClaims = {
  ...common,
  aud: productCode,
  ent: ['simulate', 'export-reports'],
  iat: IAT,
  exp: EXP,
};
const offlineClaims = {
  ...common,
  aud: `${productCode}:offline`,
  typ: 'offline',
  ent: ['simulate'],
  iat: OFFLINE_IAT,
  exp: OFFLINE_EXP,
};

const keyPair = async (kid) => ({ kid, ...(await generateKeyPair('RS256')) });
const [first, second, stranger] = await Promise.all(['first', 'second', 'stranger'].map(keyPair));
const publicJwk = async ({ kid, publicKey }) => ({
  ...(await exportJWK(publicKey)),
  kid,
  alg: 'RS256',
  use: 'sig',
});

const bytes = (value) =>
  Buffer.from(typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value));
const part = (value) => bytes(value).toString('base64url');
const sign = (payload, key = first, header = {}) =>
  new CompactSign(bytes(payload))
    .setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid: key.kid, ...header })
    .sign(key.privateKey);
const session = (claims, key, header) => sign({ ...sessionClaims, ...claims }, key, header);
const offline = (claims, key, header) => sign({ ...offlineClaims, ...claims }, key, header);

const sessionToken = await session();
const offlineToken = await offline();
const [head, body, signature] = sessionToken.split('.');

const cases = [];
/** `expected` is a reason or a licence; `file` is the text, or the fields beside schemaVersion. */
function add(name, expected, file, { now = IAT + 60, latestSeen = null, allowOffline = true } = {}) {
  cases.push({
    name,
    session: typeof file === 'string' ? file : JSON.stringify({ schemaVersion: '2', ...file }),
    now,
    latestSeen,
    allowOffline,
    expected: typeof expected === 'string' ? { reason: expected } : expected,
  });
}
const addSession = (name, expected, token, options) =>
  add(`session token: ${name}`, expected, { sessionToken: token }, options);
const addOffline = (name, expected, token, options) =>
  add(`offline token: ${name}`, expected, { offlineToken: token }, options);

// Valid tokens
addSession('first key', ONLINE, sessionToken);
addSession('second key', ONLINE, await session({}, second));
addOffline('first key', OFFLINE, offlineToken);
addOffline('second key', OFFLINE, await offline({}, second));
addSession(
  'Korean entitlements',
  { ...ONLINE, entitlements: ['피난 시뮬레이션', '보고서-내보내기'] },
  await session({ ent: ['피난 시뮬레이션', '보고서-내보내기'] }),
);
addSession('no entitlements', { ...ONLINE, entitlements: [] }, await session({ ent: [] }));
addSession(
  'exp beyond 32 bits',
  { ...ONLINE, expiresAt: 5_000_000_000 },
  await session({ exp: 5_000_000_000 }),
);
addSession('exp with a fraction', { ...ONLINE, expiresAt: EXP + 0.5 }, await session({ exp: EXP + 0.5 }), {
  now: EXP,
});

// Unsigned fields
const edited = {
  entitlements: ['everything'],
  validUntil: '2099-01-01T00:00:00Z',
  offlineTokenExpiresAt: '2099-01-01T00:00:00Z',
};
add('edited display fields grant nothing', ONLINE, { sessionToken, ...edited, licenseId: 'another' });
add(
  'edited display fields extend nothing',
  'EXPIRED',
  { sessionToken, offlineToken, ...edited },
  { now: OFFLINE_EXP },
);
add('edited display fields take nothing away', ONLINE, {
  sessionToken,
  entitlements: 7,
  validUntil: '2001-01-01T00:00:00Z',
  status: 'REVOKED',
  productCode: 'OTHER',
  deviceFingerprint: otherDevice,
});
add('display fields alone', 'TOKEN_MISSING', { ...edited, valid: true, status: 'ACTIVE' });

// The file
for (const schemaVersion of ['1', 2, '3', '2.0', ['2'], null, undefined]) {
  add(`schemaVersion ${JSON.stringify(schemaVersion) ?? 'absent'}`, 'UNSUPPORTED_SCHEMA', {
    schemaVersion,
    sessionToken,
  });
}
const text = JSON.stringify({ schemaVersion: '2', sessionToken });
const plus = (member) => `${text.slice(0, -1)},${member}}`;
add('file: white space and CRLF', ONLINE, ` \t${text.replace(',', ',\r\n')}\r\n`);
add(
  'file: every kind of JSON value',
  ONLINE,
  plus(String.raw`"x":[true,false,null,-0,1.5E+3,2e-1,{},"\"\\\/\b\f\n\r\t\uD55c 한 😀"]`),
);
add('file: the last of two equal names counts', 'UNSUPPORTED_SCHEMA', plus('"schemaVersion":"1"'));
for (const [name, file] of Object.entries({
  empty: '',
  null: 'null',
  'an array': `[${text}]`,
  'a string': JSON.stringify(text),
  'cut short': text.slice(0, -1),
  // Gson or Python's json module accepts most of these unless told not to.
  'single quotes': text.replaceAll('"', "'"),
  'an unquoted name': plus('x:1'),
  'an unquoted value': plus('"x":e'),
  'a block comment': `/* note */${text}`,
  'a line comment': `${text}// note`,
  'a hash comment': `# note\n${text}`,
  'a semicolon for a comma': text.replace(',', ';'),
  'an equals sign for a colon': text.replace(':', '='),
  'a trailing comma': plus(''),
  'a trailing comma in an array': plus('"x":[1,]'),
  'a second value': `${text}{}`,
  'a non-execute prefix': `)]}'\n${text}`,
  'a byte order mark': `\uFEFF${text}`,
  NaN: plus('"x":NaN'),
  Infinity: plus('"x":-Infinity'),
  'a leading zero': plus('"x":01'),
  'TRUE in capitals': plus('"x":TRUE'),
  'a capital in the last letter of true': plus('"x":truE'),
  'a raw newline in a string': plus('"x":"a\nb"'),
  'an escaped apostrophe': plus(`"x":"\\'"`),
  'a bad Unicode escape': plus('"x":"\\u12zz"'),
})) {
  add(`file: ${name}`, 'MALFORMED_SESSION', file);
}

// The form of a token
addSession('absent', 'TOKEN_MISSING', undefined);
addSession('null', 'TOKEN_MISSING', null);
addSession('empty', 'TOKEN_MISSING', '');
for (const [name, token] of Object.entries({
  zero: 0,
  false: false,
  'inside an array': [sessionToken],
  'two parts': `${head}.${body}`,
  'four parts': `${sessionToken}.`,
  'an empty payload': `${head}..${signature}`,
  padded: `${sessionToken}==`,
  'a trailing newline': `${sessionToken}\n`,
  'the base64 alphabet': `${head}.${body}.+/${signature.slice(2)}`,
  'a part of a length that base64url never has': `${head}.${body}.A`,
  'a header that is an array': `${part([])}.${body}.${signature}`,
  'a header in lenient JSON': `${part("{alg:'RS256',kid:'first'}")}.${body}.${signature}`,
  'a payload that is null': await sign('null'),
  'a payload with trailing text': await sign(`${JSON.stringify(sessionClaims)} x`),
  'a payload that is not UTF-8': await sign(
    Buffer.from(JSON.stringify({ ...sessionClaims, jti: '\xff' }), 'latin1'),
  ),
})) {
  addSession(name, 'MALFORMED_TOKEN', token);
}

// Algorithm, key and signature
const pemAsSecret = { kid: first.kid, privateKey: bytes(await exportSPKI(first.publicKey)) };
const editedPayload = `${head}.${part({ ...sessionClaims, ent: ['everything'] })}.${signature}`;
addSession('alg none', 'WRONG_ALGORITHM', `${part({ alg: 'none', kid: first.kid })}.${body}.`);
addSession('alg absent', 'WRONG_ALGORITHM', `${part({})}.${body}.${signature}`);
addSession(
  'alg in lower case',
  'WRONG_ALGORITHM',
  `${part({ alg: 'rs256', kid: first.kid })}.${body}.${signature}`,
);
addSession(
  "HS256 keyed with the public key's PEM",
  'WRONG_ALGORITHM',
  await session({}, pemAsSecret, { alg: 'HS256' }),
);
addSession('another key under its own kid', 'UNKNOWN_KEY', await session({}, stranger));
addSession('kid absent', 'UNKNOWN_KEY', await session({}, first, { kid: undefined }));
addSession('kid inside an array', 'UNKNOWN_KEY', await session({}, first, { kid: [first.kid] }));
addSession('kid "constructor"', 'UNKNOWN_KEY', await session({}, first, { kid: 'constructor' }));
addSession(
  'another key under a trusted kid',
  'BAD_SIGNATURE',
  await session({}, stranger, { kid: first.kid }),
);
addSession(
  'another key, carried in the header',
  'BAD_SIGNATURE',
  await session({}, stranger, { kid: first.kid, jwk: await publicJwk(stranger) }),
);
addSession(
  "one trusted key under the other's kid",
  'BAD_SIGNATURE',
  await session({}, second, { kid: first.kid }),
);
addSession('an edited payload', 'BAD_SIGNATURE', editedPayload);
addSession('an empty signature', 'BAD_SIGNATURE', `${head}.${body}.`);
addSession('a short signature', 'BAD_SIGNATURE', `${head}.${body}.${signature.slice(0, 100)}`);
addOffline(
  'another key under a trusted kid',
  'BAD_SIGNATURE',
  await offline({}, stranger, { kid: first.kid }),
);

// Claims
for (const [claim, values] of Object.entries({
  sub: [undefined, 7],
  dfp: [undefined, null],
  ent: [undefined, 'simulate', ['simulate', 7], [null]],
  iat: [undefined, String(IAT), true],
  exp: [undefined, String(EXP)],
  aud: [undefined, [productCode]],
})) {
  for (const value of values) {
    addSession(
      `${claim} ${JSON.stringify(value) ?? 'absent'}`,
      'MALFORMED_TOKEN',
      await session({ [claim]: value }),
    );
  }
}
const accessClaims = { iss: issuer, sub: 'a-user-id', aud: 'bulc-api', iat: IAT, exp: EXP };
addSession(
  'shaped like an access token, under its own key',
  'UNKNOWN_KEY',
  await sign(accessClaims, stranger),
);
addSession('shaped like an access token, under a trusted key', 'MALFORMED_TOKEN', await sign(accessClaims));
addSession('another issuer', 'WRONG_ISSUER', await session({ iss: `${issuer}/` }));
addSession('iss absent', 'WRONG_ISSUER', await session({ iss: undefined }));
addSession('iss inside an array', 'WRONG_ISSUER', await session({ iss: [issuer] }));
addSession('holds an offline token', 'WRONG_TOKEN_TYPE', offlineToken);
addOffline('holds a session token', 'WRONG_TOKEN_TYPE', sessionToken);
addSession('typ null', 'WRONG_TOKEN_TYPE', await session({ typ: null }));
addOffline('typ in capitals', 'WRONG_TOKEN_TYPE', await offline({ typ: 'OFFLINE' }));
addSession('aud in lower case', ONLINE, await session({ aud: 'bulc_smoke' }));
addOffline('aud in mixed case', OFFLINE, await offline({ aud: 'Bulc_Smoke:OFFLINE' }));
addSession('another product', 'WRONG_PRODUCT', await session({ aud: 'BULC' }));
addSession('the offline aud', 'WRONG_PRODUCT', await session({ aud: 'BULC_SMOKE:offline' }));
addOffline('the session aud', 'WRONG_PRODUCT', await offline({ aud: 'BULC_SMOKE' }));
addSession('a Kelvin sign in aud', 'WRONG_PRODUCT', await session({ aud: 'BULC_SMO\u212AE' }));
addOffline('a dotless i in aud', 'WRONG_PRODUCT', await offline({ aud: 'BULC_SMOKE:offl\u0131ne' }));
addSession('another device', 'WRONG_DEVICE', await session({ dfp: otherDevice }));
addSession('dfp in capitals', 'WRONG_DEVICE', await session({ dfp: deviceFingerprint.toUpperCase() }));
addOffline('another device', 'WRONG_DEVICE', await offline({ dfp: otherDevice }));

// Time
for (const [addToken, token, valid, iat, exp] of [
  [addSession, sessionToken, ONLINE, IAT, EXP],
  [addOffline, offlineToken, OFFLINE, OFFLINE_IAT, OFFLINE_EXP],
]) {
  addToken('now 120 s before iat', valid, token, { now: iat - 120 });
  addToken('now 121 s before iat', 'CLOCK_SET_BACK', token, { now: iat - 121 });
  addToken('an old latestSeen does not hide iat', 'CLOCK_SET_BACK', token, {
    now: iat - 121,
    latestSeen: iat - 500,
  });
  addToken('now 120 s before latestSeen', valid, token, { now: iat, latestSeen: iat + 120 });
  addToken('now 121 s before latestSeen', 'CLOCK_SET_BACK', token, { now: iat, latestSeen: iat + 121 });
  addToken('now 1 s before exp', valid, token, { now: exp - 1 });
  addToken('now at exp', 'EXPIRED', token, { now: exp });
  addToken('an old latestSeen does not hide now', 'EXPIRED', token, { now: exp, latestSeen: iat });
  addToken('latestSeen 1 s before exp', valid, token, { now: exp - 60, latestSeen: exp - 1 });
  addToken('latestSeen at exp', 'EXPIRED', token, { now: exp - 60, latestSeen: exp });
}

// Order: each token has one fault and all the later ones
let faults = { exp: IAT };
for (const [reason, fault] of [
  ['CLOCK_SET_BACK', { iat: IAT + 1000 }],
  ['WRONG_DEVICE', { dfp: otherDevice }],
  ['WRONG_PRODUCT', { aud: 'OTHER' }],
  ['WRONG_TOKEN_TYPE', { typ: 'offline' }],
  ['WRONG_ISSUER', { iss: 'https://other.example.com' }],
  ['MALFORMED_TOKEN', { sub: 7 }],
]) {
  faults = { ...faults, ...fault };
  addSession(`${reason} comes before later faults`, reason, await session(faults));
}
addSession(
  'BAD_SIGNATURE comes before later faults',
  'BAD_SIGNATURE',
  await session(faults, stranger, { kid: first.kid }),
);

// The two tokens together
const both = { sessionToken, offlineToken };
const foreignOffline = await offline({ dfp: otherDevice });
add('both valid', ONLINE, both);
add('both valid, offline not allowed', ONLINE, both, { allowOffline: false });
add('session valid, offline malformed', ONLINE, { sessionToken, offlineToken: 'opaque' });
add('session expired, offline valid', OFFLINE, both, { now: EXP });
add('session expired, offline not allowed', 'EXPIRED', both, { now: EXP, allowOffline: false });
add('session missing, offline not allowed', 'TOKEN_MISSING', { offlineToken }, { allowOffline: false });
add('session edited, offline valid', OFFLINE, { sessionToken: editedPayload, offlineToken });
add('session says the clock is set back, offline valid', 'CLOCK_SET_BACK', both, { now: IAT - 121 });
add('session expired, offline null', 'EXPIRED', { sessionToken, offlineToken: null }, { now: EXP });
add('session expired, offline empty', 'EXPIRED', { sessionToken, offlineToken: '' }, { now: EXP });
add(
  'session expired, offline malformed',
  'MALFORMED_TOKEN',
  { sessionToken, offlineToken: 'opaque' },
  { now: EXP },
);
add(
  'session expired, offline for another device',
  'WRONG_DEVICE',
  { sessionToken, offlineToken: foreignOffline },
  { now: EXP },
);
add('session edited, offline for another device', 'BAD_SIGNATURE', {
  sessionToken: editedPayload,
  offlineToken: foreignOffline,
});
add('both expired', 'EXPIRED', both, { now: OFFLINE_EXP });
add('tokens swapped', 'WRONG_TOKEN_TYPE', { sessionToken: offlineToken, offlineToken: sessionToken });

const keys = { keys: await Promise.all([first, second].map(publicJwk)) };
const json = JSON.stringify({ keys, issuer, productCode, deviceFingerprint, fingerprints, cases });
const output = new URL('vectors.json', import.meta.url);
await writeFile(output, await format(json, { ...(await resolveConfig(output)), parser: 'json' }));
console.log(`Wrote ${cases.length} cases and ${fingerprints.length} fingerprints`);
