import '@mantine/charts/styles.css';
import { AreaChart, BarChart } from '@mantine/charts';
import { VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Empty } from '../kit/page';
import { t } from '../words/language';

interface Props {
  name: string;
  points: [label: string, value: number][];
  format: (value: number) => string;
  formatAxis?: (value: number) => string;
  isLine?: boolean;
}

export default function Chart({ name, points, format, formatAxis = format, isLine }: Props): ReactNode {
  if (points.every(([, value]) => value === 0))
    return <Empty>{t('Nothing to show yet.', '아직 표시할 내용이 없습니다.')}</Empty>;
  const chart = {
    ...{ h: 230, dataKey: 'label', valueFormatter: format, textColor: 'gray.7' },
    data: points.map(([label, value]) => ({ label, value })),
    series: [{ name: 'value', label: name, color: 'indigo.6' }],
    yAxisProps: { tickFormatter: formatAxis, allowDecimals: false },
  };
  return (
    <>
      {isLine ? <AreaChart {...chart} curveType="linear" /> : <BarChart {...chart} />}
      <VisuallyHidden>
        {points.map(([label, value]) => `${label}: ${format(value)}`).join('; ')}
      </VisuallyHidden>
    </>
  );
}
