import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { audit, check } from '../../app/index.js';
import { nullcone, scratch } from '../../app/testing/cli.js';
import { randomStream } from '../../src/numerics/random.js';
import { KINDS, randomPaper } from '../testing/random-papers.js';

const file = scratch();
const STAR = 'examples/claims/star.tex';
const FLRW = String.raw`\[ ds^2 = -dt^2 + a(t)^2 (dx^2 + dy^2 + dz^2) \]`;
const SPHERE = (f) => String.raw`\[ ds^2 = -(${f}) dt^2 + \frac{dr^2}{${f}} + r^2 d\Omega^2 \]`;
const found = async (text, options?) => (await audit(file('paper.tex', text), options)).equations;
const statuses = async (text, options?) => (await found(text, options)).map(({ status }) => status).join(' ');

describe('the shipped paper', () => {
  it('has one suspect, which is shown with its change', async () => {
    const [page, claims] = [file('star.html'), file('star.yaml')];
    const { status, stdout } = await nullcone(['audit', STAR, '--html', page, '--save-claims', claims]);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^\S*star\.tex:26: suspect\n {2}printed: \\Phi' .*r\^2 p.*\n.*change the exponent 2 to 3\n/,
    );
    expect(stdout).toMatch(/\n11 relations: 6 follow, 4 given, 1 suspect, 0 open\n$/);

    const html = readFileSync(page, 'utf8');
    const links = [...html.matchAll(/href="#([\w-]+)"/g)].map(([, id]) => id);
    expect(links.length).toBeGreaterThan(10);
    for (const id of links) expect(html).toContain(`id="${id}"`);

    const result = await check(claims, { tex: STAR });
    expect([result.ok, result.counts.proved, result.counts.readFromSource]).toEqual([true, 6, 7]);
    const edited = file('star.tex', readFileSync(STAR, 'utf8').replace('8\\pi T', '4\\pi T'));
    expect((await check(claims, { tex: edited })).ok).toBe(false);
  });

  it('is written as JSON and as JUnit', async () => {
    const { equations, inline } = JSON.parse((await nullcone(['audit', STAR, '--format', 'json'])).stdout);
    expect(equations[3]).toMatchObject({ at: 'star.tex:20', status: 'follows', from: ['star.tex:8'] });
    expect(equations[3].reading).toContain('a prime is the derivative by r');
    expect(inline.map(({ at }) => at)).toEqual(['star.tex:14']);
    const { stdout } = await nullcone(['audit', STAR, '--format', 'junit']);
    expect(stdout.match(/<failure/g)).toHaveLength(1);
  });
});

it.each(Array.from({ length: 2 * KINDS.length }, (_, k) => k + 1))(
  'gives generated paper %i its known statuses',
  async (seed) => {
    const { text, truth } = randomPaper(randomStream(seed), seed % 2 === 0, [KINDS[seed % KINDS.length]]);
    expect(await statuses(text), text).toBe(truth.join(' '));
  },
);

it('takes the general geodesic equation as given, and derives its components', async () => {
  const equation = (index) =>
    String.raw`\[ \frac{d^2 x^${index}}{d\lambda^2} + \Gamma^${index}_{\mu\nu} \frac{dx^\mu}{d\lambda} \frac{dx^\nu}{d\lambda} = 0 \]`;
  const text = `${FLRW} The geodesic equation is ${equation('\\sigma')} Hence ${equation(0)}`;
  expect(await statuses(text)).toBe('given given follows');
});

it('does not take a substitution that it has missed for a slip', async () => {
  const text = String.raw`Let \[ r(t)^2 \dot\theta(t) = L \] Hence \[ \dot\theta = L u(t)^2 \]`;
  expect(await statuses(text)).not.toContain('suspect');
});

it('carries nothing that belongs to one model into the next', async () => {
  const random = randomStream(1);
  const papers = Array.from({ length: 7 }, () => randomPaper(random, false, KINDS.slice(0, 2)));
  const text = papers.map((paper) => `\\section{A model}\n${paper.text}`).join('\n');
  expect(await statuses(text)).toBe(papers.flatMap(({ truth }) => truth).join(' '));
});

