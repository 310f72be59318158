import { expect, it } from 'vitest';
import { build } from './build.js';
import { decimalEvaluator, decimals } from './decimal.js';
import { differentiator } from './differentiate.js';
import { functionOf } from './function-of.js';
import { DERIVED, ELEMENTARY } from './functions.js';
import { Graph } from './graph.js';
import { parseFormula } from './parse.js';
import { toLatex } from './latex.js';
import { toText } from './print.js';
import { Tape } from './tape.js';

function inGraph(text) {
  const graph = new Graph();
  const node = build(graph, parseFormula(text), ({ name }) => (name === 'x' ? graph.symbol('x') : undefined));
  return { graph, node, rate: differentiator(graph, () => graph.one)(node) };
}

it.each([
  ['-x^2', -9],
  ['2^x^2', 512],
  ['2**-x', 0.125],
  ['12/x/2', 2],
  ['1 - x - 1', -3],
  ['1 - -x*2', 7],
  ['1 + (-x + 1)', -1],
  ['−x + .5e1', 2],
  ['max(1, x, 2) + min(x, 1) + abs(1 - x)', 6],
])('reads %s, and prints it to the same value', (text, value) => {
  expect(functionOf('x', text)(3)).toBe(value);
  expect(functionOf('x', toText(parseFormula(text)))(3)).toBe(value);
});

it.each([...Object.keys(ELEMENTARY), ...DERIVED.keys(), 'x^x*abs'])(
  'differentiates %s, in doubles and in decimals alike',
  (name) => {
    const x = name.endsWith('cosh') ? 1.6 : 0.6;
    const { graph, node, rate } = inGraph(`${name}(x)`);
    const Digits = decimals(50);
    const exact = (each, shift) => decimalEvaluator(Digits, () => new Digits(x).plus(shift))(each);
    const slope = exact(node, 1e-15).minus(exact(node, -1e-15)).div(2e-15);
    expect(exact(rate, 0).minus(slope).abs().toNumber()).toBeLessThan(1e-27);
    const tape = new Tape([node], [graph.symbol('x')]);
    tape.set(0, x);
    tape.run();
    expect(Math.abs(tape.value(0) - exact(node, 0).toNumber())).toBeLessThan(1e-15);
  },
);

it.each([
  ['2x', /expected an operator but found "x" at character 2/],
  ['(1 + x', /expected "\)" but found the end/],
  ['1,5*x', /decimals take a point/],
  ['process.exit(1)', /unexpected "\." at character 8/],
  ['constructor(x)', /unknown function "constructor"/],
  ['x + y', /undeclared name "y" at character 5/],
  ['sin(x, x)', /sin takes one argument/],
  ['1e99999', /limit/],
  [`${'('.repeat(500)}x${')'.repeat(500)}`, /nested more than 100 deep/],
  ['x+'.repeat(20_000), /the limit is 20000/],
])('refuses a bad formula (%#)', (text, message) => {
  expect(() => inGraph(text)).toThrow(message);
});

it('takes a long sum and a huge power in its stride', () => {
  expect(functionOf('x', `${'x+'.repeat(9000)}x`)(1)).toBe(9001);
  expect(functionOf('x', '1/9^9^9^9')(1)).toBe(0);
});

it('prints LaTeX', () => {
  expect(toLatex(parseFormula('-2*diff(R,t)^2/(sqrt(1+f)*theta) + Ricci[^a,_phi]'))).toBe(
    '-\\frac{2 R_{,t}^{2}}{\\sqrt{1 + f} \\theta} + R^{a}{}_{\\phi}',
  );
});
