import { readFileSync } from 'node:fs';
import { TestEnvironment } from 'jest-environment-node';
import pg from 'pg';
import { Sandbox } from '../../../dist/apps/sandbox/sandbox.js';
import { Contract } from './contract.js';
import { exchange } from './exchange.js';
import { warmServer } from './warm-servers.js';

let contract;

/**
 * Jest loads every import anew for each test file, and runs it more slowly than Node does. What is
 * large and keeps no state between files is loaded here instead, once for each worker.
 */
export default class ApiEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    if (process.env.TEST_OPENAPI)
      contract ??= new Contract(JSON.parse(readFileSync(process.env.TEST_OPENAPI, 'utf8')));
    this.global.preloaded = { contract, exchange, pg, Sandbox, warmServer };
  }
}
