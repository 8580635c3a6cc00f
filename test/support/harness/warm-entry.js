// Runs one server after another, so that each finds its code loaded and optimised. `warm-servers.js` drives it.
import './cheap-passwords.cjs';
import { report, SandboxServer } from '../../../dist/apps/sandbox/server/sandbox-server.js';
import { close } from '../../../dist/apps/server/server.js';

let server;

async function open(environment) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, environment);
  server = await SandboxServer.start(process.env);
}

process.setMaxListeners(0);
process.on('disconnect', () => process.exit(0));
process.on('message', async (message) => {
  if (message.open) (await report(0, open(message.open))) || process.exit(1);
  else if (message.close) await report(message.id, server ? close(server.app) : process.exit(0));
  else await report(message.id, server.perform(message));
});
