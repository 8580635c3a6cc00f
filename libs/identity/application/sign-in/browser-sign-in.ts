import { Injectable } from '@nestjs/common';
import { Transactions } from '#platform';
import { type BrowserFlow, flowExpired, type Step, stepOf } from '../../domain/browser-flow.js';
import { assertSufficient, type Proof } from '../../domain/proof.js';
import { withQuery } from '../../domain/redirects.js';
import type { Account } from '../../domain/user.js';
import { Users } from '../account/users.js';
import { AuthorizationCodes } from '../oauth/authorization-codes.js';
import { DeviceAuthorizations } from '../oauth/device-authorizations.js';
import { BrowserFlows } from './browser-flows.js';
import { PasswordChecks } from './password-checks.js';
import { SecondFactors } from './second-factors.js';
import { SignIns, type TokenPair } from './sign-ins.js';

export type Ending =
  { redirect: string } | { notice: 'signedIn' | 'linked' | 'deviceApproved' | 'deviceDenied' };

/** Takes a browser flow from the password to its goal. */
@Injectable()
export class BrowserSignIn {
  constructor(
    private readonly transactions: Transactions,
    private readonly flows: BrowserFlows,
    private readonly users: Users,
    private readonly passwordChecks: PasswordChecks,
    private readonly secondFactors: SecondFactors,
    private readonly codes: AuthorizationCodes,
    private readonly devices: DeviceAuthorizations,
    private readonly signIns: SignIns,
  ) {}

  async position(flow: BrowserFlow): Promise<{ step: Step; account: Account | null }> {
    const account = flow.proof && (await this.users.get(flow.proof.userId));
    return { step: stepOf(flow, account), account };
  }

  async enterPassword(flow: BrowserFlow, email: string, password: string, address: string): Promise<void> {
    if (flow.goal.kind === 'link') throw flowExpired();
    await this.flows.update(flow, { proof: await this.passwordChecks.prove(email, password, address) });
  }

  async enterSecondFactor(flow: BrowserFlow, otp: string): Promise<void> {
    if (!flow.proof) throw flowExpired();
    await this.flows.update(flow, { proof: await this.secondFactors.strengthen(flow.proof, otp) });
  }

  /** With `approved` false the person declines, which needs no sign-in. A double click gets the same ending again. */
  finish(flow: BrowserFlow, approved: boolean): Promise<Ending> {
    const { goal } = flow;
    return this.transactions.run(async () => {
      const proof = approved ? await this.fullProof(flow) : null;
      const isFirst = await this.flows.decide(flow, approved);
      if (goal.kind === 'authorize') return { redirect: await this.codes.answer(goal, proof) };
      if (goal.kind === 'device') {
        if (isFirst) await this.devices.decide(goal.deviceAuthorizationId, proof);
        return { notice: proof ? 'deviceApproved' : 'deviceDenied' };
      }
      if (goal.returnTo === undefined) {
        if (!proof) throw flowExpired();
        return { notice: goal.kind === 'web' ? 'signedIn' : 'linked' };
      }
      const result = proof
        ? { signIn: goal.kind === 'web' ? flow.id : undefined }
        : { error: 'access_denied' };
      return { redirect: withQuery(goal.returnTo, result) };
    });
  }

  /** Gives a web client the tokens of a finished flow, once, in the browser that went through it. */
  exchange(flowId: string, browser: string): Promise<TokenPair> {
    return this.transactions.run(async () => {
      const flow = await this.flows.get(flowId, browser);
      if (flow.goal.kind !== 'web' || !flow.goal.returnTo || flow.approved === false) throw flowExpired();
      const proof = await this.fullProof(flow);
      await this.flows.consume(flow);
      return this.signIns.start(proof);
    });
  }

  private async fullProof({ proof }: BrowserFlow): Promise<Proof> {
    if (!proof) throw flowExpired();
    assertSufficient(proof, await this.users.get(proof.userId));
    return proof;
  }
}
