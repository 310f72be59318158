import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { check } from '../../app/index.js';
import { nullcone, scratch } from '../../app/testing/cli.js';

const file = scratch();
const PAPER = String.raw`\[ E = m c^2 \]
\begin{equation} ds^2 = -dt^2 + a(t)^2 (dr^2 + r^2 d\Omega^2) \label{the metric} \end{equation}
\begin{align}
  R_{00} &= -3 \frac{\ddot a}{a} \\
  \Gamma^1_{01} &= 2 \frac{\dot a}{a} \label{wrong}
\end{align}
\[ T_{\mu\nu} = \mathcal{P} g_{\mu\nu} \]
\[ ds^2 = -(1 + 2\Phi) dt^2 + (1 - 2\Phi) \delta_{ij} dx^i dx^j \]
\[ \Gamma^i_{00} = \partial_i \Phi \]`;

it('lists every display, and drafts a claims file that runs', async () => {
  const [tex, draft] = [file('paper.tex', PAPER), file('draft.yaml')];
  const { displays } = JSON.parse(
    (await nullcone(['scan', tex, '--format', 'json', '--draft', draft])).stdout,
  );
  expect(displays.map(({ at }) => at)).toEqual([1, 2, 3, 7, 8, 9].map((line) => `paper.tex:${line}`));
  expect(displays[1].labels).toEqual(['the metric']);
  expect(displays[2].reads[0]).toBe('Ricci[_t,_t] = -3*(diff(a,t,t)/a)');
  expect(displays[3]).toMatchObject({
    reads: ['T[_mu,_nu] = P_cal*Metric[_mu,_nu]'],
    undeclared: ['T', 'P_cal'],
  });
  expect(readFileSync(draft, 'utf8')).toMatch(
    /# guess: read from the source\n *metric: \{ label: the metric/,
  );
  const { claims, coverage } = await check(draft, { tex });
  expect(claims.map(({ verdict }) => verdict).join(' ')).toBe('proved refuted proved');
  expect(coverage).toEqual({ displays: 6, cited: 6, decided: 2 });

  expect(await nullcone(['scan', tex, '--draft', draft])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/it exists/),
  });
  expect((await nullcone(['scan', tex, '--claims', draft])).stdout).toMatch(
    /paper\.tex:7\n.*\n {2}not read: T_.*\n {2}undeclared: T, P_cal\n/,
  );
});

const pairs = join(process.env.NULLCONE_EXTERNAL ?? '', 'cases', 'latex');
const UNDECIDED = /laplacian|ray-derivative|short-argument|wrong-argument|levi-civita|slash/;

it.skipIf(!existsSync(pairs))('gives the external pairs of claims and LaTeX their verdicts', async () => {
  for (const name of readdirSync(pairs).filter((each) => each.endsWith('.yaml'))) {
    const { claims } = await check(join(pairs, name), { tex: join(pairs, name.replace('.yaml', '.tex')) });
    const isWrong = (id) => id === 'e3' && /^# .*e3 refuted/.test(readFileSync(join(pairs, name), 'utf8'));
    for (const { id, verdict } of claims)
      expect(verdict, `${name} ${id}`).toBe(
        UNDECIDED.test(name) ? 'undecided' : isWrong(id) ? 'refuted' : 'proved',
      );
  }
});
