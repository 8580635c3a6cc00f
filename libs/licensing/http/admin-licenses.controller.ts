import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { OwnerDirectory } from '#identity';
import { Answers, IdPath, type Page, PageOf, PageQuery, ReasonRequest, Requires } from '#platform';
import { InvalidInput } from '#platform/domain';
import { LicenseAdmin } from '../application/license-admin.js';
import { LicenseQueries } from '../application/license-queries.js';
import { checkedLimits } from '../domain/limit.js';
import { DevicePath } from './device.requests.js';
import {
  ExtendRequest,
  IssueRequest,
  LicenseSearchQuery,
  OverrideRequest,
  LicenseTransferRequest,
} from './license.requests.js';
import { licenseView, RevokedOfflineTokenView, StaffLicenseView } from './license.views.js';

@Controller('api/v1/admin/licenses')
export class AdminLicensesController {
  constructor(
    private readonly admin: LicenseAdmin,
    private readonly queries: LicenseQueries,
    private readonly owners: OwnerDirectory,
  ) {}

  @Get()
  @Requires('licenses:read')
  @Answers(200, PageOf(StaffLicenseView), 'Search licences; each is listed with its active devices')
  async search(@Query() query: LicenseSearchQuery): Promise<Page<StaffLicenseView>> {
    const { items, nextCursor } = await this.queries.search(query);
    return { items: await this.owners.withOwners(items.map(licenseView)), nextCursor };
  }

  @Get(':id')
  @Requires('licenses:read')
  @Answers(200, StaffLicenseView, 'One licence with its devices')
  get(@Param() { id }: IdPath): Promise<StaffLicenseView> {
    return this.show(id);
  }

  @Get(':id/revoked-offline-tokens')
  @Requires('licenses:read')
  @Answers(200, PageOf(RevokedOfflineTokenView), "A licence's revoked offline tokens")
  revokedOfflineTokens(
    @Param() { id }: IdPath,
    @Query() page: PageQuery,
  ): Promise<Page<RevokedOfflineTokenView>> {
    return this.queries.revokedOfflineTokens(id, page);
  }

  @Post()
  @Requires('licenses:write')
  @Answers(201, StaffLicenseView, 'Issue a licence without a payment')
  async issue(@Body() request: IssueRequest): Promise<StaffLicenseView> {
    return this.show(await this.admin.issue(request));
  }

  @Post(':id/extend')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Move the end of a licence later')
  async extend(
    @Param() { id }: IdPath,
    @Body() { validUntil, days, reason }: ExtendRequest,
  ): Promise<StaffLicenseView> {
    if (validUntil && !days) await this.admin.extendTo(id, validUntil, reason);
    else if (days && !validUntil) await this.admin.extendBy(id, days, reason);
    else throw InvalidInput.of('validUntil', 'or days is required, but not both');
    return this.show(id);
  }

  @Post(':id/suspend')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Suspend a licence until it is reinstated')
  async suspend(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<StaffLicenseView> {
    await this.admin.suspend(id, reason);
    return this.show(id);
  }

  @Post(':id/reinstate')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Lift a suspension')
  async reinstate(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<StaffLicenseView> {
    await this.admin.reinstate(id, reason);
    return this.show(id);
  }

  @Post(':id/revoke')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Revoke a licence for good')
  async revoke(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<StaffLicenseView> {
    await this.admin.revoke(id, reason);
    return this.show(id);
  }

  @Post(':id/override')
  @Requires('licenses:write')
  @Answers(
    200,
    StaffLicenseView,
    "Change one licence's limits or entitlements; fields left out stay as they are",
  )
  async override(
    @Param() { id }: IdPath,
    @Body() { reason, limits, ...edit }: OverrideRequest,
  ): Promise<StaffLicenseView> {
    await this.admin.override(id, { ...edit, limits: limits && checkedLimits(limits) }, reason);
    return this.show(id);
  }

  @Post(':id/replace-key')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Give a licence a new key; its devices stay')
  async replaceKey(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<StaffLicenseView> {
    await this.admin.replaceKey(id, reason);
    return this.show(id);
  }

  @Post(':id/transfer')
  @Requires('licenses:write')
  @Answers(200, StaffLicenseView, 'Give a licence and its subscription to another owner, without its devices')
  async transfer(
    @Param() { id }: IdPath,
    @Body() { reason, ...owner }: LicenseTransferRequest,
  ): Promise<StaffLicenseView> {
    await this.admin.transfer(id, owner, reason);
    return this.show(id);
  }

  @Post(':id/activations/:deviceFingerprint/revoke-offline-tokens')
  @Requires('licenses:write')
  @Answers(204, null, "Revoke one device's offline tokens; it keeps its slot")
  async revokeOfflineTokens(
    @Param() { id, deviceFingerprint }: DevicePath,
    @Body() { reason }: ReasonRequest,
  ): Promise<void> {
    await this.admin.revokeOfflineTokens(id, deviceFingerprint, reason);
  }

  @Delete(':id/activations/:deviceFingerprint')
  @Requires('licenses:write')
  @Answers(204, null, "Remove a customer's device and revoke its offline tokens")
  async removeDevice(@Param() { id, deviceFingerprint }: DevicePath): Promise<void> {
    await this.admin.removeDevice(id, deviceFingerprint);
  }

  private async show(id: string): Promise<StaffLicenseView> {
    const [view] = await this.owners.withOwners([licenseView(await this.queries.get(id))]);
    return view as StaffLicenseView;
  }
}
