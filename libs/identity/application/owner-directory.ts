import { Injectable } from '@nestjs/common';
import { Conflict, type Owner } from '#platform/domain';
import { Users } from './account/users.js';
import { Organizations } from './organizations/organizations.js';

export interface OwnerContact {
  name: string | null;
  email: string | null;
}

/** Who owners are today, for contexts that may not join Identity's tables. */
@Injectable()
export class OwnerDirectory {
  constructor(
    private readonly users: Users,
    private readonly organizations: Organizations,
  ) {}

  async assertExists({ ownerType, ownerId }: Owner): Promise<void> {
    if (ownerType === 'ORG') await this.organizations.get(ownerId);
    else if ((await this.users.get(ownerId)).status === 'DELETED')
      throw new Conflict('ACCOUNT_DELETED', 'The account has been deleted.');
  }

  async idsMatching(text: string): Promise<string[]> {
    return [...(await this.users.idsMatching(text)), ...(await this.organizations.idsMatching(text))];
  }

  async withOwners<Row extends { ownerId: string }>(rows: Row[]): Promise<(Row & { owner: OwnerContact })[]> {
    const ids = rows.map(({ ownerId }) => ownerId);
    const contacts = new Map<string, OwnerContact>();
    for (const { id, status, name, email } of await this.users.getMany(ids))
      if (status !== 'DELETED') contacts.set(id, { name, email });
    for (const { id, name, billingEmail } of await this.organizations.getMany(ids))
      contacts.set(id, { name, email: billingEmail });
    return rows.map((row) => ({ ...row, owner: contacts.get(row.ownerId) ?? { name: null, email: null } }));
  }
}
