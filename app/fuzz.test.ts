// Whatever goes into a parser of ours, only a result or a clear error comes out.
/** @module-tag slow */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BadAnswer, checkAnswer } from '../properties/solvers/protocol.js';
import { parseLine } from '../properties/gate/solver-process.js';
import { checkClaimsFile } from '../symbolic/check/check.js';
import { parseClaims } from '../symbolic/claims/claims-file.js';
import { Paper } from '../symbolic/latex/paper.js';
import { tokenize } from '../symbolic/latex/source/tokens.js';
import { statementOf } from '../symbolic/latex/statement.js';
import { auditOf } from '../symbolic/audit/audit.js';
import { claimsText } from '../symbolic/audit/claims-out.js';
import { scanGuessing } from '../symbolic/scan/scan.js';
import { InputError } from '../src/errors.js';
import { DocumentFile } from '../src/io/document.js';
import { SILENT } from '../src/listener.js';
import { readObservations } from '../src/io/observations-file.js';
import { forward } from '../src/spacetime/forward.js';
import { invert } from '../src/spacetime/invert.js';
import { parseModel } from '../src/spacetime/model.js';
import { scratch } from './testing/cli.js';
import { lt } from '../src/testing/numbers.js';

const file = scratch();
const DEPTH = Number(process.env.NULLCONE_FUZZ ?? 1);
const soup = (words, maxLength) =>
  fc.array(fc.constantFrom(...words), { maxLength, size: 'max' }).map((parts) => parts.join(''));

async function fuzz(arbitrary, numRuns, action, Clear = InputError) {
  let [results, errors] = [0, 0];
  const isClear = async (input) => {
    try {
      await action(input);
      results++;
    } catch (error) {
      if (!(error instanceof Clear)) throw error;
      if (Clear === InputError) expect(error.message).not.toMatch(/undefined|\[object|= NaN/);
      errors++;
    }
  };
  await fc.assert(fc.asyncProperty(arbitrary, isClear), { seed: DEPTH, numRuns: numRuns * DEPTH });
  expect(Math.min(results, errors)).toBeGreaterThan(0);
}

const formulas = (names) =>
  fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...names, '0', '2', '1e-3', '1e300'),
      fc
        .tuple(tie('formula'), fc.constantFrom(...'+-*/^'), tie('formula'))
        .map((parts) => `(${parts.join('')})`),
      fc
        .tuple(
          fc.constantFrom('sin', 'exp', 'log', 'sqrt', 'abs', 'tan', 'acos', 'erf', 'd', 'nabla[_i]'),
          tie('formula'),
        )
        .map(([name, x]) => `${name}(${x})`),
      soup([...names, ...'()[]+-*^,._=e1 ', 'diff(', 'max('], 6),
    ),
  })).formula;

it('formulas in models', () =>
  fuzz(
    fc.tuple(fc.constantFrom('M', 'f', 'a'), formulas(['r', '(r/3000)', '(r/3000)'])),
    250,
    ([key, text]) => {
      const factor = { M: '2e-8*r^3*(1+', f: '1e-8*r^2*(', a: '10*(' }[key];
      const { dA, mun } = forward(lt({ [key]: `${factor}${text})` }), [0, 0.5, 2]);
      expect([...dA, ...mun].every(Number.isFinite)).toBe(true);
    },
  ));

const DECLARED = {
  coordinates: ['x', 'y'],
  constants: ['a'],
  functions: { F: ['x', 'y'] },
  indices: ['i'],
  metric: 'dx^2 + F*dy^2',
  tex: { dot: 'x', prime: 'y', sign: 'both' },
};
const inClaims = formulas(['x', 'a', 'F', 'diff(F,x)', 'Ricci', 'Ricci[^i,_x]', 'dx']);

it('formulas in claims', () =>
  fuzz(fc.tuple(inClaims, inClaims, fc.option(inClaims, { freq: 2 })), 250, ([left, right, assumed]) =>
    checkClaimsFile(
      parseClaims({
        ...DECLARED,
        assume: assumed ? [`${assumed} = a`] : [],
        claims: [{ equation: `${left} = ${right}` }],
      }),
      { seconds: 0.5 },
    ),
  ));

it('LaTeX', () => {
  const macros =
    'frac sqrt partial nabla dot hat left right sin pm def\\q newcommand let q label text rm over begin{split} end{split} begin end quad to nonumber'.split(
      ' ',
    );
  const words = [
    ...macros.map((name) => `\\${name} `),
    ..."{}()[]^_'=+-/,;&|#$%aaFFxyRd12. ",
    '{a}',
    '{F}',
    ...String.raw`\int \sum \lim \dv \pdv \qty \eval \tensor \indices \otimes \Box \det \mathcal \delta \epsilon \mqty`.split(
      ' ',
    ),
    '\\\\ ds^2 = dx^2 + dy^2',
    '\\\\',
  ];
  return fuzz(fc.tuple(soup(words, 3), soup(words, 9)), 800, ([before, body]) => {
    const tokens = tokenize(`${before}\n\\begin{align} a = ${body}\n \\label{e} \\end{align}`, 'paper.tex');
    const paper = new Paper({ path: 'paper.tex', tokens, lines: new Map(), missing: [] }, {});
    const read = (claim, algebras) => statementOf(claim, paper, algebras);
    checkClaimsFile(parseClaims({ ...DECLARED, claims: [{ label: 'e' }] }), { read, seconds: 0.5 });
    scanGuessing(paper);
    claimsText(auditOf(paper, { seconds: 0.5 }), 'draft');
  });
});

it('tables', () => {
  const noise = soup([...',;\t "#\r\n0123456789.-e', 'z', 'dA', '[', '\0', '\ufeff', '# %ECSV\n', 'inf'], 3);
  const clean = `z,dA,mun\n${[1, 2, 3, 4, 5, 6, 7].map((k) => `0.0${k},${40 * k},0.0${k * k}`).join('\n')}\n`;
  return fuzz(fc.tuple(fc.nat(clean.length), fc.nat(3), noise), 600, async ([at, cut, text]) => {
    const { M, a } = invert(
      await readObservations(file('table', clean.slice(0, at) + text + clean.slice(at + cut)), {
        listener: SILENT,
      }),
      { lambda: 0 },
    );
    expect([...M, ...a].every(Number.isFinite)).toBe(true);
  });
});

it('model files', () =>
  fuzz(
    soup(
      [
        'kind: flrw\nH0: 70\nOm0: 1\nOde0: 0\n',
        'kind: tabulated\n',
        'pieces: ',
        '__proto__: ',
        ...'[]{}:,"&*!-\n a1',
      ],
      4,
    ),
    600,
    (text) => new DocumentFile('model', text).use(parseModel),
  ));

it('the protocol', () => {
  const answers = fc.oneof(
    fc.json(),
    soup(['{"dA":[', '1', ',', 'NaN', 'null', ']}', '"', '-inf', '"error":'], 5),
    fc.constant('{"dA":[1]}'),
  );
  return fuzz(
    answers,
    600,
    (line) =>
      expect(checkAnswer({ task: 'forward', z: [1] }, parseLine(line)).dA.every(Number.isFinite)).toBe(true),
    BadAnswer,
  );
});
