import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { Clock, Database, Sweeps } from '#platform';
import { plus } from '#platform/domain';
import { AuthorizationCodeEntity, DeviceAuthorizationEntity } from '../infrastructure/oauth.entities.js';
import { InvitationEntity } from '../infrastructure/organization.entities.js';
import { BrowserFlowEntity } from '../infrastructure/sign-in.entities.js';
import { VerificationEntity } from '../infrastructure/verification.entity.js';

/** Deletes codes, invitations and unfinished sign-ins an hour after they end: the resend limit looks back that far. */
@Injectable()
export class ExpiredRecords {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'expired-identity-records', everySeconds: 3600, step: () => this.step() });
  }

  private async step(): Promise<boolean> {
    const endedBefore = (now: Date): object => ({ expiresAt: LessThan(plus(now, { hours: -1 })) });
    for (const entity of [VerificationEntity, InvitationEntity]) {
      await this.database.table(entity).delete(endedBefore(this.clock.now()));
    }
    for (const entity of [BrowserFlowEntity, AuthorizationCodeEntity, DeviceAuthorizationEntity]) {
      await this.database.table(entity).delete(endedBefore(this.clock.realNow()));
    }
    return false;
  }
}
