import { Injectable } from '@nestjs/common';
import { AccountDeleted, MemberLeft, OrganizationClosed } from '#identity';
import { Database, DomainEvents } from '#platform';
import { LicenseRepository } from '../infrastructure/license.repository.js';

const ERASE_DEVICES = `
  WITH erased AS (
    UPDATE licensing.activations
    SET device_fingerprint = id::text, device_display_name = NULL, client_os = NULL, last_ip = NULL, offline_token = NULL
    WHERE user_id = $1
    RETURNING id, license_id
  )
  UPDATE licensing.revoked_offline_tokens AS t SET device_fingerprint = erased.id::text
  FROM erased WHERE t.license_id = erased.license_id AND t.activation_id = erased.id`;

/** What happens to licences when people go. */
@Injectable()
export class Departures {
  constructor(
    private readonly licenses: LicenseRepository,
    database: Database,
    events: DomainEvents,
  ) {
    // A heartbeat does not look at memberships, so this is what ends a former member's use.
    events.on(MemberLeft, async ({ organization, userId, change }) => {
      for (const license of await licenses.lockOwned([organization.id], {})) {
        license.withdrawSeat(userId, 'MEMBER_LEFT', change.at);
        await licenses.save(license);
      }
    });
    events.on(OrganizationClosed, ({ organization, change }) =>
      this.revokeAll(organization.id, 'Organization closed', change.at),
    );
    events.on(AccountDeleted, async ({ user, change }) => {
      await this.revokeAll(user.id, 'Account deleted', change.at);
      await database.query(ERASE_DEVICES, [user.id]);
    });
  }

  private async revokeAll(ownerId: string, reason: string, now: Date): Promise<void> {
    for (const license of await this.licenses.lockOwned([ownerId], {})) {
      if (license.state.status === 'REVOKED') continue;
      license.revoke(reason, now);
      await this.licenses.save(license);
    }
  }
}
