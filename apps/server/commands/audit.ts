import { billingAuditProviders, BooksAudit, GatewayAudit, TossSettings, tossSettings } from '#billing';
import { LimitAudit } from '#licensing';
import { databaseSettings, Log, readSettings } from '#platform';
import { withServices } from './operator.js';

/** Stdout is for the report alone. */
class StderrLog extends Log {
  override warn(message: string, fields: object = {}): void {
    console.error(message, JSON.stringify(fields));
  }

  override error(message: string, error: unknown, fields: object = {}): void {
    this.warn(message, { ...fields, error: String(error) });
  }
}

export async function audit(): Promise<void> {
  const { database, toss } = readSettings(process.env, { database: databaseSettings, toss: tossSettings });
  const providers = [
    ...billingAuditProviders,
    LimitAudit,
    { provide: TossSettings, useValue: toss },
    { provide: Log, useValue: new StderrLog('silent') },
  ];
  const parts = await withServices(database, providers, async (app) => [
    await app.get(BooksAudit).run(),
    await app.get(LimitAudit).run(),
    await app.get(GatewayAudit).run(),
  ]);

  const checked = Object.fromEntries(parts.flatMap((part) => Object.entries(part.checked)));
  const differences = parts.flatMap((part) => part.differences);
  const ok = differences.length === 0;
  console.log(JSON.stringify({ ok, checked, differences }, null, 2));
  if (!ok) process.exitCode = 1;
}
