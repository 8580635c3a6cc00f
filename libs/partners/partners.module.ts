import { Module, type Type } from '@nestjs/common';
import { BillingModule } from '#billing';
import { IdentityModule } from '#identity';
import { LicensingModule } from '#licensing';
import { Accruals } from './application/accruals.js';
import { CommissionRules } from './application/commission-rules.js';
import { Ledger } from './application/ledger.js';
import { PartnerAccounts } from './application/partner-accounts.js';
import { PartnerDirectory } from './application/partner-directory.js';
import { Partners } from './application/partners.js';
import { Payouts } from './application/payouts.js';
import { Portfolios } from './application/portfolios.js';
import { Referrals } from './application/referrals.js';
import { AdminCommissionsController } from './http/admin-commissions.controller.js';
import { AdminPartnersController } from './http/admin-partners.controller.js';
import { CommissionRulesController } from './http/commission-rules.controller.js';
import { OwnPartnerController } from './http/own-partner.controller.js';
import { PartnerAnswers } from './http/partner-answers.js';
import { PartnerExport } from './http/partner-export.js';
import * as commissionTables from './infrastructure/commission.entities.js';
import * as partnerTables from './infrastructure/partner.entities.js';

export const partnerEntities: Type<object>[] = Object.values({ ...partnerTables, ...commissionTables });

@Module({
  imports: [BillingModule, IdentityModule, LicensingModule],
  controllers: [
    OwnPartnerController,
    AdminPartnersController,
    CommissionRulesController,
    AdminCommissionsController,
  ],
  providers: [
    Accruals,
    CommissionRules,
    Ledger,
    PartnerAccounts,
    PartnerAnswers,
    PartnerDirectory,
    PartnerExport,
    Partners,
    Payouts,
    Portfolios,
    Referrals,
  ],
})
export class PartnersModule {}
