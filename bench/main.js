// npm run bench -- [part…] [--rounds N] [--size N]. docs/performance.md describes the parts.
import { parseArgs } from 'node:util';
import { describeMachine } from './support/rounds.js';

const USUAL = ['throughput', 'scale', 'expiry'];
const PARTS = [...USUAL, 'renewals', 'usage', 'import', 'startup'];

const number = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: number, size: number },
});
const options = Object.fromEntries(
  Object.entries(values).map(([name, text]) => {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} must be a positive whole number`);
    return [name, Number(text)];
  }),
);
if (!positionals.every((part) => PARTS.includes(part))) throw new Error(`The parts are ${PARTS.join(', ')}`);

describeMachine();
for (const part of positionals.length > 0 ? positionals : USUAL) {
  console.log(`\n${part}`);
  await (await import(`./${part}.js`)).run(options);
}
