import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull, MoreThan } from 'typeorm';
import { Clock, Database, randomToken, sha256 } from '#platform';
import { plus } from '#platform/domain';
import { type BrowserFlow, flowExpired, type Goal } from '../../domain/browser-flow.js';
import type { Provider } from '../../domain/proof.js';
import type { Language } from '../../domain/user.js';
import { BrowserFlowEntity } from '../../infrastructure/sign-in.entities.js';

const FLOW_MINUTES = 30;
/** A finished flow lingers for a double click, and for a web client to collect its tokens. */
const AFTERLIFE = { seconds: 10 };
const AFTERLIFE_FOR_WEB = { minutes: 2 };

/** Stores sign-ins under way. `browser` is the value of the browser's cookie: without it, an id or a state is worthless. */
@Injectable()
export class BrowserFlows {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async begin(goal: Goal, browser: string, language: Language): Promise<BrowserFlow> {
    const expiresAt = plus(this.clock.realNow(), { minutes: FLOW_MINUTES });
    const empty = { stateHash: null, provider: null, newcomer: null, proof: null, approved: null };
    const flow = { ...empty, id: randomUUID(), browserHash: sha256(browser), language, goal, expiresAt };
    await this.database.store(BrowserFlowEntity, flow);
    return flow;
  }

  get(id: string, browser: string): Promise<BrowserFlow> {
    return this.find({ id }, browser);
  }

  async update(flow: BrowserFlow, changes: Partial<BrowserFlow>): Promise<void> {
    await this.database.table(BrowserFlowEntity).update({ id: flow.id }, changes);
    Object.assign(flow, changes);
  }

  async issueState(flow: BrowserFlow, provider: Provider): Promise<string> {
    const state = randomToken();
    await this.update(flow, { stateHash: sha256(state), provider });
    return state;
  }

  /** A state works once, for its own provider, in the browser that it was given to. */
  async claimState(provider: Provider, state: string, browser: string): Promise<BrowserFlow> {
    const stateHash = sha256(state);
    const flow = await this.find({ provider, stateHash }, browser);
    const { affected } = await this.database
      .table(BrowserFlowEntity)
      .update({ stateHash }, { stateHash: null });
    if (affected !== 1) throw flowExpired();
    return flow;
  }

  async reload(flow: BrowserFlow): Promise<void> {
    Object.assign(flow, await this.database.findOne(BrowserFlowEntity, { id: flow.id }));
  }

  /** Answers whether this is the flow's first decision. The opposite of an earlier one is refused. */
  async decide({ id, goal }: BrowserFlow, approved: boolean): Promise<boolean> {
    const table = this.database.table(BrowserFlowEntity);
    const expiresAt = plus(this.clock.realNow(), goal.kind === 'web' ? AFTERLIFE_FOR_WEB : AFTERLIFE);
    const { affected } = await table.update({ id, approved: IsNull() }, { approved, expiresAt });
    if (affected === 0 && !(await table.existsBy({ id, approved }))) throw flowExpired();
    return affected === 1;
  }

  /** Of several calls for one flow, only one returns. */
  async consume({ id }: BrowserFlow): Promise<void> {
    const { affected } = await this.database.table(BrowserFlowEntity).delete({ id });
    if (affected !== 1) throw flowExpired();
  }

  private async find(
    where: { id?: string; provider?: Provider; stateHash?: string },
    browser: string,
  ): Promise<BrowserFlow> {
    const live = { browserHash: sha256(browser), expiresAt: MoreThan(this.clock.realNow()) };
    const flow = await this.database.table(BrowserFlowEntity).findOneBy({ ...where, ...live });
    if (!flow) throw flowExpired();
    return flow;
  }
}
