import { type Html, html, type PageContent } from '#platform';
import type { BrowserFlow, Step } from '../../domain/browser-flow.js';
import type { Provider } from '../../domain/proof.js';
import type { Texts } from './texts.js';

export interface Scene {
  texts: Texts;
  flow: BrowserFlow;
  providers: Provider[];
  /** The signed-in address, or else what was last typed or offered. */
  email: string;
}

type Page = (scene: Scene, address: string) => Omit<PageContent, 'address'>;

const newcomersProvider = ({ texts, flow }: Scene): string =>
  flow.newcomer ? texts.providers[flow.newcomer.provider] : '';

function form(action: string, fields: Html | null, button: string, style = 'primary'): Html {
  return html`<form method="post" action="${action}">
    ${fields}<button class="${style}">${button}</button>
  </form>`;
}

function emailField({ texts, email }: Scene): Html {
  return html`<label
    >${texts.email}<input
      name="email"
      value="${email}"
      inputmode="email"
      autocomplete="username"
      autocapitalize="none"
      required
      autofocus
  /></label>`;
}

function codeField(label: string, name: string): Html {
  return html`<label
    >${label}<input name="${name}" autocomplete="one-time-code" autocapitalize="none" required autofocus
  /></label>`;
}

const signIn: Page = (scene, address) => {
  const { texts, flow, providers } = scene;
  const password = html`<label
    >${texts.password}<input name="password" type="password" autocomplete="current-password" required
  /></label>`;
  const buttons = providers.map(
    (provider) =>
      html`<a class="button ${provider}" href="/api/v1/auth/social/${provider}?flow=${flow.id}"
        >${texts.continueWith(texts.providers[provider])}</a
      >`,
  );
  const forClient = 'clientName' in flow.goal && flow.goal.clientName;
  const cameFromSomewhere = forClient || ('returnTo' in flow.goal && flow.goal.returnTo);
  return {
    title: texts.signIn,
    body: html`${forClient && html`<p>${texts.continueTo(forClient)}</p>`}
    ${flow.newcomer && html`<p role="status">${texts.signInToLink(newcomersProvider(scene))}</p>`}
    ${form(`${address}/password`, html`${emailField(scene)}${password}`, texts.signIn)}
    ${buttons.length > 0 && html`<p class="or">${texts.or}</p>`} ${buttons}
    ${cameFromSomewhere && form(`${address}/deny`, null, texts.cancel, 'quiet')}`,
  };
};

const askEmail: Page = (scene, address) => ({
  title: scene.texts.askEmailTitle,
  body: html`<p>${scene.texts.askEmail(newcomersProvider(scene))}</p>
    ${form(`${address}/email`, emailField(scene), scene.texts.sendCode)}
    <a class="button quiet" href="${address}?stage=sign-in">${scene.texts.haveAccount}</a>`,
});

const askCode: Page = ({ texts, email }, address) => ({
  title: texts.askCodeTitle,
  body: html`<p>${texts.askCode(email)}</p>
    ${form(`${address}/code`, codeField(texts.code, 'code'), texts.next)}
    <a class="button quiet" href="${address}?stage=ask-email">${texts.otherAddress}</a>
    <a class="button quiet" href="${address}?stage=sign-in">${texts.haveAccount}</a>`,
});

const secondFactor: Page = ({ texts }, address) => ({
  title: texts.secondFactorTitle,
  body: form(`${address}/second-factor`, codeField(texts.otp, 'otp'), texts.next),
});

const offerLink: Page = (scene, address) => ({
  title: scene.texts.linkTitle(newcomersProvider(scene)),
  body: html`<p>${scene.texts.linkQuestion(newcomersProvider(scene), scene.email)}</p>
    ${form(`${address}/link`, null, scene.texts.link)}
    ${form(`${address}/skip-link`, null, scene.texts.skip, 'quiet')}`,
});

/** Only the device flow stops at the finish: someone else may have sent the person its code. */
const approveDevice: Page = ({ texts, flow: { goal }, email }, address) => ({
  title: texts.deviceTitle,
  body: html`${
    goal.kind === 'device' &&
    html`<p>${texts.approveQuestion(goal.clientName, email)}</p>
      <p class="code">${goal.userCode}</p>`
  }
  ${form(`${address}/approve`, null, texts.approve)} ${form(`${address}/deny`, null, texts.deny, 'quiet')}`,
});

const PAGES: Record<Step, Page> = {
  'sign-in': signIn,
  'ask-email': askEmail,
  'ask-code': askCode,
  'second-factor': secondFactor,
  'offer-link': offerLink,
  finish: approveDevice,
};

export function stepPage(step: Step, scene: Scene): PageContent {
  const address = `/sign-in/${scene.flow.id}`;
  return { ...PAGES[step](scene, address), address };
}

export function userCodePage(texts: Texts, language: string): PageContent {
  const address = '/oauth/device';
  const body = html`<form method="get" action="${address}">
    ${codeField(texts.userCode, 'user_code')}<input type="hidden" name="lang" value="${language}" />
    <button class="primary">${texts.next}</button>
  </form>`;
  return { title: texts.deviceTitle, body, address };
}

export function noticePage(title: string, notice?: string): PageContent {
  return { title, body: html`${notice && html`<p role="status">${notice}</p>`}` };
}
