import type { Letter, Wording } from '../letters.js';
import { licenseLetters } from './license-letters.js';
import { moneyLetters } from './money-letters.js';
import type { Content, Facts, NoticeKind } from './notice.js';
import { Phrases, type Writers } from './phrases.js';
import { subscriptionLetters } from './subscription-letters.js';

const WRITERS: Writers<NoticeKind> = { ...licenseLetters, ...moneyLetters, ...subscriptionLetters };

export function noticeLetter(content: Content, timeZone: string): Letter {
  return { ko: write(content, new Phrases('ko', timeZone)), en: write(content, new Phrases('en', timeZone)) };
}

function write<Kind extends NoticeKind>(
  { kind, facts }: { kind: Kind; facts: Facts[Kind] },
  say: Phrases,
): Wording {
  return WRITERS[kind](facts, say);
}
