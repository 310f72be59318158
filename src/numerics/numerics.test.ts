import { describe, expect, it } from 'vitest';
import { worst } from '../testing/numbers.js';
import { linspace, sortIntoPieces, zeros } from './arrays.js';
import {
  deflate,
  derivative,
  evaluate,
  evaluateAll,
  firstNegative,
  NODES,
  runningMean,
  tail,
  toSeries,
} from './chebyshev.js';
import { smoothingSpline } from './smoothing-spline.js';
import { erf } from './erf.js';
import { gaussRule } from './gauss.js';
import { GridDistribution, interpolate } from './grid.js';
import { noiseLevels } from './noise.js';
import { randomStream } from './random.js';
import { findRoot } from './roots.js';
import { pieceAt, slopesAt, valuesAt } from './curve.js';
import { polynomialPieces } from './polynomial-pieces.js';

describe('Chebyshev series', () => {
  const series = toSeries(NODES.map((u) => Math.exp(2 * u)));
  const points = linspace(0, 1, 11);

  it('evaluates, differentiates and deflates', () => {
    expect(
      worst(
        evaluateAll(series, points),
        points.map((u) => Math.exp(2 * u)),
      ),
    ).toBeLessThan(4e-15);
    expect(evaluate(derivative(series), 0.4) / Math.exp(0.8)).toBeCloseTo(2, 12);
    expect(evaluate(deflate(series, 0.4), 0.4) / Math.exp(0.8)).toBeCloseTo(2, 12);
    expect(evaluate(deflate(series, 0.4), 0.9)).toBeCloseTo((Math.exp(1.8) - Math.exp(0.8)) / 0.5, 12);
  });

  it.each([0, 1, 2])('integrates against u^%i with relative accuracy', (power) => {
    const exact = [...NODES, 1].map((u) => 1 / (power + 1) + u ** 5 / (power + 6));
    expect(
      worst(
        runningMean(
          NODES.map((u) => 1 + u ** 5),
          power,
        ),
        exact,
      ),
    ).toBeLessThan(2e-15);
  });

  it('has a tail that shows a kink', () => {
    expect(tail(series)).toBeLessThan(4e-15);
    expect(tail(toSeries(NODES.map((u) => Math.abs(u - 0.3))))).toBeGreaterThan(1e-4);
  });

  it('finds a dip below zero between two nodes', () => {
    expect(firstNegative(toSeries(NODES.map((u) => (u - 0.5) ** 2 - 1e-6)))).toBeCloseTo(0.499, 9);
    expect(firstNegative(toSeries(NODES.map((u) => (u - 0.5) ** 2 + 1e-6)))).toBeUndefined();
  });
});

it('has Gauss rules exact to degree 2n - 1, and no further', () => {
  const { nodes, weights } = gaussRule(5);
  const moment = (k) => nodes.reduce((sum, x, i) => sum + weights[i] * x ** k, 0) - 2 / (k + 1);
  expect(Math.abs(moment(8))).toBeLessThan(1e-15);
  expect(Math.abs(moment(10))).toBeGreaterThan(1e-3);
});

it('finds simple and triple roots', () => {
  expect(findRoot(Math.cos, 0, 3)).toBeCloseTo(Math.PI / 2, 15);
  expect(findRoot((x) => (x - 1) ** 3, -4, 3)).toBeCloseTo(1, 14);
});

it('has the tabulated error function', () => {
  expect(worst([0.5, -2, 7].map(erf), [0.5204998778130465, -0.9953222650189527, 1])).toBeLessThan(1e-15);
});

it('interpolates a grid to fourth order', () => {
  const error = (steps) =>
    Math.abs(
      interpolate(linspace(0, 1, steps + 1).map(Math.exp), steps / 2 + 0.5) - Math.exp(0.5 + 0.5 / steps),
    );
  expect(Math.log2(error(20) / error(40))).toBeCloseTo(4, 1);
});

it('inverts a distribution', () => {
  const distribution = new GridDistribution(linspace(0, 1, 1001).map((x) => x * x));
  expect(distribution.quantile(0.3) / 1000).toBeCloseTo(Math.cbrt(0.3), 8);
  expect(distribution.shareBelow(distribution.quantile(0.3))).toBeCloseTo(0.3, 12);
});

it('makes long arrays, and sorts values in any order into pieces', () => {
  expect(zeros(10_001)).toEqual(Array(10_001).fill(0));
  expect(sortIntoPieces([0, 1, 2], [2.5, 0, 1, 0.5, 9])).toEqual([[1, 3], [2], [0, 4]]);
});

it('measures white noise, and smooths it away', () => {
  const x = linspace(0.002, 1, 500);
  const random = randomStream(3);
  const y = x.map((at) => Math.cos(3 * at) + 2 + 1e-6 * Math.sqrt(12) * (random() - 0.5));
  const [noise] = noiseLevels(x, y, y);
  expect(noise.toSorted((a, b) => a - b)[250] / 1e-6).toSatisfy((ratio) => ratio > 0.7 && ratio < 3);
  const piece = pieceAt(polynomialPieces(x, y, noise).pieces, 0.5);
  expect(Math.abs(valuesAt(piece, [0.5])[0] - Math.cos(1.5) - 2)).toBeLessThan(4e-7);
  expect(Math.abs(slopesAt(piece, [0.5])[0] + 3 * Math.sin(1.5))).toBeLessThan(1e-5);
});

it('keeps a smoothing spline from swinging between the rows, far from a jump', () => {
  const x = Array.from({ length: 400 }, (_, row) => Math.log1p((row + 1) / 400));
  const { pieces } = smoothingSpline(
    x,
    x.map((at) => (at < 0.05 ? 1 : 2)),
    undefined,
    [2],
  );
  const between = (x[2] + x[3]) / 2;
  expect(valuesAt(pieceAt(pieces, between), [between])[0]).toBeCloseTo(1, 4);
});
