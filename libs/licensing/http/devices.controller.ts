import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { Answers, CallerId, Clock, KeyRing, KeySetView, Public, requestContext, TokenOnly } from '#platform';
import { InvalidInput } from '#platform/domain';
import { type Admission, DeviceAccess, type DeviceCall } from '../application/device-access.js';
import { DevicePath, ForceRequest, ReleaseRequest, ValidateRequest } from './device.requests.js';
import { AnswersVerdict } from './refusal.filter.js';
import { VerdictCounter } from './verdict-counter.js';
import { OfflineGrantView, type VerdictView } from './verdict.views.js';

@Controller()
export class DevicesController {
  constructor(
    private readonly access: DeviceAccess,
    private readonly verdicts: VerdictCounter,
    private readonly keyRing: KeyRing,
    private readonly clock: Clock,
  ) {}

  @Post('api/v1/licenses/heartbeat')
  @TokenOnly()
  @AnswersVerdict('Keep a session alive and get a fresh session token')
  async heartbeat(@CallerId() userId: string, @Body() request: ValidateRequest): Promise<VerdictView> {
    return this.verdict(
      await this.verdicts.count('heartbeat', this.access.heartbeat(deviceCall(userId, request))),
    );
  }

  @Post('api/v1/licenses/validate')
  @AnswersVerdict('Activate this device if need be, and open a session')
  async validate(@CallerId() userId: string, @Body() request: ValidateRequest): Promise<VerdictView> {
    return this.verdict(
      await this.verdicts.count('validate', this.access.validate(deviceCall(userId, request))),
    );
  }

  @Post('api/v1/licenses/validate/force')
  @AnswersVerdict('Remove the named devices and admit this one, all or nothing')
  async force(@CallerId() userId: string, @Body() request: ForceRequest): Promise<VerdictView> {
    const forced = this.access.force(deviceCall(userId, request), request.deactivateActivationIds);
    return this.verdict(await this.verdicts.count('force', forced));
  }

  @Post('api/v1/licenses/offline-grants')
  @AnswersVerdict(
    "Exchange an air-gapped machine's request file for its grant file; it takes a device slot",
    OfflineGrantView,
  )
  async grantOffline(
    @CallerId() userId: string,
    @Body() request: ValidateRequest,
  ): Promise<OfflineGrantView> {
    // The address is that of the connected machine, not of the device.
    const standing = await this.access.grantOffline({ ...deviceCall(userId, request), ip: undefined });
    return { valid: true, ...standing, serverTime: this.clock.realNow() };
  }

  @Post('api/v1/licenses/release')
  @Answers(204, null, 'Close a session; the device keeps its slot')
  async release(@CallerId() userId: string, @Body() request: ReleaseRequest): Promise<void> {
    await this.access.release(userId, request.licenseId, request.deviceFingerprint);
  }

  @Delete('api/v1/licenses/:id/activations/:deviceFingerprint')
  @Answers(204, null, 'Remove a device and revoke its offline tokens')
  async remove(@CallerId() userId: string, @Param() { id, deviceFingerprint }: DevicePath): Promise<void> {
    await this.access.removeDevice(userId, id, deviceFingerprint);
  }

  @Get('.well-known/license-keys.json')
  @Public()
  @Answers(200, KeySetView, 'The public keys that verify session and offline tokens')
  keys(): Promise<KeySetView> {
    return this.keyRing.keySet();
  }

  private verdict(admission: Admission): VerdictView {
    return { valid: true, ...admission, serverTime: this.clock.realNow() };
  }
}

function deviceCall<Request extends ValidateRequest>(userId: string, request: Request): Request & DeviceCall {
  if (!request.productCode && !request.productId && !request.licenseId) {
    throw InvalidInput.of('productCode', 'is required unless productId or licenseId is given');
  }
  return { ...request, userId, ip: requestContext.getStore()?.ip };
}
