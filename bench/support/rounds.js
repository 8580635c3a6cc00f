import { cpus } from 'node:os';

export function median(values) {
  const [sorted, middle] = [values.toSorted((a, b) => a - b), (values.length - 1) / 2];
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Runs the subjects one after the other, again and again, and answers each one's results by name. */
export async function alternate(subjects, { rounds, warmUps = 1 }) {
  const runs = Object.fromEntries(Object.keys(subjects).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, run] of Object.entries(subjects)) {
      const result = await run();
      if (round >= 0) runs[name].push(result);
    }
  }
  return runs;
}

export const medianOf = (runs, figure) => Number(median(runs.map((run) => run[figure])).toPrecision(4));

/** A ratio is taken within each round, since the machine's speed drifts. */
export const ratios = (runs, others, figure) => runs.map((run, round) => run[figure] / others[round][figure]);

/** Prints the median of `values` against its target. A miss makes the process fail. */
export function judge(name, values, { atLeast = -Infinity, atMost = Infinity }) {
  const [value, show] = [median(values), (number) => Number(number.toPrecision(3))];
  const met = value >= atLeast && value <= atMost;
  const range = values.length > 1 ? ` (${show(Math.min(...values))} to ${show(Math.max(...values))})` : '';
  const target = atMost === Infinity ? `≥ ${atLeast}` : `≤ ${atMost}`;
  console.log(`${met ? 'met   ' : 'MISSED'}  ${name}: ${show(value)}${range}, target ${target}`);
  if (!met) process.exitCode = 1;
}

export function describeMachine() {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
}
