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
  [raw`\dv{h}{r} = \odv{h}/{r} = \dv{r} h = \pdv{h}{r} = \frac{\dd h}{\dd r} = h'(r)`],
  [raw`\pdv{F}{t}{r} = \pdv{F}{t,r} = \pdv[order={1,1}]{F}{r,t} = \dot{F}'`],
  [raw`\qty(a + b)^2 = \abs{a + b}^2 = \boxed{a^2 + b^2} + \nicefrac{4ab}{2}`],
  [raw`\Gamma\indices{^t_r_r} = \tensor{\Gamma}{^0_{11}} = \Gamma_{rr}{}^t = F \dot F`],
  [raw`g_{rr} = F{\left(t, r\right)}^2 > 0`],
  [raw`\sqrt{-g} = \sqrt{|\det g_{\mu\nu}|} = |F|`],
  [raw`\Box h = \nabla^\mu \nabla_\mu h = h_{;\mu}{}^{\mu}`],
  [raw`\nabla^\mu h \nabla_\mu h = h'^2 / F^2`],
  [raw`h(1 + a) = h + a h`],
  [raw`\nabla_u F = \dot F`],
  [raw`u_\mu u_\nu + 2 \nabla_{[\mu} u_{\nu]} = u_{(\mu} u_{\nu)}`],
  [
    raw`g_{\mu\nu} = \mathrm{diag}(-1, F^2) \quad g^{\mu\nu} = \frac{1}{F^2} \begin{pmatrix} -F^2 & 0 \\ 0 & 1 \end{pmatrix}`,
  ],
  [raw`ds^2 = g_{\mu\nu} dx^\mu dx^\nu = -dt \otimes dt + F^2 dr \otimes dr`],
  [raw`\frac{d \ln h^2}{d \ln h} = 2`],
  [
    raw`c + \begin{pmatrix} a & b \end{pmatrix} \begin{pmatrix} 0 & 1 \\ 2 & 0 \end{pmatrix} \begin{pmatrix} r \\ t \end{pmatrix} = c + a t + 2 b r`,
  ],
  [
    raw`\partial_t \begin{bmatrix} t^2 \\ t \end{bmatrix} = \begin{bmatrix} 2 & 0 \\ 0 & 1 \end{bmatrix} \begin{bmatrix} t \\ 1 \end{bmatrix}`,
  ],
  [raw`\sum_{n=1}^3 n a^n = a + 2a^2 + 3a^3`],
  [raw`\int_0^r a r'^2 \, dr' = \frac{a r^3}{3} = a \int_0^r d\tilde r \, \tilde r^2`],
  [raw`\left. (r + a)^2 \right|_{r = a} = 4 a^2`],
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
  [raw`\int_0^\infty h \, dr = 0`, /how h behaves at infinity/],
  [raw`a(r) = a r`, /product, or a at another argument/],
  [raw`h(t) = h`, /product, or h at another argument/],
  [raw`(h + 1)(r) = h r + r`, /may be an argument or a factor/],
  [raw`\frac{dF}{dr} = F'`, /tex\.total/],
  [raw`\frac{dt}{dr} = 0`, /along a curve/],
  [raw`\dot r = 0`, /along a curve/],
  [raw`\dot{F^2} = 2 F \dot F`, /dot over a power/],
  [raw`\nabla^2 h = 0`, /tex\.laplacian/],
  [raw`1\,000 = 0`, /space between digits/],
  [raw`\epsilon_{\mu\nu} = 0`, /tex\.epsilon/],
  [raw`R_{\mu\nu r}^t = 0`, /tex\.stacked/],
  [raw`a = a + \mathcal{O}(2)`, /under "small"/],
  [raw`a = 3 \text{km}`, /not declared|not expected/],
  [raw`a = a \verb|+ b|`, /not declared/],
  [raw`q = q`, /q is not declared/],
  [raw`\hat{F} = F`, /\\hat\{F\} is not declared/],
  [raw`a \approx a`, /not an equality/],
  [raw`a = a \qquad b`, /may or may not belong/],
  [raw`a = a + \dots`, /not declared/],
  [raw`F_0 = F_0`, /subscript 0 is not declared/],
  [raw`a = (a`, /never closed/],
  [raw`F(t + r) = F t + F r`, /product, or F at another argument/],
  [raw`h[F(t, r)] = h F`, /product, or h at another argument/],
  [raw`\frac{d (r a)}{da} = r`, /along a curve/],
  [
    raw`\exp\begin{pmatrix} 0 & a \\ a & 0 \end{pmatrix} = \begin{pmatrix} 1 & e^a \\ e^a & 1 \end{pmatrix}`,
    /function of a matrix/,
  ],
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
  raw`\lstinline{f} \lstinline|{%| \mintinline{c}{a % b}`,
  raw`\url{https://example.org/a%20b} \href{https://example.org/%7B}{a page}`,
  raw`\begin{tikzpicture} \draw ($(a)$) node {$$}; \end{tikzpicture}`,
  raw`\lstnewenvironment{code}{}{} \begin{code} { $$ \end{code}`,
])('is not broken by prose such as %s', async (prose) => {
  expect((await read(`${prose}\n${equation('a = a')}`)).verdict).toBe('proved');
});

