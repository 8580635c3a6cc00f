import type { Language } from '#platform/domain';

/** The banks that issue virtual accounts, by Toss's two-digit code. */
const BANKS = new Map<string, [ko: string, en: string]>([
  ['03', ['IBK기업은행', 'Industrial Bank of Korea']],
  ['06', ['KB국민은행', 'KB Kookmin Bank']],
  ['07', ['Sh수협은행', 'Suhyup Bank']],
  ['11', ['NH농협은행', 'NongHyup Bank']],
  ['20', ['우리은행', 'Woori Bank']],
  ['23', ['SC제일은행', 'Standard Chartered Korea']],
  ['31', ['iM뱅크', 'iM Bank']],
  ['32', ['부산은행', 'Busan Bank']],
  ['34', ['광주은행', 'Kwangju Bank']],
  ['37', ['전북은행', 'Jeonbuk Bank']],
  ['39', ['경남은행', 'Kyongnam Bank']],
  ['45', ['새마을금고', 'Saemaul Geumgo']],
  ['71', ['우체국', 'Korea Post']],
  ['81', ['하나은행', 'Hana Bank']],
  ['88', ['신한은행', 'Shinhan Bank']],
  ['89', ['케이뱅크', 'K Bank']],
]);

export function bankNameOf(code: string): Record<Language, string> {
  const [ko, en] = BANKS.get(code) ?? [`은행 코드 ${code}`, `Bank code ${code}`];
  return { ko, en };
}
