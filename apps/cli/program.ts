import { parseArgs } from 'node:util';
import { BulcError, type FailureKind } from '#client';

const EXIT_CODES: Record<FailureKind, number> = {
  auth: 10,
  refused: 20,
  network: 30,
  server: 40,
  client: 50,
};

const OPTIONS = {
  product: { type: 'string' },
  license: { type: 'string' },
  deactivate: { type: 'string', multiple: true },
  out: { type: 'string' },
  name: { type: 'string' },
  interval: { type: 'string' },
  timeout: { type: 'string' },
  'allow-offline': { type: 'boolean' },
  'keep-session': { type: 'boolean' },
  device: { type: 'boolean' },
  'no-browser': { type: 'boolean' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export interface Command {
  usage: string;
  flags: (keyof Flags)[];
  /** The least and the most arguments that are not flags; none by default. */
  operands?: [number, number];
  /** Answers what to print, or an exit code if stdout belongs to another program. */
  run: (flags: Flags, operands: string[]) => Promise<object | number>;
}

export function usageError(message: string): BulcError {
  return new BulcError('client', 'USAGE', message);
}

export function secondsFlag(name: string, value: string | undefined, max: number): number | undefined {
  if (value === undefined) return undefined;
  if (Number(value) >= 0.1 && Number(value) <= max) return Number(value) * 1000;
  throw usageError(`--${name} must be a number of seconds from 0.1 to ${max}.`);
}

/** For people. It never holds a token. */
export function note(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Prints one JSON object on stdout and sets the exit code, whatever happens. `failureFields` go into every failure. */
export async function runProgram(
  program: string,
  commands: Record<string, Command>,
  failureFields: object = {},
): Promise<void> {
  let output: object | number;
  try {
    output = await dispatch(program, commands);
  } catch (thrown) {
    const error =
      thrown instanceof BulcError
        ? thrown
        : new BulcError('client', 'CLIENT_ERROR', (thrown as Error).message);
    note(`${program}: ${error.message}${error.kind === 'auth' ? ' Run: bulc-auth login' : ''}`);
    output = {
      ok: false,
      ...failureFields,
      errorCode: error.code,
      errorMessage: error.message,
      ...error.details,
    };
    process.exitCode = EXIT_CODES[error.kind];
  }
  if (typeof output === 'number') process.exitCode = output;
  else process.stdout.write(`${JSON.stringify(output)}\n`);
}

async function dispatch(program: string, commands: Record<string, Command>): Promise<object | number> {
  const [name = '', ...args] = process.argv.slice(2);
  const usage = Object.entries(commands).map(([each, command]) =>
    `${program} ${each} ${command.usage}`.trim(),
  );
  const ownArgs = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (['help', '--help', '-h'].includes(name) || ownArgs.includes('--help')) {
    note(usage.join('\n'));
    return { ok: true, usage };
  }
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) throw usageError(`Expected one of these commands: ${Object.keys(commands).join(', ')}.`);

  const misused = (problem: string): BulcError =>
    usageError(`${problem} Usage: ${program} ${name} ${command.usage}`.trim());
  let parsed;
  try {
    const options = Object.fromEntries(command.flags.map((flag) => [flag, OPTIONS[flag]])) as typeof OPTIONS;
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw misused(`${(error as Error).message.split(/\.(?: |\n|$)/)[0] ?? ''}.`);
  }
  const [least, most] = command.operands ?? [0, 0];
  if (parsed.positionals.length < least) throw misused('An argument is missing.');
  if (parsed.positionals.length > most) throw misused('There are too many arguments.');
  return command.run(parsed.values, parsed.positionals);
}
