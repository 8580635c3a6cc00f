import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { TestEnvironment } from 'jest-environment-node';
import pg from 'pg';
import { Sandbox } from '../../dist/apps/sandbox/sandbox.js';
import { exchange } from './exchange.js';

/**
 * Jest loads every import anew for each test file, and runs it more slowly than Node does. What is
 * large and keeps no state between files is loaded here instead, once for each worker.
 */
export default class ApiEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.preloaded = { Ajv, addFormats, exchange, pg, Sandbox };
  }
}
