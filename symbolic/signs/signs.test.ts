import fc from 'fast-check';
import { expect, it } from 'vitest';
import { build } from '../../src/expression/build.js';
import { Graph } from '../../src/expression/graph.js';
import { intervalEvaluator } from '../../src/expression/interval.js';
import { parseFormula } from '../../src/expression/parse.js';
import { Tape } from '../../src/expression/tape.js';
import { DivisionByZero } from '../algebra/budget.js';
import { Jets } from '../algebra/jets.js';
import { Kernel } from '../kernel/kernel.js';
import { COMPARISONS, NEGATIVE, POSITIVE, ZERO } from './sign.js';
import { Signs } from './signs.js';

const read = (algebra, text) =>
  build(algebra, parseFormula(text), ({ name }) =>
    ['x', 'y'].includes(name) ? algebra.symbol(name) : undefined,
  );

function signOf(text, facts) {
  const kernel = new Kernel(new Jets(['x', 'y'], new Map()));
  const known = facts.map(([value, sign]) => ({ value: read(kernel, value), sign }));
  return new Signs(kernel, known).of(read(kernel, text));
}

it.each([
  ['x^2 + x*y + y^2', '>=', []],
  ['x^4 - x + 1', '>', []],
  ['exp(x) - x', '>', []],
  [
    'x*y - 1',
    '>',
    [
      ['x - 1', '>'],
      ['y - 1', '>'],
    ],
  ],
  [
    '10 - (x + 3500)^2',
    '>',
    [
      ['x + 3500', '>'],
      ['x + 3497', '<'],
    ],
  ],
  [
    'y - sqrt(y^2 - x^2)',
    '>',
    [
      ['x', '>'],
      ['y - x', '>'],
    ],
  ],
  [
    'sin(x + 1)',
    '>',
    [
      ['x + 1', '>'],
      ['x + 1 - pi', '<'],
    ],
  ],
  ['x', '=', [['x^2 + y^2', '=']]],
  [
    'x',
    '',
    [
      ['y', '>='],
      ['x*y', '>='],
    ],
  ],
])('shows %s %s 0, given %j', (text, comparison, facts) => {
  const sign = (written) => COMPARISONS.lastIndexOf(written);
  expect(
    signOf(
      text,
      facts.map(([value, written]) => [value, sign(written)]),
    ),
  ).toBe(sign(comparison));
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom('x', 'y', '1', '2', 'x^2', '(x-y)', '(x*y)'),
    fc
      .tuple(tie('formula'), fc.constantFrom('+', '-', '*', '/'), tie('formula'))
      .map((parts) => `(${parts.join('')})`),
    fc
      .tuple(
        fc.constantFrom('sin', 'cos', 'exp', 'log', 'sinh', 'abs', 'atan', 'sqrt', 'erf', 'acos'),
        tie('formula'),
      )
      .map(([name, x]) => `${name}(${x})`),
  ),
}));
const point = fc.tuple(...['x', 'y'].map(() => fc.constantFrom(-2.5, -1, -0.25, 0, 0.5, 1, 3.25)));

function valueAt(text, at) {
  const graph = new Graph();
  const tape = new Tape([read(graph, text)], [graph.symbol('x'), graph.symbol('y')]);
  at.forEach((value, slot) => tape.set(slot, value));
  tape.run();
  return { value: tape.value(0), error: tape.error(0) };
}

it('never rules out the sign that a formula has at a point of the facts', () => {
  let judged = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(formula, fc.boolean()), { minLength: 1, maxLength: 4 }),
      point,
      (formulas, at) => {
        const [asked, ...facts] = formulas.flatMap(([text, isLoose]) => {
          const { value, error } = valueAt(text, at);
          const isClear =
            Number.isFinite(value) && (Math.abs(value) > 1e3 * error || (value === 0 && !/[a-w]/.test(text)));
          const sign = value > 0 ? POSITIVE : value < 0 ? NEGATIVE : ZERO;
          return isClear ? [[text, sign, isLoose ? ZERO | (value === 0 ? POSITIVE : 0) : 0]] : [];
        });
        fc.pre(asked !== undefined);
        try {
          const allowed = signOf(
            asked[0],
            facts.map(([text, sign, more]) => [text, sign | more]),
          );
          expect(allowed & asked[1]).toBe(asked[1]);
          judged++;
        } catch (error) {
          if (!(error instanceof DivisionByZero)) throw error;
        }
      },
    ),
    { seed: 3, numRuns: Number(process.env.NULLCONE_FUZZ ?? 1) * 150 },
  );
  expect(judged).toBeGreaterThan(120);
});

it('bounds any formula over a box', () => {
  fc.assert(
    fc.property(formula, point, fc.constantFrom(0, 0.1, 4), (text, at, width) => {
      const { value, error } = valueAt(text, at);
      const box = (name) => [at[Number(name === 'y')] - width, at[Number(name === 'y')] + width / 3];
      const [low, high] = intervalEvaluator(box)(read(new Graph(), text));
      if (Number.isFinite(value + error)) expect(low <= value && value <= high).toBe(true);
    }),
    { seed: 3, numRuns: 1000 },
  );
});
