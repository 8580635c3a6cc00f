export interface License {
  id: string;
  productId: string;
  productCode: string;
  productName: string;
  planName: string;
  licenseType: string;
  status: string;
  validFrom: string;
  validUntil: string | null;
  entitlements: string[];
  usedActivations: number;
  maxActivations: number;
}

/** Give `productCode`, `licenseId`, or both. */
export interface DeviceRequest {
  productCode?: string;
  licenseId?: string;
  deviceFingerprint: string;
  deviceDisplayName?: string;
  clientVersion?: string;
  clientOs?: string;
}

export interface OfflineGrant {
  valid: true;
  licenseId: string;
  productCode: string;
  status: 'ACTIVE' | 'EXPIRED_GRACE';
  validUntil: string | null;
  graceUntil: string | null;
  entitlements: string[];
  offlineToken: string | null;
  offlineTokenExpiresAt: string | null;
  serverTime: string;
}

/** Unlock nothing by its fields: verify `sessionToken`. */
export interface Verdict extends OfflineGrant {
  resolution: 'OK' | 'AUTO_RECOVERED';
  sessionToken: string;
}
