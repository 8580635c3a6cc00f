import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { controls } from './controls.js';
import { DataFolder, derive } from './data-folder.js';
import { Mailbox } from './mailbox.js';
import { MovableClock, REAL_TIME } from './movable-clock.js';
import { listen, LOOPBACK, vacantPort } from './ports.js';
import { EmbeddedDatabase } from './postgres/embedded-database.js';
import { startOfYear } from './sample-data/calendar.js';
import { isFresh } from './sample-data/fresh-database.js';
import { CUSTOMER, PARTNER } from './sample-data/people.js';
import { playYear } from './sample-data/year.js';
import { QUEUE_PATIENCE_MS } from './server/messages.js';
import { type Fork, ServerProcess } from './server/server-process.js';
import { socialSettings } from './social/stand-in.js';
import { GumroadStandIn } from './stores/gumroad.js';
import { LatpeedStandIn } from './stores/latpeed.js';
import { gumroadApiUrl, type StoreHook, storeHook } from './stores/store-hook.js';
import { tossKeySettings, tossMerchants } from './toss-merchants.js';
import { type TossMerchant, TossSimulator } from './toss/index.js';

export interface SandboxOptions {
  dataFolder: string;
  /** Settings for the server. Those of outside services are replaced, so that real ones are never reached. */
  environment: NodeJS.ProcessEnv;
  port?: number;
  controlPort?: number;
  /** False runs sweeps only when asked, which lets a test see what holds without them. */
  timers?: boolean;
  /** Starts a server's process, in place of running `server/server-entry.js`. */
  forkServer?: Fork;
  /** Takes the server's log lines, which otherwise go to stdout. */
  onLog?: (line: string) => void;
  /** Plays a year of customers first, if the database has no users. */
  sampleData?: boolean;
  onProgress?: (line: string) => void;
  /** Gives up the sample data, so that the start fails at once. */
  signal?: AbortSignal;
}

interface Login {
  email: string;
  password: string;
}

export interface SandboxInfo {
  serverUrl: string;
  sandboxUrl: string;
  serverPid: number | undefined;
  databaseUrl: string;
  admin: Login;
  /** Only with sample data. */
  samples?: { customer: Login; partner: Login };
  /** With their secrets. Latpeed's also needs `&service=`. */
  webhookUrls: { gumroad: string; latpeed: string };
}

/** In an outage no mail can arrive; the wait only lets the server find that out. */
const OUTAGE_PATIENCE_MS = 500;

/** For the server that plays the sample year. Its commits need not wait for the disk. */
const WHILE_PLAYING = {
  BULC_RATE_LIMITS: 'off',
  BULC_LOG_LEVEL: 'error',
  PGOPTIONS: '-c synchronous_commit=off',
};

const DEMO_SELLER = {
  BULC_SELLER_NAME: '데모 소프트웨어 Demo Software',
  BULC_SELLER_BUSINESS_NUMBER: '000-00-00000',
  BULC_SELLER_ADDRESS: '서울특별시 예시구 샘플로 1',
  BULC_SELLER_EMAIL: 'billing@example.com',
};

/** The real server in a process of its own, and everything around it. */
export class Sandbox {
  readonly clock: MovableClock;
  readonly toss: TossSimulator;
  readonly gumroad: GumroadStandIn;
  readonly latpeed: LatpeedStandIn;
  readonly mailbox = new Mailbox();
  readonly servers: ServerProcess[] = [];
  /** Whether this start has played the sample year. */
  addedSampleData = false;
  private isPlaying = false;
  private readonly folder: DataFolder;
  private readonly secret: string;
  private readonly merchants: TossMerchant[];
  private readonly hooks: Record<'gumroad' | 'latpeed', StoreHook>;
  private readonly cleanUps: (() => unknown)[] = [];
  private readonly urls = { serverUrl: '', sandboxUrl: '', databaseUrl: '', smtpUrl: '' };

