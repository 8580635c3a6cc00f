import { VERSION } from './config.js';
import { verify } from './licenses/verify.js';
import { type Command, runProgram } from './program.js';
import { deviceFingerprint } from './storage/device-id.js';

// An application runs `verify` at every start, so all that it does not need is loaded on demand.
const online = (): Promise<typeof import('./licenses/online.js')> => import('./licenses/online.js');
const airGapped = (): Promise<typeof import('./licenses/air-gapped.js')> =>
  import('./licenses/air-gapped.js');

const SELECT = '--product <code> [--license <id>] [--out <session.json>]';
const DEVICE: Command['flags'] = ['product', 'license', 'out', 'name'];

const commands: Record<string, Command> = {
  version: { usage: '', flags: [], run: () => Promise.resolve({ ok: true, version: VERSION }) },
  'device-id': {
    usage: '',
    flags: [],
    run: async () => ({ ok: true, deviceFingerprint: await deviceFingerprint() }),
  },
  list: {
    usage: '[--product <code>]',
    flags: ['product'],
    run: async (flags) => (await online()).list(flags),
  },
  validate: {
    usage: `${SELECT} [--name <device name>]`,
    flags: DEVICE,
    run: async (flags) => (await online()).validate(flags),
  },
  'validate-force': {
    usage:
      '--license <id> --deactivate <activation id>[,…] [--product <code>] [--out <session.json>] [--name <device name>]',
    flags: [...DEVICE, 'deactivate'],
    run: async (flags) => (await online()).validateForce(flags),
  },
  heartbeat: { usage: SELECT, flags: DEVICE, run: async (flags) => (await online()).heartbeat(flags) },
  release: { usage: SELECT, flags: DEVICE, run: async (flags) => (await online()).release(flags) },
  verify: {
    usage: '--product <code> [--out <session.json>] [--allow-offline]',
    flags: ['product', 'out', 'allow-offline'],
    run: verify,
  },
  run: {
    usage: `${SELECT} [--name <device name>] [--allow-offline] [--keep-session] [--interval <seconds>] -- <program> [<argument>…]`,
    flags: [...DEVICE, 'allow-offline', 'keep-session', 'interval'],
    operands: [1, Infinity],
    run: async (flags, operands) => (await import('./licenses/run.js')).run(flags, operands),
  },
  'offline-request': {
    usage: '--product <code> [--license <id>] [--name <device name>] [--out <request file>]',
    flags: DEVICE,
    run: async (flags) => (await airGapped()).writeRequest(flags),
  },
  'offline-grant': {
    usage: '<request file> [--license <id>] [--out <grant file>]',
    flags: ['license', 'out'],
    operands: [1, 1],
    run: async (flags, [file = '']) => (await airGapped()).fetchGrant(flags, file),
  },
  'offline-import': {
    usage: '<grant file> [--product <code>] [--out <session.json>]',
    flags: ['product', 'out'],
    operands: [1, 1],
    run: async (flags, [file = '']) => (await airGapped()).importGrant(flags, file),
  },
};

void runProgram('bulc-lic', commands, { valid: false });
