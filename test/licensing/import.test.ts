import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { ok, outcome } from '../support/client.js';
import { bulcServer } from '../support/command.js';
import { blockedQueries, HEADER, sendCsv, whileLocked } from '../support/csv.js';
import { until } from '../support/until.js';
import { Receiver } from '../support/webhook-receiver.js';
import { DAY, deviceCalls, later, newEmail, PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld({ BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow' });
let user;
beforeAll(async () => void (user = await world.signUp()));

const run = (file, query = '') => ok(sendCsv(world.admin, file, query));
const licensesOf = async (plan) => (await ok(world.admin.get(`/admin/licenses?planId=${plan.id}`))).items;
const waitingFor = async (plan) =>
  (await ok(world.admin.get(`/admin/licenses/waiting?planId=${plan.id}`))).items;
const findings = (list) => list.map(({ line, message }) => `${line}: ${message}`);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const untilBlocked = (text) => until(async () => (await blockedQueries(world, text)).length > 0);

describe('an import', () => {
  it('shows in a dry run how it reads a Korean file, and then issues just that, audited and unmailed', async () => {
    const plan = await world.plan();
    const file = iconv.encode(
      [
        ...['고객 명단', '', '이름;이메일;요금제;시작일;만료일;수량'],
        `김똠;${user.email.toUpperCase()};${plan.code.toLowerCase()};2020. 3. 1.;2099년 3월 1일;2`,
        ...[';;;;;', '합계;;;;;2'],
      ].join('\r\n'),
      'cp949',
    );
    const term = { validFrom: '2020-02-29T15:00:00.000Z', validUntil: '2099-03-01T15:00:00.000Z', seats: 2 };
    const mails = (await world.mailsTo(user.email)).length;

    expect(await run(file, '?dryRun=true')).toMatchObject({
      ...{ imported: 1, errors: [], importId: null, warnings: [{ line: 6 }] },
      file: {
        encoding: 'CP949',
        delimiter: ';',
        headerLine: 3,
        firstRows: [{ line: 4, email: user.email, ...term }],
      },
    });
    expect(await licensesOf(plan)).toEqual([]);

    const { importId } = await run(file);

    const licenses = await licensesOf(plan);
    expect(licenses).toMatchObject([{ ownerId: user.id, status: 'ACTIVE', ...term }]);
    expect(await outcome(deviceCalls(user, plan.product).validate('pc'))).toBe('200');
    expect((await world.history(licenses[0].id))[0]).toMatchObject({
      ...{ action: 'license.issued', category: 'ADMIN', actorId: world.admin.id, userId: user.id },
      reason: `Import ${importId}, line 4`,
    });
    expect(await world.actions(importId)).toEqual(['import.completed']);
    expect(
      (await world.mailsTo(user.email))
        .slice(mails)
        .filter(({ text }) => text.includes(licenses[0].licenseKey)),
    ).toEqual([]);
  });

  it('stores nothing if any line is wrong, and names each', async () => {
    const [plan] = await Promise.all([world.plan(), world.plan({ code: '007' })]);
    const start = `${user.email},${plan.code}`;

    const report = await run([
      ...[`${start},,,above`, `${HEADER},note`, `${start},,,"two`, 'lines"', '', `nobody,${plan.code},,,`],
      ...[`${user.email},7,,,`, `${start},03/04/2027,,`, `${start},2027-03-02,2027-03-01,`],
      ...[`${start},March 1, 2027,,x`, `${start},,,"open`, `${newEmail()},${plan.code},,,shut"`],
    ]);

    expect(findings(report.errors)).toEqual(
      matching(
        ...[/^1: .*above the header/, /^6: email "nobody"/, /^7: .*zeros of 007/, /^8: .*ambiguous/],
        ...[/^9: validUntil is not after/, /^10: .*6 cells/, /^11: .*takes in the rows below/],
      ),
    );
    expect([report.imported, await licensesOf(plan), await waitingFor(plan)]).toEqual([0, [], []]);
  });

  it('stores nothing if the database fails after the first batches', async () => {
    const plan = await world.plan();
    const file = [
      HEADER,
      `${user.email},${plan.code},,`,
      ...Array(600).fill(''),
      `fails@example.com,${plan.code},,`,
    ];
    await world.sql(`ALTER TABLE licensing.imported_rows ADD CHECK (email <> 'fails@example.com')`);
    world.expectedErrors.push('request failed');

    expect(await outcome(sendCsv(world.admin, file))).toBe('500 INTERNAL_ERROR');
    expect(await licensesOf(plan)).toEqual([]);
    await until(() => world.logs.some(({ msg }) => msg === 'request failed'));
  });

  it('lists the first hundred errors and counts all', async () => {
    const { errors, errorCount } = await run([HEADER, ...Array(150).fill('x,y,,')]);

    expect([errors.length, errors.at(-1).line, errorCount]).toEqual([100, 101, 150]);
  });

  it.each([
    ['vaildUntil', '46447'],
    ['until when', ''],
    ['끝', '2099.3.1'],
    ['', '2099-03-01'],
  ])('does not take the heading %j for a missing date', async (heading, value) => {
    const { errors } = await run([`email,plan,validFrom,${heading}`, `${user.email},BULC_YEARLY,,${value}`]);

    expect(findings(errors)).toEqual(matching(/^1: Column 4.*no validUntil/));
  });

  it("fills empty dates from the plan, and revives nothing that the file's status has withdrawn", async () => {
    const plan = await world.plan();
    const rows = [',,', ',2020-01-31,expired', '2020-01-01,무기한,정상', '2021-01-01,,환불'];

    const report = await run([`${HEADER},상태`, ...rows.map((row) => `${user.email},${plan.code},${row}`)]);

    expect(report).toMatchObject({ issued: 3, leftOut: 1, warnings: [{ line: 5 }] });
    expect(
      (await licensesOf(plan)).map(({ status, validUntil }) => `${status} ${validUntil}`).sort(),
    ).toEqual([
      `ACTIVE ${later(world.now, 30 * DAY)}`,
      'ACTIVE null',
      'EXPIRED_HARD 2020-01-31T15:00:00.000Z',
    ]);
  });

  it('refuses a misspelt dry run, a file over 50 MB and a customer', async () => {
    expect(await outcome(sendCsv(world.admin, [HEADER], '?dryrun=true'))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(sendCsv(world.admin, [HEADER], '?dryRun'))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(sendCsv(world.admin, Buffer.alloc(50 * 2 ** 20 + 1)))).toBe('413 PAYLOAD_TOO_LARGE');
    expect(await outcome(sendCsv(user, [HEADER]))).toBe('403 ACCESS_DENIED');
  });
});

describe('a repeated import', () => {
  it('adds only what is new: at once, later, reordered, respelt, and after a sign-up', async () => {
    const [plan, email] = [await world.plan(), newEmail()];
    const own = `${user.email},${plan.code},,`;
    const file = [HEADER, own, `${email},${plan.code},2020-01-01,2099-01-01`, own];

    const reports = await Promise.all(Array.from({ length: 4 }, () => run(file)));
    expect(reports.map(({ imported }) => imported).sort()).toEqual([0, 0, 0, 2]);
    expect(reports[0]).toMatchObject({ duplicates: 1, warnings: [{ line: 4 }] });

    await world.signUp({ email });
    await world.advance(DAY, { runJobs: false });
    const longer = ['만료일\t시작일\t플랜\t메일', `2099.1.1\t2020.1.1\t${plan.code}\t${email}`]
      .concat([newEmail(), user.email].map((address) => `\t\t${plan.code}\t${address}`))
      .join('\n');

    expect(await run(iconv.encode(longer, 'utf16'))).toMatchObject({
      issued: 0,
      waiting: 1,
      alreadyImported: 2,
    });
    expect(await licensesOf(plan)).toHaveLength(2);
  });

  it('does not double a licence whose row was corrected', async () => {
    const [plan, email] = [await world.plan(), newEmail()];
    const rows = (end) => [user.email, email].map((address) => `${address},${plan.code},2020-01-01,${end}`);
    await run([HEADER, ...rows('2090-01-01')]);
    const [[license], [waiting]] = [await licensesOf(plan), await waitingFor(plan)];

    expect(findings((await run([HEADER, ...rows('2099-01-01')])).errors)).toEqual(
      matching(new RegExp(`^2: .*revoke the licence ${license.id}`), new RegExp(`^3: .*row ${waiting.id}`)),
    );
    const both = [HEADER, ...rows('2090-01-01'), ...rows('2099-01-01')];
    expect(await run(both, '?dryRun=true')).toMatchObject({ imported: 2, errors: [] });

    await ok(world.admin.post(`/admin/licenses/${license.id}/revoke`, { reason: 'Wrong end' }));
    await ok(world.admin.delete(`/admin/licenses/waiting/${waiting.id}`));
    expect(await run([HEADER, ...rows('2099-01-01')])).toMatchObject({ issued: 1, waiting: 1 });
  });

  it('does not double a licence that staff issued with the same dates, even once it is extended', async () => {
    const plan = await world.plan();
    const dates = { validFrom: '2020-01-01T00:00:00+09:00', validUntil: '2099-01-01T00:00:00+09:00' };
    const { id } = await world.issue(user, plan, dates);
    const file = [HEADER, `${user.email},${plan.code},2020-01-01,2098-12-31`];

    expect(await run(file)).toMatchObject({ imported: 0, alreadyImported: 1 });
    await ok(world.admin.post(`/admin/licenses/${id}/extend`, { days: 5, reason: 'Outage' }));
    expect(await run(file)).toMatchObject({ imported: 0, alreadyImported: 1 });
  });
});

describe('an unknown address', () => {
  it('waits with the terms of the import, starts at its sign-up, and is not kept after deletion', async () => {
    const [plan, email] = [await world.plan(), newEmail()];
    const file = [HEADER, `${email},${plan.code},,`];
    await run(file);
    const [waiting] = await waitingFor(plan);
    expect(waiting).toMatchObject({ email, planCode: plan.code, line: 2, validFrom: null });
    await ok(world.admin.put(`/admin/license-plans/${plan.id}`, { maxActivations: 9 }));
    await world.advance(40 * DAY, { runJobs: false });

    const newcomer = await world.signUp({ email });

    expect(await licensesOf(plan)).toMatchObject([
      { ownerId: newcomer.id, status: 'ACTIVE', validFrom: world.now, maxActivations: 3 },
    ]);
    expect(await outcome(world.admin.delete(`/admin/licenses/waiting/${waiting.id}`))).toBe(
      '404 WAITING_LICENSE_NOT_FOUND',
    );
    await ok(newcomer.delete('/me', { password: PASSWORD }));
    expect(await run(file)).toMatchObject({ imported: 0, alreadyImported: 1 });
    expect(JSON.stringify(await world.sql('SELECT * FROM licensing.imported_rows'))).not.toContain(email);
  });

  it('can sign up during an import and is licensed, while an account deleted during it is not', async () => {
    const [plan, leaver, email] = [await world.plan(), await world.signUp(), newEmail()];
    let importing;

    const newcomer = await whileLocked(world, 'LOCK licensing.imports IN SHARE MODE', async () => {
      importing = run([HEADER, `${email},${plan.code},,`, `${leaver.email},${plan.code},,`]);
      await untilBlocked('licensing.imports');
      await ok(leaver.delete('/me', { password: PASSWORD }));
      return world.signUp({ email });
    });

    expect(await importing).toMatchObject({ issued: 1, waiting: 1 });
    const statuses = Object.fromEntries(
      (await licensesOf(plan)).map(({ ownerId, status }) => [ownerId, status]),
    );
    expect(statuses).toEqual({ [newcomer.id]: 'ACTIVE', [leaver.id]: 'REVOKED' });
  });

  it('is licensed when its sign-up looks before the import commits, and commits after it', async () => {
    const [plan, email] = [await world.plan(), newEmail()];
    let signingUp, importing;

    await whileLocked(world, 'LOCK identity.sign_ins IN SHARE MODE', async () => {
      signingUp = world.signUp({ email });
      await untilBlocked('sign_ins');
      importing = run([HEADER, `${email},${plan.code},,`]);
      await untilBlocked('pg_advisory_xact_lock');
    });

    const [newcomer] = await Promise.all([signingUp, importing]);
    expect(await licensesOf(plan)).toMatchObject([{ ownerId: newcomer.id }]);
  });
});

describe('bulc-server import', () => {
  async function command(lines) {
    const path = join(world.dataFolder, unique('file'));
    await writeFile(path, lines.join('\n'));
    const environment = {
      DATABASE_URL: world.sandbox.info.databaseUrl,
      BULC_SECRET: process.env.TEST_SECRET,
    };
    return bulcServer(['import', path], environment).finished;
  }

  it('takes turns with the route, shows progress, and leaves its webhooks and the sign-ups during it to the server', async () => {
    const [plan, email] = [await world.plan({ licenseType: 'PERPETUAL' }), newEmail()];
    const file = [HEADER, `${user.email},${plan.code},,`, `${email},${plan.code},,`];
    const receiver = await (await new Receiver().start()).register(world, { events: ['license.imported'] });
    let running, rival;

    await whileLocked(world, 'LOCK licensing.imports IN SHARE MODE', async () => {
      running = command(file);
      await untilBlocked('licensing.imports');
      rival = run(file);
      await untilBlocked('pg_advisory_xact_lock');
      await world.signUp({ email });
    });

    const { code, stdout, stderr } = await running;
    expect([code, JSON.parse(stdout).imported, (await rival).imported]).toEqual([0, 2, 0]);
    expect(stderr).toMatch(/Rows read: 2 of 2\nRows stored: 2 of 2\n/);
    expect(await world.history(JSON.parse(stdout).importId)).toMatchObject([
      { category: 'ADMIN', userAgent: 'bulc-server import' },
    ]);
    await world.advance(0);
    expect([(await licensesOf(plan)).length, await waitingFor(plan)]).toEqual([2, []]);
    await until(() => receiver.events.length > 0).finally(() => receiver.stop());
    expect(receiver.events).toMatchObject([{ data: { license: { ownerId: user.id, planId: plan.id } } }]);
    const { items } = await ok(world.admin.get(`/admin/notices?ownerId=${user.id}`));
    expect(items.map(({ licenseId }) => licenseId)).not.toContain(receiver.events[0].data.license.id);
  });

  it('fails with status 1 and the lines', async () => {
    const { code, stdout, stderr } = await command([HEADER, 'nobody,BULC_YEARLY,,']);

    expect([code, JSON.parse(stdout).errors[0].line]).toEqual([1, 2]);
    expect(stderr).toContain('Line 2: email "nobody" is not an e-mail address.');
  });
});
