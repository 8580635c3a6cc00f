import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ILike } from 'typeorm';
import { Clock, containing, Database, given, type Page, type PageRequest, paginate } from '#platform';
import { InvalidInput, NotFound } from '#platform/domain';
import type { Role } from '../domain/roles.js';
import { DEFAULT_COUNTRY, type Language, languageOf, type User } from '../domain/user.js';
import { CountryEntity, UserEntity } from '../infrastructure/user.entity.js';

export interface NewUser {
  email: string;
  name?: string;
  phone?: string;
  countryCode?: string;
  language?: Language;
}

export interface UserSearch extends PageRequest {
  q?: string;
  role?: Role;
}

/** The directory of users, which other contexts read too. */
@Injectable()
export class Users {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async get(id: string): Promise<User> {
    const user = await this.database.table(UserEntity).findOneBy({ id });
    if (!user) throw new NotFound('USER_NOT_FOUND', `No user has the id ${id}.`);
    return user;
  }

  findByEmail(email: string): Promise<User | null> {
    return this.database.table(UserEntity).findOneBy({ email });
  }

  search({ q, role, ...page }: UserSearch): Promise<Page<User>> {
    const query = this.database.table(UserEntity).createQueryBuilder('account').where(given({ role }));
    if (q !== undefined) query.andWhere([{ email: ILike(containing(q)) }, { name: ILike(containing(q)) }]);
    return paginate(query, page);
  }

  countries(): Promise<CountryEntity[]> {
    return this.database.table(CountryEntity).find({ order: { code: 'ASC' } });
  }

  async assertCountry(code: string): Promise<void> {
    const codes = (await this.countries()).map((country) => country.code);
    if (!codes.includes(code)) throw InvalidInput.of('countryCode', `must be one of ${codes.join(', ')}`);
  }

  /** Null if the address is taken. */
  async add(details: NewUser, role: Role, passwordHash: string): Promise<User | null> {
    const { email, name = null, phone = null, countryCode = DEFAULT_COUNTRY } = details;
    const language = details.language ?? languageOf(countryCode);
    const now = this.clock.now();
    const user: User = { id: randomUUID(), email, name, phone, countryCode, language, role, createdAt: now };
    const added = await this.database.insertIfAbsent(UserEntity, { ...user, passwordHash, updatedAt: now });
    return added ? user : null;
  }
}
