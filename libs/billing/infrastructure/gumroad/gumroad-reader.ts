import { Injectable } from '@nestjs/common';
import { type Notice, SetAside } from '../../domain/stores/notice.js';
import type { Received, StoreReader } from '../stores/store-reader.js';
import { emailOf, jsonObject } from '../stores/values.js';
import { GumroadApi } from './gumroad-api.js';
import { GumroadFields } from './gumroad-fields.js';
import { noticeOfSubscription, readPingedSale, resourceOf, saleNamedBy } from './gumroad-ping.js';
import { noticeOfSale, readApiSale } from './gumroad-sale.js';

@Injectable()
export class GumroadReader implements StoreReader {
  constructor(private readonly api: GumroadApi) {}

  addressIn(body: Buffer): string | null {
    const fields = new GumroadFields(body);
    return emailOf(fields.first('email')) ?? emailOf(fields.first('user_email'));
  }

  /** Gumroad signs only what goes to the Ping URL, which gets nothing but sales. */
  mayComeUnsigned(body: Buffer): boolean {
    return resourceOf(new GumroadFields(body)) !== 'sale';
  }

  async read({ body, source, createdAt, isUnsigned }: Received, timeoutMs: number): Promise<Notice> {
    if (source === 'SALES_LIST') return noticeOfSale(readApiSale(jsonObject(body.toString()), createdAt));
    const fields = new GumroadFields(body);
    const named = saleNamedBy(fields);
    if (!named) return noticeOfSubscription(fields, createdAt);
    if (this.api.isSetUp)
      return noticeOfSale(readApiSale(await this.api.sale(named.id, timeoutMs), createdAt, named));

    const notice = noticeOfSale(readPingedSale(fields, named, createdAt));
    if (!isUnsigned) return notice;
    const facts = notice.facts.filter(({ kind }) => kind !== 'PAID');
    if (facts.length > 0) return { ...notice, facts };
    throw new SetAside('IGNORED', 'UNSIGNED', 'An unsigned ping cannot report a payment.');
  }
}