it('reads what has two meanings as the file says, and only so', async () => {
  const says = async (body, tex) => (await read(equation(body), { tex })).verdict;
  for (const [body, key, right, wrong] of [
    [raw`a b / a b = 1`, 'slash', 'product', 'factor'],
    [raw`\partial_r h h = h h'`, 'reach', 'factor', 'term'],
    [raw`\tan^{-1} a = \arctan a`, 'inverse', 'function', 'reciprocal'],
    [raw`\epsilon_{tr} = |F|`, 'epsilon', 'tensor', 'symbol'],
    [raw`R_{rrt}^t = R^t{}_{rrt}`, 'stacked', 'upper-first', 'lower-first'],
    [raw`\nabla^2 h = h''`, 'laplacian', 'flat', 'spatial'],
  ]) {
    expect([await says(body, { [key]: right }), await says(body, { [key]: wrong })], body).toEqual([
      'proved',
      'refuted',
    ]);
  }
  expect(await says(raw`dt \otimes dr = dt \, dr`, {})).toBe('refuted');
});

it('cites by place, and never checks another equation in silence', async () => {
  const cite = async (source, claim) =>
    (await check({ ...DECLARED, claims: [claim] }, { tex: file('paper.tex', source) })).claims[0];
  const rows = '\\begin{align}\na &= a \\\\\nb &= a\n\\end{align}';
  const verdicts = [1, 2, 3, 9].map((line) => () => cite(rows, { at: `paper.tex:${line}` }));
  for (const [k, verdict] of ['refuted', 'proved', 'refuted', 'undecided'].entries())
    expect((await verdicts[k]()).verdict).toBe(verdict);
  const { reason } = await cite(rows, { at: 'paper.tex:3', fingerprint: 'other' });
  const [, fingerprint] = /is not the one that was cited.* now (\w+)/.exec(reason);
  expect(await cite(`\n${rows}`, { at: 'paper.tex:3', fingerprint })).toMatchObject({
    verdict: 'refuted',
    remarks: ['it has moved to paper.tex:4'],
  });
  expect((await cite('\\[ 2a \\]', { at: 'paper.tex:1', left: 'a + a' })).verdict).toBe('proved');
  const block = `\\begin{subequations}\\label{the pair}${rows}\\end{subequations}`;
  expect((await cite(block, { label: 'the pair' })).equations).toEqual(['a = a', 'b = a']);
});