it.each([
  ['curvature without a line element', String.raw`\[ R_{\mu\nu} = 0 \] Hence \[ R = 0 \]`],
  [
    'a line element that cannot be read',
    String.raw`${SPHERE('1')} \[ ds^2 = -dt^2 + a^2 d\Sigma_k^2 \] \[ R = 0 \]`,
  ],
  [
    'a field that is spelled as the angle',
    String.raw`${SPHERE('1')} \[ \Box \phi(t, r) = 0 \] \[ \partial_t \phi = 0 \]`,
  ],
  ['a field that is spelled nearly so', String.raw`${SPHERE('1')} \[ \partial_r \varphi = 0 \]`],
  ['a redshift that is spelled as a coordinate', String.raw`${FLRW} \[ 1 + z = 1/a \] \[ \dot z = 0 \]`],
  [
    'indices as powers',
    String.raw`${FLRW} \[ n^a n^b = n^{a + b} \] \[ Q^{ab} = n^a n^b \] \[ p_{\rm in}^\mu p_{\rm in}^\mu = p_{\rm in}^{2\mu} \]`,
  ],
  [
    'a replaced line element',
    String.raw`${SPHERE('1 - 2M/r')} ${SPHERE('1 - 2M/r + Q^2/r^2')} \[ R_{\mu\nu} = 0 \]`,
  ],
  [
    'a replaced form',
    String.raw`Let \[ V = m^2 x^2 \] Now let \[ V = \lambda x^4 \] Then \[ V^2 = m^4 x^4 \]`,
  ],
  [
    'two cases at once',
    String.raw`Let \[ p = w \rho \] Let \[ p - 2 w \rho = 0 \] Then \[ p^2 = 5 \rho^2 w \]`,
  ],
  [
    'a special case that hides a term',
    String.raw`Suppose \[ \dot q = 0 \] Let \[ y = q t \] Then \[ \dot y = q + 7 t \dot q \]`,
  ],
  ['one branch of a product', String.raw`Suppose \[ (\rho + p) (u - v) = 0 \] Then \[ \rho^2 = p^2 \]`],
  [
    'two things that are each constant',
    String.raw`\[ \rho a^3 = \text{const} \] \[ T a = \text{const} \] \[ \rho a^2 = T \]`,
  ],
  ['the other root', String.raw`Let \[ H^2 = \rho \] Then \[ H = -\sqrt{\rho} \]`],
  ['a root of a difference', String.raw`\[ \sqrt{(r - 2M)^2} = r - 2M \]`],
  ['one slip as a sign convention', String.raw`${FLRW} \[ R_{00} = 3 \frac{\ddot a}{a} \]`],
  ['an approximation as exact', String.raw`Let \[ H^2 \approx V \] Then \[ H^4 = V^2 \]`],
  ['a repeated premise', String.raw`Let \[ p = w \rho \] Again \[ p = w \rho \]`],
  [
    'an orbit as a constant',
    String.raw`${SPHERE('1 - 2M/r')} \[ L = r^2 \dot\phi \] \[ u = 1/r \] \[ \frac{du}{d\phi} = 0 \]`,
  ],
  ['a series that is wrong in its last term', String.raw`\[ \sqrt{1 + x} \approx 1 + x/2 - x^2/4 \]`],
  ['a remainder that is too small', String.raw`Let \[ y = e^x \] Then \[ y = 1 + x + O(x^3) \]`],
  [
    'a term that lies within the remainder',
    String.raw`Let \[ y = e^x \] Then \[ y = 1 + x + 7 x^2 + O(x^2) \]`,
  ],
  ['a series that is printed as exact', String.raw`Let \[ y = e^x \] Then \[ y = 1 + x \]`],
  ['a neglected term with a changed sign', String.raw`Let \[ u^2 = v + w \] Then \[ u^2 \approx -v \]`],
  ['a solution with constants', String.raw`Let \[ \dot y = y \] whose solution is \[ y = C e^t \]`],
  [
    'components of another metric',
    String.raw`${SPHERE('1')} \[ g_{tt} = -1 + 2M/r - Q/r^2 \] \[ g_{t\phi} = -a M/r \] \[ g_{tt} + 5 g_{t\phi} = g_{tt} \]`,
  ],
  ['a value at zero as a factor', String.raw`Let \[ f(s) = 1 + s \] Then \[ f(0) + x = x \]`],
  ['a cross product', String.raw`\[ \vec a \times \vec b = \vec b \times \vec a \]`],
  ['a dot product', String.raw`\[ (\vec a \cdot \vec b) \vec c = \vec a (\vec b \cdot \vec c) \]`],
  [
    'an unread operator',
    String.raw`\[ \triangle (f h) = f \triangle h \] \[ \sum_i x_i y_i = x_i \sum_i y_i \]`,
  ],
  ['an unread function of a sum', String.raw`\[ \mathbf{F}(x + y) = \mathbf{F} x + \mathbf{F} y \]`],
  ['an unread integrand', String.raw`\[ \int_0^1 \mathbf{F}(y, 2) dy = \mathbf{F}(y, 2) \]`],
  [
    'an unread function of a constant',
    String.raw`\[ \frac{\partial \mathbf{F}(M, 2)}{\partial M} + M = M \]`,
  ],
  ['a function at two variables', String.raw`\[ \dot u = v \] \[ \dot v = u \] \[ F(u) + u = F(v) + u \]`],
  ['a frame as coordinates', String.raw`${SPHERE('1 - 2M/r')} \[ g_{\hat r \hat r} = \frac{1}{1 - 2M/r} \]`],
  ['a frame beside coordinates', String.raw`${SPHERE('1 - 2M/r')} \[ g_{\hat t \hat t} = g_{tt} \]`],
  [
    'a value at a place as general',
    String.raw`Let \[ b(r_0) = r_0 \] and \[ h(r) = r b(r) \] Then \[ h'(r_0) = r_0 \]`,
  ],
  ['one branch of two', String.raw`\[ u_+ = M + Q \] \[ u_- = M + 2 Q \] Then \[ u_\pm^2 = (M \pm Q)^2 \]`],
  [
    'conformal time as cosmic time',
    String.raw`${FLRW} A prime is with respect to conformal time $\eta$. \[ a' = \dot a \]`,
  ],
])('is not fooled by %s', async (_, text) => {
  expect(await statuses(text)).not.toContain('follows');
});

