import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import {
  Batcher,
  Clock,
  Database,
  DomainEvents,
  given,
  inAnyOf,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { Conflict, difference, InvalidInput, NotFound } from '#platform/domain';
import { ProfileChanged, type UserEventClass } from '../../domain/events.js';
import type { Role } from '../../domain/roles.js';
import {
  type Account,
  assertActive,
  DEFAULT_COUNTRY,
  DEFAULT_PREFERENCES,
  type Language,
  languageOf,
  type Profile,
  type UserStatus,
} from '../../domain/user.js';
import { CountryEntity, UserEntity } from '../../infrastructure/user.entities.js';

export interface NewUser {
  email: string;
  name?: string | null;
  phone?: string;
  countryCode?: string;
  language?: Language;
}

export interface UserSearch extends PageRequest {
  q?: string;
  role?: Role;
  status?: UserStatus;
}

/** The directory of users, which other contexts read too. */
@Injectable()
export class Users {
  private readonly callers = new Batcher<string, Account>(async (ids) => {
    const accounts = new Map((await this.getMany(ids)).map((account) => [account.id, account]));
    return ids.map((id) => accounts.get(id));
  });

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  async get(id: string): Promise<Account> {
    return (await this.database.find(UserEntity, { where: { id } }))[0] ?? notFound(id);
  }

  /** As `get`, outside a transaction: requests that come together share one statement. */
  async getCaller(id: string): Promise<Account> {
    return (await this.callers.add(id)) ?? notFound(id);
  }

  getMany(ids: string[]): Promise<Account[]> {
    return this.database.find(UserEntity, { where: { id: In(ids) } });
  }

  findByEmail(email: string): Promise<Account | null> {
    return this.database.table(UserEntity).findOneBy({ email, status: Not('DELETED') });
  }

  search({ q, role, status, ...page }: UserSearch): Promise<Page<Account>> {
    const query = this.database
      .table(UserEntity)
      .createQueryBuilder('account')
      .where(given({ role, status }));
    if (q !== undefined) query.andWhere(inAnyOf(['email', 'name', 'phone'], q));
    return paginate(query, page);
  }

  /** Everyone whose address or name contains `text`. */
  async idsMatching(text: string): Promise<string[]> {
    const where = inAnyOf(['email', 'name'], text).map((match) => ({
      ...match,
      status: Not<UserStatus>('DELETED'),
    }));
    return (await this.database.table(UserEntity).find({ select: { id: true }, where })).map(({ id }) => id);
  }

  countries(): Promise<CountryEntity[]> {
    return this.database.table(CountryEntity).find({ order: { code: 'ASC' } });
  }

  async assertCountry(code: string | undefined): Promise<void> {
    const codes = (await this.countries()).map((country) => country.code);
    if (code !== undefined && !codes.includes(code))
      throw InvalidInput.of('countryCode', `must be one of ${codes.join(', ')}`);
  }

  /** Null if the address is taken. */
  async add(details: NewUser, role: Role, passwordHash: string | null): Promise<Account | null> {
    const {
      email,
      name = null,
      phone = null,
      countryCode = DEFAULT_COUNTRY,
      language = languageOf(countryCode),
    } = details;
    const now = this.clock.now();
    const account: Account = {
      ...{ id: randomUUID(), email, name, phone, countryCode, language, ...DEFAULT_PREFERENCES },
      ...{
        role,
        status: 'ACTIVE',
        passwordHash,
        secondFactorEnabled: false,
        epoch: 0,
        createdAt: now,
        updatedAt: now,
      },
    };
    return (await this.database.insertIfAbsent(UserEntity, account)) ? account : null;
  }

  /** Runs `work` in a transaction that holds the account's row, and stores what it changes there. */
  async withLocked<T>(id: string, work: (account: Account) => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      const [account] = await this.database.lock(UserEntity, { where: { id } });
      if (!account) return notFound(id);
      const result = await work(account);
      await this.database.store(UserEntity, account);
      return result;
    });
  }

  /** The same, for work that must not slip in while the account is being disabled or deleted. */
  whileActive<T>(id: string, work: (account: Account) => Promise<T>): Promise<T> {
    return this.withLocked(id, (account) => {
      assertActive(account);
      return work(account);
    });
  }

  /** Changes a locked account, and raises the event with the old and new values if anything differs. */
  async apply(
    account: Account,
    edit: Partial<Account>,
    Event: UserEventClass,
    reason?: string,
  ): Promise<void> {
    const change = difference(account, edit);
    if (!change) return;
    Object.assign(account, change.after, { updatedAt: this.clock.now() });
    await this.events.dispatch(new Event(account, { ...change, at: account.updatedAt, reason }));
  }

  async editProfile(id: string, edit: Partial<Profile>): Promise<Account> {
    await this.assertCountry(edit.countryCode);
    return this.whileActive(id, async (account) => {
      await this.apply(account, edit, ProfileChanged);
      return account;
    });
  }

  /** Call it, with the account locked, before it stops being an active administrator. */
  async assertNotLastAdmin({ id, role, status }: Account): Promise<void> {
    if (role !== 'admin' || status !== 'ACTIVE') return;
    await this.database.lockName('administrators');
    if (await this.database.table(UserEntity).existsBy({ role, status, id: Not(id) })) return;
    throw new Conflict('LAST_ADMIN', 'This is the only administrator. Appoint another one first.');
  }
}

function notFound(id: string): never {
  throw new NotFound('USER_NOT_FOUND', `No user has the id ${id}.`);
}
