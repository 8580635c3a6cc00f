import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, it, jest } from '@jest/globals';
import { post } from './post.js';
import { publicLookup } from './public-lookup.js';

const ANSWERS = {
  '/redirect': (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
  '/endless': (response) => response.write('\0'.padEnd(100_000, 'x')),
  '/silent': () => undefined,
  '/reset': (response) => response.socket.destroy(),
  '/cut': (response) =>
    response.writeHead(200, { 'content-length': 99 }).write('part', () => response.socket.end()),
  '/upgrade': (response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'other' }).end(),
};
const paths = [];
let connections = 0;
const server = createServer((request, response) => {
  paths.push(request.url);
  request.resume().on('end', () => (ANSWERS[request.url] ?? (() => response.end()))(response));
}).on('connection', () => connections++);

const call = (path, { host = '127.0.0.1', ...more } = {}) =>
  post({
    ...{ url: `http://${host}:${server.address().port}${path}`, headers: {}, body: '{}' },
    ...{ allowsPrivate: true, timeoutMs: 120_000, ...more },
  });

function dnsAnswers(ipv4, ipv6 = []) {
  const answer = (found) => () =>
    found.length > 0 ? Promise.resolve(found) : Promise.reject(new Error('ENODATA'));
  jest.spyOn(Resolver.prototype, 'resolve4').mockImplementation(answer(ipv4));
  jest.spyOn(Resolver.prototype, 'resolve6').mockImplementation(answer(ipv6));
}

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());
afterEach(() => {
  jest.restoreAllMocks();
  [paths.length, connections] = [0, 0];
});

describe('a call', () => {
  it('follows no redirect', async () => {
    expect([(await call('/redirect')).responseStatus, paths]).toEqual([307, ['/redirect']]);
  });

  it('reads only the beginning of an answer, as text that can be stored', async () => {
    expect(await call('/endless')).toMatchObject({
      responseStatus: 200,
      responseBody: '\uFFFD'.padEnd(1024, 'x'),
    });
  });

  it('goes by the status when the body breaks off', async () => {
    expect(await call('/cut')).toMatchObject({ responseStatus: 200, error: null });
  });

  it('ends at its time limit', async () => {
    expect(await call('/silent', { timeoutMs: 50 })).toMatchObject({
      responseStatus: null,
      error: 'No answer within 0.05 seconds.',
    });
  });

  it.each([
    ['/reset', /socket hang up|ECONNRESET/],
    ['/upgrade', /without an answer/],
  ])('says why %s gave no answer', async (path, error) => {
    expect(await call(path)).toMatchObject({ responseStatus: null, error: expect.stringMatching(error) });
  });

  it.each(['127.0.0.1', 'localhost'])('makes no connection to %s unless that is allowed', async (host) => {
    dnsAnswers(['127.0.0.1']);

    const { error } = await call('/', { host, allowsPrivate: false });

    expect([error, connections]).toEqual([expect.stringMatching(/^Refused/), 0]);
  });
});

describe("a name's look-up", () => {
  const lookUp = (options) => promisify(publicLookup)('localhost', options);

  it('hands the socket the addresses that it checked', async () => {
    dnsAnswers(['1.2.3.4'], ['2400:1::1']);

    expect(await lookUp({})).toBe('1.2.3.4');
    expect(await lookUp({ all: true })).toEqual([
      { address: '1.2.3.4', family: 4 },
      { address: '2400:1::1', family: 6 },
    ]);
  });

  it.each([
    [['1.2.3.4', '127.0.0.1'], [], 'Refused'],
    [['1.2.3.4'], ['::1'], 'Refused'],
    [[], [], 'no address'],
  ])('fails on %j and %j', async (ipv4, ipv6, complaint) => {
    dnsAnswers(ipv4, ipv6);

    await expect(lookUp({ all: true })).rejects.toThrow(complaint);
  });
});
