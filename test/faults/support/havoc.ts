import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EmbeddedDatabase } from '../../../dist/apps/sandbox/postgres/embedded-database.js';
import { isAlive } from '../../support/command.js';
import { fault } from '../../support/shop.js';
import { until } from '../../support/until.js';

const TOSS_FAULTS = [
  ...['confirm', 'charge', 'cancel'].flatMap((operation) =>
    ['decline', 'error', 'drop-response', 'delay'].map((kind) => [operation, kind]),
  ),
  ...['error', 'drop-response', 'delay'].map((kind) => ['lookup', kind]),
];

/** A PostgreSQL with durable commits that can be crashed, and comes back on the same port. */
export class MortalDatabase {
  crashes = 0;

  constructor(readonly folder) {}

  async start() {
    const port = this.running && Number(new URL(this.running.url).port);
    this.running = await EmbeddedDatabase.start(this.folder, 'test-password', { port });
  }

  /** SIGQUIT ends it without a checkpoint, so it has to recover from its log. */
  async crash(downMs) {
    const pid = parseInt(readFileSync(join(this.folder, 'postgres/postmaster.pid'), 'utf8'));
    process.kill(pid, 'SIGQUIT');
    await until(() => !isAlive(pid));
    this.crashes++;
    await sleep(downMs);
    await this.start();
  }
}

/** Kills the world's servers, and notes any that ends by itself. */
export class Killer {
  readonly killed = new Set();
  readonly diedByThemselves = [];

  fork = (environment) => {
    const server = globalThis.preloaded.warmServer(environment);
    // One that finds the database away when it starts is meant to exit.
    server.once('message', ({ error }) => {
      if (!error)
        server.on('exit', () => this.killed.has(server.pid) || this.diedByThemselves.push(server.pid));
    });
    return server;
  };

  async kill(server) {
    await until(() => server.isReady && !this.killed.has(server.pid));
    this.killed.add(server.pid);
    process.kill(server.pid, 'SIGKILL');
  }
}

/** Some of the delays outlast the server's timeout. Half the time, webhooks are lost. */
export async function upsetToss(world, random) {
  for (let count = 0; count < 4; count++) {
    const [operation, kind] = TOSS_FAULTS[random(TOSS_FAULTS.length)];
    await fault(world, operation, kind, { times: 1 + random(2), delayMs: random(3000) });
  }
  await world.control('/toss/webhooks', { enabled: random(2) === 0 });
}
