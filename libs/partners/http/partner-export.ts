import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { Ledger } from '../application/ledger.js';
import { PartnerAccounts } from '../application/partner-accounts.js';
import { Payouts } from '../application/payouts.js';
import { CommissionView, PayoutView } from './commission.views.js';
import { PartnerAnswers } from './partner-answers.js';
import { PartnerView } from './partner.views.js';

@Injectable()
export class PartnerExport {
  constructor(
    data: PersonalData,
    accounts: PartnerAccounts,
    answers: PartnerAnswers,
    ledger: Ledger,
    payouts: Payouts,
  ) {
    data.addSection('partnerships', async (userId) => {
      const sections = [];
      for (const partner of await answers.many(await accounts.of(userId))) {
        const entries = await allPages((page) => ledger.search({ ...page, partnerId: partner.id }));
        sections.push({
          profile: project(PartnerView, partner),
          // Who their customers are is not their data, and a deactivated partner may no longer see it.
          commissions: project(
            CommissionView,
            entries.map((entry) => ({ ...entry, customer: undefined })),
          ),
          payouts: project(
            PayoutView,
            await allPages((page) => payouts.search({ ...page, partnerId: partner.id })),
          ),
        });
      }
      return sections;
    });
  }
}
