import { parseObject } from '../verifier/token.js';
import { BulcError } from './bulc-error.js';

export interface Connection {
  serverUrl: string;
  /** 15 seconds by default. */
  timeoutMs?: number;
}

export interface Answer {
  status: number;
  body: Record<string, unknown>;
}

/** Throws for everything that is not a clear yes or no from our server. */
export async function send(
  { serverUrl, timeoutMs = 15_000 }: Connection,
  path: string,
  init: RequestInit,
): Promise<Answer> {
  let status: number;
  let text: string;
  try {
    const response = await fetch(serverUrl.replace(/\/+$/, '') + path, {
      ...init,
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    [status, text] = [response.status, await response.text()];
  } catch (error) {
    const { name, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    throw new BulcError(
      'network',
      'NETWORK_ERROR',
      `Cannot reach ${serverUrl}: ${cause?.code ?? cause?.message ?? name}`,
    );
  }

  const body = parseObject(text);
  if (status === 429)
    throw new BulcError(
      'server',
      'RATE_LIMITED',
      textOf(body?.message) ?? 'Too many requests. Try again later.',
    );
  if (status >= 500)
    throw new BulcError('server', 'SERVER_ERROR', `The server failed with HTTP ${status}. Try again later.`);
  if (status < 300 && text === '') return { status, body: {} };
  if (!body || (status >= 300 && textOf(body.errorCode ?? body.error) === undefined))
    throw unexpected(status);
  return { status, body };
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** A proxy's or a captive portal's page must never be taken for a refusal. */
export function unexpected(status: number): BulcError {
  return new BulcError(
    'server',
    'UNEXPECTED_ANSWER',
    `The answer (HTTP ${status}) is not the licence server's. Check its address and any proxy.`,
  );
}
