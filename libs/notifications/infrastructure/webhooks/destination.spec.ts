import { describe, expect, it } from '@jest/globals';
import { checkedDestination, isPublicAddress } from './destination.js';

const words = (text) => text.trim().split(/\s+/);

const PUBLIC_IPV4 = words(`1.2.3.4 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 126.255.255.255 128.0.0.0
  169.253.255.255 169.255.0.0 172.15.255.255 172.32.0.0 192.167.255.255 192.169.0.0 223.255.255.255`);
const OTHER_IPV4 = words(`0.0.0.0 0.1.2.3 10.0.0.0 10.255.255.255 100.64.0.0 100.127.255.255 127.0.0.1
  127.255.255.255 169.254.0.0 169.254.255.255 172.16.0.0 172.31.255.255 192.0.0.1 192.0.2.1 192.168.0.0
  192.168.255.255 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255`);
const OTHER_IPV6 = words(`:: ::1 0:0:0:0:0:0:0:1 ::7f00:1 ::ffff:7f00:1 ::ffff:0:a00:1 64:ff9b:1::1 100::1
  2001::1 2001:db8::1 2002:7f00:1:: 4000::1 fc00::1 FD00::1 fe80::1 fe80::1%eth0 fec0::1 ff02::1`);
const formsOf = (ipv4) => [ipv4, `::ffff:${ipv4}`, `64:ff9b::${ipv4}`];

describe('an address', () => {
  it('is public if it is global unicast, or carries such an IPv4 address', () => {
    const addresses = [...PUBLIC_IPV4.flatMap(formsOf), '2400:1::1', '2a00:1::1'];

    expect(addresses.filter((address) => !isPublicAddress(address))).toEqual([]);
  });

  it('is not public if it is private, local, reserved or tunnelled, in any form', () => {
    expect([...OTHER_IPV4.flatMap(formsOf), ...OTHER_IPV6].filter(isPublicAddress)).toEqual([]);
  });

  it('is not public if it cannot be read in just one way', () => {
    expect(['', 'host', '1.2.3', '010.0.0.1', '16909060', '1.2.3.4 '].filter(isPublicAddress)).toEqual([]);
  });
});

describe('a destination', () => {
  it.each(
    words(`127.0.0.1:8080 127.1 2130706433 0x7f000001 0x7f.1 0177.0.0.1 127.0.0.1. %31%32%37.0.0.1 １２７。０。０。１ 0
      [::1] [::ffff:127.0.0.1] [0:0:0:0:0:ffff:a00:1] [fe80::1] localhost LOCALHOST. app.localhost
      127.0.0.1\\@example.com 127.0.0.1#@example.com`),
  )('at %s is refused unless private ones are allowed', (host) => {
    expect(() => checkedDestination(`http://${host}/`, false)).toThrow('BULC_WEBHOOK_PRIVATE_DESTINATIONS');
    expect(checkedDestination(`http://${host}/`, true)).toMatch(/^http:\/\//);
  });

  it.each([
    ['example.com/hook', 'full https://'],
    ['ftp://example.com', 'full https://'],
    ['https://example.com/a b', 'without spaces'],
    ['https://example.com:0', 'full https://'],
    ['https://[::1', 'full https://'],
    ['https://user:secret@example.com', 'user name or password'],
  ])('%s is refused whatever the setting', (url, complaint) => {
    expect(() => checkedDestination(url, true)).toThrow(complaint);
  });

  it('is kept as it will be called, which must fit the limit', () => {
    expect(checkedDestination('HTTPS://Example.com:443/훅?a=1#top', false)).toBe(
      'https://example.com/%ED%9B%85?a=1',
    );
    expect(() => checkedDestination(`https://example.com/${'훅'.repeat(300)}`, false)).toThrow(
      'at most 2000',
    );
  });
});
