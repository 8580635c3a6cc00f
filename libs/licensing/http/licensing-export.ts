import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { project } from '#platform';
import { LicenseQueries } from '../application/license-queries.js';
import { ActivationView, LicenseView, licenseView } from './license.views.js';

@Injectable()
export class LicensingExport {
  constructor(data: PersonalData, queries: LicenseQueries) {
    data.addSection('licenses', async (id) =>
      project(LicenseView, (await queries.list(id, { ownerId: id })).map(licenseView)),
    );
    data.addSection('devices', async (id) => project(ActivationView, await queries.devicesOf(id)));
  }
}
