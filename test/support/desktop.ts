import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from '@jest/globals';
import { Browser } from './browser.js';
import { ok } from './client.js';
import { launch } from './command.js';
import { until } from './until.js';
import { PASSWORD } from './world.js';

export const shiftClock = (seconds) => ({
  CLOCK_SHIFT: String(seconds),
  NODE_OPTIONS: `-r ${resolve('test/fixtures/shifted-clock.cjs')}`,
});

/** A customer's machine: the built commands as child processes, with a home folder of their own. */
export class Desktop {
  commands = resolve('dist/cli');
  fileOf = (command) => join(this.commands, `${command}.cjs`);
  /** All that any command has written to stderr. */
  diagnostics = '';

  constructor(readonly world) {
    this.home = mkdtempSync(join(world.dataFolder, 'desktop-'));
    this.environment = {
      BULC_HOME: this.home,
      BULC_SERVER_URL: world.sandbox.info.serverUrl,
      BULC_PUBLIC_KEY_FILE: this.file('keys.json'),
    };
  }

  /** Signed in as a new customer who has a licence. */
  static async licensed(world, terms = {}, environment = {}, fileOf = undefined) {
    const desktop = Object.assign(new Desktop(world), await world.licensed(terms), fileOf && { fileOf });
    Object.assign(desktop.environment, environment);
    await desktop.trustPublishedKeys();
    await desktop.login();
    return desktop;
  }

  get sessionPath() {
    return this.file(`Session/${this.plan.product.code}/session.json`);
  }

  get session() {
    return JSON.parse(readFileSync(this.sessionPath, 'utf8'));
  }

  set session(content) {
    writeFileSync(this.sessionPath, typeof content === 'string' ? content : JSON.stringify(content));
  }

  file(name) {
    return join(this.home, name);
  }

  async trustPublishedKeys() {
    writeFileSync(
      this.file('keys.json'),
      JSON.stringify(await ok(this.world.stranger.get('//.well-known/license-keys.json'))),
    );
  }

  start(command, args, environment = {}) {
    const run = launch(
      process.execPath,
      [this.fileOf(command), ...args],
      { ...this.environment, ...environment },
      { cwd: this.home },
    );
    run.child.stderr.on('data', (chunk) => (this.diagnostics += chunk));
    return run;
  }

  /** Whatever happens, stdout must be one JSON object. */
  async run(command, args, environment = {}) {
    const { code, stdout } = await this.start(command, args, environment).finished;
    return { code, ...JSON.parse(stdout) };
  }

  /** A bulc-lic command for the customer's product. */
  lic(name, args = [], environment = {}) {
    return this.run('bulc-lic', [name, '--product', this.plan.product.code, ...args], environment);
  }

  /** The exit code and error code, such as "0" or "20 EXPIRED". */
  async outcome(...call) {
    const { code, errorCode } = await this.lic(...call);
    return [code, errorCode].join(' ').trim();
  }

  /** Starts a login, and answers it with a browser at the address that it printed. */
  async beginLogin(args = ['--no-browser']) {
    const run = this.start('bulc-auth', ['login', ...args]);
    const [address] = await until(() => /http:\S+\n/.exec(run.stderr));
    return { run, browser: await new Browser(this.world).open(address.trim()) };
  }

  async login() {
    const { run, browser } = await this.beginLogin();
    await browser.press('Sign in', { email: this.user.email, password: PASSWORD });
    await fetch(browser.url);
    expect(await run.finished).toMatchObject({
      code: 0,
      stdout: `${JSON.stringify({ ok: true, email: this.user.email })}\n`,
    });
  }
}
