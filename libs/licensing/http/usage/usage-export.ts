import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { project } from '#platform';
import { LicenseQueries } from '../../application/license-queries.js';
import { UsageReports } from '../../application/usage/usage-reports.js';
import { UsageEventView, UsageHistoryView, UsageView } from './usage.views.js';

const ALL_DAYS = { from: '2000-01-01' };

@Injectable()
export class UsageExport {
  constructor(data: PersonalData, licenses: LicenseQueries, reports: UsageReports) {
    data.addSection('usageEvents', async (userId) => project(UsageEventView, await reports.eventsOf(userId)));
    data.addSection('usage', async (userId) => {
      const sections: object[] = [];
      for (const { id: licenseId } of await licenses.list(userId, { ownerId: userId })) {
        const current = await reports.current({ userId, licenseId }, undefined);
        const history = await reports.history({ userId, licenseId }, ALL_DAYS);
        if (current.limits.length > 0 || history.items.length > 0)
          sections.push({
            current: project(UsageView, current),
            history: project(UsageHistoryView, history),
          });
      }
      return sections;
    });
  }
}
