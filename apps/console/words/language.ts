export type Language = 'ko' | 'en';

const KEY = 'language';

function preferred(): Language {
  const wanted = [localStorage.getItem(KEY) ?? '', ...navigator.languages].find((tag) =>
    /^(ko|en)\b/.test(tag),
  );
  return wanted?.startsWith('ko') ? 'ko' : 'en';
}

/** Fixed for the life of the page, so texts can be constants. */
export const language = preferred();

/** The browser's region decides the order of a date, if it speaks this language. */
export const locale = navigator.languages.find((tag) => tag.startsWith(language)) ?? language;

/** Both texts stand side by side, so neither can be missing. */
export function t(english: string, korean: string): string {
  return language === 'ko' ? korean : english;
}

export function switchLanguage(to: Language): void {
  localStorage.setItem(KEY, to);
  location.reload();
}
