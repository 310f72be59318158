// One generator for each regime in which a solver is known to need care.
import { linspace } from '../../src/numerics/arrays.js';
import { findRoot } from '../../src/numerics/roots.js';
import { forward } from '../../src/spacetime/forward.js';
import type { FlrwModel, LtModel, Model } from '../../src/spacetime/model.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { background, perturbed, RANGES, type CosmologyGenes } from './cosmologies.js';
import { evenTable, family, round, type Family, type Scenario } from './family.js';

type Pinned = Partial<CosmologyGenes>;
type Build = (model: FlrwModel | LtModel, genes: CosmologyGenes) => Partial<Scenario>;

const flrw = (Om0: number, Ode0: number): FlrwModel => ({
  kind: 'flrw',
  H0: 70,
  Om0: round(Om0),
  Ode0: round(Ode0),
});

/** Evenly spaced in ln(1 + z). */
function logTable(zMax: number, rows: number): number[] {
  return evenTable(Math.log1p(zMax), rows).map((x) => round(Math.expm1(x)));
}

/** The redshift at which 6M + Lambda C^3 = 3C. */
function redshiftOfMaximum(model: Model, zMax: number): number {
  const { lambda } = profileOf(model);
  return findRoot(
    (z) => {
      const { M, dA } = forward(model, [z]);
      return (6 * M[0]) / dA[0] + lambda * dA[0] ** 2 - 3;
    },
    0.01,
    zMax,
  );
}

/** A closed model in the coordinate that passes its equator, with a bump in M that is level there. */
function closedModel(mass: number, bump: number, t0: number): LtModel {
  const M = `${mass}*sin(r/3000)^3*(1+${bump / 100}*cos(r/3000)^2)`.replace('+-', '-');
  return { kind: 'lt', M, f: '-sin(r/3000)^2', a: '0', lambda: 0, t0: round(t0, 4) };
}