  private constructor(private readonly options: SandboxOptions) {
    this.folder = new DataFolder(options.dataFolder);
    this.secret = options.environment.BULC_SECRET?.trim() || this.folder.secret;
    this.clock = new MovableClock(this.folder.readClock());
    this.merchants = tossMerchants(this.secret, options.environment);
    this.toss = new TossSimulator({
      merchants: this.merchants,
      now: () => this.clock.now(),
      webhookUrl: () => `${this.urls.serverUrl}/api/v1/webhooks/toss`,
      stateFile: join(options.dataFolder, 'toss.json'),
    });
    const hook = (store: string): StoreHook =>
      storeHook(store, this.secret, options.environment, () => this.urls.serverUrl);
    this.hooks = { gumroad: hook('gumroad'), latpeed: hook('latpeed') };
    const token = options.environment.GUMROAD_ACCESS_TOKEN?.trim();
    this.gumroad = new GumroadStandIn(this.hooks.gumroad, token, () => this.clock.now());
    this.latpeed = new LatpeedStandIn(this.hooks.latpeed, () => this.clock.now());
  }

  static async start(options: SandboxOptions): Promise<Sandbox> {
    const sandbox = new Sandbox(options);
    try {
      await sandbox.open();
    } catch (error) {
      await sandbox.stop();
      throw error;
    }
    return sandbox;
  }

  get isReady(): boolean {
    return !this.isPlaying && (this.servers[0]?.isReady ?? false);
  }

  get publicUrl(): string {
    return this.options.environment.BULC_PUBLIC_URL?.trim().replace(/\/+$/, '') || this.urls.serverUrl;
  }

  get info(): SandboxInfo {
    const { serverUrl, sandboxUrl, databaseUrl } = this.urls;
    const admin = { email: 'admin@example.com', password: derive(this.secret, 'admin') };
    const webhookUrls = { gumroad: this.hooks.gumroad.url(), latpeed: this.hooks.latpeed.url() };
    const password = derive(this.secret, 'sample');
    const samples = this.folder.hasSampleData
      ? { customer: { email: CUSTOMER.email, password }, partner: { email: PARTNER.email, password } }
      : undefined;
    return {
      serverUrl,
      sandboxUrl,
      serverPid: this.servers[0]?.pid,
      databaseUrl,
      admin,
      samples,
      webhookUrls,
    };
  }

  /** Starts one more instance on the same database and clock, and answers its URL. */
  async addServer(
    port?: number,
    settings: NodeJS.ProcessEnv = {},
    timers = this.options.timers ?? true,
  ): Promise<string> {
    const serverPort = port ?? (await vacantPort());
    const server = new ServerProcess({
      environment: { ...this.serverEnvironment(serverPort), ...settings },
      launch: () => ({ clock: this.clock.state, admin: this.info.admin, timers }),
      fork: this.options.forkServer,
      onLog: this.options.onLog,
    });
    this.servers.push(server);
    await server.start();
    return `http://${LOOPBACK}:${serverPort}`;
  }

  async moveClock(time: Date, frozen: boolean): Promise<void> {
    this.clock.moveTo(time, frozen);
    this.folder.writeClock(this.clock.state);
    await Promise.all(
      this.servers.map((server) => server.ask({ task: 'set-clock', clock: this.clock.state })),
    );
  }

  async runJobs(): Promise<void> {
    await this.toss.runDue();
    await Promise.all(this.servers.map((server) => server.ask({ task: 'run-jobs' })));
  }

  /** Lets mail that is queued arrive, so that a code can be read as soon as it is asked for. */
  async flushMail(): Promise<void> {
    const patienceMs = this.mailbox.accepting ? QUEUE_PATIENCE_MS : OUTAGE_PATIENCE_MS;
    const ready = this.servers.filter(({ isReady }) => isReady);
    await Promise.allSettled(ready.map((server) => server.ask({ task: 'flush-queue', patienceMs })));
  }

  async stop(): Promise<void> {
    await this.toss.close();
    await Promise.all(this.servers.map((server) => server.stop()));
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }

