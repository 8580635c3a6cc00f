import { Injectable } from '@nestjs/common';
import { Ledger } from '../application/ledger.js';
import { PartnerDirectory } from '../application/partner-directory.js';
import { Portfolios } from '../application/portfolios.js';
import type { Partner } from '../domain/partner.js';
import type { PartnerDashboardView, PartnerView } from './partner.views.js';

@Injectable()
export class PartnerAnswers {
  constructor(
    private readonly directory: PartnerDirectory,
    private readonly ledger: Ledger,
    private readonly portfolios: Portfolios,
  ) {}

  async many(partners: Partner[]): Promise<PartnerView[]> {
    const earnings = await this.ledger.earnings(partners.map(({ id }) => id));
    return (await this.directory.reports(partners)).map((report) => ({
      ...report,
      commission: earnings.filter(({ partnerId }) => partnerId === report.id),
    }));
  }

  async one(partner: Partner): Promise<PartnerView> {
    return (await this.many([partner]))[0] as PartnerView;
  }

  async dashboard(partner: Partner): Promise<PartnerDashboardView> {
    return Object.assign(await this.one(partner), await this.portfolios.counts(partner.id));
  }
}
