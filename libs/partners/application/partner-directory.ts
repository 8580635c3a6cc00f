import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { Users } from '#identity';
import { containing, Database, given, type Page, type PageRequest, paginate } from '#platform';
import { typedCode } from '#platform/domain';
import {
  type Partner,
  type PartnerKind,
  partnerNotFound,
  type PartnerStatus,
  statusOf,
} from '../domain/partner.js';
import { PartnerEntity } from '../infrastructure/partner.entities.js';

export interface PartnerSearch extends PageRequest {
  q?: string;
  kind?: PartnerKind;
  status?: PartnerStatus;
  userId?: string;
}

export interface PartnerReport extends Partner {
  status: PartnerStatus;
  email: string | null;
}

const WITH_STATUS = {
  INVITED: { isActive: true, userId: IsNull() },
  ACTIVE: { isActive: true, userId: Not(IsNull()) },
  DEACTIVATED: { isActive: false },
};

const MATCHES_TEXT = `(partner.name ILIKE :text OR partner.invitedEmail ILIKE :text OR partner.code ILIKE :text
  OR partner.codeKey = :codeKey OR partner.userId = ANY(:userIds))`;

@Injectable()
export class PartnerDirectory {
  constructor(
    private readonly database: Database,
    private readonly users: Users,
  ) {}

  async get(id: string): Promise<Partner> {
    return (await this.database.find(PartnerEntity, { where: { id } }))[0] ?? partnerNotFound(id);
  }

  async search({ q, kind, status, userId, ...page }: PartnerSearch): Promise<Page<Partner>> {
    const query = this.database
      .table(PartnerEntity)
      .createQueryBuilder('partner')
      .where(given({ kind, userId }));
    if (status) query.andWhere(WITH_STATUS[status]);
    if (q !== undefined)
      query.andWhere(MATCHES_TEXT, {
        text: containing(q),
        codeKey: typedCode(q),
        userIds: await this.users.idsMatching(q),
      });
    return paginate(query, page);
  }

  /** With the account's present address, and its name unless staff gave one. */
  async reports(partners: Partner[]): Promise<PartnerReport[]> {
    const users = await this.users.getMany(partners.flatMap(({ userId }) => userId ?? []));
    return partners.map((partner) => {
      const user = users.find(({ id, status }) => id === partner.userId && status !== 'DELETED');
      const contact = {
        email: user?.email ?? partner.invitedEmail,
        name: partner.name ?? user?.name ?? null,
      };
      return { ...partner, ...contact, status: statusOf(partner) };
    });
  }

  async withPartners<Row extends { partnerId: string | null }>({
    items,
    nextCursor,
  }: Page<Row>): Promise<Page<Row & { partner: PartnerReport | null }>> {
    const where = { id: In(items.flatMap(({ partnerId }) => partnerId ?? [])) };
    const reports = await this.reports(await this.database.find(PartnerEntity, { where }));
    return {
      nextCursor,
      items: items.map((row) => ({
        ...row,
        partner: reports.find(({ id }) => id === row.partnerId) ?? null,
      })),
    };
  }
}
