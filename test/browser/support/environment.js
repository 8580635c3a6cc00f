import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import ApiEnvironment from '../../support/harness/environment.js';

/** The first has no window to draw, and is much the quickest. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** One Chromium for a test file. */
export default class BrowserEnvironment extends ApiEnvironment {
  async setup() {
    await super.setup();
    const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
      NAMES.map((name) => join(folder, name)),
    );
    const executablePath = process.env.CHROMIUM ?? onPath.find(isProgram);
    if (!executablePath) throw new Error('Put chromium on PATH, or its path in CHROMIUM.');
    this.browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    Object.assign(this.global.preloaded, { browser: this.browser, axeSource: axe.source });
  }

  async teardown() {
    await this.browser?.close();
    await super.teardown();
  }
}
