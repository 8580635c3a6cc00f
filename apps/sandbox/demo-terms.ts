/** Apart from the demo data, so that the sandbox's own process can use them without loading the server. */
import type { Translations } from '#platform/domain';

export function named(name: string, korean: string): { name: string; translations: Translations } {
  return { name, translations: { ko: { name: korean }, en: { name } } };
}

export const SIMULATION = named('Fire and smoke simulation', '화재·연기 시뮬레이션');
const FULL = ['core-simulation', 'advanced-visualization', 'export-reports'];
export const PAID = {
  graceDays: 7,
  maxActivations: 3,
  maxConcurrentSessions: 2,
  allowOfflineDays: 30,
  entitlements: FULL,
  features: [
    SIMULATION,
    named('Advanced visualization', '고급 시각화'),
    named('Report export', '보고서 내보내기'),
    named('3 devices, 30 days offline', '기기 3대, 오프라인 30일'),
  ],
};
