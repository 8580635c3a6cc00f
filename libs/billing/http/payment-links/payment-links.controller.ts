import { Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  html,
  languageOf,
  LimitedPerAddress,
  pageRoutes,
  PlatformSettings,
  type RateLimit,
  sendPage,
  Text,
} from '#platform';
import { LinkPayments } from '../../application/payment-links/link-payments.js';
import { LinkStandings } from '../../application/payment-links/link-standings.js';
import { LinkTokens } from '../../application/payment-links/link-tokens.js';
import { TossSettings } from '../../infrastructure/toss/toss-settings.js';
import { ConfirmRequest } from '../orders/order.requests.js';
import { beginForm, standingPage } from './pages.js';
import { problemText, TEXTS } from './texts.js';
import { windowButton, windowPolicy } from './toss-window.js';

const PAGES: RateLimit = { name: 'payment-page', attempts: 120, perSeconds: 60 };
/** A count of its own, so that reloading a page cannot keep a payment from being confirmed. */
const PAYMENTS: RateLimit = { name: 'payment-link', attempts: 60, perSeconds: 60 };

const ServesPage = pageRoutes((language, code) => ({
  title: TEXTS[language].problemTitle,
  problem: problemText(TEXTS[language], code),
}));

class LinkQuery {
  @Text({ max: 200 }) token!: string;
}

class OrderQuery {
  @Text({ max: 200 }) ticket!: string;
  @Text({ max: 200, optional: true, description: 'Why the last try failed' }) code?: string;
}

class ReturnQuery extends ConfirmRequest {
  @Text({ max: 200 }) ticket!: string;
}

/** Each step that acts ends in a redirect to a page that only shows, so reloading repeats nothing. */
@Controller('pay')
export class PaymentLinksController {
  constructor(
    private readonly tokens: LinkTokens,
    private readonly standings: LinkStandings,
    private readonly payments: LinkPayments,
    private readonly platform: PlatformSettings,
    private readonly toss: TossSettings,
  ) {}

  @Get()
  @LimitedPerAddress(PAGES)
  @ServesPage('The invoice of a payment link')
  async show(@Query() { token }: LinkQuery, @Res() response: Response): Promise<void> {
    const standing = await this.standings.ofInvoice(this.tokens.invoiceIdIn(token));
    const [language, address] = [languageOf(response.req), `/pay?token=${token}`];
    const form = beginForm(standing, language, address);
    sendPage(response, 200, language, standingPage(standing, language, address, form));
  }

  @Post()
  @LimitedPerAddress(PAYMENTS)
  @ServesPage('Begin to pay the invoice')
  async begin(@Query() { token }: LinkQuery, @Res() response: Response): Promise<void> {
    const ticket = await this.payments.begin(this.tokens.invoiceIdIn(token));
    const lang = languageOf(response.req);
    response.redirect(
      303,
      ticket
        ? `/pay/order?ticket=${this.tokens.signTicket(ticket)}&lang=${lang}#open`
        : `/pay?token=${token}&lang=${lang}`,
    );
  }

  @Get('order')
  @LimitedPerAddress(PAGES)
  @ServesPage("Opens Toss's window for an invoice's order, or tells how its payment went")
  async order(@Query() { ticket, code }: OrderQuery, @Res() response: Response): Promise<void> {
    const standing = await this.standings.ofTicket(this.tokens.readTicket(ticket));
    const [language, address] = [languageOf(response.req), `/pay/order?ticket=${ticket}`];
    const { stage, order } = standing;
    if (stage !== 'DUE' || !order) {
      sendPage(response, 200, language, standingPage(standing, language, address, html``));
      return;
    }

    const [texts, { scriptUrl }, { publicUrl }] = [TEXTS[language], this.toss, this.platform];
    // Anyone can write Toss's `message` into an address, so only our own words are shown.
    const failure = code ?? order.failure?.code;
    const problem = failure && (failure === 'PAY_PROCESS_CANCELED' ? texts.canceled : texts.declined);
    const button = windowButton(texts, problem ? texts.retry : texts.pay, order, {
      scriptUrl,
      successUrl: `${publicUrl}/pay/return?ticket=${ticket}&lang=${language}`,
      failUrl: `${publicUrl}${address}&lang=${language}`,
    });
    const page = { ...standingPage(standing, language, address, button), policy: windowPolicy(scriptUrl) };
    // Card issuers' pop-ups report back to the page that opened them.
    response.set('Cross-Origin-Opener-Policy', 'same-origin-allow-popups');
    sendPage(response, 200, language, page, problem);
  }

  @Get('return')
  @LimitedPerAddress(PAYMENTS)
  @ServesPage("Where Toss's window returns to: confirms the payment")
  async confirm(@Query() query: ReturnQuery, @Res() response: Response): Promise<void> {
    const code = await this.payments.confirm(this.tokens.readTicket(query.ticket), query);
    const refusal = code === undefined ? '' : `&code=${code}`;
    response.redirect(303, `/pay/order?ticket=${query.ticket}&lang=${languageOf(response.req)}${refusal}`);
  }
}
