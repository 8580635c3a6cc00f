import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { NestExpressApplication } from '@nestjs/platform-express';
import compression from 'compression';
import express, { type RequestHandler } from 'express';
import { tossWindowSources, TossSettings } from '#billing';
import { randomToken } from '#platform';

const FOLDER = new URL('../../../console/', import.meta.url);

/** The console's router draws these. Any other path is the API's, and so is its 404. */
const PAGES = /^\/($|(login|signup|reset|signed-in|checkout|orders|account|admin)(\/|$))/;

/** Toss's script runs only in this page, which has a document of its own. */
const WINDOW_PAGE = '/window';

/** What the build puts where a response's nonce belongs. */
const NONCE = /CSP_NONCE/g;

export function serveConsole(app: NestExpressApplication): void {
  const toss = tossWindowSources(app.get(TossSettings).scriptUrl);
  let template: string | undefined;

  const page: RequestHandler = async (request, response, next) => {
    const isWindow = request.path === WINDOW_PAGE;
    if (!(isWindow || PAGES.test(request.path)) || !['GET', 'HEAD'].includes(request.method)) {
      next();
      return;
    }
    template ??= await readFile(new URL('index.html', FOLDER), 'utf8');
    const nonce = randomToken();
    response.set({
      'Content-Security-Policy': policy(nonce, isWindow ? toss : undefined),
      // Some of Toss's payment methods open a pop-up that answers its opener.
      ...(isWindow && { 'Cross-Origin-Opener-Policy': 'same-origin-allow-popups' }),
    });
    response.type('html').send(template.replace(NONCE, nonce));
  };

  const assets = express.static(fileURLToPath(new URL('assets', FOLDER)), {
    index: false,
    redirect: false,
    // Their names change with their content.
    setHeaders: (response) => response.set('Cache-Control', 'public, max-age=31536000, immutable'),
  });
  app.use('/assets', compression(), assets);
  app.use(page);
}

function policy(nonce: string, toss?: string): string {
  const self = toss ? `'self' ${toss}` : "'self'";
  return [
    "default-src 'none'",
    `script-src ${self}`,
    // Toss's SDK styles the frame that it adds, and its hashes are not ours to know.
    `style-src ${self} ${toss ? "'unsafe-inline'" : `'nonce-${nonce}'`}`,
    `img-src ${self} data:`,
    `connect-src ${self}`,
    toss ? `frame-src ${toss}` : "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
