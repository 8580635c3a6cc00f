import { quoted, Unreadable, wordOf } from './cells.js';

/** Each column's other names, as `wordOf` leaves them. */
const ALIASES = {
  email: `emailaddress mail customeremail useremail owneremail
    이메일 이메일주소 메일 메일주소 전자우편 전자메일 고객이메일 사용자이메일`,
  planCode: 'plan licenseplan licenceplan 플랜 플랜코드 요금제 요금제코드 라이선스플랜 라이센스플랜',
  validFrom: `from start starts startdate startsat
    시작 시작일 시작일자 시작일시 시작날짜 개시일 유효시작일 유효기간시작 유효기간시작일 사용시작일 이용시작일`,
  validUntil: `until validto validthrough end ends enddate endsat expires expiresat expiry expirydate expiration
    expirationdate 종료 종료일 종료일자 종료일시 종료날짜 만료 만료일 만료일자 만료일시 만료날짜 만기일 유효종료일
    유효만료일 유효기한 유효기간종료 유효기간종료일 사용종료일 이용종료일`,
  seats: 'seat quantity qty 좌석 좌석수 수량',
  usageCategory: '사용용도',
  productCode: '제품코드',
  status: '상태',
  timeZone: '시간대',
  licenseId: 'licenceid',
  ownerType: '',
};

export type Column = keyof typeof ALIASES;

/** Where each column is in a row. */
export type Layout = Partial<Record<Column, number>>;

const COLUMNS = new Map(
  Object.entries(ALIASES).flatMap(([column, aliases]) =>
    [wordOf(column), ...(aliases.match(/\S+/g) ?? [])].map((name) => [name, column as Column] as const),
  ),
);

const HARMLESS_NOTE = /^(?:|required|optional|필수|선택|yyyymmdd|년월일)$/;
const NAMES_A_TIME =
  /valid|date|expir|until|^from|start|begin|^end|period|duration|days|months|years|기간|기한|개월|날짜|일자|일시|만료|만기|시작|종료/;

/** A note in brackets is passed over only if it cannot change the meaning, as "(UTC)" would. */
export function columnNamed(heading: string): Column | undefined {
  const [, name = heading, note = ''] = /^([^([]+)[([]([^)\]]*)[)\]]\W*$/.exec(heading) ?? [];
  const column = COLUMNS.get(wordOf(name));
  const agrees = HARMLESS_NOTE.test(wordOf(note)) || COLUMNS.get(wordOf(note)) === column;
  return agrees ? column : COLUMNS.get(wordOf(heading));
}

export function missingColumns(headings: string[]): Column[] {
  const named = headings.map(columnNamed);
  return (['email', 'planCode'] as const).filter((column) => !named.includes(column));
}

/** Of two headings for one column, its own name wins over another. Otherwise there is no telling. */
export function layoutOf(headings: string[]): Layout {
  const layout: Layout = {};
  for (const column of new Set(headings.map(columnNamed))) {
    if (column === undefined) continue;
    const named = headings.filter((heading) => columnNamed(heading) === column);
    const exact = named.filter((heading) => wordOf(heading) === wordOf(column));
    const [heading = '', rival] = exact.length > 0 ? exact : named;
    if (rival !== undefined)
      throw new Unreadable(
        `The columns ${quoted(heading)} and ${quoted(rival)} both mean ${column}. Rename or remove one.`,
      );
    layout[column] = headings.indexOf(heading);
  }
  return layout;
}

export function namesATime(heading: string): boolean {
  return NAMES_A_TIME.test(wordOf(heading));
}
