import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

export const MAIN = resolve('dist/apps/server/main.js');
const BUNDLED_MAIN = resolve('build/test/main.cjs');

/** Commands that tests run many times. A file's first run of each loads the modules as they are shipped. */
const REPEATED = ['audit', 'keys', 'start', 'migrate', 'create-admin', 'import', 'doctor', 'rotate-secret'];
const loadedAsShipped = new Set();

/** Runs a program with nothing in its environment but PATH and what is given. */
export function launch(program, args, environment = {}, options = {}) {
  const child = spawn(program, args, { env: { PATH: process.env.PATH, ...environment }, ...options });
  const run = { child, stdout: '', stderr: '', code: undefined };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  run.finished = once(child, 'close').then(([code]) => Object.assign(run, { code }));
  return run;
}

export function bulcServer(args, environment = {}, options = {}) {
  const main = loadedAsShipped.has(args[0]) ? BUNDLED_MAIN : MAIN;
  if (REPEATED.includes(args[0])) loadedAsShipped.add(args[0]);
  return launch(process.execPath, [main, ...args], environment, options);
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
