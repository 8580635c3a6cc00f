import express, { type ErrorRequestHandler, type Express } from 'express';
import { z } from 'zod';
import { sandboxPage } from './page.js';
import type { Sandbox } from './sandbox.js';
import { socialStandIns } from './social/stand-in.js';

const TEN_YEARS_IN_SECONDS = 3653 * 86_400;

const clockRequest = z
  .strictObject({
    advanceSeconds: z.number().min(0).max(TEN_YEARS_IN_SECONDS).optional(),
    to: z.iso.datetime({ offset: true }).optional(),
    freeze: z.boolean().default(false),
    runJobs: z.boolean().default(true),
  })
  .refine(
    ({ advanceSeconds, to }) => (advanceSeconds === undefined) !== (to === undefined),
    'Give advanceSeconds or to',
  );

const mailQuery = z.object({ to: z.string().optional() });
const smtpRequest = z.object({ enabled: z.boolean(), unknown: z.array(z.string()).default([]) });

/** The outside world, as a test or a person would make it behave. Nothing here writes to the product's tables. */
export function controls(sandbox: Sandbox): Express {
  const app = express();
  app.use('/toss-api', sandbox.toss.api);
  app.use('/toss-sdk', sandbox.toss.sdk);
  app.use('/gumroad-api', sandbox.gumroad.api);
  app.use(socialStandIns(() => sandbox.publicUrl));
  app.use(sandboxPage(sandbox));
  app.use(express.json({ type: () => true }));
  app.use('/toss', sandbox.toss.controls);
  app.use('/gumroad', sandbox.gumroad.controls);
  app.use('/latpeed', sandbox.latpeed.controls);

  app.get('/info', (_request, response) => {
    if (sandbox.isReady) response.json(sandbox.info);
    else response.status(503).json({ error: 'STARTING', message: 'The server is starting.' });
  });

  app.get('/mail', async (request, response) => {
    const { to } = mailQuery.parse(request.query);
    await sandbox.flushMail();
    response.json({ items: await sandbox.mailbox.list(to) });
  });

  app.post('/smtp', (request, response) => {
    const { enabled, unknown } = smtpRequest.parse(request.body);
    Object.assign(sandbox.mailbox, { accepting: enabled, unknown });
    response.json({ enabled });
  });

  app.get('/clock', (_request, response) => {
    response.json({ now: sandbox.clock.now() });
  });

  app.post('/clock', async (request, response) => {
    const { advanceSeconds = 0, to, freeze, runJobs } = clockRequest.parse(request.body);
    const now = sandbox.clock.now();
    const target = to === undefined ? new Date(now.getTime() + advanceSeconds * 1000) : new Date(to);
    if (target < now)
      throw new RangeError(`The clock only moves forward, and it is already ${now.toISOString()}.`);
    await sandbox.moveClock(target, freeze);
    if (runJobs) await sandbox.runJobs();
    response.json({ now: sandbox.clock.now() });
  });

  app.use((request, response) => {
    response
      .status(404)
      .json({ error: 'NOT_FOUND', message: `No control is at ${request.method} ${request.path}.` });
  });
  return app.use(explain);
}

const explain: ErrorRequestHandler = (error: Error, _request, response, next) => {
  if (response.headersSent) {
    next(error);
    return;
  }
  const invalid = error instanceof z.ZodError || error instanceof RangeError || error instanceof SyntaxError;
  const message = error instanceof z.ZodError ? z.prettifyError(error) : error.message;
  response
    .status(invalid ? 400 : 500)
    .json({ error: invalid ? 'VALIDATION_ERROR' : 'SANDBOX_ERROR', message });
};
