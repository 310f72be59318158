import { expect, it } from 'vitest';
import { NODES, toSeries } from '../../numerics/chebyshev.js';
import { alignMaximum, findMaximum, weightFor } from './maximum.js';
import { sampleAll, Stretch } from './stretch.js';

// Einstein-de Sitter space with H0 = 1, whose distance has its maximum at z = 5/4.
const PEAK = Math.log(9 / 4);
const reduced = (x) => (-2 * Math.expm1(-x / 2)) / x;
const curve = (fn, more) => ({
  pieces: [{ to: 2, origin: 0, width: 2, series: toSeries(NODES.map((u) => fn(2 * u))) }],
  ...more,
});
const curves = (factor, more) => ({
  distance: curve(reduced, more),
  counts: curve((x) => 3 * factor * reduced(x) ** 2),
});
const samples = (data, end) => sampleAll(data, [new Stretch(0, 0.3), new Stretch(0.3, end)]);

it('finds the maximum, and by how much the counts miss it', () => {
  const maximum = findMaximum(samples(curves(0.8), 1.5));
  expect(maximum).toEqual({ z: expect.closeTo(1.25, 11), mismatch: expect.closeTo(0.2, 11), reached: true });
  expect([weightFor(maximum), weightFor(undefined)]).toEqual([expect.closeTo(1.25, 11), 1]);
});

it('finds none in a short table, unless its counts call for one', () => {
  const focused = 2 * Math.expm1(1.5 * 0.7) - 3 * Math.expm1(0.7);
  expect(findMaximum(samples(curves(1), 0.7))).toBeUndefined();
  expect(findMaximum(samples(curves(2), 0.7))).toEqual({
    z: Math.expm1(0.7),
    mismatch: expect.closeTo(1 - 2 * focused, 11),
    reached: false,
  });
});

it('moves the maximum to the zero of P, if that is within four sigma', () => {
  // With these counts P vanishes at x, where the distance has this slope, times 1 + z.
  const x = PEAK - 0.1;
  const factor = 1 / (2 * Math.expm1(1.5 * x) - 3 * Math.expm1(x));
  const rise = 3 * Math.exp(-x / 2) - 2;
  const aligned = (deviation, end = 1.5) => {
    const data = curves(factor, {
      freedomAt: (...measure) => ({ deviation, moved: (by) => [...measure, by] }),
    });
    return alignMaximum(data, samples(data, end))?.distance;
  };
  expect(aligned(rise / 3.9)).toEqual([x, 1 - x, x, -rise].map((value) => expect.closeTo(value, 10)));
  expect([aligned(rise / 4.1), aligned(1, 0.6)]).toEqual([undefined, undefined]);
});
