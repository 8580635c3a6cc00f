import { Socket } from 'node:net';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { Log } from '../log.js';
import { poolOf } from './database.js';

const TICK_MS = 500;
/** Counted in ticks, so that a pause of this process is not taken for the database's. */
const QUIET_TICKS = 3;
const PROBE_TICKS = 6;

/**
 * A database that has vanished without closing its connections would keep requests waiting for minutes.
 * When no connection has finished for a while, this tries a new one. If that gets no answer either, it
 * breaks them all, and fails new ones at once until the database answers again.
 */
@Injectable()
export class SilenceWatch implements OnApplicationShutdown {
  private readonly pool: pg.Pool;
  private readonly sockets = new Set<Socket>();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private quietTicks = 0;
  private probe: { socket: Socket; ticks: number } | undefined;
  private isSilent = false;

  constructor(
    dataSource: DataSource,
    private readonly log: Log,
  ) {
    this.pool = poolOf(dataSource);
    this.pool.options.stream = (): Socket => this.newSocket();
    this.pool.on('release', () => (this.quietTicks = 0));
    this.pool.on('acquire', (client) => {
      // The first connection is older than this watch.
      const socket = (client as pg.PoolClient & pg.Client).connection.stream as Socket;
      if (!this.sockets.has(socket)) this.watch(socket);
      // Without a listener, a connection that breaks between two statements would end the process.
      if (!client.listeners('error').includes(ignore)) client.on('error', ignore);
    });
  }

  onApplicationShutdown(): void {
    clearInterval(this.timer);
    this.probe?.socket.destroy();
  }

  private newSocket(): Socket {
    const socket = this.watch(new Socket());
    if (this.isSilent) setImmediate(() => socket.destroy(noAnswer()));
    return socket;
  }

  private watch(socket: Socket): Socket {
    this.sockets.add(socket);
    return socket.once('close', () => this.sockets.delete(socket));
  }

  private tick(): void {
    this.quietTicks = this.pool.totalCount > this.pool.idleCount ? this.quietTicks + 1 : 0;
    if (this.probe && ++this.probe.ticks >= PROBE_TICKS) this.giveUp();
    if (!this.probe && (this.isSilent || this.quietTicks > QUIET_TICKS)) this.startProbe();
  }

  /** A refusal is an answer too: requests then fail at once by themselves. */
  private startProbe(): void {
    const probe = (this.probe = { socket: new Socket(), ticks: 0 });
    const { connectionString } = this.pool.options;
    const client = new pg.Client({ connectionString, stream: (): Socket => probe.socket }).on(
      'error',
      ignore,
    );
    const answered = (): void => {
      if (this.probe !== probe) return;
      if (this.isSilent) this.log.info('the database answers again');
      [this.probe, this.isSilent, this.quietTicks] = [undefined, false, 0];
      client.end().catch(ignore);
    };
    client.connect().then(answered, answered);
  }

  private giveUp(): void {
    if (!this.isSilent) this.log.error('the database does not answer', noAnswer());
    this.probe?.socket.destroy();
    [this.probe, this.isSilent] = [undefined, true];
    for (const socket of this.sockets) socket.destroy(noAnswer());
  }
}

function ignore(): void {
  // Whoever was waiting gets the error.
}

function noAnswer(): Error {
  return Object.assign(new Error('The database does not answer'), { code: 'ETIMEDOUT' });
}
