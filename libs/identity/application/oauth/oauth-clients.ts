import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  Clock,
  Database,
  type Page,
  type PageRequest,
  paginate,
  randomToken,
  sha256,
  Transactions,
} from '#platform';
import { Conflict, InvalidInput, NotFound } from '#platform/domain';
import { isRegistrable } from '../../domain/redirects.js';
import { OAuthClientEntity } from '../../infrastructure/oauth.entities.js';
import { SignIns } from '../sign-in/sign-ins.js';

/** The desktop commands' client, which a migration makes. */
export const BUILT_IN_CLIENT = 'bulc-auth';

export type OAuthClient = Readonly<OAuthClientEntity>;
export type ClientEdit = Partial<Pick<OAuthClientEntity, 'name' | 'redirectUris' | 'deviceFlow'>>;

export interface NewClient extends ClientEdit {
  clientId: string;
  name: string;
  confidential?: boolean;
}

@Injectable()
export class OAuthClients {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  /** The secret is answered here and never again. */
  async register({
    clientId,
    name,
    redirectUris = [],
    deviceFlow = false,
    confidential,
  }: NewClient): Promise<OAuthClient & { clientSecret: string | null }> {
    const now = this.clock.now();
    const details = {
      id: randomUUID(),
      clientId,
      name,
      redirectUris,
      deviceFlow,
      createdAt: now,
      updatedAt: now,
    };
    const clientSecret = confidential ? randomToken() : null;
    const client = { ...details, secretHash: clientSecret && sha256(clientSecret) };
    assertUsable(client);
    return this.transactions.run(async () => {
      if (!(await this.database.insertIfAbsent(OAuthClientEntity, client))) {
        throw new Conflict('CLIENT_ID_TAKEN', `A client with the id ${clientId} exists.`);
      }
      await this.audit.recordCreation('oauth-client', details);
      return { ...client, clientSecret };
    });
  }

  edit(id: string, edit: ClientEdit): Promise<OAuthClient> {
    return this.transactions.run(async () => {
      const client = await this.lock(id);
      await this.audit.applyEdit<OAuthClientEntity>('oauth-client', client, edit);
      assertUsable(client);
      await this.database.store(OAuthClientEntity, client);
      return client;
    });
  }

  /** Also ends every sign-in that the client holds. */
  delete(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const { clientId, name } = await this.lock(id);
      if (clientId === BUILT_IN_CLIENT)
        throw new Conflict('BUILT_IN_CLIENT', `${BUILT_IN_CLIENT} is built in and cannot be deleted.`);
      await this.database.table(OAuthClientEntity).delete({ id });
      await this.signIns.endOfClient(clientId);
      const change = {
        at: this.clock.now(),
        targetType: 'oauth-client',
        targetId: id,
        before: { clientId, name },
      };
      await this.audit.record('oauth-client.deleted', change);
    });
  }

  list(page: PageRequest): Promise<Page<OAuthClient>> {
    return paginate(this.database.table(OAuthClientEntity).createQueryBuilder('client'), page);
  }

  find(clientId: string): Promise<OAuthClient | null> {
    return this.database.findOne(OAuthClientEntity, { clientId });
  }

  /** A confidential client must give its secret; a public one has none. */
  async authenticate(clientId: string, secret: string | undefined): Promise<OAuthClient | null> {
    const client = await this.find(clientId);
    return client?.secretHash === (secret ? sha256(secret) : null) ? client : null;
  }

  private async lock(id: string): Promise<OAuthClientEntity> {
    const [client] = await this.database.lock(OAuthClientEntity, { where: { id } });
    if (!client) throw new NotFound('CLIENT_NOT_FOUND', `No OAuth client has the id ${id}.`);
    return client;
  }
}

function assertUsable({ redirectUris, deviceFlow }: OAuthClient): void {
  if (redirectUris.length === 0 && !deviceFlow)
    throw InvalidInput.of('redirectUris', 'needs an entry unless deviceFlow is true');
  if (redirectUris.every(isRegistrable)) return;
  throw InvalidInput.of(
    'redirectUris',
    "must each be HTTPS, HTTP on loopback, or an application's own scheme, with no fragment",
  );
}
