import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Device } from '../domain/activation.js';
import { type AddOn, entitlementsOf } from '../domain/allowance.js';
import type { Terms, Values } from '../domain/policy.js';
import type { UsableStatus } from '../domain/status.js';
import type { LicenseSelector } from './license.repository.js';
import { statusSql } from './status-sql.js';

/** All that a good verdict is made from. */
export interface Standing {
  licenseId: string;
  status: UsableStatus;
  validUntil: Date | null;
  graceUntil: Date | null;
  productCode: string;
  entitlements: string[];
  values: Values;
  offlineToken: string | null;
  offlineTokenExpiresAt: Date | null;
}

/**
 * The inner query is `licenseInUse`. Anything unusual matches no row and is left to the aggregate.
 * Optional filters are written with IS NOT FALSE: with "IS NULL OR", PostgreSQL plans every call anew.
 */
const TOUCH = `
  UPDATE licensing.activations AS a
  SET last_seen_at = $1,
      last_ip = coalesce($7, a.last_ip),
      device_display_name = coalesce($8, a.device_display_name),
      client_version = coalesce($9, a.client_version),
      client_os = coalesce($10, a.client_os)
  FROM (
    SELECT d.id AS activation_id, l.valid_until, l.grace_until, l.policy_snapshot, l.add_ons,
           ${statusSql('l', '$1')} AS status
    FROM licensing.activations AS d
    JOIN licensing.licenses AS l ON l.id = d.license_id
    WHERE d.user_id = $2 AND d.device_fingerprint = $3
      AND (l.id = $4) IS NOT FALSE
      AND (l.product_id = $5) IS NOT FALSE
      AND (upper(l.policy_snapshot ->> 'productCode') = upper($6)) IS NOT FALSE
    ORDER BY d.last_seen_at DESC, l.created_at DESC, l.id
    LIMIT 1
  ) AS used
  WHERE a.id = used.activation_id
    AND a.session_open
    AND used.status IN ('ACTIVE', 'EXPIRED_GRACE')
    AND (a.offline_token_due_at IS NULL OR a.offline_token_due_at > $1)
  RETURNING a.license_id AS "licenseId", used.status,
            used.valid_until AS "validUntil", used.grace_until AS "graceUntil",
            used.policy_snapshot ->> 'productCode' AS "productCode",
            used.policy_snapshot -> 'entitlements' AS entitlements, used.policy_snapshot -> 'values' AS "values",
            used.policy_snapshot -> 'guestEntitlements' AS "guestEntitlements",
            used.add_ons AS "addOns", a.is_guest AS "isGuest",
            a.offline_token AS "offlineToken", a.offline_token_expires_at AS "offlineTokenExpiresAt"`;

type Touched = Standing & Pick<Terms, 'guestEntitlements'> & { addOns: AddOn[]; isGuest: boolean };

@Injectable()
export class OpenSessions {
  constructor(private readonly database: Database) {}

  /** The ordinary heartbeat, in one prepared statement. It changes no count, so it needs no licence lock. */
  async touch(call: LicenseSelector & Device, now: Date): Promise<Standing | undefined> {
    const values = [
      ...[now, call.userId, call.deviceFingerprint],
      ...[call.licenseId, call.productId, call.productCode],
      ...[call.ip, call.deviceDisplayName, call.clientVersion, call.clientOs],
    ];
    const [session] = await this.database.query<Touched>(TOUCH, values, 'touch-session');
    if (session)
      session.entitlements = entitlementsOf(
        { policySnapshot: session, addOns: session.addOns },
        session.isGuest,
      );
    return session;
  }
}
