import express, { type Request, type RequestHandler } from 'express';
import { DomainError, InvalidInput } from '../domain/index.js';

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 16;

/** Parses JSON bodies, and turns each way in which that can fail into an error that names it. */
export function jsonBody(): RequestHandler {
  const parse = express.json({ limit: MAX_BYTES });
  return (request, response, next) => {
    parse(request, response, (error?: unknown) => next(error ? explain(error) : check(request)));
  };
}

function explain(error: unknown): DomainError {
  // The parser's own message may quote the body, and with it a password.
  return (error as { type?: string }).type === 'entity.too.large'
    ? new DomainError('too-large', 'PAYLOAD_TOO_LARGE', 'The request body is larger than 1 MB.')
    : InvalidInput.of('body', 'must be a well-formed JSON object in UTF-8');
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
