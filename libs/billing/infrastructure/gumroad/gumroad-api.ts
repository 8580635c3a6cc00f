import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Log } from '#platform';
import { SetAside } from '../../domain/stores/notice.js';
import { StoreSettings } from '../stores/store-settings.js';

const LIST_TIMEOUT_MS = 20_000;

const anySale = z.record(z.string(), z.unknown());
const lookup = z.union([
  z.object({ success: z.literal(true), sale: anySale }),
  z.object({ success: z.literal(false), sale: z.undefined().optional() }),
]);
const list = z.object({
  success: z.literal(true),
  sales: z.array(anySale),
  next_page_key: z.string().nullish(),
});

export type ApiSale = z.output<typeof anySale>;

/** Each call throws a PENDING `SetAside` if Gumroad gives no usable answer. */
@Injectable()
export class GumroadApi {
  constructor(
    private readonly settings: StoreSettings,
    private readonly log: Log,
  ) {}

  get isSetUp(): boolean {
    return this.settings.gumroadApi.token !== undefined;
  }

  /** Gumroad reports an unknown sale under HTTP 200. */
  async sale(id: string, timeoutMs: number): Promise<ApiSale> {
    const { sale } = await this.get(`/v2/sales/${encodeURIComponent(id)}`, lookup, timeoutMs);
    if (sale?.id !== id) throw new SetAside('FAILED', 'SALE_NOT_FOUND', `Gumroad knows no sale ${id}.`);
    return sale;
  }

  /** One page of the sales made since the UTC day of `since`, newest first. */
  async sales(since: Date, pageKey?: string): Promise<{ sales: ApiSale[]; nextPageKey?: string }> {
    const query = new URLSearchParams({ after: since.toISOString().slice(0, 10) });
    if (pageKey !== undefined) query.set('page_key', pageKey);
    const page = await this.get(`/v2/sales?${query.toString()}`, list, LIST_TIMEOUT_MS);
    return { sales: page.sales, nextPageKey: page.next_page_key ?? undefined };
  }

  private async get<Body>(path: string, schema: z.ZodType<Body>, timeoutMs: number): Promise<Body> {
    const { url, token = '' } = this.settings.gumroadApi;
    let cause = 'Gumroad did not answer.';
    try {
      const response = await fetch(url + path, {
        headers: { authorization: `Bearer ${token}` },
        redirect: 'error',
        signal: AbortSignal.timeout(timeoutMs),
      });
      const text = await response.text();
      cause = [401, 403].includes(response.status)
        ? 'Gumroad refuses GUMROAD_ACCESS_TOKEN, which needs the scope view_sales.'
        : `Gumroad gave no usable answer (HTTP ${response.status}).`;
      if (response.ok || response.status === 404) return schema.parse(JSON.parse(text));
    } catch {
      // `cause` says how far it got; a parser's message would quote the body.
    }
    this.log.warn('no usable answer from Gumroad', { cause });
    throw new SetAside('PENDING', 'LOOKUP_FAILED', cause);
  }
}
