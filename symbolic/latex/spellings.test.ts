// Random formulas, printed in the ways that authors print them, must read back as the same value or not at all.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseRelation } from '../../src/expression/parse.js';
import { parseClaims } from '../claims/claims-file.js';
import { Algebras } from '../judge/algebras.js';
import { Paper } from './paper.js';
import { readRelation } from './reader/equations.js';
import { Vocabulary } from './reader/vocabulary.js';
import { tokenize } from './source/tokens.js';
import { Unreadable } from './unreadable.js';

const raw = String.raw;
const PREAMBLE = raw`\newcommand{\ud}{\mathop{}\!\mathrm{d}} \def\pd{\partial}`;
const { declarations } = parseClaims(
  {
    coordinates: ['t', 'r'],
    constants: ['k', 'r_s'],
    functions: { a: ['t'], F: ['t', 'r'], phi: ['t'], V: ['phi'] },
    indices: ['mu', 'nu'],
    metric: '-dt^2 + a^2*dr^2',
    domain: ['a > 0'],
    tensors: {
      'W[_mu,_nu]': [
        [0, 'r'],
        ['t', 0],
      ],
    },
    tex: { dot: 't', prime: 'r' },
  },
  false,
);

/** Each is a value and its spellings. A spelling is one factor, which a script may not follow. */
const LEAVES = [
  ['2', '2'],
  ['k', 'k', '{k}'],
  ['r', 'r'],
  ['r_s', 'r_s', raw`r_{\rm s}`, raw`r_\mathrm{s}`],
  ['a', 'a', 'a(t)', raw`a{\left(t \right)}`],
  ['a^2', 'a^2', 'a^2(t)', 'a(t)^2', 'a{(t)}^{2}', 'g_{11}', 'g_{rr}'],
  ['F', 'F', 'F(t,r)', raw`F\left(t, r\right)`],
  [
    'diff(a,t)',
    raw`\dot a`,
    raw`\dot{a}(t)`,
    raw`\dv{a}{t}`,
    raw`\frac{\ud a}{\ud t}`,
    'a_{,t}',
    'a_{,0}',
    raw`\pd_t a`,
  ],
  ['diff(F,t,r)', raw`\dot F'`, raw`\pdv{F}{t}{r}`, 'F_{,tr}', raw`\partial_t \partial_r F`],
  ['diff(V,phi)', raw`V'(\phi)`, raw`V_{,\phi}`, raw`\frac{dV}{d\phi}`, raw`\partial_\phi V`],
  ['diff(a,t)/a', raw`\Gamma^1_{01}`, raw`\Gamma\indices{^r_t_r}`, raw`\frac{d \ln a}{dt}`],
  ['a', raw`\sqrt{-g}`, raw`\sqrt{|g|}`],
  ['1', raw`\delta_{11}`, raw`\delta^0_0`],
  ['r/a^2', raw`W_t^{\ r}`, raw`W_t{}^r`, raw`W_{t}^{\phantom{t}r}`, raw`W\indices{_t^r}`],
  ['t/a^2', raw`W^r_{\ t}`, raw`{W^r}_t`, raw`\tensor{W}{^r_t}`],
  [
    '-diff(phi,t)^2',
    raw`\left(\nabla^\mu\phi\nabla_\mu\phi\right)`,
    raw`(g^{\mu\nu}\partial_\mu\phi\,\partial_\nu\phi)`,
  ],
];
const BRACKETS = [
  (x) => `(${x})`,
  (x) => raw`\left(${x}\right)`,
  (x) => raw`\bigl[${x}\bigr]`,
  (x) => raw`\qty(${x})`,
];

const { formula } = fc.letrec((tie) => {
  const inner = tie('formula');
  const bracket = fc.constantFrom(...BRACKETS);
  const form = (value, ...spellings) =>
    fc.tuple(inner, inner, bracket, fc.constantFrom(...spellings)).map(([x, y, wrap, spell]) => ({
      value: `(${value(x.value, y.value)})`,
      tex: spell(x.tex, y.tex, wrap),
    }));
  const leaf = fc
    .constantFrom(...LEAVES)
    .chain(([value, ...texs]) => fc.constantFrom(...texs).map((tex) => ({ value: `(${value})`, tex })));
  return {
    formula: fc.oneof(
      { maxDepth: 3 },
      leaf,
      form(
        (x, y) => `${x} + ${y}`,
        (x, y, wrap) => wrap(`${x} + ${y}`),
      ),
      form(
        (x, y) => `${x} - ${y}`,
        (x, y, wrap) => wrap(`${x} - ${y}`),
      ),
      // Digits side by side would be one number.
      form(
        (x, y) => `${x}*${y}`,
        (x, y, wrap) => wrap(/^\d/.test(y) ? raw`${x} \cdot ${y}` : `${x} ${y}`),
        (x, y, wrap) => wrap(raw`${x}\,${y}`),
        (x, y, wrap) => wrap(raw`${x} \times ${y}`),
      ),
      form(
        (x, y) => `${x}/(3 + ${y}^2)`,
        (x, y, wrap) => raw`\frac{${x}}{3 + ${wrap(y)}^2}`,
        (x, y, wrap) => raw`{${x} \over 3 + ${wrap(y)}^2}`,
        (x, y, wrap) => wrap(`${wrap(x)}/${wrap(`3 + ${wrap(y)}^2`)}`),
      ),
      form(
        (x) => `exp(${x})`,
        (x) => `e^{${x}}`,
        (x, _, wrap) => raw`\exp${wrap(x)}`,
      ),
      form(
        (x) => `sin(${x})^2`,
        (x, _, wrap) => raw`\sin^2${wrap(x)}`,
        (x) => raw`\sin^{2}{\left(${x}\right)}`,
      ),
      form(
        (x) => `diff(${x},t)`,
        (x, _, wrap) => raw`\partial_t ${wrap(x)}`,
        (x, _, wrap) => raw`\pdv{t}${wrap(x)}`,
        (x, _, wrap) => `${wrap(x)}_{,t}`,
        (x) => raw`\frac{\pd ${x}}{\pd t}`,
      ),
      form(
        (x) => `3*${x}`,
        (x, _, wrap) => wrap(raw`\sum_{n=1}^2 n\,${x}`),
      ),
    ),
  };
});

/** Undefined if it is not read. */
function readsAs(tex, value) {
  const paper = new Paper({ tokens: tokenize(raw`${PREAMBLE} \[ 0 = ${tex} \]`, 'random.tex') }, {});
  const algebras = new Algebras(declarations);
  try {
    const [equation] = readRelation(
      paper.displays[0].relations[0],
      new Vocabulary(declarations, paper.macros, algebras),
    );
    const [{ left, right }] = algebras.exact.equations(parseRelation(equation.replace(/^0/, value)));
    return algebras.kernel.isZero(algebras.kernel.sub(left(), right()));
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

it('reads a random formula back as its value, or not at all', () => {
  const runs = Number(process.env.NULLCONE_SPELLINGS ?? 150);
  let read = 0;
  const holds = ({ tex, value }) => {
    const isSame = readsAs(tex, value);
    read += Number(isSame === true);
    return isSame !== false;
  };
  fc.assert(fc.property(formula, holds), { seed: 1, numRuns: runs });
  expect(read).toBeGreaterThan(0.6 * runs);
  expect(readsAs(raw`W_t^{\ r}`, 't/a^2')).toBe(false);
});
