import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import { seededDatabase } from './database.js';

const MODULE_TABLE = /FROM "?(identity|licensing|billing)\b/g;

/** Stands between the server and its database, as the network does. */
class DatabaseRelay {
  environment = {};
  /** How often a table of the modules was read. */
  reads = 0;
  private isSilent = false;
  private readonly sockets = new Set();
  private readonly server = createServer({ noDelay: true }, (client) => this.join(client));

  async start() {
    this.directUrl = await seededDatabase();
    await this.open();
    const url = new URL(this.directUrl);
    url.host = `127.0.0.1:${this.port}`;
    this.environment.DATABASE_URL = url.href;
  }

  /** Breaks every connection and refuses new ones, as a database that has stopped does. */
  refuse() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  /** Keeps every connection open and passes nothing on, as when the database's host has vanished. */
  fallSilent() {
    this.isSilent = true;
  }

  /** The same for the connections that are open now, while new ones work, as after a failover. */
  loseConnections() {
    for (const socket of this.sockets) socket.removeAllListeners('data');
  }

  async open() {
    this.isSilent = false;
    if (!this.server.listening) await once(this.server.listen(this.port ?? 0, '127.0.0.1'), 'listening');
    this.port = this.server.address().port;
  }

  private join(client) {
    const { hostname, port } = new URL(this.directUrl);
    const database = connect({ host: hostname, port: Number(port), noDelay: true });
    client.on('data', (chunk) => (this.reads += chunk.toString().match(MODULE_TABLE)?.length ?? 0));
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      this.sockets.add(from);
      from.on('data', (chunk) => this.isSilent || to.write(chunk));
      from.on('error', () => undefined).on('close', () => this.sockets.delete(from) && to.destroy());
    }
  }
}

/** Call it before `useWorld`, and give that its `environment`. */
export function useDatabaseRelay() {
  const relay = new DatabaseRelay();
  beforeAll(() => relay.start());
  afterAll(() => void relay.server.close());
  return relay;
}
