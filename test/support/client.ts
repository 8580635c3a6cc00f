const { exchange } = globalThis.preloaded;

/** One caller of one server. Paths are under /api/v1 unless they begin with two slashes. */
export class Client {
  constructor(
    readonly baseUrl,
    readonly contract,
    readonly account = undefined,
  ) {}

  get id() {
    return this.account.user.id;
  }

  get email() {
    return this.account.user.email;
  }

  as(account) {
    return new Client(this.baseUrl, this.contract, account);
  }

  /** The same caller on another instance. */
  at(baseUrl) {
    return new Client(baseUrl, this.contract, this.account);
  }

  get(path, headers = {}) {
    return this.send('GET', path, undefined, headers);
  }

  post(path, body = {}, headers = {}) {
    return this.send('POST', path, body, headers);
  }

  put(path, body) {
    return this.send('PUT', path, body);
  }

  delete(path, body = undefined) {
    return this.send('DELETE', path, body);
  }

  /** A string body is sent as it is. */
  async send(method, path, body = undefined, headers = {}) {
    const url = path.startsWith('//') ? path.slice(1) : `/api/v1${path}`;
    const response = await exchange(this.baseUrl + url, {
      method,
      headers: {
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(this.account && { authorization: `Bearer ${this.account.accessToken}` }),
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const { text } = response;
    const parsed = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
    this.contract?.check(method, url, response.status, parsed);
    return { status: response.status, body: parsed, headers: response.headers };
  }
}

/** The body of an answer that must be a success. */
export async function ok(request) {
  const { status, body } = await request;
  if (status >= 300) throw new Error(`Expected a success, got ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** An answer in a word or two, such as "200" or "403 LICENSE_REVOKED". */
export async function outcome(request) {
  const { status, body } = await request;
  return status < 400 ? String(status) : `${status} ${body.errorCode ?? body.error}`;
}

/** Sends `count` requests at once and counts each outcome. */
export async function race(count, request) {
  const tally = {};
  for (const result of await Promise.all(
    Array.from({ length: count }, (_, index) => outcome(request(index))),
  )) {
    tally[result] = (tally[result] ?? 0) + 1;
  }
  return tally;
}
