import { Injectable } from '@nestjs/common';
import { Database, given, type Page, type PageRequest, paginate } from '#platform';
import { NotFound } from '#platform/domain';
import type { DeliveryStatus, Remark, Store } from '../../domain/stores/notice.js';
import { StoreDeliveryEntity } from '../../infrastructure/stores/store.entities.js';

export type Delivery = Readonly<StoreDeliveryEntity>;

export interface DeliverySearch extends PageRequest {
  store?: Store;
  status?: DeliveryStatus;
  reason?: Remark['code'];
  email?: string;
  subject?: string;
}

@Injectable()
export class DeliveryLog {
  constructor(private readonly database: Database) {}

  /** Without the bodies, which may have a megabyte each. */
  search({ limit, cursor, ...filters }: DeliverySearch): Promise<Page<Omit<Delivery, 'body'>>> {
    const table = this.database.table(StoreDeliveryEntity);
    const fields = table.metadata.columns
      .map(({ propertyName }) => propertyName)
      .filter((name) => name !== 'body');
    const query = table.createQueryBuilder('delivery').select(fields.map((name) => `delivery.${name}`));
    return paginate(query.where(given(filters)), { limit, cursor });
  }

  async get(id: string): Promise<Delivery> {
    const delivery = await this.database.findOne(StoreDeliveryEntity, { id });
    if (!delivery) throw new NotFound('DELIVERY_NOT_FOUND', `No store delivery has the id ${id}.`);
    return delivery;
  }
}
