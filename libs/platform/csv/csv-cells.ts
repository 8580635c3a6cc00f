export type CsvValue = string | number | boolean | Date | null | undefined;

const SIGN = String.raw`[\s\p{Cf}\p{Cc}"]*[=+\-@＝＋－＠﹦﹢﹣﹫−]`;
const STARTS_FORMULA = new RegExp(String.raw`^(?:[\t\r\n']|${SIGN})`, 'u');
/** Where Excel's separator is the semicolon, it ignores our quotes and starts a cell at each of these. */
const HIDES_FORMULA = new RegExp(String.raw`[;\r\n](?=[ "]{0,255}[=+\-@＝＋－＠])`, 'gu');

const MONTH = '(?:jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec|march|april)';
const CHANGED_BY_EXCEL = new RegExp(
  `^(?:${[
    String.raw`0\d+|\d{12,}|\d*\.\d*0|\d+(?:\.\d+)?e[+-]?\d+`,
    String.raw`\d{1,4}[-/:]\d{1,4}|\d{1,4}[-/.:]\d\d?[-/.:]\d{1,4}`,
    String.raw`${MONTH}[-/. ]?\d{1,4}|\d\d?[-/. ]?${MONTH}(?:[-/. ]?\d{2,4})?|true|false`,
  ].join('|')})$`,
  'i',
);

/** An apostrophe keeps Excel from running text as a formula, or turning a code into a number or a date. */
function asText(text: string): string {
  const marked = STARTS_FORMULA.test(text) || CHANGED_BY_EXCEL.test(text);
  return (marked ? "'" : '') + text.replace(HIDES_FORMULA, "$&'");
}

/** Excel knows no offsets, so times are local, as `2027-03-01 09:00:00`. Only text is ever marked. */
export function cellWriter(timeZone: string): (value: CsvValue) => string {
  const times = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return (value) => {
    if (typeof value === 'string') return asText(value);
    return value instanceof Date ? times.format(value) : String(value ?? '');
  };
}
