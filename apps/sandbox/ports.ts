import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';

export const LOOPBACK = '127.0.0.1';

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

/** A port for another process to listen on. */
export async function vacantPort(port = 0, setting = ''): Promise<number> {
  const probe = createServer();
  const found = await listen(probe, port, setting);
  await once(probe.close(), 'close');
  return found;
}
