import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, it } from 'vitest';
import { build } from '../../src/expression/build.js';
import { decimalEvaluator, decimals } from '../../src/expression/decimal.js';
import { parseFormula } from '../../src/expression/parse.js';
import { GraphAlgebra } from '../algebra/algebra.js';
import { DivisionByZero, TooLarge, withinWork } from '../algebra/budget.js';
import { Jets } from '../algebra/jets.js';
import { Balls, isClearOfZero, isDefined } from '../numeric/ball.js';
import { coarseFactors, gcd } from './factor.js';
import { ratioSyntax } from './format.js';
import { Kernel } from './kernel.js';
import { exponentIn, monomial, Polynomial, pseudoRemainder } from './polynomial.js';

const SEEDED = { seed: 11, numRuns: 150 };
const exponent = fc.integer({ min: 0, max: 3 });
const polynomials = fc
  .array(fc.tuple(fc.bigInt({ min: -9n, max: 9n }).filter(Boolean), exponent, exponent, exponent), {
    minLength: 1,
    maxLength: 4,
  })
  .map((terms) =>
    Polynomial.sum(
      terms.map(
        ([c, ...powers]) =>
          new Polynomial([powers.reduce((key, power, k) => key + monomial(3 * k, power), 0n)], [c]),
      ),
    ),
  )
  .filter(({ size }) => size > 0);
const valueOf = ({ keys, coefficients }) =>
  keys.reduce(
    (sum, key, i) =>
      sum +
      [0, 3, 6].reduce(
        (term, v) => term * BigInt(1009 + v * v * 7919) ** BigInt(exponentIn(key, v)),
        coefficients[i],
      ),
    0n,
  );

it('adds, multiplies and divides polynomials as their values do', () => {
  fc.assert(
    fc.property(polynomials, polynomials, (a, b) => {
      expect(valueOf(a.mul(b).add(a))).toBe(valueOf(a) * valueOf(b) + valueOf(a));
      expect(a.mul(b).divide(b).key).toBe(a.key);
      const { remainder, lead, steps } = pseudoRemainder(a, b, 3);
      expect((valueOf(lead) ** BigInt(steps) * valueOf(a) - valueOf(remainder)) % valueOf(b)).toBe(0n);
      if (!b.isConstant) expect(a.mul(b).add(Polynomial.ONE).divide(b)).toBeUndefined();
    }),
    SEEDED,
  );
});

it('finds common and repeated factors', () => {
  fc.assert(
    fc.property(polynomials, polynomials, polynomials, (a, b, c) => {
      const shared = c.primitive().rest;
      const common = gcd(a.mul(shared), b.mul(shared));
      expect([
        common.divide(shared),
        a.mul(shared).divide(common),
        b.mul(shared).divide(common),
      ]).not.toContain(undefined);
      const product = a.primitive().rest.mul(shared).mul(shared);
      const factors = coarseFactors(product);
      expect(factors.reduce((x, y) => x.mul(y), Polynomial.ONE).key).toBe(product.key);
      expect(factors.length).toBeGreaterThanOrEqual(shared.isConstant ? 0 : 2);
    }),
    SEEDED,
  );
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.constantFrom('x', 'y', 'x', '2', '(1/3)', 'pi', '(x-y)'),
    fc
      .tuple(tie('formula'), fc.constantFrom('+', '-', '*', '/'), tie('formula'))
      .map((parts) => `(${parts.join('')})`),
    fc
      .tuple(tie('formula'), fc.constantFrom('2', '-1', '(1/2)', '(-3/2)', '(2/3)', 'y'))
      .map(([base, power]) => `(${base})^${power}`),
    fc
      .tuple(
        fc.constantFrom('sin', 'cos', 'tan', 'exp', 'log', 'sinh', 'tanh', 'abs', 'atan', 'sqrt'),
        tie('formula'),
      )
      .map(([name, x]) => `${name}(${x})`),
  ),
}));
const coordinate = fc.constantFrom('-1.7321', '-0.4133', '0.6171', '2.3719');

it('keeps the value of any formula and of its derivative, and prints it so', { tags: 'slow' }, () => {
  let compared = 0;
  fc.assert(
    fc.property(formula, coordinate, coordinate, (text, x, y) => {
      const jets = new Jets(['x', 'y'], new Map());
      const [graph, kernel] = [new GraphAlgebra(jets), new Kernel(jets)];
      const read = (algebra, source) =>
        build(algebra, parseFormula(source), ({ name }) =>
          name === 'x' || name === 'y' ? algebra.symbol(name) : undefined,
        );
      const balls = new Balls(40, (name, own) => own.make(new own.Digits(name === 'x' ? x : `${y}3`)));
      try {
        withinWork(1e6, () => {
          const [node, ratio] = [read(graph, text), read(kernel, text)];
          const pairs = [
            [node, kernel.toNode(graph, ratio)],
            [
              node,
              build(graph, ratioSyntax(kernel, ratio), ({ name }) =>
                name === 'x' || name === 'y' ? graph.symbol(name) : undefined,
              ),
            ],
            [graph.diff(node, 0), kernel.toNode(graph, kernel.diff(ratio, 0))],
          ];
          for (const [direct, normal] of isDefined(balls.of(node)) ? pairs : []) {
            const difference = balls.of(graph.sub(direct, normal));
            compared += Number(isDefined(difference));
            expect(isDefined(difference) && isClearOfZero(difference)).toBe(false);
          }
        });
      } catch (error) {
        if (!(error instanceof DivisionByZero || error instanceof TooLarge)) throw error;
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
  expect(compared).toBeGreaterThan(900);
});

it('bounds the rounding of any formula', () => {
  fc.assert(
    fc.property(formula, coordinate, coordinate, (text, x, y) => {
      const graph = new GraphAlgebra(new Jets(['x', 'y'], new Map()));
      const node = build(graph, parseFormula(text), ({ name }) =>
        name === 'x' || name === 'y' ? graph.symbol(name) : undefined,
      );
      const ball = new Balls(20, (name, own) => own.make(new own.Digits(name === 'x' ? x : y))).of(node);
      if (!isDefined(ball) || !isClearOfZero(ball) || Math.abs(ball.logSize) > 300) return;
      const exact = decimalEvaluator(decimals(60), (name) => new (decimals(60))(name === 'x' ? x : y))(node);
      expect(exact.minus(ball.value).abs().toNumber()).toBeLessThanOrEqual(10 ** ball.logError);
    }),
    { ...SEEDED, numRuns: 400 },
  );
});

it('keeps decimal literals exact', () => {
  const kernel = new Kernel(new Jets(['x'], new Map()));
  const value = build(kernel, parseFormula('0.1234567890123456789*10^19'), () => undefined);
  expect(kernel.constant(value).equals(new Fraction(1234567890123456789n))).toBe(true);
});
