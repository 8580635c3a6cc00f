export interface Finding {
  line: number;
  message: string;
}

export const MAX_FINDINGS = 100;

/** Counts them all and keeps those of the first lines, in whatever order they are found. */
export class Findings {
  readonly listed: Finding[] = [];
  count = 0;

  add(line: number, message: string): void {
    this.count++;
    this.listed.splice(this.listed.findLastIndex((other) => other.line <= line) + 1, 0, { line, message });
    this.listed.splice(MAX_FINDINGS);
  }

  /** `first` are the first of `total` findings. */
  addFirstOf(total: number, first: Finding[]): void {
    for (const { line, message } of first) this.add(line, message);
    this.count += total - first.length;
  }
}
