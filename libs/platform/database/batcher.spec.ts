import { describe, expect, it } from '@jest/globals';
import { Batcher } from './batcher.js';

const turn = () => new Promise((resolve) => setImmediate(() => setImmediate(resolve)));

function doubling() {
  const runs = [];
  const batcher = new Batcher(
    (calls) =>
      new Promise((resolve, reject) =>
        runs.push({ calls, finish: () => resolve(calls.map((call) => call * 2)), fail: reject }),
      ),
  );
  return { batcher, runs };
}

describe('a batcher', () => {
  it('merges calls that come together, and equal ones into one', async () => {
    const { batcher, runs } = doubling();
    const results = Promise.all([1, 2, 1].map((call) => batcher.add(call)));
    await turn();
    runs[0].finish();

    expect(await results).toEqual([2, 4, 2]);
    expect(runs.map(({ calls }) => calls)).toEqual([[1, 2]]);
  });

  it('never answers a call from a run that had begun, nor fails it with one', async () => {
    const { batcher, runs } = doubling();
    const first = batcher.add(1);
    await turn();
    const second = batcher.add(1);
    runs[0].fail(new Error('lost'));
    await expect(first).rejects.toThrow('lost');
    await turn();
    runs[1].finish();

    expect(await second).toBe(2);
  });

  it('goes on without a run that hangs', async () => {
    const batcher = new Batcher(([call]) =>
      call === 'hangs' ? new Promise(() => undefined) : Promise.resolve([call]),
    );
    void batcher.add('hangs');
    await turn();

    expect(await batcher.add('next')).toBe('next');
  });

  it('takes at most 200 at once', async () => {
    const sizes = [];
    const batcher = new Batcher(async (calls) => sizes.push(calls.length) && calls);
    const calls = Array.from({ length: 450 }, (_, index) => index);

    expect(await Promise.all(calls.map((call) => batcher.add(call)))).toEqual(calls);
    expect(sizes).toEqual([200, 200, 50]);
  });
});
