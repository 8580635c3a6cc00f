import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** Below the ports that Linux, macOS and Windows hand out by themselves, and above those that fetch refuses. */
const QUIET_PORTS = [11_000, 32_768] as const;
const PORTS_TRIED = 100;

/** 0 stands for any free port. */
export function sandboxPorts(environment: NodeJS.ProcessEnv): { port: number; controlPort: number } {
  const read = (name: string, fallback: number): number => {
    const value = environment[name]?.trim() || String(fallback);
    if (/^\d+$/.test(value) && Number(value) <= 65_535) return Number(value);
    throw new Error(`${name} is malformed: it must be a whole number from 0 to 65535`);
  };
  const port = read('PORT', 3000);
  return { port, controlPort: read('BULC_SANDBOX_PORT', port === 0 ? 0 : port + 1) };
}

/** Listens on loopback and answers the port. `setting` names what to change if it is taken. */
export async function listen(server: Server, port = 0, setting = ''): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const problem = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
    throw new Error(`Port ${port} ${problem}. Stop what holds it, or set ${setting} to another port.`, {
      cause,
    });
  }
  return (server.address() as AddressInfo).port;
}

/**
 * A port for another process to listen on. Seconds pass until it does, and again at each restart,
 * so a free choice must be one that neither the system nor another sandbox gives away meanwhile.
 */
export async function vacantPort(port = 0, setting = ''): Promise<number> {
  if (port !== 0) return probe(port, setting);
  for (let tried = 1; ; tried++) {
    try {
      return await reserve(await probe(randomInt(...QUIET_PORTS), setting));
    } catch (cause) {
      if (tried === PORTS_TRIED) throw new Error(`No port on ${LOOPBACK} can be opened.`, { cause });
    }
  }
}

async function probe(port: number, setting: string): Promise<number> {
  const server = createServer();
  await listen(server, port, setting);
  await once(server.close(), 'close');
  return port;
}

/** The UDP port of the same number is a lock that leaves the TCP port free, and ends with this process. */
async function reserve(port: number): Promise<number> {
  const lock = createSocket('udp4').unref();
  try {
    await once(lock.bind(port, LOOPBACK), 'listening');
  } catch (error) {
    lock.close();
    throw error;
  }
  return port;
}