it('takes macros from the file, and reports keys that match nothing and the share covered', async () => {
  const tex = { macros: { '\\half': '\\frac{#1}{2}' }, symbols: { '\\mathcal{Q}': 'a' } };
  const source = `${equation('2 \\half{a} = a')} \\[ b = b \\]`;
  const result = await check(
    { ...DECLARED, tex, claims: [{ label: 'e' }] },
    { tex: file('paper.tex', source) },
  );
  expect(result).toMatchObject({
    ok: true,
    coverage: { displays: 2, cited: 1, decided: 1 },
    warnings: [expect.stringContaining('\\mathcal{Q}')],
  });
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

it.each([
  [raw`\ddot x^\mu + \Gamma^\mu_{\nu\sigma} \dot x^\nu \dot x^\sigma = 0`, 'proved'],
  [raw`\frac{d^2 t}{d\lambda^2} + F F_{,t} \left(\frac{dr}{d\lambda}\right)^2 = 0`, 'proved'],
  [raw`\frac{d^2 t}{d\lambda^2} - F F_{,t} \left(\frac{dr}{d\lambda}\right)^2 = 0`, 'refuted'],
  [raw`\frac{dt}{dr} = -F`, 'proved'],
  [raw`dt/dr = 0`, 'refuted'],
  [raw`\frac{dF}{dr} = \frac{\partial F}{\partial r} - F F_{,t}`, 'proved'],
])('reads %s along a light ray', async (body, verdict) => {
  const ray = {
    ...DECLARED,
    functions: { F: ['t', 'r'], K: ['t', 'r'] },
    indices: ['mu', 'nu', 'sigma'],
    domain: ['K > 0', 'F > 0'],
    tensors: { 'k[^mu]': ['-F*K', 'K'] },
    assume: ['k[^nu]*nabla[_nu](k[^mu]) = 0'],
    tex: { dot: 'lambda', curve: { lambda: 'k', r: 'k' } },
  };
  expect((await read(equation(body), {}, ray)).verdict).toBe(verdict);
});

it("reads an author's own sign for a derivative, in a metric that has derivatives itself", async () => {
  const body = equation(raw`g_{0i} = {} = \tilde\nabla_i B = D_i B`);
  const declared = (symbols) => ({
    coordinates: ['t', 'x', 'y'],
    functions: { B: ['t', 'x', 'y'] },
    spatial: ['i'],
    metric: '-dt^2 + 2*partial[_i](B)*dt*d(Position[^i]) + dx^2 + dy^2',
    tex: { spatial: 'flat', symbols },
  });
  expect((await read(body, {}, declared({}))).reason).toContain(
    raw`whether \tilde\nabla is "nabla" or "partial"`,
  );
  expect((await read(body, {}, declared({ '\\tilde{\\nabla}': 'nabla', D: 'partial' }))).verdict).toBe(
    'proved',
  );
});

it('ends the argument of a sine as declared, or after an angle of the metric', async () => {
  const verdictOf = async (body, more) => (await read(equation(body), more)).verdict;
  const [factor, product] = [raw`\sin r a = a \sin(r)`, raw`\sin r a = \sin(r a)`];
  expect(await verdictOf(factor, {})).toBe('undecided');
  expect(await verdictOf(factor, { tex: { argument: 'factor' } })).toBe('proved');
  expect(await verdictOf(product, { tex: { argument: 'factor' } })).toBe('refuted');
  expect(await verdictOf(product, { tex: { argument: 'product' } })).toBe('proved');
  const sphere = { metric: 'dr^2 + sin(r)^2*dt^2' };
  expect(await verdictOf(factor, sphere)).toBe('proved');
  expect(await verdictOf(raw`\sin r / 2 = 0`, sphere)).toBe('undecided');
});

const HOLE = {
  coordinates: ['t', 'r', 'theta', 'phi'],
  constants: ['r_h', 'Q'],
  functions: { a: ['t'] },
  indices: ['mu', 'nu'],
  imaginary: 'i',
  define: {
    M: '(r_h + Q^2/r_h)/2',
    S: 'pi*r_h^2',
    T: '(1 - Q^2/r_h^2)/(4*pi*r_h)',
    Phi: 'Q/r_h',
    f: '1 - 2*M/r + Q^2/r^2',
    L: 'a*diff(a,t)^2',
  },
  tetrad: ['sqrt(f)*dt', 'dr/sqrt(f)', 'r*dtheta', 'r*sin(theta)*dphi'],
  domain: ['r_h > 0', 'Q^2 < r_h^2', 'r > r_h'],
  tensors: { 'xi[^mu]': { t: 1 } },
  tex: { dot: 't' },
};

it.each([
  [raw`\lim_{r\to\infty} \frac{r}{2}(g_{rr} - 1) =`, 'M', '2M'],
  [raw`\lim_{r \to r_h^+} g_{tt} =`, '0', '1'],
  [raw`\int_0^{2\pi}\int_0^\pi r^2 \sin\theta\, d\theta\, d\phi =`, raw`4\pi r^2`, '0'],
  [raw`\int_0^{2\pi} d\phi \int_0^\pi d\theta\, \sin\theta =`, raw`4\pi`, '0'],
  [raw`g_{rr} = 1 + \frac{2M}{r} +`, raw`\mathcal{O}\left(\frac{1}{r^2}\right)`, 'O(r^{-3})'],
  ['G_{tt}', raw`\geq 0`, raw`\le 0`],
  [raw`\delta M = T\,\delta S`, raw`+ \Phi\, \delta Q`, ''],
  [raw`T = \left(\frac{\partial M}{\partial S}\right)`, '_{Q}', raw`_{\Phi}`],
  [raw`\mathcal{L}_\xi g_{\mu\nu} =`, '0', raw`g_{\mu\nu}`],
  [raw`\frac{Q^2}{r^4} =`, raw`G_{\hat t\hat t}`, 'G_{tt}'],
  [raw`f'(r_h) =`, raw`4\pi T`, '0'],
  [raw`\dot a^2 =`, raw`\frac{\partial L}{\partial a}`, raw`\frac{dL}{da}`],
  [raw`(r + iQ)^* =`, 'r - iQ', 'r + iQ'],
  [raw`\fbox{$\displaystyle M^{} =`, 'M$}', '2M$}'],
  [raw`\begin{array}{ll} 2r = & r \\ &`, raw`+ r \end{array}`, raw`- r \end{array}`],
])('reads and decides %s %s', async (start, right, wrong) => {
  const [first, second] = [
    await read(equation(`${start} ${right}`), {}, HOLE),
    await read(equation(`${start} ${wrong}`), {}, HOLE),
  ];
  expect([first.reason ?? first.ok, second.reason ?? second.verdict]).toEqual([true, 'refuted']);
});
