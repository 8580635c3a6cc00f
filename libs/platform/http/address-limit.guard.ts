import { isIP } from 'node:net';
import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
  UseGuards,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import ipaddr from 'ipaddr.js';
import { type RateLimit, RateLimits } from '../rate-limits.js';

const ADDRESS_LIMIT = 'bulc:address-limit';

/** One IPv6 subscriber holds a whole /64, so that counts as one address. */
function networkOf({ ip = '' }: Request): string {
  if (!isIP(ip)) return 'unknown';
  const address = ipaddr.process(ip.replace(/%.*/, ''));
  return address.toByteArray().slice(0, 8).join('.');
}

/** The caller's network address, in the form that rate limits count by. */
export const ClientAddress = createParamDecorator((_data: unknown, context: ExecutionContext): string =>
  networkOf(context.switchToHttp().getRequest<Request>()),
);

@Injectable()
class AddressLimitGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly rateLimits: RateLimits,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const limit = this.reflector.get<RateLimit>(ADDRESS_LIMIT, context.getHandler());
    await this.rateLimits.consume(limit, networkOf(context.switchToHttp().getRequest<Request>()));
    return true;
  }
}

export function LimitedPerAddress(limit: RateLimit): MethodDecorator {
  return applyDecorators(SetMetadata(ADDRESS_LIMIT, limit), UseGuards(AddressLimitGuard));
}
