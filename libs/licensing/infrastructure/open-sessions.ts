import { Injectable } from '@nestjs/common';
import { Batcher, Clock, Database } from '#platform';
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

type Call = LicenseSelector & Device & { ownerIds?: string[] };

type Touched = Standing &
  Pick<Terms, 'guestEntitlements'> & { place: number; addOns: AddOn[]; isGuest: boolean };

const USABLE = `('ACTIVE', 'EXPIRED_GRACE')`;

/** The first two of the things that `chooseLicense` goes by. Lower is better. */
const rank = (license: string): string =>
  `(${license}.is_free::int + ${license}.is_fallback::int, ${statusSql(license, '$1')} <> 'ACTIVE')`;

/** No licence that `chooseLicense` might prefer, were there room on it. */
const UNRIVALLED = `
  used.owner_id = ANY(call."ownerIds") AND NOT EXISTS (
    SELECT FROM licensing.licenses AS rival
    WHERE rival.owner_id = ANY(call."ownerIds") AND rival.product_id = used.product_id AND rival.id <> used.id
      AND call."licenseId" IS NULL AND ${statusSql('rival', '$1')} IN ${USABLE}
      AND (${rank('rival')} < ${rank('used')} OR ${rank('rival')} = ${rank('used')} AND EXISTS (
        SELECT FROM licensing.activations
        WHERE license_id = rival.id AND device_fingerprint = call."deviceFingerprint" AND status = 'ACTIVE'
        OFFSET 0
      ))
    OFFSET 0
  )`;

/**
 * `used` is `licenseInUse`. Anything unusual matches no row and is left to the aggregate, and so is
 * a row that someone holds: waiting for it would hold up the whole batch, and could deadlock.
 * OFFSET 0 keeps a subquery a lookup for each call, whatever size the tables had when it was planned.
 */
const touching = (condition: string): string => `
  UPDATE licensing.activations AS a
  SET last_seen_at = $1,
      last_ip = coalesce(call.ip, a.last_ip),
      device_display_name = coalesce(call."deviceDisplayName", a.device_display_name),
      client_version = coalesce(call."clientVersion", a.client_version),
      client_os = coalesce(call."clientOs", a.client_os)
  FROM json_to_recordset($2) AS call (
    place int, "userId" uuid, "deviceFingerprint" text, "licenseId" uuid, "productId" uuid, "productCode" text,
    "ownerIds" uuid[], ip text, "deviceDisplayName" text, "clientVersion" text, "clientOs" text
  ), LATERAL (
    SELECT d.id AS activation_id, l.*
    FROM licensing.activations AS d
    JOIN licensing.licenses AS l ON l.id = d.license_id
    WHERE d.user_id = call."userId" AND d.device_fingerprint = call."deviceFingerprint"
      AND (l.id = call."licenseId") IS NOT FALSE
      AND (l.product_id = call."productId") IS NOT FALSE
      AND (upper(l.policy_snapshot ->> 'productCode') = upper(call."productCode")) IS NOT FALSE
    ORDER BY d.last_seen_at DESC, l.created_at DESC, l.id
    LIMIT 1
  ) AS used, LATERAL (
    SELECT id FROM licensing.activations
    WHERE id = used.activation_id AND user_id = call."userId" AND session_open
      AND (offline_token_due_at IS NULL OR offline_token_due_at > $1)
    FOR NO KEY UPDATE SKIP LOCKED
  ) AS held
  WHERE a.id = held.id AND ${statusSql('used', '$1')} IN ${USABLE} AND ${condition}
  RETURNING call.place, a.license_id AS "licenseId", ${statusSql('used', '$1')} AS status,
            used.valid_until AS "validUntil", used.grace_until AS "graceUntil",
            used.policy_snapshot ->> 'productCode' AS "productCode",
            used.policy_snapshot -> 'entitlements' AS entitlements, used.policy_snapshot -> 'values' AS "values",
            used.policy_snapshot -> 'guestEntitlements' AS "guestEntitlements",
            used.add_ons AS "addOns", a.is_guest AS "isGuest",
            a.offline_token AS "offlineToken", a.offline_token_expires_at AS "offlineTokenExpiresAt"`;

/** Calls on sessions that are open, many in one statement. They change no count, so they need no licence lock. */
@Injectable()
export class OpenSessions {
  private readonly heartbeats = this.batcher('touch-sessions', touching('true'));
  private readonly validations = this.batcher('revalidate-sessions', touching(UNRIVALLED));

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  touch(call: Call): Promise<Standing | undefined> {
    return this.heartbeats.add(call);
  }

  /** Answers only if `validate` is sure to choose the session's licence among those of `ownerIds`. */
  touchIfBest(call: Call, ownerIds: string[]): Promise<Standing | undefined> {
    return this.validations.add({ ...call, ownerIds });
  }

  private batcher(name: string, statement: string): Batcher<Call, Standing> {
    return new Batcher(async (calls) => {
      const values = [this.clock.now(), JSON.stringify(calls.map((call, place) => ({ ...call, place })))];
      const standings: Standing[] = [];
      for (const session of await this.database.query<Touched>(statement, values, name)) {
        session.entitlements = entitlementsOf(
          { policySnapshot: session, addOns: session.addOns },
          session.isGuest,
        );
        standings[session.place] = session;
      }
      return standings;
    });
  }
}
