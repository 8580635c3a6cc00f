import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  SecretBox,
  Transactions,
} from '#platform';
import { Conflict, InvalidInput, NotFound, readableCode, typedCode } from '#platform/domain';
import { type Campaign, unknownCode } from '../../domain/redemption.js';
import { CampaignEntity, ClaimEntity, RedeemCodeEntity } from '../../infrastructure/redeem.entities.js';
import { Offers } from '../offers.js';

export type CampaignEdit = Partial<Omit<Campaign, 'claimCount'>>;

export interface NewCodes {
  count?: number;
  /** A code of the vendor's choosing, instead of random ones. */
  code?: string;
  maxUses?: number | null;
}

const DEFAULTS = {
  usageCategory: 'COMMERCIAL',
  validFrom: null,
  validUntil: null,
  totalLimit: null,
  perUserLimit: 1,
  emailDomain: null,
  isActive: true,
} as const;
const SHORTEST_CODE = 8;

@Injectable()
export class Campaigns {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly secrets: SecretBox,
    private readonly offers: Offers,
    private readonly clock: Clock,
  ) {}

  create(details: CampaignEdit & { name: string; planId: string }): Promise<CampaignEntity> {
    const now = this.clock.now();
    const campaign = {
      ...DEFAULTS,
      ...(given(details) as typeof details),
      id: randomUUID(),
      claimCount: 0,
      createdAt: now,
      updatedAt: now,
    };
    return this.transactions.run(async () => {
      await this.offers.of(campaign.planId);
      await this.store(campaign);
      await this.audit.recordCreation('redeem-campaign', campaign);
      return campaign;
    });
  }

  edit(id: string, edit: CampaignEdit): Promise<CampaignEntity> {
    return this.transactions.run(async () => {
      const campaign = await this.lock(id);
      if (edit.planId !== undefined && edit.planId !== campaign.planId) await this.offers.of(edit.planId);
      await this.audit.applyEdit<CampaignEntity>('redeem-campaign', campaign, edit);
      await this.store(campaign);
      return campaign;
    });
  }

  /** The codes are answered here and never again. */
  addCodes(
    campaignId: string,
    { count = 1, code: chosen, maxUses = 1 }: NewCodes,
  ): Promise<(RedeemCodeEntity & { code: string })[]> {
    if (chosen !== undefined && count !== 1)
      throw InvalidInput.of('count', 'must be left out when a code is given');
    if (chosen !== undefined && typedCode(chosen).length < SHORTEST_CODE) {
      throw InvalidInput.of(
        'code',
        `must have at least ${SHORTEST_CODE} characters besides spaces and hyphens`,
      );
    }
    return this.transactions.run(async () => {
      await this.get(campaignId);
      const at = this.clock.now();
      const codes = [];
      for (const code of Array.from({ length: count }, () => chosen ?? readableCode(4, 4))) {
        const hint = Array.from(typedCode(code)).slice(-3).join('');
        const row = {
          id: randomUUID(),
          campaignId,
          digest: this.digest(code),
          hint,
          maxUses,
          useCount: 0,
          isActive: true,
          createdAt: at,
        };
        if (!(await this.database.insertIfAbsent(RedeemCodeEntity, row)))
          throw new Conflict('REDEEM_CODE_TAKEN', 'That code exists already.');
        codes.push({ ...row, code });
      }
      await this.audit.record('redeem-campaign.codes-added', {
        at,
        targetType: 'redeem-campaign',
        targetId: campaignId,
        after: { count, maxUses },
      });
      return codes;
    });
  }

  /** Licences that it gave stay. */
  withdrawCode(campaignId: string, id: string): Promise<void> {
    return this.transactions.run(async () => {
      const { affected } = await this.database
        .table(RedeemCodeEntity)
        .update({ id, campaignId }, { isActive: false });
      if (affected === 0) throw unknownCode();
      const change = {
        at: this.clock.now(),
        targetType: 'redeem-campaign',
        targetId: campaignId,
        before: { codeId: id },
      };
      await this.audit.record('redeem-campaign.code-withdrawn', change);
    });
  }

  async get(id: string): Promise<CampaignEntity> {
    return (await this.database.findOne(CampaignEntity, { id })) ?? notFound(id);
  }

  async lock(id: string): Promise<CampaignEntity> {
    const [campaign] = await this.database.lock(CampaignEntity, { where: { id } });
    return campaign ?? notFound(id);
  }

  list(page: PageRequest): Promise<Page<CampaignEntity>> {
    return paginate(this.database.table(CampaignEntity).createQueryBuilder('campaign'), page);
  }

  async codes(id: string, page: PageRequest): Promise<Page<RedeemCodeEntity>> {
    return paginate(
      this.database
        .table(RedeemCodeEntity)
        .createQueryBuilder('code')
        .where({ campaignId: (await this.get(id)).id }),
      page,
    );
  }

  async claims(id: string, page: PageRequest): Promise<Page<ClaimEntity>> {
    return paginate(
      this.database
        .table(ClaimEntity)
        .createQueryBuilder('claim')
        .where({ campaignId: (await this.get(id)).id }),
      page,
    );
  }

  digest(code: string): string {
    return this.secrets.digest(`redeem ${typedCode(code)}`);
  }

  private async store(campaign: CampaignEntity): Promise<void> {
    const { validFrom, validUntil, totalLimit, claimCount } = campaign;
    if (validFrom && validUntil && validUntil <= validFrom)
      throw InvalidInput.of('validUntil', 'must be after validFrom');
    if (totalLimit !== null && totalLimit < claimCount)
      throw InvalidInput.of('totalLimit', `must be at least ${claimCount}, the number already claimed`);
    await this.database.store(CampaignEntity, campaign);
  }
}

function notFound(id: string): never {
  throw new NotFound('CAMPAIGN_NOT_FOUND', `No campaign has the id ${id}.`);
}
