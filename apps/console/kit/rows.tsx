import { Table, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../words/language';
import { Empty, To } from './page';
import { type Column, labelOf, valueOf } from './value';

export interface RowsProps<Row> {
  columns: Column<NoInfer<Row>>[];
  /** Where the first column leads. */
  link?: (row: NoInfer<Row>) => string;
  actions?: (row: NoInfer<Row>) => ReactNode;
  empty?: ReactNode;
  /** Stays a table on a phone, where others become one card a row. */
  isGrid?: boolean;
}

export function Rows<Row>({
  rows,
  columns,
  link,
  actions,
  empty,
  isGrid,
}: RowsProps<Row> & { rows: Row[] }): ReactNode {
  if (rows.length === 0) return <Empty>{empty ?? t('Nothing here yet.', '아직 내역이 없습니다.')}</Empty>;
  return (
    // It may scroll sideways, which a keyboard can do only with the focus on it.
    <div className={isGrid ? 'scroll' : 'scroll cards'} tabIndex={0}>
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column, index) => (
              <Table.Th key={index}>{labelOf(column)}</Table.Th>
            ))}
            {actions && (
              <Table.Th>
                <VisuallyHidden>{t('Actions', '작업')}</VisuallyHidden>
              </Table.Th>
            )}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, position) => (
            <Table.Tr key={keyOf(row) ?? position}>
              {columns.map((column, index) => (
                <Table.Td key={index} data-label={labelOf(column)}>
                  {link && index === 0 ? (
                    <To to={link(row)}>{valueOf(column, row)}</To>
                  ) : (
                    valueOf(column, row)
                  )}
                </Table.Td>
              ))}
              {actions && (
                <Table.Td>
                  <div className="row-actions">{actions(row)}</div>
                </Table.Td>
              )}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

/** An open dialog must stay with its own record when a row is added above it. */
function keyOf(row: unknown): string | undefined {
  const { id, partnerId, userId, createdAt } = row as Record<string, string | undefined>;
  return id ?? (createdAt === undefined ? (partnerId ?? userId) : JSON.stringify(row));
}