/** The regimes that have models of both kinds, drawn as FLRW models only or mostly as LT ones. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the keys are the names of the regimes
function regimesOf(isFlrw: boolean) {
  const ofMainModels = (name: string, build: Build, pinned: Pinned = {}): Family =>
    family(name, RANGES, (drawn) => {
      const genes = { ...drawn, inhomogeneous: 1, ...pinned };
      const model = isFlrw ? background(genes) : perturbed(background(genes), genes);
      return { model, z: evenTable(3), epoch: 1 + genes.epoch / 100, ...build(model, genes) };
    });
  return {
    origin: ofMainModels('origin', (_, { depth }) => ({
      z: evenTable(0.06 + depth / 500, 200),
      extra: [1e-12, 1e-9, 1e-6],
    })),
    'high-redshift': ofMainModels('high-redshift', () => ({ z: logTable(1100, 2400) }), {
      bangShape: 0,
      bangWidth: -5,
      curvature: 5,
    }),
    'near-bang': ofMainModels(
      'near-bang',
      () => ({ z: logTable(100, 1600), extra: [1e3, 1e4, 1e5], epoch: 1e-3 }),
      { bang: 0, curvature: 5 },
    ),
    parabolic: ofMainModels('parabolic', () => ({}), { curvatureSign: 0, energy: 0 }),
    'nearly-parabolic': ofMainModels('nearly-parabolic', (model, { depth }) => ({
      model:
        model.kind === 'flrw'
          ? flrw(model.Om0, 1 - model.Om0 + (depth % 2 ? -1 : 1) * 10 ** (-7 + Math.trunc(depth / 4)))
          : { ...model, f: `1e${-15 + Math.trunc(depth / 4)}*r^2*(1-(r/2500)^2)*exp(-(r/2500)^2)` },
    })),
    'negative-lambda': ofMainModels('negative-lambda', () => ({}), { lambdaSign: 2 }),
    // The observer is near turnaround, and the other cone starts during recollapse.
    turnaround: family(
      'turnaround',
      { nearness: [0, 15], bump: [-10, 10], later: [0, 60] },
      ({ nearness, bump, later }) => ({
        model: isFlrw
          ? flrw(8 + 4 * nearness, bump / 100)
          : closedModel(2400, bump, Math.PI * 2400 * (1 + bump / 100) * (0.8 + nearness / 100)),
        z: logTable(2, 1600),
        epoch: 1.3 + later / 100,
      }),
    ),
    // Lambda is just below the value at which the model would hang for ever, and then bounce.
    loitering: family(
      'loitering',
      { matter: [10, 40], closeness: [3, 12], depth: [5, 25] },
      ({ matter, closeness, depth }) => {
        const Om0 = matter / 100;
        const critical = 4 * Om0 * Math.cosh(Math.acosh((1 - Om0) / Om0) / 3) ** 3;
        const model = flrw(Om0, round(critical * (1 - 10 ** (-closeness / 5)), 6));
        return { model, z: evenTable(depth / 10), epoch: 0.9 };
      },
    ),
    'past-equator': family(
      'past-equator',
      { homogeneous: [0, 1], size: [0, 20], bump: [-10, 10], depth: [0, 30] },
      ({ homogeneous, size, bump, depth }) => ({
        model: homogeneous || isFlrw ? flrw(2 + size / 10, 1.5) : closedModel(2400, bump, 4500 + 50 * size),
        z: logTable(8 + depth / 5, 1200),
        epoch: 1.1,
      }),
    ),
    // Milne, and open de Sitter and anti-de Sitter space. Flat de Sitter space has no bang to recover.
    empty: family('empty', { lambda: [-9, 9], depth: [1, 10] }, ({ lambda, depth }) => ({
      model: flrw(0, lambda / 10),
      z: evenTable(depth),
      epoch: 1.2,
    })),
    'ends-at-maximum': ofMainModels('ends-at-maximum', (model, { depth }) => {
      const offset = depth === 0 ? 0 : Math.sign(depth) * 10 ** (-11 + Math.abs(depth) / 2);
      return { z: linspace(0, redshiftOfMaximum(model, 3) * (1 + offset), 401).slice(1) };
    }),
    'starts-at-zero': ofMainModels('starts-at-zero', () => ({ z: [0, ...evenTable(3)] })),
    'starts-late': ofMainModels('starts-late', (_, { depth }) => ({
      z: evenTable(3).filter((z) => z >= 0.1 + depth / 400),
      fixedRows: true,
    })),
    uneven: ofMainModels('uneven', (_, { depth }) => ({
      z: evenTable(1, 900).map((u, row) =>
        round(3 * (u + 0.0005 * Math.sin(row * row + depth)) ** (1.2 + depth / 100)),
      ),
    })),
    rounded: ofMainModels('rounded', () => ({ digits: 6, fixedRows: true })),
  };
}

export const FLRW_REGIMES = regimesOf(true);

/** The generators of hard cases, by name. */
export const REGIMES = {
  ...regimesOf(false),
  'compact-void': family(
    'compact-void',
    { depth: [1, 30], radius: [15, 30], smoothness: [0, 2] },
    ({ depth, radius, smoothness }) => ({
      model: {
        kind: 'lt',
        M: '2e-8*r^3',
        f: `${depth}e-9*r^2*max(0,1-(r/${100 * radius})^2)^${5 - smoothness}`,
        a: '0',
        lambda: 0,
        t0: 3500,
      },
      z: evenTable(3),
      epoch: 0.8,
      fixedRows: true,
    }),
  ),
  'void-parameters': family(
    'void-parameters',
    { depth: [10, 80], width: [18, 35], simultaneous: [0, 1], lambda: [0, 5] },
    ({ depth, width, simultaneous, lambda }) => {
      const dip = `exp(-(r/${100 * width})^2)`;
      const H0 = simultaneous ? '65' : `50*(1+${depth / 300}*${dip})`.replace(/(\.\d{4})\d+/, '$1');
      return {
        model: {
          kind: 'void',
          Om0: `1-${depth / 100}*${dip}`,
          H0,
          lambda: round(lambda * 1e-9),
          bang: simultaneous ? 'simultaneous' : 'free',
        },
        z: evenTable(3),
        epoch: 1.1,
      };
    },
  ),
} satisfies Record<string, Family>;

/** A kind of hard case, as listed in docs/gate.md. */
export type RegimeName = keyof typeof REGIMES;
