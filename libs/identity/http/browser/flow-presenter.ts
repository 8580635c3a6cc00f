import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { DomainError, RateLimited } from '#platform/domain';
import { BrowserSignIn } from '../../application/sign-in/browser-sign-in.js';
import type { BrowserFlow } from '../../domain/browser-flow.js';
import { SocialProviders } from '../../infrastructure/social/social-providers.js';
import { sendPage } from './layout.js';
import { pageStatusOf } from './page-routes.js';
import { noticePage, stepPage } from './pages.js';
import { problemText, TEXTS } from './texts.js';

/** Shows a browser where its flow stands. */
@Injectable()
export class FlowPresenter {
  constructor(
    private readonly signIn: BrowserSignIn,
    private readonly providers: SocialProviders,
  ) {}

  /** Takes a step, and then shows the next one; if the step is refused, the same one with the reason. */
  async attempt(
    response: Response,
    flow: BrowserFlow,
    step: () => Promise<unknown>,
    typedEmail?: unknown,
  ): Promise<void> {
    let problem: DomainError | undefined;
    try {
      await step();
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      problem = error;
    }
    if (problem instanceof RateLimited) response.set('Retry-After', String(problem.retryAfterSeconds));
    await this.show(response, flow, problem, typeof typedEmail === 'string' ? typedEmail : undefined);
  }

  async show(
    response: Response,
    flow: BrowserFlow,
    problem?: DomainError,
    typedEmail?: string,
  ): Promise<void> {
    const { step, account } = await this.signIn.position(flow);
    const texts = TEXTS[flow.language];
    const endsByItself = step === 'finish' && flow.goal.kind !== 'device';
    if (!problem && (endsByItself || flow.goal.kind === 'link')) return this.finish(response, flow, true);

    const email = account?.email ?? (problem && typedEmail) ?? flow.newcomer?.email ?? '';
    const page =
      endsByItself || flow.goal.kind === 'link'
        ? noticePage(texts.problemTitle)
        : stepPage(step, { texts, flow, email, providers: this.providers.configured });
    sendPage(
      response,
      problem ? pageStatusOf(problem) : 200,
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
}
