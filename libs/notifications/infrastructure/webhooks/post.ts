import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { Outcome } from '../../domain/webhooks/delivery.js';
import { hasPrivateLiteral } from './destination.js';
import { DestinationRefused, publicLookup } from './public-lookup.js';

export interface Call {
  url: string;
  headers: Record<string, string>;
  body: string;
  allowsPrivate: boolean;
  /** For everything: the look-up, the connection and the answer. */
  timeoutMs: number;
}

const KEPT_BYTES = 1024;

/** Never throws, and follows no redirect. */
export async function post(call: Call): Promise<Outcome> {
  const [startedAt, deadline] = [performance.now(), new AbortController()];
  const timer = setTimeout(() => deadline.abort(), call.timeoutMs);
  const durationMs = (): number => Math.round(performance.now() - startedAt);
  try {
    const response = await send(call, deadline.signal);
    const responseBody = await beginningOf(response);
    return {
      responseStatus: response.statusCode ?? null,
      responseBody,
      error: null,
      durationMs: durationMs(),
    };
  } catch (cause) {
    const error = deadline.signal.aborted
      ? `No answer within ${call.timeoutMs / 1000} seconds.`
      : explain(cause);
    return { responseStatus: null, responseBody: null, error, durationMs: durationMs() };
  } finally {
    clearTimeout(timer);
  }
}

function send({ url, headers, body, allowsPrivate }: Call, signal: AbortSignal): Promise<IncomingMessage> {
  const target = new URL(url);
  // A socket does not look up an address that is written out.
  if (!allowsPrivate && hasPrivateLiteral(target)) throw new DestinationRefused();
  const request = target.protocol === 'https:' ? httpsRequest : httpRequest;
  const lookup = allowsPrivate ? undefined : publicLookup;
  return new Promise((resolve, reject) => {
    // Without the global agent there is no proxy from the environment, and every call is checked anew.
    request(target, { method: 'POST', headers, signal, lookup, agent: false }, resolve)
      .on('error', reject)
      .on('close', () => reject(new Error('The connection closed without an answer.')))
      .end(body);
  });
}

async function beginningOf(response: IncomingMessage): Promise<string> {
  let read = Buffer.alloc(0);
  try {
    for await (const chunk of response) {
      read = Buffer.concat([read, chunk as Buffer]);
      if (read.length >= KEPT_BYTES) break;
    }
  } catch {
    // The status has come, and it alone decides.
  }
  return storable(read.toString('utf8', 0, KEPT_BYTES));
}

/** When all of a host's addresses fail, the error has a code but no message. */
function explain(cause: unknown): string {
  const { message, code = 'The request failed.' } = cause as NodeJS.ErrnoException;
  return storable((message || code).trim().slice(0, 300));
}

/** PostgreSQL's text cannot hold NUL. */
function storable(text: string): string {
  return text.replaceAll('\0', '\uFFFD');
}
