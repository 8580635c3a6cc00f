import express, { type Request, type RequestHandler, type Response } from 'express';
import { DomainError, InvalidInput } from '../domain/index.js';

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 16;

/** These call `readBytes` themselves: a signature covers the exact bytes, and a file is read only for staff. */
const READ_BY_THE_ROUTE = /^\/api\/(?:webhooks\/\w+|v1\/admin\/licenses\/import)\/?(?:\?|$)/i;

/** Parses JSON, and outside the API also forms. Each way in which that can fail becomes an error that names it. */
export function parseBodies(): RequestHandler {
  const json = express.json({ limit: MAX_BYTES });
  const form = express.urlencoded({ limit: MAX_BYTES, extended: false });
  return (request, response, next) => {
    if (READ_BY_THE_ROUTE.test(request.url)) {
      next();
      return;
    }
    const parse = !request.url.startsWith('/api/') && request.is('urlencoded') ? form : json;
    parse(request, response, (error?: unknown) => next(error ? explain(error) : check(request)));
  };
}

/** The body as it was sent, whatever its type; empty if there is none. */
export function readBytes(request: Request, megabytes = 1): Promise<Buffer> {
  const parse = express.raw({ type: () => true, limit: megabytes * MAX_BYTES });
  return new Promise((resolve, reject) => {
    parse(request, request.res as Response, (error?: unknown) => {
      if (!error) resolve(Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0));
      else reject(tooLarge(error, megabytes) ?? InvalidInput.of('body', 'could not be read to its end'));
    });
  });
}

function tooLarge(error: unknown, megabytes: number): DomainError | undefined {
  if ((error as { type?: string }).type !== 'entity.too.large') return undefined;
  return new DomainError(
    'too-large',
    'PAYLOAD_TOO_LARGE',
    `The request body is larger than ${megabytes} MB.`,
  );
}

function explain(error: unknown): DomainError {
  // The parser's own message may quote the body, and with it a password.
  return tooLarge(error, 1) ?? InvalidInput.of('body', 'must be a well-formed JSON object in UTF-8');
}

function check(request: Request): DomainError | undefined {
  if (request.body !== undefined) {
    if (!nestsDeeperThan(request.body, MAX_DEPTH)) return undefined;
    return InvalidInput.of('body', `must not nest more than ${MAX_DEPTH} levels deep`);
  }
  const hasBody = Number(request.get('content-length')) > 0 || request.get('transfer-encoding') !== undefined;
  return hasBody ? InvalidInput.of('Content-Type', 'must be application/json') : undefined;
}

function nestsDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((child) => nestsDeeperThan(child, depth - 1));
}
