import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import type { RequestHandler } from 'express';
import { InvalidInput } from '../domain/index.js';
import type { Log } from '../log.js';
import type { Metrics } from '../metrics/metrics.js';
import { type RequestContext, requestContext } from '../request-context.js';

const REASON_HEADER = 'X-Audit-Reason';
const MAX_REASON = 500;
const BUCKETS = [0.01, 0.05, 0.25, 1, 5];

/** Gives each request an id and a context, and logs one line for it: never its query, headers or body. */
export function trackRequests(log: Log, metrics: Metrics): RequestHandler {
  const durations = metrics.histogram(
    'bulc_request_seconds',
    'The time to answer',
    ['method', 'route', 'status'],
    BUCKETS,
  );
  return (request, response, next) => {
    const started = performance.now();
    const { method, path, ip = '' } = request;
    const offeredId = request.get('x-request-id') ?? '';
    const context: RequestContext = {
      requestId: /^[\w.-]{1,64}$/.test(offeredId) ? offeredId : randomUUID(),
      ip: isIP(ip) ? ip : undefined,
      userAgent: request.get('user-agent')?.slice(0, 300),
    };
    response.setHeader('X-Request-Id', context.requestId);
    response.setHeader('Cache-Control', 'no-store');
    response.on('finish', () => {
      const elapsed = performance.now() - started;
      const route = (request.route as { path: string } | undefined)?.path ?? 'other';
      durations.observe({ method, route, status: response.statusCode }, elapsed / 1000);
      const { requestId, actorId } = context;
      log.info('request', {
        requestId,
        method,
        path,
        status: response.statusCode,
        ms: Math.round(elapsed),
        ip: context.ip,
        actorId,
      });
    });
    context.reason = reasonIn(request.get(REASON_HEADER));
    requestContext.run(context, next);
  };
}

function reasonIn(header: string | undefined): string | undefined {
  if (header === undefined) return undefined;
  const reason = unescape(header)
    .replace(/\p{Cc}/gu, ' ')
    .trim();
  if (reason.length > MAX_REASON)
    throw InvalidInput.of(REASON_HEADER, `must have at most ${MAX_REASON} characters`);
  return reason || undefined;
}
