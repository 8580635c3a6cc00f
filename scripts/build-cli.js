// Builds the desktop commands for one vendor. See docs/desktop.md.
import { resolve } from 'node:path';
import { program } from 'commander';
import { readText } from '../dist/apps/cli/storage/read.js';
import { readPublicKeys } from '../dist/libs/client/index.js';
import { bundleCli } from './bundle-cli.js';

function address(text) {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text)) program.error(`${text} is not a web address.`);
  return text.replace(/\/+$/, '');
}

function keysIn(file) {
  const text = readText(file);
  if (text === null) program.error(`There is no file at ${resolve(file)}.`);
  try {
    return readPublicKeys(text).map(({ kid, key }) => ({ ...key.export({ format: 'jwk' }), kid }));
  } catch (error) {
    return program.error(`${file}: ${error.message}`);
  }
}

const { server, issuer, keys, out } = program
  .name('npm run build:cli --')
  .requiredOption('--server <url>', 'where the commands reach the server', address)
  .requiredOption(
    '--keys <files...>',
    'the public keys to trust: JWK sets or PEM, from bulc-server keys export',
  )
  .option('--issuer <url>', "the server's BULC_PUBLIC_URL, if it differs from --server", address)
  .option('--out <folder>', 'where to write', 'build/cli')
  .parse()
  .opts();

const embedded = { url: server, issuer: issuer ?? server, keys: { keys: keys.flatMap(keysIn) } };
console.log((await bundleCli(resolve(out), embedded)).join('\n'));
