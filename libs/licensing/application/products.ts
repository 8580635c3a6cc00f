import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { AuditTrail, Clock, Database, type Page, type PageRequest, paginate, Transactions } from '#platform';
import { asStored, Conflict, NotFound, type Translations } from '#platform/domain';
import { ProductEntity } from '../infrastructure/catalog.entities.js';

export type Product = Readonly<ProductEntity>;

export interface ProductEdit {
  name?: string;
  description?: string | null;
  translations?: Translations;
  gumroadProductId?: string | null;
  isActive?: boolean;
}

@Injectable()
export class Products {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(details: ProductEdit & { code: string; name: string }): Promise<Product> {
    const { code, name, description = null, translations = {}, isActive = true } = details;
    const { gumroadProductId = null } = details;
    const now = this.clock.now();
    const product = {
      id: randomUUID(),
      code,
      name,
      description,
      translations,
      gumroadProductId,
      isActive,
      createdAt: now,
      updatedAt: now,
    };
    return this.transactions.run(async () => {
      if (!(await this.database.insertIfAbsent(ProductEntity, product))) {
        throw new Conflict('PRODUCT_CODE_TAKEN', `A product with the code ${code} exists.`);
      }
      await this.audit.recordCreation('product', product);
      return product;
    });
  }

  async edit(id: string, edit: ProductEdit): Promise<Product> {
    return this.transactions.run(async () => {
      const [product] = await this.database.lock(ProductEntity, { where: { id } });
      if (!product) throw productNotFound(id);
      await this.audit.applyEdit<ProductEntity>('product', product, asStored(edit));
      await this.database.store(ProductEntity, product);
      return product;
    });
  }

  async get(id: string): Promise<Product> {
    const product = await this.database.findOne(ProductEntity, { id });
    if (!product) throw productNotFound(id);
    return product;
  }

  list(page: PageRequest): Promise<Page<Product>> {
    return paginate(this.database.table(ProductEntity).createQueryBuilder('product'), page);
  }

  onSale(): Promise<Product[]> {
    return this.database
      .table(ProductEntity)
      .find({ where: { isActive: true }, order: { createdAt: 'ASC', code: 'ASC' } });
  }

  /** Also those that are no longer on sale. */
  soldAtGumroadAs(gumroadProductId: string): Promise<Product[]> {
    return this.database.table(ProductEntity).find({ where: { gumroadProductId }, order: { code: 'ASC' } });
  }

  /** A look-up for the names of these products. */
  async names(ids: string[]): Promise<(id: string) => string> {
    const products = await this.database.table(ProductEntity).findBy({ id: In([...new Set(ids)]) });
    return (id) => products.find((product) => product.id === id)?.name ?? '';
  }
}

function productNotFound(id: string): NotFound {
  return new NotFound('PRODUCT_NOT_FOUND', `No product has the id ${id}.`);
}
