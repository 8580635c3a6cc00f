import type { JsonClient } from '../json-client.js';
import type { Random } from './random.js';

/** Days count from 0, a year ago. */
export const TODAY = 365;

/** Yields the day on which it goes on. What it would do after today never happens. */
export type Story = AsyncGenerator<number, void, void>;

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;
const SEOUL_OFFSET_MS = 540 * MINUTE_MS;
const OFFICE_MINUTES = [9 * 60, 18 * 60] as const;
/** Running the jobs is the slow part. A renewal that waits this long is still inside its grace. */
const DAYS_BETWEEN_JOBS = 5;

/** Midnight in Seoul, on day 0. */
export function startOfYear(now: Date): Date {
  const midnight = now.getTime() - ((now.getTime() + SEOUL_OFFSET_MS) % DAY_MS);
  return new Date(midnight - TODAY * DAY_MS);
}

/** Plays stories side by side, one step at a time, moving the sandbox's clock between the steps. */
export class Calendar {
  private readonly waiting: { story: Story; day: number; minute: number }[] = [];

  constructor(
    private readonly controls: JsonClient,
    private readonly start: Date,
    private readonly random: Random,
  ) {}

  dayOf(time: string): number {
    return Math.floor((Date.parse(time) - this.start.getTime()) / DAY_MS);
  }

  timeOf(day: number, minute = 0): Date {
    return new Date(this.start.getTime() + day * DAY_MS + minute * MINUTE_MS);
  }

  async play(stories: Story[], onDay: (day: number) => void): Promise<void> {
    for (const story of stories) await this.step(story);
    for (let day = 0; day <= TODAY; day++) {
      onDay(day);
      if (day === TODAY) await this.moveTo(new Date(), true);
      else if (day > 0 && day % DAYS_BETWEEN_JOBS === 0) await this.moveTo(this.timeOf(day, 180), true);

      let reached = 0;
      const due = this.waiting.filter((entry) => entry.day === day).sort((a, b) => a.minute - b.minute);
      for (const { story, minute } of due) {
        // Two steps may draw the same minute, and the clock never goes back.
        reached = Math.max(minute, reached + 2);
        if (day < TODAY) await this.moveTo(this.timeOf(day, reached), false);
        await this.step(story, day);
      }
    }
  }

  private async step(story: Story, today = -1): Promise<void> {
    let next = await story.next();
    while (!next.done && next.value <= today) next = await story.next();
    if (!next.done)
      this.waiting.push({ story, day: next.value, minute: this.random.between(...OFFICE_MINUTES) });
  }

  private async moveTo(to: Date, runJobs: boolean): Promise<void> {
    await this.controls.post('/clock', { to, runJobs });
  }
}
