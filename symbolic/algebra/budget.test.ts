import { expect, test } from 'vitest';
import { eachWithinSeconds, OutOfTime } from './budget.js';

test('an item that never ends is cut off, and those beside it keep their results', () => {
  const results = eachWithinSeconds(0.5, [1, 2, Infinity, 4], (limit) => {
    let count = 0;
    while (count < limit) count++;
    return count;
  });
  expect(results).toEqual([1, 2, expect.any(OutOfTime), 4]);
});
