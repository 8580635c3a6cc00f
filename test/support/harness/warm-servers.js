import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { PassThrough } from 'node:stream';

const CLOSED = -1;
/** A closed server leaves some memory behind. */
const SERVERS_PER_PROCESS = 20;

/** The one that has run the most servers comes last. */
const idle = [];

function keepAlive(child, isNeeded) {
  for (const handle of [child, child.channel, child.stdout]) handle[isNeeded ? 'ref' : 'unref']();
}

/** Looks like a server's own process to the sandbox. Stopping it closes the server and keeps the process. */
class WarmServer extends EventEmitter {
  exitCode = null;
  signalCode = null;
  stdout = new PassThrough();

  constructor(environment) {
    super();
    this.child =
      idle.pop() ??
      fork(resolve('build/test/warm-entry.cjs'), {
        execArgv: [],
        stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
      });
    const { child } = this;
    this.pid = child.pid;
    child.servers = (child.servers ?? 0) + 1;
    keepAlive(child, true);
    child.stdout.on('data', (chunk) => this.stdout.write(chunk));
    child.on('message', (reply) => (reply.id === CLOSED ? this.release(reply) : this.emit('message', reply)));
    child.on('exit', () => this.end());
    child.send({ open: environment });
  }

  send(message, callback) {
    this.child.send(message, callback);
  }

  kill() {
    this.child.send({ id: CLOSED, close: true }, (error) => error && this.child.kill('SIGKILL'));
  }

  release({ error }) {
    const { child } = this;
    child.removeAllListeners('message').removeAllListeners('exit');
    child.stdout.removeAllListeners('data');
    keepAlive(child, false);
    if (error || child.servers === SERVERS_PER_PROCESS) child.disconnect();
    else idle.push(child) && idle.sort((a, b) => a.servers - b.servers);
    this.end();
  }

  end() {
    this.exitCode = 0;
    this.stdout.end();
    this.emit('exit');
  }
}

export const warmServer = (environment) => new WarmServer(environment);

export function endIdleServers() {
  for (const child of idle.splice(0)) child.disconnect();
}
