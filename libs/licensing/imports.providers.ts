import type { Provider, Type } from '@nestjs/common';
import { ImportPlans } from './application/imports/import-plans.js';
import { ImportRechecks } from './application/imports/import-rechecks.js';
import { Intake } from './application/imports/intake.js';
import { LicenseImports } from './application/imports/license-imports.js';
import { WaitingLicenses } from './application/imports/waiting-licenses.js';
import { AdminImportsController } from './http/imports/imports.controller.js';
import { AdminLicenseCsvController } from './http/imports/license-csv.controller.js';
import { ImportedRowEntity, ImportEntity } from './infrastructure/imports/import.entities.js';
import { Staging } from './infrastructure/imports/staging.js';

export const importEntities: Type<object>[] = [ImportEntity, ImportedRowEntity];

/** They come before `AdminLicensesController`, which would take `waiting` for an id. */
export const importControllers: Type<object>[] = [AdminImportsController, AdminLicenseCsvController];

export const importProviders: Provider[] = [
  ImportPlans,
  ImportRechecks,
  Intake,
  LicenseImports,
  Staging,
  WaitingLicenses,
];