it.each([
  [
    'inline units and definitions',
    String.raw`We set $G = 1$. ${FLRW} \[ G_{00} = 8 \pi G \rho \] so \[ 3 H^2 = 8 \pi \rho \] where $H = \dot a/a$.`,
    'given given follows',
  ],
  ['each link of a chain', String.raw`\[ (x + 1)^2 = x^2 + 2x + 1 = x (x + 3) + 1 \]`, 'follows suspect'],
  [
    'a special case without an alarm',
    String.raw`\[ y = x + k x^2 \] In the flat case \[ y^2 = x^2 \]`,
    'given open',
  ],
  ['other units without an alarm', String.raw`\[ r_s = 2 G M \] Thus \[ r_s^2 = 4 M^2 \]`, 'given open'],
  [
    'another sign convention',
    String.raw`${FLRW} \[ R_{00} = 3 \frac{\ddot a}{a} \] \[ R_{11} = -a \ddot a - 2 \dot a^2 \]`,
    'given follows follows',
  ],
  [
    'a change of coordinates',
    String.raw`${SPHERE('1 - 2M/r')} Let \[ dv = dt + \frac{dr}{1 - 2M/r} \] Then \[ ds^2 = -(1 - 2M/r) dv^2 + 2 dv dr + r^2 d\Omega^2 \] \[ g_{vr} = 1 \] \[ g_{tt} = -1 + 2M/r \]`,
    'given given follows follows follows',
  ],
  [
    'a slip in a definition',
    String.raw`${FLRW} Define \[ F = a^3 \] Then \[ \Gamma^t_{xx} = \dot F / 2 \]`,
    'given suspect open',
  ],
  [
    'a horizon',
    String.raw`\[ f(r) = 1 - 2M/r \] \[ f(r_h) = 0 \] \[ T = \frac{f'(r_h)}{4 \pi} = \frac{1}{8 \pi M} \]`,
    'given given given follows',
  ],
  [
    'an equatorial orbit',
    String.raw`${SPHERE('1 - 2M/r')} We take $\theta = \pi/2$. \[ L = g_{\phi\phi} \dot\phi = r^2 \dot\phi \]`,
    'given given follows',
  ],
  [
    'conformal time',
    String.raw`${FLRW} With $dt = a\,d\eta$, \[ ds^2 = a^2(\eta) (-d\eta^2 + dx^2 + dy^2 + dz^2) \] A prime is with respect to $\eta$. With $H = \dot a/a$, \[ a''/a = a^2 (2 H^2 + \dot H) \]`,
    'given follows follows',
  ],
  [
    'two horizons',
    String.raw`\[ r_\pm = M \pm \sqrt{M^2 - Q^2} \] Then \[ r_+ r_- = Q^2 \]`,
    'given follows',
  ],
  [
    'a chain that goes on after words',
    String.raw`\[ y = (x + 1)^2 \] which is \[ = x^2 + 2x + 1 \]`,
    'given follows',
  ],
  [
    'the value of an integral',
    String.raw`\[ I = \int_0^b y^2 dy = b^3/3 \] Then \[ 3 I / b = b^2 \]`,
    'given follows follows',
  ],
  [
    'an unread factor',
    String.raw`Let \[ \vec p = m \vec v \] Then \[ \dot{\vec p} = m \dot{\vec v} \]`,
    'given follows',
  ],
  [
    'a dimension that is called d',
    String.raw`\[ y = r^{d - 2} \] Then \[ \frac{dy}{dr} = (d - 2) y / r \]`,
    'given follows',
  ],
  [
    'a circular orbit',
    String.raw`\[ V(r) = -M/r + L^2/(2 r^2) \] At a minimum \[ V'(r) = 0 \] so \[ L^2 = M r \]`,
    'given given follows',
  ],
  [
    'the choice of a root without an alarm',
    String.raw`Let \[ \dot y^2 = 2 u^2 \] Then \[ \dot y = -\sqrt{2} u \]`,
    'given open',
  ],
  [
    'rows in braces, a kern, and a comma before its subscript',
    String.raw`\[ y = r^2 \] \begin{eqnarray} & {\displaystyle {y,_r = 2 \mkern1mu r}} \end{eqnarray}`,
    'given follows',
  ],
  [
    'a paper with an average of a modulus, and an open group at its end',
    String.raw`\[ I = \langle \left| E \right|^2 \rangle \] \[ x + x = 2 x \] {\small References \end{document}`,
    'given follows',
  ],
])('takes %s', async (_, text, expected) => {
  expect(await statuses(text)).toBe(expected);
});

