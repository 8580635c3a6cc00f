import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { InvalidInput } from '#platform/domain';

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
/** IPv4-mapped addresses and NAT64's well-known prefix: both reach the IPv4 address in their last 32 bits. */
const CARRY_IPV4 = ['::ffff:0:0/96', '64:ff9b::/96'].map((range) => ipaddr.IPv6.parseCIDR(range));

const MAX_URL_LENGTH = 2000;

export const PRIVATE_DESTINATION =
  'a private, loopback, link-local or reserved address, which needs BULC_WEBHOOK_PRIVATE_DESTINATIONS=allow';

/** Only ordinary global unicast passes. Whatever is reserved, tunnelled or unreadable does not. */
export function isPublicAddress(text: string): boolean {
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  if (CARRY_IPV4.some((range) => address.match(range)))
    return isPublicAddress(address.toByteArray().slice(12).join('.'));
  return address.match(GLOBAL_IPV6) && address.range() === 'unicast';
}

/** The URL parser has already turned spellings such as `0x7f.1` and `2130706433` into the usual one. */
export function hasPrivateLiteral({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[(.*)\]$/, '$1');
  return isIP(host) !== 0 && !isPublicAddress(host);
}

/** Answers the URL as it will be called. A name is not looked up here, since its address can change. */
export function checkedDestination(text: string, allowsPrivate: boolean): string {
  const url = /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.port === '0')
    throw InvalidInput.of('url', 'must be a full https:// or http:// URL without spaces');
  if (url.username !== '' || url.password !== '')
    throw InvalidInput.of('url', 'must not hold a user name or password');
  if (!allowsPrivate && (hasPrivateLiteral(url) || /(^|\.)localhost\.*$/.test(url.hostname)))
    throw InvalidInput.of('url', `points to ${PRIVATE_DESTINATION}`);
  url.hash = '';
  if (url.href.length > MAX_URL_LENGTH)
    throw InvalidInput.of('url', `must have at most ${MAX_URL_LENGTH} characters once it is encoded`);
  return url.href;
}
