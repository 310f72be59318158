import fc from 'fast-check';
import { expect, it } from 'vitest';
import { build } from './build.js';
import { disc, DiscTape } from './disc.js';
import { functionOf } from './function-of.js';
import { Graph } from './graph.js';
import { parseFormula } from './parse.js';

function boundOn(text, centre, radius) {
  const graph = new Graph();
  const tape = new DiscTape(
    [build(graph, parseFormula(text), ({ name }) => (name === 'x' ? graph.symbol('x') : undefined))],
    [graph.symbol('x')],
  );
  tape.run([disc(centre, radius)]);
  return tape.output(0);
}

const UNARY = [
  'exp',
  'log',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'erf',
  'sqrt',
];
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 'x', '2', '0.3', '(3*x)'),
    fc.tuple(fc.constantFrom(...UNARY), tie('formula')).map(([name, x]) => `${name}(${x})`),
    fc
      .tuple(tie('formula'), fc.constantFrom(...'+-*/^'), tie('formula'))
      .map((parts) => `(${parts.join(' ')})`),
    fc.tuple(tie('formula'), fc.constantFrom(2, 3, -1, -2.5)).map(([x, power]) => `(${x}^(${power}))`),
  ),
}));

it('holds every real value within its bounds', () => {
  let bounded = 0;
  fc.assert(
    fc.property(
      formula,
      fc.integer({ min: -300, max: 300 }),
      fc.integer({ min: 1, max: 200 }),
      (text, at, size) => {
        const [centre, radius] = [at / 100, size / 100];
        const bound = boundOn(text, centre, radius);
        for (const part of bound ? [-1, -0.4, 0.7, 1] : []) {
          const value = functionOf('x', text)(centre + part * radius);
          if (!Number.isFinite(value + bound.value)) continue;
          const slack = 1e-9 * (1 + Math.abs(value) + Math.abs(bound.value));
          bounded++;
          expect(Math.abs(value - bound.value)).toBeLessThanOrEqual(bound.radius + slack);
          expect(Math.abs(value)).toSatisfy(
            (modulus) => modulus >= bound.least - slack && modulus <= bound.most + slack,
          );
        }
      },
    ),
    { numRuns: 2000, seed: 1 },
  );
  expect(bounded).toBeGreaterThan(3000);
});

it.each([
  ['tanh(x)', Math.PI / 2],
  ['1/cosh(x)', Math.PI / 2],
  ['tan(x)', Math.PI / 2],
  ['atan(x)', 1],
  ['sqrt(1 + x^2)', 1],
  ['1/(1 + exp(x))', Math.PI],
  ['log(1 + exp(x))', Math.PI],
])('gives %s no bound on a disc that holds its singularity', (text, distance) => {
  expect(boundOn(text, 0, 1.001 * distance)).toBeUndefined();
  expect(boundOn(text, 0, 0.2 * distance).most).toBeLessThan(3);
});

it('sees a bump grow off the axis, and its tail stay small', () => {
  expect(boundOn('exp(-x^2)', 0, 5).most).toBeGreaterThanOrEqual(Math.exp(25));
  expect(boundOn('erf(x)', 0, 5).most).toBeGreaterThan(8e9);
  expect(boundOn('sin(x)', 0, 20).most).toBeGreaterThanOrEqual(Math.sinh(20));
  expect(boundOn('exp(-x^2)', 100, 30).most).toBe(0);
});

it.each(['exp(x)/(1 + exp(x))', 'sinh(x)/cosh(x)', '1/(1 + exp(-x))', 'log(1 + exp(x))/x', 'tanh(x)'])(
  'bounds %s far from its step',
  (text) => {
    expect(boundOn(text, 1e6, 1e5).most).toSatisfy((most) => most >= 1 && most < 1.3);
  },
);
