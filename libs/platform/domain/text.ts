/** Cuts to at most `length` UTF-16 units without splitting a character. */
export function truncate(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Cs}$/u, '');
}
