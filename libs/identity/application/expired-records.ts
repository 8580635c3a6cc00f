import { Injectable } from '@nestjs/common';
import { Clock, Retention } from '#platform';
import { plus } from '#platform/domain';

const SIGN_IN_KEPT_DAYS = 90;

/** Codes, invitations and tokens go an hour after they end: the resend limit looks back that far. */
@Injectable()
export class ExpiredRecords {
  constructor(retention: Retention, clock: Clock) {
    const whenEnded = (tables: string[], now: () => Date): void => {
      const before = (): Date => plus(now(), { hours: -1 });
      for (const table of tables)
        retention.add({ table: `identity.${table}`, where: 'expires_at < $1', before });
    };
    whenEnded(['email_verifications', 'invitations'], () => clock.now());
    whenEnded(['browser_flows', 'authorization_codes', 'device_authorizations', 'refresh_tokens'], () =>
      clock.realNow(),
    );
    retention.add({
      table: 'identity.sign_ins',
      where:
        'last_used_at < $1 AND NOT EXISTS (SELECT FROM identity.refresh_tokens WHERE sign_in_id = old.id)',
      before: () => plus(clock.realNow(), { days: -SIGN_IN_KEPT_DAYS }),
    });
  }
}
