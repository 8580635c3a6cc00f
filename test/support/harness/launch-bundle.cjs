// Runs the bundle of the same name from V8's code cache. The first runs that end well add what they compiled.
const { readFileSync, renameSync, statSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const bundle = __filename.replace(/cjs$/, 'bundle');
const cache = `${bundle}.cache`;
const RUNS_THAT_ADD = 6;

const runs = statSync(`${cache}.runs`, { throwIfNoEntry: false })?.size ?? 0;
const source = readFileSync(bundle, 'utf8').replace(/^#!.*/, '');
const script = new Script(`(function (require, module, exports) {${source}\n})`, {
  filename: bundle,
  cachedData: runs > 0 ? readFileSync(cache) : undefined,
});

process.on('exit', (code) => {
  if (code !== 0 || runs >= RUNS_THAT_ADD) return;
  writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
  renameSync(`${cache}.${process.pid}`, cache);
  writeFileSync(`${cache}.runs`, '.', { flag: 'a' });
});

script.runInThisContext()(require, module, exports);
