import { hostname, release, type } from 'node:os';
import type { DeviceRequest } from '#client';
import { VERSION } from '../config.js';
import { type Flags, usageError } from '../program.js';
import { deviceFingerprint } from '../storage/device-id.js';
import { checkedProduct } from './session-path.js';

export function checkedId(flag: string, typed: string): string {
  const id = typed.trim().toLowerCase();
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id)) return id;
  throw usageError(`--${flag} must be a UUID.`);
}

export async function deviceRequest({ product, license, name }: Flags): Promise<DeviceRequest> {
  return {
    productCode: product === undefined && license !== undefined ? undefined : checkedProduct(product),
    licenseId: license === undefined ? undefined : checkedId('license', license),
    deviceFingerprint: await deviceFingerprint(),
    deviceDisplayName: name ?? hostname().slice(0, 100),
    clientVersion: `bulc-lic ${VERSION}`,
    clientOs: `${type()} ${release()}`.slice(0, 100),
  };
}
