import { join } from 'node:path';
import { afterEach, expect } from '@jest/globals';
import { until } from '../../support/until.js';
import { PASSWORD } from '../../support/world.js';

const { browser, axeSource } = globalThis.preloaded;

async function isLoaded() {
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return !!document.querySelector('h1:not([data-left])') && !document.querySelector('[aria-busy=true]');
}

export const PHONE = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true };

/** A person at one tab, who finds things by their labels and roles. */
class Visitor {
  /** What the browser's console said. Each test ends by expecting nothing here. */
  errors = [];
  /** Statuses that the test provokes, which the browser logs as errors. */
  expectedStatuses = [];
  private readonly underWay = new Set();

  constructor(
    readonly world,
    readonly page,
  ) {
    page.setDefaultTimeout(30_000);
    page.on('request', (request) => this.underWay.add(request));
    for (const end of ['requestfinished', 'requestfailed'])
      page.on(end, (request) => this.underWay.delete(request));
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('dialog', (dialog) => this.errors.push(`A script opened a dialog: ${dialog.message()}`));
    page.on('console', (message) => {
      const [text, { url }] = [message.text(), message.location()];
      const isExpected = this.expectedStatuses.some((status) => text.includes(`status of ${status}`));
      if (message.type() === 'error' && !isExpected && !url.endsWith('/favicon.ico'))
        this.errors.push(`${text} (${url})`);
    });
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  get path() {
    return this.page.url().replace(this.world.sandbox.info.serverUrl, '');
  }

  open(path) {
    return this.page.goto(this.world.sandbox.info.serverUrl + path);
  }

  /** Follows a path without loading the page again, as a link inside the console does. */
  async go(path) {
    await this.settle();
    await this.page.evaluate((to) => {
      // The router keeps the old page on show until the new one's code has come.
      if (to.split('?')[0] !== location.pathname) document.querySelector('h1').dataset.left = '';
      history.pushState(null, '', to);
      dispatchEvent(new PopStateEvent('popstate'));
    }, path);
  }

  settle() {
    return until(async () => (await this.page.evaluate(isLoaded)) && this.underWay.size === 0, 30_000);
  }

  async fill(values, within = this.page) {
    for (const [label, value] of Object.entries(values)) {
      // A required field's label ends in an asterisk.
      const input = within.getByLabel(new RegExp(`^${label}( \\*)?$`)).first();
      if (typeof value === 'boolean') await input.setChecked(value);
      else if (typeof value === 'object') await input.selectOption(value);
      else await input.fill(value);
    }
  }

  press(name, within = this.page.getByRole('main')) {
    return within.getByRole('button', { name, exact: true }).first().click();
  }

  follow(name, within = this.page.getByRole('main')) {
    return within.getByRole('link', { name, exact: true }).first().click();
  }

  sees(text, within = this.page) {
    return within.getByText(text).first().waitFor();
  }

  isAt(title) {
    return this.page.getByRole('heading', { level: 1, name: title }).waitFor();
  }

  /** Opens an action's dialog, fills it in and confirms. */
  async does(action, values = {}, within = undefined) {
    await this.press(action, within);
    await this.fill(values, this.dialog);
    await this.press(action, this.dialog);
  }

  /** As `does`, and waits until the server has agreed. */
  async completes(action, values = {}, within = undefined) {
    await this.does(action, values, within);
    await this.dialog.waitFor({ state: 'detached' });
  }

  async signIn({ email, password = PASSWORD }, next = '/account') {
    await this.open(`/login?next=${encodeURIComponent(next)}`);
    await this.page.locator('input[autocomplete=email]').fill(email);
    await this.page.locator('input[type=password]').fill(password);
    await this.page.keyboard.press('Enter');
    await this.page.waitForURL(({ pathname }) => pathname !== '/login');
    // What is typed into a page that is still arriving can be lost.
    await this.settle();
  }

  async download(name, within = undefined) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.press(name, within)]);
    return file.path();
  }

  /** Holds the loaded screen to axe and to the window's width. With SCREENSHOTS set to a folder, saves it there. */
  async inspect(name) {
    const { page } = this;
    await this.settle();
    if (process.env.SCREENSHOTS) {
      await page.waitForTimeout(400);
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
    }
    if (!(await page.evaluate(`'axe' in window`))) await page.evaluate(axeSource);
    const { violations } = await page.evaluate(`axe.run({ resultTypes: ['violations'] })`);
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes: [node] }) => `${name}: ${id} at ${node.html.slice(0, 200)} ${node.failureSummary}`);
    const overflows = await page.evaluate(
      'document.documentElement.scrollWidth > document.documentElement.clientWidth',
    );
    this.errors.push(...serious, ...(overflows ? [`${name} is wider than the window`] : []));
  }
}

/** Answers a function that opens a new browser profile, or with `beside` another tab of the same one. */
export function useVisitors(world) {
  const visitors = [];
  afterEach(async () => {
    const left = visitors.splice(0);
    for (const { page } of left) await page.context().close();
    expect(left.flatMap(({ errors }) => errors).join('\n')).toBe('');
  });
  return async ({ beside = undefined, ...options } = {}) => {
    const context =
      beside?.page.context() ??
      (await browser.newContext({
        locale: 'en-US',
        timezoneId: 'Asia/Seoul',
        viewport: { width: 1280, height: 800 },
        reducedMotion: 'reduce',
        ...options,
      }));
    const visitor = new Visitor(world, await context.newPage());
    visitors.push(visitor);
    return visitor;
  };
}
