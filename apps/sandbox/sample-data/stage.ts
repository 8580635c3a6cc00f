import { JsonClient } from '../json-client.js';
import type { SandboxInfo } from '../sandbox.js';
import { Calendar } from './calendar.js';
import { Customer } from './customer.js';
import { createOffers, type PriceIds } from './offers.js';
import { People, type Person } from './people.js';
import { Random } from './random.js';

const SEED = 20_260_101;

interface SignIn {
  accessToken: string;
  user: { id: string };
}

/** What every story works with. */
export class Stage {
  readonly random = new Random(SEED);
  readonly people = new People();
  readonly customers: Customer[] = [];
  readonly calendar: Calendar;

  private constructor(
    private readonly api: JsonClient,
    readonly controls: JsonClient,
    readonly admin: JsonClient,
    readonly prices: PriceIds,
    private readonly password: string,
    start: Date,
  ) {
    this.calendar = new Calendar(controls, start, this.random);
  }

  static async open(
    { serverUrl, sandboxUrl, admin }: SandboxInfo,
    password: string,
    start: Date,
  ): Promise<Stage> {
    const api = new JsonClient(`${serverUrl}/api/v1`);
    const staff = api.signedIn((await api.post<SignIn>('/auth/login', admin)).accessToken);
    return new Stage(api, new JsonClient(sandboxUrl), staff, await createOffers(staff), password, start);
  }

  async signUp(person: Person = this.people.korean()): Promise<Customer> {
    const { email } = person;
    await this.api.post('/auth/send-verification', { email }, 202);
    const { items } = await this.controls.get<{ items: { text: string }[] }>(`/mail?to=${email}`);
    const code = /\b\d{6}\b/.exec(items[0]?.text ?? '')?.[0];
    const account = { ...person, code, password: this.password };
    const { accessToken, user } = await this.api.post<SignIn>('/auth/signup', account, 201);
    const customer = new Customer(user.id, person, this.api.signedIn(accessToken), this.controls);
    this.customers.push(customer);
    return customer;
  }

  async logIn({ email }: Person): Promise<void> {
    await this.api.post('/auth/login', { email, password: this.password });
  }
}