  private async open(): Promise<void> {
    const { port = 0, controlPort = 0, timers = true } = this.options;
    const serverPort = await vacantPort(port, 'PORT');
    // On a busy machine, closing an idle connection can cross with the client's next request on it.
    const http = createServer({ keepAliveTimeout: 0 }, controls(this));
    this.urls.sandboxUrl = `http://${LOOPBACK}:${await listen(http, controlPort, 'BULC_SANDBOX_PORT')}`;
    this.cleanUps.push(() => http.close().closeAllConnections());
    this.urls.smtpUrl = await this.mailbox.start();
    this.cleanUps.push(() => this.mailbox.stop());
    this.urls.databaseUrl = this.options.environment.DATABASE_URL?.trim() || (await this.startDatabase());

    // The controls may have been told to take the same port.
    await vacantPort(serverPort, 'PORT');
    this.urls.serverUrl = `http://${LOOPBACK}:${serverPort}`;
    if (this.options.sampleData && (await isFresh(this.urls.databaseUrl)))
      await this.addSampleData(serverPort);
    await this.addServer(serverPort);
    if (!timers) return;
    const timer = setInterval(() => void this.toss.runDue(), 5000);
    this.cleanUps.push(() => clearInterval(timer));
  }

  /** The year has a server of its own, so that the one that stays has the usual settings. */
  private async addSampleData(port: number): Promise<void> {
    const { onProgress, signal } = this.options;
    const [start, password] = [startOfYear(new Date()), derive(this.secret, 'sample')];
    // Last of all, or a year that is cut short would leave the folder's clock in the past.
    this.cleanUps.unshift(() => this.isPlaying && this.folder.writeClock(REAL_TIME));
    this.isPlaying = true;
    onProgress?.('Sample data: going back a year…');
    await this.moveClock(start, false);
    await this.addServer(port, WHILE_PLAYING, false);
    signal?.throwIfAborted();
    // Ctrl-C also ends the server and the database, and a step could wait for them for ever.
    const interrupted = signal ? [once(signal, 'abort')] : [];
    await Promise.race([playYear(this.info, { start, password, onProgress }), ...interrupted]);
    signal?.throwIfAborted();

    await this.runJobs();
    await this.servers.pop()?.stop();
    this.folder.writeClock((this.clock.state = REAL_TIME));
    this.folder.markSampleData();
    this.isPlaying = false;
    this.addedSampleData = true;
  }

  private async startDatabase(): Promise<string> {
    this.cleanUps.push(this.folder.claim());
    const database = await EmbeddedDatabase.start(this.folder.path, derive(this.folder.secret, 'postgres'));
    this.cleanUps.push(() => database.stop());
    return database.url;
  }

  private serverEnvironment(port: number): NodeJS.ProcessEnv {
    return {
      ...DEMO_SELLER,
      ...this.options.environment,
      BULC_PUBLIC_URL: this.publicUrl,
      ...tossKeySettings(this.merchants),
      ...socialSettings(this.urls.sandboxUrl),
      PORT: String(port),
      BULC_HOST: LOOPBACK,
      BULC_SECRET: this.secret,
      DATABASE_URL: this.urls.databaseUrl,
      SMTP_URL: this.urls.smtpUrl,
      BULC_BANNER_TEXT: 'Sandbox mail and clock · 메일함과 시계',
      BULC_BANNER_URL: this.urls.sandboxUrl,
      MAIL_FROM: 'BulC sandbox <no-reply@example.com>',
      TOSS_API_URL: `${this.urls.sandboxUrl}/toss-api`,
      TOSS_SCRIPT_URL: `${this.urls.sandboxUrl}/toss-sdk/v2/standard`,
      GUMROAD_WEBHOOK_SECRET: this.hooks.gumroad.secret,
      LATPEED_WEBHOOK_SECRET: this.hooks.latpeed.secret,
      GUMROAD_API_URL: gumroadApiUrl(this.options.environment, this.urls.sandboxUrl),
    };
  }
}
