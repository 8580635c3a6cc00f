import { parse } from 'node-html-parser';
import { CookieJar } from 'tough-cookie';
import { unique } from './world.js';

/** Keeps cookies, follows redirects within the sandbox and fills in forms. A redirect elsewhere is not followed. */
export class Browser {
  private readonly jar = new CookieJar();
  visited = [];

  constructor(
    private readonly world,
    private readonly language = 'en',
  ) {}

  get text() {
    return this.page.querySelector('main')?.textContent.replace(/\s+/g, ' ').trim();
  }

  get title() {
    return this.page.querySelector('h1')?.textContent;
  }

  get alert() {
    return this.page.querySelector('[role=alert]')?.textContent;
  }

  async fetch(address, init = {}) {
    const url = new URL(address, this.url ?? this.world.sandbox.info.serverUrl);
    const headers = {
      'accept-language': this.language,
      cookie: await this.jar.getCookieString(url.href),
      ...init.headers,
    };
    const response = await fetch(url, { ...init, headers, redirect: 'manual' });
    for (const cookie of response.headers.getSetCookie()) await this.jar.setCookie(cookie, url.href);
    return response;
  }

  async open(address, init = {}, { stopAt = undefined } = {}) {
    const { serverUrl, sandboxUrl } = this.world.sandbox.info;
    const url = new URL(address, serverUrl);
    this.visited.push(url.href);
    this.url = url;
    if (![serverUrl, sandboxUrl].includes(url.origin) || (stopAt && url.pathname.endsWith(stopAt)))
      return this;
    const response = await this.fetch(url, init);
    const [location, body] = [response.headers.get('location'), await response.text()];
    if (location) return this.open(new URL(location, url), {}, { stopAt });
    return Object.assign(this, {
      status: response.status,
      headers: response.headers,
      html: body,
      page: parse(body),
    });
  }

  /** Presses the button or follows the link with this text. */
  press(label, fields = {}, options = {}) {
    const control = this.page
      .querySelectorAll('a, button')
      .find(({ textContent }) => textContent.trim() === label);
    if (!control) throw new Error(`Nothing to press called "${label}" on: ${this.text}`);
    if (control.tagName === 'A')
      return this.open(new URL(control.getAttribute('href'), this.url), {}, options);

    const form = control.closest('form');
    const filled = [...form.querySelectorAll('input'), control].filter(({ attributes }) => attributes.name);
    const values = new URLSearchParams({
      ...Object.fromEntries(filled.map(({ attributes }) => [attributes.name, attributes.value ?? ''])),
      ...fields,
    });
    const action = new URL(form.getAttribute('action') ?? '', this.url);
    return form.getAttribute('method') === 'post'
      ? this.open(action, { method: 'POST', body: values }, options)
      : this.open(`${action}?${values}`);
  }

  /** A call to the API as a script on our own page would make it, with the cookies. */
  async api(path, body, user = undefined) {
    const authorization = user ? { authorization: `Bearer ${user.account.accessToken}` } : {};
    const response = await this.fetch(`${this.world.sandbox.info.serverUrl}/api/v1${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...authorization },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }
}

let lastId = 1000;

/** Someone new, as a provider's consent page takes them. */
export function person(details = {}) {
  return {
    id: String(++lastId),
    name: '김민',
    email: `${unique('social')}@gmail.com`,
    verified: 'true',
    ...details,
  };
}
