import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Log } from '#platform';
import { classifyTossError, type TossErrorClass } from './toss-errors.js';
import { keyName, type Merchant, TossSettings } from './toss-settings.js';

export interface TossCall {
  /** For the log, which never gets the path: a path may hold a key. */
  operation: string;
  merchant: Merchant;
  path: string;
  method?: 'DELETE';
  /** Makes it a POST. */
  write?: { body: object; idempotencyKey: string };
}

export type TossReply<Body> =
  | { kind: 'ok'; body: Body }
  | { kind: 'error'; errorClass: TossErrorClass; code: string; message: string }
  /** A timeout, a broken connection or an unreadable body. Toss may or may not have done the work. */
  | { kind: 'unanswered' };

const errorBody = z.object({ code: z.string(), message: z.string().catch('') });

@Injectable()
export class TossClient {
  constructor(
    private readonly settings: TossSettings,
    private readonly log: Log,
  ) {}

  async call<Body>(call: TossCall, schema: z.ZodType<Body>): Promise<TossReply<Body>> {
    const { operation, merchant } = call;
    try {
      const response = await this.send(call);
      const text = await response.text();
      const body: unknown = text === '' ? null : JSON.parse(text);
      if (response.ok) return { kind: 'ok', body: schema.parse(body) };

      const { code, message } = errorBody.parse(body);
      const errorClass = classifyTossError(code);
      const fields = { operation, merchant, code };
      if (errorClass === 'ours') this.log.error('Toss refuses our keys or request', message, fields);
      else if (errorClass === 'transient') this.log.warn('Toss reports a passing fault', fields);
      return { kind: 'error', errorClass, code, message };
    } catch (error) {
      // A parser's message would quote the body.
      const cause = error instanceof SyntaxError ? 'not JSON' : (error as Error).message;
      this.log.warn('no usable answer from Toss', { operation, merchant, cause });
      return { kind: 'unanswered' };
    }
  }

  private send({ merchant, path, method, write }: TossCall): Promise<Response> {
    const keys = this.settings.keys[merchant];
    if (!keys) throw new Error(`${keyName('SECRET', merchant)} is not set`);
    return fetch(this.settings.apiUrl + path, {
      method: method ?? (write ? 'POST' : 'GET'),
      headers: {
        authorization: `Basic ${Buffer.from(`${keys.secretKey}:`).toString('base64')}`,
        ...(write && { 'content-type': 'application/json', 'idempotency-key': write.idempotencyKey }),
      },
      body: write && JSON.stringify(write.body),
      redirect: 'error',
      signal: AbortSignal.timeout(this.settings.timeoutMs),
    });
  }
}
