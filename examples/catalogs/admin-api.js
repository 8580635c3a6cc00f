const TIMEOUT_MS = 30_000;
const KEY_ADVICE =
  'BULC_API_KEY must be a key with the scopes catalog:read, catalog:write and billing:write.';

export class AdminApi {
  constructor(serverUrl, key) {
    this.root = serverUrl.trim().replace(/(\/api\/v1)?\/*$/, '');
    this.key = key.trim();
    if (!/^https?:\/\/./i.test(this.root))
      throw new Error('BULC_SERVER_URL must begin with http:// or https://.');
    // fetch would refuse it too, but with the key in its message.
    if (!/^[!-~]+$/.test(this.key)) throw new Error(KEY_ADVICE);
  }

  async schemas() {
    const schemas = (await this.#request('GET', '/openapi.json')).components?.schemas;
    if (!schemas?.NewPlanRequest) throw this.#wrongServer();
    return schemas;
  }

  send(method, path, body = undefined) {
    return this.#request(method, `/api/v1${path}`, body, { 'x-api-key': this.key });
  }

  async all(path, filter = {}) {
    const items = [];
    let cursor;
    do {
      const page = await this.send(
        'GET',
        `${path}?${new URLSearchParams({ ...filter, limit: 200, ...(cursor && { cursor }) })}`,
      );
      items.push(...page.items);
      cursor = page.nextCursor;
    } while (cursor);
    return items;
  }

  async #request(method, path, body = undefined, headers = {}) {
    const response = await fetch(this.root + path, {
      method,
      headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
      body: JSON.stringify(body),
      // A redirect would carry the key to another address.
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error) => {
      throw new Error(
        `Cannot reach ${this.root}: ${error.cause?.code ?? error.cause?.message ?? error.message}`,
      );
    });
    const answer = await response.json().catch(() => {
      throw this.#wrongServer();
    });
    if (response.ok) return answer;
    const advice = [401, 403].includes(response.status) ? ` ${KEY_ADVICE}` : '';
    throw new Error(`${answer.message} (${response.status} ${answer.error})${advice}`);
  }

  #wrongServer() {
    return new Error(`${this.root} does not answer like a BulC server. Check BULC_SERVER_URL.`);
  }
}
