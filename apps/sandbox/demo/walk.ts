import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { JsonClient } from '../json-client.js';
import type { SandboxInfo } from '../sandbox.js';

interface Order {
  orderId: string;
  orderName: string;
  amount: number;
  status: string;
  licenseId: string;
}

interface License {
  status: string;
  planName: string;
  licenseKey: string;
  validUntil: string;
  graceUntil: string;
  maxActivations: number;
}

interface Verdict {
  status: string;
  sessionToken: string;
  errorCode: string;
  activeSessions: { deviceDisplayName: string }[];
}

interface Catalog {
  products: { code: string; prices: { id: string; interval: { unit: string } | null }[] }[];
}

const PRODUCT = 'BULC';

/** The main job from end to end, over HTTP alone, as a web client and a desktop application would do it. */
export class Walk {
  private readonly controls: JsonClient;
  private api: JsonClient;
  private steps = 0;

  constructor(private readonly sandbox: SandboxInfo) {
    this.controls = new JsonClient(sandbox.sandboxUrl);
    this.api = new JsonClient(`${sandbox.serverUrl}/api/v1`);
  }

  async run(): Promise<void> {
    await this.signUp();

    this.step('Pay through Toss');
    const { licenseId } = await this.buyMonthly();
    const license = await this.api.get<License>(`/licenses/${licenseId}`);
    this.say(
      `${license.planName} licence ${license.licenseKey} is ${license.status} until ${license.validUntil}`,
    );

    this.step('Validate on a first device');
    const { sessionToken, status } = await this.device('validate', licenseId, 1);
    this.say(`${status}; session token ${sessionToken.slice(0, 40)}…`);

    await this.verify(sessionToken);
    await this.hitDeviceLimit(licenseId, license.maxActivations);

    this.step('Grace: the paid month ends');
    await this.moveClock(license.validUntil);
    assert.equal((await this.device('heartbeat', licenseId, 1)).status, 'EXPIRED_GRACE');
    this.say(`The heartbeat still succeeds, as EXPIRED_GRACE, until ${license.graceUntil}`);

    this.step('Hard expiry: the grace ends');
    await this.moveClock(license.graceUntil);
    await this.refused('heartbeat', licenseId, 1, 'LICENSE_EXPIRED');

    this.step('Renew');
    const renewal = await this.buyMonthly();
    assert.equal(renewal.licenseId, licenseId);
    this.say(`The same licence is ${(await this.device('validate', licenseId, 1)).status} again`);

    await this.refund(renewal);
    await this.refused('heartbeat', licenseId, 1, 'LICENSE_REVOKED');
  }

  private async signUp(): Promise<void> {
    this.step('Sign up');
    const email = `demo-${randomBytes(4).toString('hex')}@example.com`;
    await this.api.post('/auth/send-verification', { email }, 202);
    const { items } = await this.controls.get<{ items: { text: string }[] }>(`/mail?to=${email}`);
    const code = /\d{6}/.exec(items[0]?.text ?? '')?.[0];
    const account = { email, code, password: randomBytes(12).toString('hex') };
    this.api = this.api.signedIn(
      (await this.api.post<{ accessToken: string }>('/auth/signup', account, 201)).accessToken,
    );
    this.say(`${email} entered the mailed code ${String(code)}`);
    const { licenses } = await this.api.get<{ licenses: License[] }>('/me/licenses');
    for (const trial of licenses) this.say(`Got ${trial.planName}, until ${trial.validUntil}`);
  }

  private async buyMonthly(): Promise<Order> {
    const { products } = await this.api.get<Catalog>('/catalog?currency=KRW');
    const price = products
      .find(({ code }) => code === PRODUCT)
      ?.prices.find(({ interval }) => interval?.unit === 'MONTH');
    assert(price, `This sandbox no longer sells ${PRODUCT} by the month in KRW.`);
    const { orderId, orderName, amount } = await this.api.post<Order>('/orders', { priceId: price.id }, 201);
    const { paymentKey } = await this.controls.post<{ paymentKey: string }>('/toss/pay', { orderId, amount });
    const order = await this.api.post<Order>('/payments/confirm', { paymentKey, orderId, amount });
    this.say(`${orderName}, ₩${amount.toLocaleString('en-US')} by card: order ${orderId} is ${order.status}`);
    return order;
  }

  private async verify(sessionToken: string): Promise<void> {
    this.step('Verify the token with jose, which did not sign it');
    const keys = createRemoteJWKSet(new URL(`${this.sandbox.serverUrl}/.well-known/license-keys.json`));
    const { payload } = await jwtVerify<{ dfp: string; ent: string[] }>(sessionToken, keys, {
      algorithms: ['RS256'],
      audience: PRODUCT,
    });
    assert.equal(payload.dfp, 'demo-device-1');
    this.say(`Valid for ${payload.dfp}; it unlocks ${payload.ent.join(', ')}`);
  }

  private async hitDeviceLimit(licenseId: string, limit: number): Promise<void> {
    this.step('Hit the device limit');
    for (let number = 2; number <= limit; number++) {
      await this.device('validate', licenseId, number);
      await this.api.post(
        '/licenses/release',
        { licenseId, deviceFingerprint: `demo-device-${number}` },
        204,
      );
      this.say(`Device ${number} of ${limit} is activated`);
    }
    const { activeSessions } = await this.refused(
      'validate',
      licenseId,
      limit + 1,
      'ACTIVATION_LIMIT_EXCEEDED',
    );
    this.say(
      `It could replace ${activeSessions.map(({ deviceDisplayName }) => deviceDisplayName).join(', ')}`,
    );
  }

  private async refund({ orderId }: Order): Promise<void> {
    this.step('Refund the renewal, as the administrator');
    const { accessToken } = await this.api.post<{ accessToken: string }>('/auth/login', this.sandbox.admin);
    const order = await this.api
      .signedIn(accessToken)
      .post<Order>(`/admin/orders/${orderId}/refunds`, { reason: 'Demo' }, 201);
    this.say(`Order ${orderId} is ${order.status}`);
  }

  private device(action: string, licenseId: string, number: number, expectedStatus = 200): Promise<Verdict> {
    const device = { deviceFingerprint: `demo-device-${number}`, deviceDisplayName: `Workstation ${number}` };
    return this.api.post(
      `/licenses/${action}`,
      { ...device, productCode: PRODUCT, licenseId },
      expectedStatus,
    );
  }

  private async refused(
    action: string,
    licenseId: string,
    number: number,
    errorCode: string,
  ): Promise<Verdict> {
    const verdict = await this.device(action, licenseId, number, 403);
    assert.equal(verdict.errorCode, errorCode);
    this.say(`The ${action} of device ${number} is refused: ${verdict.errorCode}`);
    return verdict;
  }

  private async moveClock(to: string): Promise<void> {
    this.say(
      `Moved the sandbox's clock to ${(await this.controls.post<{ now: string }>('/clock', { to })).now}`,
    );
  }

  private step(title: string): void {
    console.log(`\n${++this.steps}. ${title}`);
  }

  private say(line: string): void {
    console.log(`   ${line}`);
  }
}
