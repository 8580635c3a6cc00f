import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type FindOptionsWhere, IsNull, LessThan, LessThanOrEqual, MoreThan, Not, Or } from 'typeorm';
import { Plans } from '#licensing';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { Conflict, type Currency, InvalidInput, NotFound } from '#platform/domain';
import type { PartnerKind } from '../domain/partner.js';
import { rateOf, type Rule, ruleFor, type RuleScope, type RuleType, scopeKey } from '../domain/rule.js';
import { CommissionRuleEntity } from '../infrastructure/commission.entities.js';
import { PartnerDirectory } from './partner-directory.js';

export interface RuleEdit {
  percent?: number;
  amount?: number;
  effectiveFrom?: Date;
  effectiveUntil?: Date | null;
}

export interface NewRule extends RuleEdit {
  type: RuleType;
  kind?: PartnerKind;
  partnerId?: string;
  planId?: string;
  currency?: Currency;
}

export interface RuleSearch extends PageRequest, Pick<NewRule, 'kind' | 'partnerId' | 'planId'> {
  effectiveAt?: Date;
}

const TARGET = 'commission-rule';

@Injectable()
export class CommissionRules {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly directory: PartnerDirectory,
    private readonly plans: Plans,
    private readonly clock: Clock,
  ) {}

  create(request: NewRule): Promise<Rule> {
    return this.transactions.run(async () => {
      const now = this.clock.now();
      const { type, effectiveFrom = now, effectiveUntil = null } = request;
      const [rate, scope] = [rateOf(type, request), await this.scopeOf(request)];
      const rule = {
        ...{ id: randomUUID(), ...scope, scope: scopeKey(scope), ...rate },
        ...{ effectiveFrom, effectiveUntil, createdAt: now, updatedAt: now },
      };
      await this.store(rule);
      await this.audit.recordCreation(TARGET, rule);
      return rule;
    });
  }

  edit(id: string, { effectiveFrom, effectiveUntil, ...stated }: RuleEdit): Promise<Rule> {
    return this.transactions.run(async () => {
      const rule = await this.lock(id);
      const rate = (stated.percent ?? stated.amount) === undefined ? {} : rateOf(rule.type, stated);
      await this.audit.applyEdit(TARGET, rule, { ...rate, effectiveFrom, effectiveUntil });
      await this.store(rule);
      return rule;
    });
  }

  delete(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const before = await this.lock(id);
      await this.database.table(CommissionRuleEntity).delete({ id });
      await this.audit.record(`${TARGET}.deleted`, {
        at: this.clock.now(),
        targetType: TARGET,
        targetId: id,
        before,
      });
    });
  }

  async get(id: string): Promise<Rule> {
    return (await this.database.find(CommissionRuleEntity, { where: { id } }))[0] ?? notFound(id);
  }

  search({ kind, partnerId, planId, effectiveAt, ...page }: RuleSearch): Promise<Page<Rule>> {
    const query = this.database.table(CommissionRuleEntity).createQueryBuilder('rule');
    query.where(given({ kind, partnerId, planId }));
    if (effectiveAt)
      query.andWhere({ effectiveFrom: LessThanOrEqual(effectiveAt), ...endingAfter(effectiveAt) });
    return paginate(query, page);
  }

  async inEffect(sale: RuleScope & { partnerId: string }, at: Date): Promise<Rule | undefined> {
    const rules = await this.database
      .table(CommissionRuleEntity)
      .findBy([{ partnerId: sale.partnerId }, { partnerId: IsNull() }]);
    return ruleFor(rules, sale, at);
  }

  private async scopeOf({ type, kind, partnerId, planId, currency }: NewRule): Promise<RuleScope> {
    const partner = partnerId === undefined ? undefined : await this.directory.get(partnerId);
    const forKind = kind ?? partner?.kind;
    if (forKind === undefined) throw InvalidInput.of('kind', 'is required unless partnerId is given');
    if (partner && partner.kind !== forKind)
      throw InvalidInput.of('kind', `must be ${partner.kind} for this partnerId`);
    if (type === 'FIXED' && currency === undefined)
      throw InvalidInput.of('currency', 'is required for a FIXED rule');
    if (planId !== undefined) await this.plans.getEvenIfRetired(planId);
    return {
      kind: forKind,
      partnerId: partnerId ?? null,
      planId: planId ?? null,
      currency: currency ?? null,
    };
  }

  private async lock(id: string): Promise<CommissionRuleEntity> {
    return (await this.database.lock(CommissionRuleEntity, { where: { id } }))[0] ?? notFound(id);
  }

  private async store(rule: CommissionRuleEntity): Promise<void> {
    const { id, scope, effectiveFrom, effectiveUntil } = rule;
    if (effectiveUntil !== null && effectiveUntil <= effectiveFrom)
      throw InvalidInput.of('effectiveUntil', 'must be after effectiveFrom');
    await this.database.lockName(`commission rules ${scope}`);
    const other = await this.database.table(CommissionRuleEntity).findOneBy({
      ...{ id: Not(id), scope, ...endingAfter(effectiveFrom) },
      ...(effectiveUntil && { effectiveFrom: LessThan(effectiveUntil) }),
    });
    if (other) {
      const message = 'A rule for the same people, plan and currency covers some of that time. End it first.';
      throw new Conflict('COMMISSION_RULE_OVERLAP', message, { ruleId: other.id });
    }
    await this.database.store(CommissionRuleEntity, rule);
  }
}

function endingAfter(time: Date): FindOptionsWhere<CommissionRuleEntity> {
  return { effectiveUntil: Or(IsNull(), MoreThan(time)) };
}

function notFound(id: string): never {
  throw new NotFound('COMMISSION_RULE_NOT_FOUND', `No commission rule has the id ${id}.`);
}
