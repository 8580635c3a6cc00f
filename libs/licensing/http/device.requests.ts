import { Code, IdPath, Text, Uuid } from '#platform';

const fingerprint = { max: 255, description: 'Any text that stays the same for one machine' };

class DeviceRequest {
  @Code(32, { optional: true }) productCode?: string;
  @Uuid({ optional: true }) productId?: string;
  @Text(fingerprint) deviceFingerprint!: string;
  @Text({ max: 100, optional: true }) deviceDisplayName?: string;
  @Text({ max: 50, optional: true }) clientVersion?: string;
  @Text({ max: 100, optional: true }) clientOs?: string;
}

export class ValidateRequest extends DeviceRequest {
  @Uuid({ optional: true, description: 'Use this licence and no other' }) licenseId?: string;
}

export class ForceRequest extends DeviceRequest {
  @Uuid() licenseId!: string;
  @Uuid({ list: { max: 100 }, description: "From a refusal's activeSessions" })
  deactivateActivationIds!: string[];
}

export class ReleaseRequest {
  @Uuid() licenseId!: string;
  @Text(fingerprint) deviceFingerprint!: string;
}

export class DevicePath extends IdPath {
  @Text(fingerprint) deviceFingerprint!: string;
}
