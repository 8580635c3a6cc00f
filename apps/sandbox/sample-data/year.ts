import type { SandboxInfo } from '../sandbox.js';
import { TODAY } from './calendar.js';
import { individuals } from './individuals.js';
import { looseEnds } from './loose-ends.js';
import { company } from './organizations.js';
import { partners } from './partners.js';
import { showcase } from './showcase.js';
import { Stage } from './stage.js';

export interface Year {
  /** Where the sandbox's clock stands. */
  start: Date;
  /** Of every sample account. */
  password: string;
  onProgress?: (line: string) => void;
}

const DAYS_BETWEEN_REPORTS = 30;

/** Plays a year of business over HTTP alone, and leaves the clock ticking at the present. */
export async function playYear(sandbox: SandboxInfo, { start, password, onProgress }: Year): Promise<void> {
  const stage = await Stage.open(sandbox, password, start);
  const { calendar, customers } = stage;
  const report = (day: number): void =>
    onProgress?.(`Sample data: day ${day} of ${TODAY}, ${customers.length} accounts`);

  const stories = [
    partners(stage),
    showcase(stage),
    company(stage),
    ...individuals(stage),
    ...looseEnds(stage),
  ];
  await calendar.play(stories, (day) => {
    if (day < TODAY - DAYS_BETWEEN_REPORTS / 2 && day % DAYS_BETWEEN_REPORTS === 0) report(day);
  });
  for (const customer of customers.filter((_, index) => index % 3 !== 0)) {
    if (await customer.hasUsableLicense()) await customer.startApp();
  }
  report(TODAY);
}
