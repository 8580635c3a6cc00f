import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

const MAIN = resolve('dist/apps/server/main.js');
const BUNDLED_MAIN = resolve('build/test/main.cjs');

/** Runs a program with nothing in its environment but PATH and what is given. */
export function launch(program, args, environment = {}, options = {}) {
  const child = spawn(program, args, { env: { PATH: process.env.PATH, ...environment }, ...options });
  const run = { child, stdout: '', stderr: '', code: undefined };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  run.finished = once(child, 'close').then(([code]) => Object.assign(run, { code }));
  return run;
}

/** From the bundle, which starts much sooner. The package test runs the commands as they are shipped. */
export function bulcServer(args, environment = {}, options = {}) {
  const main = args[0] === 'sandbox' ? MAIN : BUNDLED_MAIN;
  return launch(process.execPath, [main, ...args], environment, options);
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
