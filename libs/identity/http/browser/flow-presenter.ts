import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { pageStatusOf, sendPage } from '#platform';
import { DomainError, RateLimited } from '#platform/domain';
import { BrowserFlows } from '../../application/sign-in/browser-flows.js';
import { BrowserSignIn } from '../../application/sign-in/browser-sign-in.js';
import type { BrowserFlow, Step } from '../../domain/browser-flow.js';
import { SocialProviders } from '../../infrastructure/social/social-providers.js';
import { noticePage, stepPage } from './pages.js';
import { problemText, TEXTS } from './texts.js';

/** Shows a browser where its flow stands. */
@Injectable()
export class FlowPresenter {
  constructor(
    private readonly flows: BrowserFlows,
    private readonly signIn: BrowserSignIn,
    private readonly providers: SocialProviders,
  ) {}

  /** Takes a step and moves on to the next; if the step is refused, shows the same one with the reason. */
  async attempt(
    response: Response,
    flow: BrowserFlow,
    step: () => Promise<unknown>,
    typedEmail?: unknown,
  ): Promise<void> {
    const before = (await this.signIn.position(flow)).step;
    try {
      await step();
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      // After a double click the second request is refused, because the first has already taken the step.
      await this.flows.reload(flow);
      const now = (await this.signIn.position(flow)).step;
      if (now === before && now !== 'finish') return this.showProblem(response, flow, error, typedEmail);
    }
    const { step: next } = await this.signIn.position(flow);
    // A page is shown at the flow's own address, where reloading and going back work.
    if (endsByItself(flow, next)) await this.finish(response, flow, true);
    else response.redirect(303, `/sign-in/${flow.id}`);
  }

  async show(
    response: Response,
    flow: BrowserFlow,
    problem?: { status: number; code: string; typedEmail?: string },
  ): Promise<void> {
    const { step, account } = await this.signIn.position(flow);
    if (!problem && (endsByItself(flow, step) || flow.goal.kind === 'link'))
      return this.finish(response, flow, true);
    const texts = TEXTS[flow.language];
    const email = account?.email ?? problem?.typedEmail ?? flow.newcomer?.email ?? '';
    const page =
      flow.goal.kind === 'link'
        ? noticePage(texts.problemTitle)
        : stepPage(step, { texts, flow, email, providers: this.providers.configured });
    sendPage(
      response,
      problem?.status ?? 200,
      flow.language,
      page,
      problem && problemText(texts, problem.code),
    );
  }

  async finish(response: Response, flow: BrowserFlow, approved: boolean): Promise<void> {
    const ending = await this.signIn.finish(flow, approved);
    const { done, notices } = TEXTS[flow.language];
    if ('redirect' in ending) response.redirect(303, ending.redirect);
    else sendPage(response, 200, flow.language, noticePage(done, notices[ending.notice]));
  }

  private showProblem(
    response: Response,
    flow: BrowserFlow,
    error: DomainError,
    typed: unknown,
  ): Promise<void> {
    if (error instanceof RateLimited) response.set('Retry-After', String(error.retryAfterSeconds));
    return this.show(response, flow, {
      status: pageStatusOf(error),
      code: error.code,
      typedEmail: typeof typed === 'string' ? typed : undefined,
    });
  }
}

function endsByItself({ goal }: BrowserFlow, step: Step): boolean {
  return step === 'finish' && goal.kind !== 'device';
}
