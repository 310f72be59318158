// Textbook solutions, evaluated in decimal.js so that their own cancellations cost nothing.
import type { Decimal } from 'decimal.js';
import { compareColumns, each, RECOVERY } from '../properties/laws/law.js';
import { decimals, pi, type DecimalClass } from '../src/expression/decimal.js';
import { linspace } from '../src/numerics/arrays.js';
import type { FlrwModel, Model } from '../src/spacetime/model.js';
import type { GoldenCase } from './golden-case.js';

const TOLERANCE = 1e-13;
const H0 = 70;
const REDSHIFTS = [1e-6, 0.01, 0.1, 0.5, 1, 1.25, 2, 5, 10, 100, 1100];

type ExactRow = Record<string, Decimal>;

function columns(rows: readonly ExactRow[]): Record<string, number[]> {
  return Object.fromEntries(
    Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name].toNumber())]),
  );
}

const hubbleLength = (Digits: DecimalClass): Decimal => new Digits('299792.458').div(H0);

/** Mattig (1958): dust without Lambda. Om0 = 1 is Einstein-de Sitter. */
export function mattig(Digits: DecimalClass, Om0: number, redshift: number): ExactRow {
  const [z, Om, length] = [new Digits(redshift), new Digits(Om0), hubbleLength(Digits)];
  const e = z.plus(1);
  const root = Om.times(z).plus(1).sqrt();
  const radius = Om.times(z)
    .plus(Om.minus(2).times(root.minus(1)))
    .times(2)
    .times(length)
    .div(Om.pow(2).times(e));
  const H = e.times(root).div(length);
  const mun = Om.times(3)
    .times(radius.pow(2))
    .div(pi(Digits).times(8).times(length.pow(2)).times(H));
  const M = Om.times(radius.pow(3)).div(length.pow(2)).div(2);
  const dL = radius.times(e);
  return {
    z,
    dA: radius.div(e),
    dL,
    distmod: dL.log().times(5).plus(25),
    H,
    mun,
    M,
    f: radius.div(length).pow(2).times(Om.neg().plus(1)),
  };
}

/** The same model as formulas in the areal radius, which takes the general solver. Its age is elementary. */
function mattigAsLt(Om0: number): Model {
  const length = 299792.458 / H0;
  const k = 1 - Om0;
  const angle = k > 0 ? Math.acosh(2 / Om0 - 1) : Math.acos(2 / Om0 - 1);
  const age = k === 0 ? 2 / 3 : 1 / k - (Om0 * angle) / (2 * k * Math.sqrt(Math.abs(k)));
  return {
    kind: 'lt',
    M: `${Om0}/2*r^3/${length}^2`,
    f: `${k}*r^2/${length}^2`,
    a: '0',
    lambda: 0,
    t0: age * length,
  };
}

/** A closed dust model on the cone with vertex at development angle `eta`; chi is the comoving angle. */
export function closedDust(Digits: DecimalClass, Om0: number, eta: number, chi: number): ExactRow {
  const excess = new Digits(Om0).minus(1);
  const today = hubbleLength(Digits).div(excess.sqrt());
  const half = today.times(Om0).div(excess).div(2);
  const size = (angle: Decimal): Decimal => angle.cos().neg().plus(1).times(half);
  const time = (angle: Decimal): Decimal => angle.minus(angle.sin()).times(half);
  const [vertex, here] = [new Digits(eta), new Digits(eta).minus(chi)];
  const kappaRho = half.times(6).div(size(here).pow(3));
  return {
    w: time(vertex),
    y: today.times(chi),
    t: time(here),
    A: size(here).div(size(vertex)),
    B: size(here).div(today),
    C: size(here).times(new Digits(chi).sin()),
    rho: kappaRho.div(pi(Digits)).div(8),
    kretschmann: kappaRho.pow(2).times(5).div(3),
  };
}

function forwardCase(name: string, model: Model, row: (z: number) => ExactRow): GoldenCase {
  return {
    name: `${name}/forward`,
    kind: 'independent',
    async compare(ask) {
      const expected = columns(REDSHIFTS.map(row));
      return compareColumns(
        expected,
        await ask({ task: 'forward', model, z: REDSHIFTS }),
        'z',
        expected.t?.[0] ?? 1,
        each(Object.keys(expected), TOLERANCE),
      );
    },
  };
}

export function closedFormCases(): GoldenCase[] {
  const Digits = decimals(40);
  const length = hubbleLength(Digits);
  const flrw = (Om0: number, Ode0: number): FlrwModel => ({ kind: 'flrw', H0, Om0, Ode0 });
  const empty =
    (dA: (e: Decimal) => Decimal) =>
    (z: number): ExactRow => ({ z: new Digits(z), dA: dA(new Digits(z).plus(1)).times(length) });
  const dust = Object.entries({ 'einstein-de-sitter': 1, 'mattig-open': 0.25, 'mattig-closed': 1.5 });
  return [
    ...dust.flatMap(([name, Om0]): GoldenCase[] => [
      forwardCase(name, flrw(Om0, 0), (z) => mattig(Digits, Om0, z)),
      forwardCase(`${name}-as-lt`, mattigAsLt(Om0), (z) => mattig(Digits, Om0, z)),
      {
        name: `${name}/invert`,
        kind: 'independent',
        async compare(ask) {
          const { z, dA, mun, M, f } = columns(linspace(0.01, 3, 300).map((at) => mattig(Digits, Om0, at)));
          const answer = await ask({ task: 'invert', lambda: 0, z, dA, mun });
          return compareColumns({ z, M, f, a: z.map(() => 0) }, answer, 'z', length.toNumber() / 2, {
            M: RECOVERY.M,
            f: RECOVERY.f,
            a: RECOVERY.a,
          });
        },
      },
    ]),
    // Its comoving distance is ln(1 + z) Hubble lengths, and that is the radius of curvature.
    forwardCase('milne', flrw(0, 0), (z) => {
      const [e, before] = [z, REDSHIFTS[REDSHIFTS.indexOf(z) - 1] ?? 0].map((each) =>
        new Digits(each).plus(1),
      );
      const volume = e
        .pow(2)
        .minus(e.pow(-2))
        .div(2)
        .minus(e.ln().times(2))
        .times(pi(Digits))
        .times(length.pow(3));
      const dA12 = before
        .pow(-1)
        .minus(before.div(e.pow(2)))
        .div(2)
        .times(length);
      return { ...empty(() => e.pow(-2).neg().plus(1).div(2))(z), volume, dA12 };
    }),
    // Radiation alone, with H = H0 (1 + z)^2.
    forwardCase('radiation', { ...flrw(0, 0), Or0: 1 }, (z) => ({
      ...empty((e) => e.minus(1).div(e.pow(2)))(z),
      t: length.div(new Digits(z).plus(1).pow(2)).div(2),
    })),
    forwardCase(
      'de-sitter',
      flrw(0, 1),
      empty((e) => e.minus(1).div(e)),
    ),
    // Today is at angle pi/2, turnaround at pi and the crunch at 2 pi. The equator is at chi = pi/2.
    ...[2.5, 4, 5.8].map((eta): GoldenCase => ({
      name: `recollapse-at-${eta}/evolve`,
      kind: 'independent',
      async compare(ask) {
        const expected = columns([0.01, 0.7, 1.5, 2.2].map((chi) => closedDust(Digits, 2, eta, chi)));
        const answer = await ask({ task: 'evolve', model: flrw(2, 0), w: expected.w[0], y: expected.y });
        return compareColumns(expected, answer, 'y', expected.w[0], 10 * TOLERANCE);
      },
    })),
  ];
}
