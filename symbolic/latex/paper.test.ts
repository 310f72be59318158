import { expect, it } from 'vitest';
import { check } from '../../app/index.js';
import { scratch } from '../../app/testing/cli.js';

const file = scratch();
const DECLARED = {
  coordinates: ['t', 'r'],
  constants: ['a', 'b', 'c', 'r_s', 'x_hat'],
  functions: { F: ['t', 'r'], h: ['r'] },
  indices: ['mu', 'nu'],
  metric: '-dt^2 + F^2*dr^2',
  tensors: { 'u[^mu]': [1, 0] },
  tex: {
    dot: 't',
    prime: 'r',
    subscripts: 'derivatives',
    sign: 'both',
    symbols: { '\\mathcal{H}': 'diff(F,t)/F' },
  },
};
const raw = String.raw;
const equation = (body) => raw`\begin{equation}${body}\label{e}\end{equation}`;

async function read(source, claim = {}, declared = DECLARED) {
  const { claims } = await check(
    { ...declared, claims: [{ label: 'e', ...claim }] },
    { tex: file('paper.tex', source) },
  );
  return claims[0];
}

it.each([
  [raw`\dot F' = F_{tr} = F_{,tr} = \partial_t \partial_r F = \frac{\partial^2 F}{\partial t \partial r}`],
  [
    raw`\ddot{F}^2 = (\partial_t^2 F)^2 = \left( \frac{\partial}{\partial t} (\partial F / \partial t) \right)^2 .`,
  ],
  [raw`h''(r) = \frac{{\rm d}^2 h}{\mathrm{d} r^2} = h^{\prime\prime}`],
  [raw`{F'}^2 = F'^2 = F^{\prime 2} = F_r^2 = F^2_r`],
  [raw`\sin 2r = 2 \sin r \cos r , \qquad \sin^2 r + \cos^2(r) = 1`],
  [raw`e^{a + b} = \exp(a) \, {\rm e}^b`],
  [raw`\sqrt{a^2} = |a| = \left| -a \right|`],
  [raw`\frac12 a = {a \over 2} = 0.5 a = \tfrac{1}{4} \cdot 2 a`],
  [raw`(a \pm b)(a \mp b) = a^2 - b^2`],
  [raw`\mathcal H F = \dot F \quad \text{and} \quad r_s \hat x = \hat{x} r_{s}`],
  [raw`R = 2 \ddot F / F = g^{\mu\nu} R_{\mu\nu} = R^{\mu}{}_{\mu}`],
  [raw`\Gamma^t_{rr} = \Gamma_{11}^0 = F \dot F`],
  [raw`u^\mu{}_{;\mu} = \nabla_\mu u^\mu = \mathcal{H}`],
  [raw`u_\mu = (-1, 0)`],
  [raw`ds^2 = -dt^2 + F(t,r)^2 dr^2`],
  [raw`\begin{split} (a+b)^2 &= a^2 + {} \\ &\quad 2ab \\ &\quad + b^2 \\ &= (b+a)^2 \end{split}`],
])('reads and proves %s', async (body) => {
  expect(await read(equation(body))).toMatchObject({
    verdict: 'proved',
    source: expect.stringMatching(/paper\.tex:1$/),
  });
  // The same with its first side doubled and shifted must not pass.
  expect((await read(equation(body.replace(/^(\\begin\{split\})?/, '$1 7 c ')))).ok).toBe(false);
});

it.each([
  [raw`\def\be{\begin{equation}} \def\ee{\end{equation}} \be a = a \label{e} \ee`, 1],
  [
    raw`\newcommand{\sq}[2][2]{#2^{#1}} \newcommand\lab[1]{\label{#1}}` +
      '\n' +
      raw`\[ \sq{a} \sq[3]{a} = a^5 \lab{e} \]`,
    2,
  ],
  [
    '% \\label{e}\n\\begin{verbatim}\\label{e} {\\end{verbatim}\n\\iffalse $$a=b\\label{e}$$ \\fi $x$$y$\n$$ a = a \\label{e} $$',
    4,
  ],
  [
    '\\begin{eqnarray} a &=& b \\\\\n a b &=& \\left( a \\right. \\nonumber \\\\ && \\left. + 0 \\right) b \\label{e} \\\\[2pt] b &=& c \\end{eqnarray}',
    2,
  ],
  ['\\begin{align} 2a &= a \\label{e} \\\\\n &+ a \\nonumber \\\\ -b &= c \\end{align}', 1],
  ['\\begin{align} a &= a & b &= b \\label{e} \\end{align}', 1],
])('finds the equation, and its line (%#)', async (source, line) => {
  expect(await read(source)).toMatchObject({
    verdict: 'proved',
    source: expect.stringMatching(new RegExp(`:${line}$`)),
  });
});

it('follows \\input, and picks a relation or a neighbour', async () => {
  file('part.tex', `\n${equation('a = a = b')}\n\\begin{equation} c = c \\end{equation}`);
  const source = '\\input{part}';
  expect(await read(source, { relation: 1 })).toMatchObject({
    verdict: 'proved',
    source: expect.stringMatching(/part\.tex:2$/),
  });
  expect(await read(source, { relation: 2 })).toMatchObject({ id: 'e.2', verdict: 'refuted' });
  expect((await read(source)).verdict).toBe('refuted');
  expect((await read(source, { offset: 1 })).equations).toEqual(['c = c']);
});

it.each([
  [raw`a/bc = a`, /a\/bc is ambiguous/],
  [raw`\sin a r = 0`, /where the argument of sin ends/],
  [raw`\sin^{-1} r = 0`, /inverse/],
  [raw`h(2r) = 0`, /product, or h at another argument/],
  [raw`\partial_t F h = 0`, /how far the derivative reaches/],
  [raw`\int h \, dr = 0`, /\\int is not declared/],
  [raw`q = q`, /q is not declared/],
  [raw`\hat{F} = F`, /\\hat\{F\} is not declared/],
  [raw`a \approx a`, /not an equality/],
  [raw`a = a \qquad b`, /may or may not belong/],
  [raw`a = a + \dots`, /not declared/],
  [raw`F_0 = F_0`, /subscript 0 is not declared/],
  [raw`a = (a`, /never closed/],
])('does not guess at %s', async (body, reason) => {
  expect(await read(equation(body), { equation: 'a = a' })).toMatchObject({
    verdict: 'undecided',
    ok: false,
    reason: expect.stringMatching(reason),
  });
});

it('needs the notation to be declared, and the label to be there once', async () => {
  for (const body of [raw`\dot F = 0`, raw`F' = 0`, raw`F_t = 0`, raw`a = \pm a`]) {
    expect((await read(equation(body), {}, { ...DECLARED, tex: {} })).reason).toMatch(/tex\./);
  }
  expect((await read('nothing')).reason).toMatch(/no displayed equation has the label e/);
  expect((await read(equation('a=a').repeat(2))).reason).toMatch(/more than one/);
});

it.each([
  ['a { b', /paper\.tex:1: this "\{" is never closed/],
  ['{'.repeat(500), /nested more than 100 deep/],
  [raw`\def\x{\x\x} \[ \x \]`, /expands without end/],
  [raw`\begin{equation} a = b`, /never closed/],
  [raw`\input{paper}`, /or itself/],
])('refuses a broken source (%#)', async (source, message) => {
  await expect(read(source)).rejects.toThrow(message);
});
