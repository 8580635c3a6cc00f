import { z } from 'zod';
import { formatWithOffset, parseWithoutOffset } from './korean-time.js';
import { METHOD_NAMES } from './methods.js';
import { toTossUnits } from './money.js';
import type { Transaction } from './payment.js';
import { TossError } from './toss-error.js';

const DATE_FORMAT = 'must be yyyy-MM-dd or yyyy-MM-ddTHH:mm:ss, without an offset';

const koreanTime = z
  .union([z.iso.date(), z.iso.datetime({ local: true, precision: 0 })], DATE_FORMAT)
  .refine((text) => !text.endsWith('Z'), DATE_FORMAT)
  .transform(parseWithoutOffset);

export const transactionQuery = z.object({
  startDate: koreanTime,
  endDate: koreanTime,
  limit: z.coerce.number().int().min(1).max(5000).default(100),
  startingAfter: z.string().optional(),
});

export function listTransactions(rows: Transaction[], query: z.infer<typeof transactionQuery>): object[] {
  const { startDate, endDate, limit, startingAfter } = query;
  if (startDate > endDate) throw new TossError('INVALID_REQUEST', 'startDate: must not be after endDate');
  const cursor = rows.findIndex((row) => row.transactionKey === startingAfter);
  if (startingAfter !== undefined && cursor < 0) {
    throw new TossError('INVALID_REQUEST', 'startingAfter: no such transaction');
  }
  return rows
    .slice(cursor + 1)
    .filter(({ at }) => startDate <= at && at <= endDate)
    .slice(0, limit)
    .map(transactionJson);
}

function transactionJson(row: Transaction): object {
  return {
    mId: row.mId,
    transactionKey: row.transactionKey,
    paymentKey: row.paymentKey,
    orderId: row.orderId,
    method: METHOD_NAMES[row.method],
    status: row.status,
    transactionAt: formatWithOffset(row.at),
    currency: row.currency,
    amount: toTossUnits(row.amount, row.currency),
  };
}
