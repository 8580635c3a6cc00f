import { hashSource, Html, html, type PageContent } from '#platform';
import type { OrderReport } from '../../application/orders/order-queries.js';
import type { Texts } from './texts.js';

export interface WindowAddresses {
  scriptUrl: string;
  successUrl: string;
  failUrl: string;
}

/** It takes `#open` off the address, so that going back or reloading does not open the window again. */
const SCRIPT = `
  const button = document.getElementById('pay');
  const trouble = document.getElementById('trouble');
  const { clientKey, customerKey, ...request } = JSON.parse(button.dataset.request);
  button.addEventListener('click', async () => {
    button.disabled = trouble.hidden = true;
    try {
      await TossPayments(clientKey).payment({ customerKey }).requestPayment(request);
    } catch {
      trouble.hidden = false;
    }
    button.disabled = false;
  });
  addEventListener('pageshow', (event) => event.persisted && location.reload());
  if (location.hash === '#open') {
    history.replaceState(null, '', location.pathname + location.search);
    button.click();
  }`;

/** A button that opens Toss's window for the order. */
export function windowButton(
  texts: Texts,
  label: string,
  { id: orderId, name, currency, customerKey, toss }: OrderReport,
  { scriptUrl, successUrl, failUrl }: WindowAddresses,
): Html {
  const request = {
    ...{ clientKey: toss?.clientKey, customerKey, orderId, orderName: name, successUrl, failUrl },
    ...{ method: 'CARD', amount: { currency, value: toss?.amount } },
    ...(currency !== 'KRW' && { card: { useInternationalCardOnly: true } }),
  };
  return html`<p id="trouble" role="alert" hidden>${texts.noWindow}</p>
    <noscript><p>${texts.noScript}</p></noscript>
    <button id="pay" class="primary" data-request="${JSON.stringify(request)}">${label}</button>
    <script src="${scriptUrl}"></script>
    ${new Html(`<script>${SCRIPT}</script>`)}`;
}

/** Where Toss's SDK may load from and connect to, as a content security policy names it. */
export function tossWindowSources(scriptUrl: string): string {
  return `${new URL(scriptUrl).origin} https://*.tosspayments.com`;
}

/** The SDK styles the frame that it adds to the page, and its hashes are not ours to know. */
export function windowPolicy(scriptUrl: string): PageContent['policy'] {
  const toss = tossWindowSources(scriptUrl);
  return {
    'script-src': `${hashSource(SCRIPT)} ${toss}`,
    'style-src': `'unsafe-inline' ${toss}`,
    'img-src': `data: ${toss}`,
    'frame-src': toss,
    'connect-src': toss,
  };
}
