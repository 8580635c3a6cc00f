import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Clock, Database, randomToken, SecretBox, sha256, Transactions } from '#platform';
import { plus, readableCode, typedCode } from '#platform/domain';
import { flowExpired, type Goal } from '../../domain/browser-flow.js';
import type { Proof } from '../../domain/proof.js';
import { DeviceAuthorizationEntity } from '../../infrastructure/oauth.entities.js';
import { SignIns, type TokenPair } from '../sign-in/sign-ins.js';
import { OAuthClients } from './oauth-clients.js';

export const DEVICE_CODE_SECONDS = 15 * 60;
export const POLL_SECONDS = 5;

/** Error codes of RFC 8628. */
export type PollRefusal =
  'authorization_pending' | 'slow_down' | 'access_denied' | 'expired_token' | 'invalid_grant';

/** The device flow, for machines without a browser. */
@Injectable()
export class DeviceAuthorizations {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly clients: OAuthClients,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  async begin(clientId: string): Promise<{ deviceCode: string; userCode: string }> {
    const [deviceCode, userCode] = [randomToken(), readableCode(2, 4)];
    const stored = await this.database.insertIfAbsent(DeviceAuthorizationEntity, {
      ...{
        id: randomUUID(),
        clientId,
        deviceCodeHash: sha256(deviceCode),
        userCodeDigest: this.digest(userCode),
      },
      ...{ status: 'PENDING', proof: null, lastPolledAt: null },
      expiresAt: plus(this.clock.realNow(), { seconds: DEVICE_CODE_SECONDS }),
    });
    return stored ? { deviceCode, userCode } : this.begin(clientId);
  }

  /** Null for a code that is wrong, expired or already decided. */
  async goalFor(typed: string): Promise<Goal | null> {
    const found = await this.database
      .table(DeviceAuthorizationEntity)
      .findOneBy({ userCodeDigest: this.digest(typed), ...this.open() });
    const client = found && (await this.clients.find(found.clientId));
    if (!found || !client) return null;
    const userCode = typedCode(typed).replace(/^.{4}/, '$&-');
    return { kind: 'device', deviceAuthorizationId: found.id, clientName: client.name, userCode };
  }

  /** Without a proof, the request is denied. */
  async decide(id: string, proof: Proof | null): Promise<void> {
    const decision = { status: proof ? ('APPROVED' as const) : ('DENIED' as const), proof };
    const { affected } = await this.database
      .table(DeviceAuthorizationEntity)
      .update({ id, ...this.open() }, decision);
    if (affected !== 1) throw flowExpired();
  }

  poll(deviceCode: string, clientId: string): Promise<TokenPair | PollRefusal> {
    return this.transactions.run(async () => {
      const [request] = await this.database.lock(DeviceAuthorizationEntity, {
        where: { deviceCodeHash: sha256(deviceCode), clientId },
      });
      const now = this.clock.realNow();
      if (!request || request.status === 'USED') return 'invalid_grant';
      if (request.status === 'DENIED') return 'access_denied';
      if (now >= request.expiresAt) return 'expired_token';

      // A second of slack, for a client whose earlier poll was slow to arrive.
      const tooSoon =
        request.lastPolledAt !== null && now < plus(request.lastPolledAt, { seconds: POLL_SECONDS - 1 });
      Object.assign(request, { lastPolledAt: now }, request.proof && { status: 'USED' });
      await this.database.store(DeviceAuthorizationEntity, request);
      if (request.proof) return this.signIns.start(request.proof, clientId);
      return tooSoon ? 'slow_down' : 'authorization_pending';
    });
  }

  private open(): object {
    return { status: 'PENDING', expiresAt: MoreThan(this.clock.realNow()) };
  }

  private digest(userCode: string): string {
    return this.secrets.digest(`user-code ${typedCode(userCode)}`);
  }
}
