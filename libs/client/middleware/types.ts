import type { Values } from '../verifier/token.js';

export interface AccessUser {
  id: string;
  email: string;
  /** The OAuth client that the token was issued to; null for a direct sign-in. */
  clientId: string | null;
}

export interface AccessLimit {
  metric: string;
  /** Null for no limit. */
  limit: number | null;
  per: string;
  days: number | null;
  perResource: boolean;
}

export interface AccessLicense {
  id: string;
  ownerType: 'USER' | 'ORG';
  ownerId: string;
  plan: 'BASIC' | 'PRO';
  planCode: string;
  isTrial: boolean;
  /** Grace included; null for never. */
  expiresAt: string | null;
  entitlements: string[];
  values: Values;
  limits: AccessLimit[];
}

export interface QuotaUse {
  used: number;
  limit: number | null;
  remaining: number | null;
}

/** What a route learns about a request that was let through. */
export interface Access {
  user: AccessUser;
  license: AccessLicense;
  /** After this request's use, if the route has a quota. */
  quota?: QuotaUse;
}

/** A usable licence is always required; each field asks for more. */
export interface Requirement<Request> {
  plan?: 'PRO';
  /** True by default. */
  allowTrial?: boolean;
  entitlement?: string;
  quota?: {
    metric: string;
    /** 1 by default. A request for which the function has none is refused. */
    amount?: number | ((request: Request) => number | undefined);
    resource?: (request: Request) => string;
  };
  /** Only this organization's licences count. */
  organizationId?: (request: Request) => string | undefined;
}