it('says which equation a solution solves, and what an approximation rests on', async () => {
  const [, solution, , shortened, series] = await found(String.raw`Let \[ \dot y = 2 y \]
whose solution is \[ y = C e^{2t} \] Let \[ u^2 = v + w \] so \[ u^2 \approx v \] and \[ \sin x \approx x \]`);
  expect(solution).toMatchObject({ status: 'given', reason: 'it solves paper.tex:1', from: ['paper.tex:1'] });
  expect(shortened.reading).toContain('it neglects w');
  expect(series.equations).toEqual(['sin(x) = x + O(x^3, x, 0)']);
});

describe('a claims file', () => {
  const paper = String.raw`${FLRW}
\begin{equation} 8 \pi \rho = G_{00} \label{density} \end{equation}
\begin{equation} X = \dot a / a \label{rate} \end{equation}
\begin{equation} 8 \pi \rho = 3 X^2 - \Lambda \label{result} \end{equation}`;

  it('overrides guesses with one key', async () => {
    expect(await statuses(paper)).toBe('given given given given');
    const last = (await found(paper, { claims: { define: { Lambda: 0 } } })).at(-1);
    expect(last.reason).toMatch(/Lambda drops out/);
    const text = String.raw`\[ y = q t \] Then \[ \dot y = q \]`;
    expect(await statuses(text)).toBe('given follows');
    expect(await statuses(text, { claims: { functions: { q: ['t'] } } })).not.toContain('follows');
    expect(
      await statuses(String.raw`\[ R = 6 \frac{\ddot a}{a} + 6 H^2 \]`, {
        claims: {
          coordinates: ['t', 'x', 'y', 'z'],
          functions: { a: 't' },
          metric: '-dt^2 + a^2*(dx^2 + dy^2 + dz^2)',
          define: { H: 'diff(a,t)/a' },
        },
      }),
    ).toBe('follows');
  });

  it.each([
    ['constant: [w]', /claims\.yaml:1: .*constant/],
    ['assume: [{ label: none }]', /claims\.yaml:1: assume.*no displayed equation has the label none/],
    ['\nassume: [zeta = 1]', /claims\.yaml:2: assume.*zeta/],
    ['metric: { label: rate }', /metric: the cited display is no line element/],
  ])('is refused for %j', async (text, message) => {
    const { status, stderr } = await nullcone([
      'audit',
      file('paper.tex', paper),
      '--claims',
      file('claims.yaml', text),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('is told what the audit does not use', async () => {
    const { warnings } = await audit(file('paper.tex', paper), {
      claims: { constants: ['zeta'], claims: [] },
    });
    expect(warnings).toEqual([expect.stringMatching(/"claims"/), expect.stringMatching(/declares zeta/)]);
  });

  it('cites displays for its declarations', async () => {
    const claims = {
      coordinates: ['t', 'x', 'y', 'z'],
      functions: { a: ['t'], rho: ['t'] },
      tex: { dot: 't' },
      metric: { at: 'paper.tex:1' },
      define: { X: { label: 'rate' } },
      assume: [{ label: 'density' }],
      claims: [{ equation: '8*pi*rho = 3*X^2' }, { equation: '8*pi*rho = 2*X^2' }],
    };
    const tex = file('paper.tex', paper);
    const result = await check(claims, { tex });
    expect([result.claims.map(({ verdict }) => verdict), result.coverage.cited]).toEqual([
      ['proved', 'refuted'],
      3,
    ]);
    await expect(check(claims)).rejects.toThrow(/needs the paper/);
    await expect(check({ ...claims, define: { Y: { label: 'density' }, X: 1 } }, { tex })).rejects.toThrow(
      /does not give "Y"/,
    );
  });
});

it('keeps its time limit, and goes on', async () => {
  const slow = String.raw`\[ ds^2 = -A(t,x,y) dt^2 + 2 B(t,x,y) dt dx + C(t,x,z) dx^2 + 2 E(t,y,z) dx dy + F(t,x,y,z) (dy^2 + dz^2) \]
\[ R_{\mu\nu\alpha\beta} R^{\mu\nu\alpha\beta} = R^2 \] \[ (x + 1)^2 = x^2 + 2x + 1 \]`;
  const [, hard, easy] = await found(slow, { timeout: 0.5 });
  expect([hard.status, hard.reason, easy.status]).toEqual([
    'open',
    expect.stringMatching(/in 0.5 s/),
    'follows',
  ]);
});

it('takes the macros of a chapter from its main file', async () => {
  file(
    'thesis.tex',
    String.raw`\documentclass{book} \newcommand{\two}{2} \begin{document} \[ 1 = 2 \] \input{chapter} \end{document}`,
  );
  const { equations } = await audit(file('chapter.tex', String.raw`\[ x + x = \two x \]`));
  expect(equations).toMatchObject([{ at: 'chapter.tex:1', status: 'follows' }]);
});

const cases = join(process.env.NULLCONE_EXTERNAL ?? '', 'cases', 'audit');

it.skipIf(!existsSync(cases))(
  'gives the external wormhole its statuses, and finds each of its slips',
  async () => {
    const lines = readFileSync(join(cases, 'wormhole.tex'), 'utf8')
      .split('\n')
      .map((line) => line.split(' % '));
    const expected = lines.flatMap(([, comment]) => comment?.split(':')[0] ?? []);
    expect(await statuses(lines.map(([text]) => text).join('\n'))).toBe(expected.join(' '));
    for (const [k, [, comment = '']] of lines.entries()) {
      const [, right, wrong] = /: (.*) => (.*)/.exec(comment) ?? [];
      if (!right) continue;
      const slipped = await found(
        lines.map(([text], j) => (j === k ? text.replace(right, wrong) : text)).join('\n'),
      );
      expect(slipped.filter(({ status }) => status === 'suspect').map(({ at }) => at)).toEqual([
        `paper.tex:${k + 1}`,
      ]);
    }
  },
);
