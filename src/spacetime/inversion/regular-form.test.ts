import { expect, it } from 'vitest';
import { NODES, POINTS } from '../../numerics/chebyshev.js';
import { worst } from '../../testing/numbers.js';
import { dated, solveStretch } from './regular-form.js';
import { Stretch } from './stretch.js';

/** Exact samples on a first stretch, from C (1 + z), its x derivative, the counts and 1 - P. */
function sampled(to, { comoving, slope, counts, focused }) {
  const stretch = new Stretch(0, to);
  const along = (fn) => stretch.x.map(fn);
  return {
    stretch,
    C: along((x) => (comoving(x) * Math.exp(-x)) / x),
    C_z: along((x) => (slope(x) - comoving(x)) * Math.exp(-2 * x)),
    s: along((x) => counts(x) * Math.exp(-1.5 * x)),
    focusing: along((x) => focused(x) / (x * x)),
  };
}

// Einstein-de Sitter space with H0 = 1, whose distance has its maximum at z = 5/4.
const MAXIMUM = Math.log(9 / 4);
const FLAT = {
  comoving: (x) => -2 * Math.expm1(-x / 2),
  slope: (x) => Math.exp(-x / 2),
  counts: (x) => 12 * (Math.expm1(-x / 2) / x) ** 2,
  focused: (x) => 2 * Math.expm1(1.5 * x) - 3 * Math.expm1(x),
};

it.each([20, 26, POINTS - 1])('passes the maximum of the distance when it lies on node %i', (node) => {
  const samples = sampled(MAXIMUM / NODES[node], FLAT);
  const solved = solveStretch(samples, 0, 1);
  const exact = samples.stretch.x.slice(0, POINTS).map((x) => Math.exp(-2.5 * x));
  expect(worst(solved.b, exact)).toBeLessThan(1e-11);
  expect(worst(solved.W, Array(POINTS).fill(1))).toBeLessThan(1e-11);
  expect(worst(solved.f, Array(POINTS).fill(0), 1)).toBeLessThan(1e-8);
});

it('takes a mass that is negative by rounding as empty, and a truly negative one as having no bang', () => {
  for (const length of [1e-6, 1, 1e6]) {
    const milne = (counts) =>
      sampled(0.5, {
        comoving: (x) => length * Math.sinh(x),
        slope: (x) => length * Math.cosh(x),
        counts: () => counts * length,
        focused: () => 0,
      });
    const ages = (counts) => dated(solveStretch(milne(counts), 0, 1), 0).sinceBang;
    expect(worst(ages(-1e-10), Array(POINTS).fill(length))).toBeLessThan(1e-13);
    expect(ages(-1e-6)).toEqual(Array(POINTS).fill(Infinity));
  }
});
