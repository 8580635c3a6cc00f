import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { Client, ok } from './client.js';
import { emptyDatabase, seededDatabase } from './database.js';

const { contract, pg, Sandbox, warmServer } = globalThis.preloaded;

export const PASSWORD = 'correct horse battery';
export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

export const unique = (prefix) => `${prefix}-${randomUUID().slice(0, 8)}`;
export const newEmail = () => `${unique('user')}@example.com`;
export const later = (time, seconds) => new Date(new Date(time).getTime() + seconds * 1000).toISOString();

/**
 * The built server in its own process, on its own database, with the stand-ins around it.
 * Business time stands still and no job runs until a test says so.
 */
export class World {
  logs = [];
  /** Error lines that the running test expects; any other fails it. */
  expectedErrors = [];

  async start(environment, options = {}) {
    this.dataFolder = await mkdtemp(join(tmpdir(), 'bulc-world-'));
    const BULC_SECRET = environment?.BULC_SECRET ?? process.env.TEST_SECRET;
    // The template's keys open only under its own secret.
    const isCopy = BULC_SECRET === process.env.TEST_SECRET && !options.sampleData;
    const DATABASE_URL = environment?.DATABASE_URL ?? (await (isCopy ? seededDatabase() : emptyDatabase()));
    this.sandbox = await Sandbox.start({
      dataFolder: this.dataFolder,
      environment: { DATABASE_URL, BULC_SECRET, BULC_RATE_LIMITS: 'off', ...environment },
      timers: false,
      forkServer: warmServer,
      ...options,
      onLog: (line) => this.logs.push(JSON.parse(line)),
    });
    const { serverUrl, sandboxUrl, admin } = this.sandbox.info;
    this.contract = contract;
    this.pool = new pg.Pool({ connectionString: DATABASE_URL }).on('error', () => undefined);
    this.stranger = new Client(serverUrl, this.contract);
    this.controls = new Client(sandboxUrl, undefined);
    this.admin = this.stranger.as(await ok(this.stranger.post('/auth/login', admin)));
    await this.advance(0, { runJobs: false });
  }

  async stop() {
    await this.sandbox?.stop();
    await this.pool?.end();
    await rm(this.dataFolder, { recursive: true, force: true });
  }

  control(path, body = undefined) {
    return ok(this.controls.send(body ? 'POST' : 'GET', `/${path}`, body));
  }

  async sql(text, values = []) {
    return (await this.pool.query(text, values)).rows;
  }

  get now() {
    return this.sandbox.clock.now().toISOString();
  }

  advance(advanceSeconds, options = {}) {
    return this.control('/clock', { advanceSeconds, freeze: true, ...options });
  }

  moveTo(to, options = {}) {
    return this.control('/clock', { to, freeze: true, ...options });
  }

  async mailsTo(email) {
    return (await this.control(`/mail?to=${encodeURIComponent(email)}`)).items;
  }

  async lastCodeFor(email) {
    const [mail] = await this.mailsTo(email);
    const code = /\b\d{6}\b/.exec(mail?.text ?? '');
    if (!code) throw new Error(`No code for ${email}; the last mail is ${JSON.stringify(mail)}`);
    return code[0];
  }

  async codeFor(email) {
    await ok(this.stranger.post('/auth/send-verification', { email }));
    return this.lastCodeFor(email);
  }

  async signUp(details = {}) {
    const email = details.email ?? newEmail();
    const request = { email, code: await this.codeFor(email), password: PASSWORD, ...details };
    return this.stranger.as(await ok(this.stranger.post('/auth/signup', request)));
  }

  async staff(role) {
    const member = await this.signUp();
    await ok(this.admin.post(`/admin/users/${member.id}/role`, { role, reason: 'Joined the team' }));
    return member;
  }

  /** A new organization, with a new user in each role. */
  async organization() {
    const [owner, admin, member] = await Promise.all([this.signUp(), this.signUp(), this.signUp()]);
    const { id } = await ok(owner.post('/organizations', { name: '소방 연구소' }));
    const join = async (user, role = 'member') => {
      const invitation = await ok(
        owner.post(`/organizations/${id}/invitations`, { email: user.email, role }),
      );
      await ok(user.post(`/invitations/${invitation.id}/accept`));
      return user;
    };
    await join(admin, 'admin');
    await join(member);
    return { id, path: `/organizations/${id}`, owner, admin, member, join };
  }

  /** A plan, of a new product unless `product` is given. */
  async plan({ product = undefined, ...terms } = {}) {
    product ??= await ok(this.admin.post('/admin/products', { code: unique('APP'), name: 'Smoke Modeller' }));
    const plan = await ok(
      this.admin.post('/admin/license-plans', {
        productId: product.id,
        code: unique('PLAN'),
        name: 'Standard',
        licenseType: 'SUBSCRIPTION',
        durationDays: 30,
        graceDays: 7,
        maxActivations: 3,
        maxConcurrentSessions: 3,
        allowOfflineDays: 0,
        entitlements: ['core'],
        ...terms,
      }),
    );
    return { ...plan, product };
  }

  issue(owner, plan, details = {}) {
    return ok(
      this.admin.post('/admin/licenses', {
        ownerType: 'USER',
        ownerId: owner.id,
        planId: plan.id,
        ...details,
      }),
    );
  }

  /** A new customer with one licence of a new product, and the calls that their desktop application makes. */
  async licensed(terms = {}, details = {}) {
    const [user, plan] = await Promise.all([this.signUp(), this.plan(terms)]);
    return { user, plan, license: await this.issue(user, plan, details), ...deviceCalls(user, plan.product) };
  }

  /** The audit trail of one record, oldest first. */
  async history(targetId) {
    const { items } = await ok(this.admin.get(`/admin/audit?targetId=${targetId}&limit=200`));
    return items.reverse();
  }

  async actions(targetId) {
    return (await this.history(targetId)).map(({ action }) => action);
  }
}

export function deviceCalls(user, product) {
  const call =
    (path) =>
    (deviceFingerprint, extra = {}) =>
      user.post(path, { productCode: product.code, deviceFingerprint, ...extra });
  return {
    validate: call('/licenses/validate'),
    heartbeat: call('/licenses/heartbeat'),
    force: call('/licenses/validate/force'),
    release: call('/licenses/release'),
  };
}

export function useWorld(environment = {}, options = {}) {
  const world = new World();
  let checkedLines = 0;
  beforeAll(() => world.start(environment, options));
  afterAll(() => world.stop());
  afterEach(async () => {
    for (const { operation } of (await world.control('/toss/faults')).items)
      await world.control('/toss/faults', { operation, times: 0 });
    await world.control('/toss/webhooks', { enabled: true });
    const lines = world.logs.slice(checkedLines);
    const expected = world.expectedErrors.splice(0);
    checkedLines += lines.length;
    expect(lines.filter(({ level, msg }) => level === 'error' && !expected.includes(msg))).toEqual([]);
  });
  return world;
}
