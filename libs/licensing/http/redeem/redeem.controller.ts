import { Body, Controller, Post } from '@nestjs/common';
import { Answers, CallerId, IdempotencyKey, Idempotent, LimitedPerAddress } from '#platform';
import { LicenseQueries } from '../../application/license-queries.js';
import { Redeem } from '../../application/redeem/redeem.js';
import { licenseView } from '../license.views.js';
import { RedeemedView, RedeemRequest } from './redeem.dto.js';

@Controller('api/v1/redeem')
export class RedeemController {
  constructor(
    private readonly redeem: Redeem,
    private readonly queries: LicenseQueries,
  ) {}

  @Post()
  @Idempotent()
  // A whole class or trade fair may be behind one address.
  @LimitedPerAddress({ name: 'redeem-address', attempts: 300, perSeconds: 600 })
  @Answers(201, RedeemedView, 'Claim a licence with a code')
  async claim(
    @CallerId() userId: string,
    @Body() { code }: RedeemRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<RedeemedView> {
    const licenseId = await this.redeem.execute(userId, code, key);
    return { ...licenseView(await this.queries.get(licenseId, userId)), licenseId };
  }
}
