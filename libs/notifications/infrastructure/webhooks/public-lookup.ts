import type { LookupAddress } from 'node:dns';
import { Resolver } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { isPublicAddress, PRIVATE_DESTINATION } from './destination.js';

/** Not `dns.lookup`: that runs on a few shared threads, where one dead name would hold up every other. */
const resolver = new Resolver({ timeout: 2000, tries: 2 });

export class DestinationRefused extends Error {
  constructor() {
    super(`Refused: the host is ${PRIVATE_DESTINATION}.`);
  }
}

/** The socket connects to the very addresses that are checked here, so a name cannot change in between. */
export const publicLookup: LookupFunction = (hostname, { all }, answer) => {
  publicAddressesOf(hostname).then(
    (found) => (all ? answer(null, found) : answer(null, found[0].address, found[0].family)),
    (error: unknown) => answer(error as Error, []),
  );
};

async function publicAddressesOf(hostname: string): Promise<[LookupAddress, ...LookupAddress[]]> {
  const answers = await Promise.allSettled([resolver.resolve4(hostname), resolver.resolve6(hostname)]);
  const addresses = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  if (!addresses.every(isPublicAddress)) throw new DestinationRefused();
  const [first, ...others] = addresses.map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
  if (!first) throw new Error('DNS gave no address for the host.');
  return [first, ...others];
}
