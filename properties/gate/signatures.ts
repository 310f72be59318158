// Names the cause of an error where it has a known shape.
import { brief, InputError } from '../../src/errors.js';
import { evolve } from '../../src/spacetime/evolve.js';
import { forward } from '../../src/spacetime/forward.js';
import { invert } from '../../src/spacetime/invert.js';
import { findRoot } from '../../src/numerics/roots.js';
import { isDust } from '../../src/spacetime/friedmann.js';
import type { ForwardColumn } from '../../src/spacetime/observables.js';
import type { FlrwModel, Model } from '../../src/spacetime/model.js';
import { SPEED_OF_LIGHT } from '../../src/spacetime/units.js';
import type { Failure } from '../campaign/tally.js';
import type { Task } from '../solvers/protocol.js';
import { Specimen } from '../specimens/specimen.js';

/** Codes that have radiation often count some of it as massive neutrinos, so it explains a little less. */
const WITH_NEUTRINOS = 1e-2;
const MIN_ROWS = 3;
/** More radiation than this is no model of ours. */
const MOST_RADIATION = 0.01;

type FailingRows = NonNullable<Failure['curve']>;

const CONSTANTS: readonly [string, number][] = [
  ['2', 2],
  ['3', 3],
  ['4', 4],
  ['pi', Math.PI],
  ['2 pi', 2 * Math.PI],
  ['4 pi', 4 * Math.PI],
  ['8 pi', 8 * Math.PI],
  ['4 pi / 3', (4 * Math.PI) / 3],
  ['c in km/s', SPEED_OF_LIGHT],
  ['c in m/s', 1e3 * SPEED_OF_LIGHT],
  ['c^2 in (km/s)^2', SPEED_OF_LIGHT ** 2],
  ['300000 / c, as from a rounded speed of light', 3e5 / SPEED_OF_LIGHT],
  ['100', 100],
  ['1000, as between Mpc and kpc or Gpc', 1e3],
  ['1e6, as between Mpc and pc', 1e6],
  ['3.2616, as between Mpc and million light years', 3.2615637771674333],
];

/** Whether a guess leaves under this share of the error unexplained. */
function explains({ expected, actual }: FailingRows, guess: readonly number[], share = 1e-3): boolean {
  const size = (other: readonly number[]): number =>
    Math.max(
      ...actual.map(
        (value, row) => Math.abs(value - other[row]) / (Math.abs(value) + Math.abs(expected[row]) || 1),
      ),
    );
  return size(guess) < share * size(expected);
}

function nameOf(factor: number, model: Model): string {
  const known =
    model.kind === 'flrw'
      ? [...CONSTANTS, ['h', model.H0 / 100] as const, ['H0', model.H0] as const]
      : CONSTANTS;
  const matches = (value: number): boolean => Math.abs(Math.abs(factor) / value - 1) < 1e-5;
  const sign = factor < 0 ? 'the wrong sign and ' : '';
  if (matches(1) && factor < 0) return 'the wrong sign';
  for (const [name, value] of known) {
    if (matches(value)) return `${sign}a factor of ${name}`;
    if (matches(1 / value)) return `${sign}a factor of 1 over ${name}`;
  }
  return Math.abs(factor - 1) < 0.01
    ? `a constant relative bias of ${brief(factor - 1, 2)}`
    : `a constant factor of ${brief(factor)}`;
}

function factorSignature(curve: FailingRows, z: readonly number[], model: Model): string | undefined {
  const last = z.length - 1;
  const logRatio = (row: number): number => Math.log(Math.abs(curve.actual[row] / curve.expected[row]));
  const power =
    Math.round((2 * (logRatio(last) - logRatio(0))) / (Math.log1p(z[last]) - Math.log1p(z[0]))) / 2;
  const shaped = curve.expected.map((value, row) => value * (1 + z[row]) ** power);
  const factor = curve.actual[last >> 1] / shaped[last >> 1];
  if (
    !explains(
      curve,
      shaped.map((value) => factor * value),
    )
  )
    return undefined;
  if (power === 0) return nameOf(factor, model);
  return `a factor of (1+z)^${power}${Math.abs(factor - 1) > 1e-4 ? `, and ${nameOf(factor, model)}` : ''}`;
}

/** Other models that a solver with a known fault is really solving. */
function mistakenModels(model: Model): [string, Model][] {
  const [lambda, curvature, flat] = [
    'Lambda is ignored',
    'the sign of the curvature is reversed',
    'the curvature is ignored',
  ];
  if (model.kind === 'lt') {
    return [
      [lambda, { ...model, lambda: 0 }],
      ['the sign of Lambda is reversed', { ...model, lambda: -model.lambda }],
      [curvature, { ...model, f: `-(${model.f})` }],
      [flat, { ...model, f: '0' }],
      ['the bang time is ignored', { ...model, a: '0' }],
    ];
  }
  if (model.kind !== 'flrw') return [];
  if (!isDust(model)) {
    const { Or0 = 0, w0 = -1, Om0, Ode0 } = model;
    return [
      ['radiation is ignored', { ...model, Or0: 0 }],
      ['radiation is ignored, and Lambda takes its share', { ...model, Or0: 0, Ode0: Ode0 + Or0 }],
      ['radiation is ignored, and matter takes its share', { ...model, Or0: 0, Om0: Om0 + Or0 }],
      ['wa is ignored', { ...model, w0, wa: 0 }],
      ['w0 and wa are ignored', { ...model, w0: -1, wa: 0 }],
    ];
  }
  const { H0, Om0, Ode0 } = model;
  const Ok0 = 1 - Om0 - Ode0;
  // The Friedmann equation with other terms, which need not add up to 1.
  const withTerms = (matter: number, bend: number, vacuum: number): Model => {
    const total = matter + bend + vacuum;
    return { kind: 'flrw', H0: H0 * Math.sqrt(total), Om0: matter / total, Ode0: vacuum / total };
  };
  return [
    [lambda, { ...model, Ode0: 0 }],
    [lambda, withTerms(Om0, Ok0, 0)],
    [curvature, withTerms(Om0, -Ok0, Ode0)],
    [flat, withTerms(Om0, 0, Ode0)],
    [flat, { ...model, Ode0: 1 - Om0 }],
  ];
}

function* mistakes(
  task: Task,
  specimen: Specimen,
  quantity: string,
  at: readonly number[],
): Generator<[string, () => number[] | undefined]> {
  const { model, truth } = specimen;
  const column = (table: object): number[] | undefined =>
    (table as Partial<Record<string, number[]>>)[quantity];
  if (task === 'invert') {
    yield ['Lambda is ignored', () => column(invert(truth, { lambda: 0 }))];
    yield ['the sign of Lambda is reversed', () => column(invert(truth, { lambda: -specimen.lambda }))];
    return;
  }
  const solve = (other: Model): object =>
    task === 'forward'
      ? forward(other, at, { columns: [quantity as ForwardColumn] })
      : evolve(other, { w: [specimen.cone.w[0]], y: at });
  const others = mistakenModels(model);
  for (const [cause, other] of others) yield [cause, () => column(solve(other))];
  if (model.kind !== 'flrw' || !isDust(model) || task !== 'forward' || quantity !== 'dA') return;
  const Ok0 = 1 - model.Om0 - model.Ode0;
  const k = (Math.sqrt(Math.abs(Ok0)) * model.H0) / SPEED_OF_LIGHT;
  const swapped = (r: number): number => (Ok0 > 0 ? Math.sin(k * r) : Math.sinh(k * r)) / k;
  const from = (other: Model, radius: (r: number) => number) => (): number[] =>
    forward(other, at).r.map((r, row) => radius(r) / (1 + at[row]));
  yield ['the sign of the curvature is reversed: sin and sinh are swapped', from(model, swapped)];
  yield ['the curvature is ignored in the distance: it lacks sin or sinh', from(model, (r) => r)];
  yield ['the sign of the curvature is reversed', from(others[2][1], swapped)];
  yield [
    'Lambda is ignored',
    from(others[1][1], (r) => (Ok0 === 0 ? r : (Ok0 < 0 ? Math.sin(k * r) : Math.sinh(k * r)) / k)),
  ];
}

/** Fits the radiation to the row that is most off, for each way of making room for it, and sees whether that explains the rest. */
function radiationSignature(model: Model, quantity: string, curve: FailingRows): string | undefined {
  if (model.kind !== 'flrw' || model.Or0) return undefined;
  const name = quantity as ForwardColumn;
  const gaps = curve.actual.map((value, row) => Math.abs(value / curve.expected[row] - 1));
  const row = gaps.indexOf(Math.max(...gaps));
  const { H0, Om0, Ode0 } = model;
  const ways: ((Or0: number) => Partial<FlrwModel>)[] = [
    () => ({}),
    (Or0) => ({ Ode0: Ode0 - Or0 }),
    (Or0) => ({ Om0: Om0 - Or0 }),
    // It is simply added to the Friedmann equation.
    (Or0) => ({
      H0: H0 * Math.sqrt(1 + Or0),
      Om0: Om0 / (1 + Or0),
      Ode0: Ode0 / (1 + Or0),
      Or0: Or0 / (1 + Or0),
    }),
  ];
  for (const way of row < 0 ? [] : ways) {
    const values = (Or0: number): number[] =>
      forward({ ...model, Or0, ...way(Or0) }, curve.at, { columns: [name] })[name];
    const excess = (Or0: number): number => values(Or0)[row] - curve.actual[row];
    try {
      const most = Math.min(MOST_RADIATION, Om0 / 2);
      const Or0 = excess(0) * excess(most) < 0 ? findRoot(excess, 0, most) : 0;
      if (Or0 > 0 && explains(curve, values(Or0), WITH_NEUTRINOS))
        return `the solver includes radiation, with Or0 near ${brief(Or0, 2)}; turn it off, or have it read Or0 and give --also radiation`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

export function signatureOf(task: Task, { scenario, miss, curve: whole }: Failure): string | undefined {
  if (!miss || !whole || whole.actual.length !== whole.expected.length) return undefined;
  // The rows in order, once each, and without z = 0. dA12 depends on the order, and keeps it.
  const rows = whole.at.flatMap((at, row) =>
    miss.quantity === 'dA12' || (at > 0 && whole.at.indexOf(at) === row) ? [row] : [],
  );
  if (miss.quantity !== 'dA12') rows.sort((a, b) => whole.at[a] - whole.at[b]);
  // Any cause would fit a row or two.
  if (rows.length < MIN_ROWS) return undefined;
  const [at, expected, actual] = [whole.at, whole.expected, whole.actual].map((column) =>
    rows.map((row) => column[row]),
  );
  const curve = { at, expected, actual };
  const specimen = new Specimen(scenario);
  const z = task === 'evolve' ? rows.map((row) => 1 / specimen.cone.A[row] - 1) : at;
  const { quantity } = miss;
  const factor = factorSignature(curve, z, specimen.model);
  if (factor) return `${quantity} is off by ${factor}`;
  const offset = curve.actual[0] - curve.expected[0];
  if (
    explains(
      curve,
      curve.expected.map((value) => value + offset),
    )
  )
    return `${quantity} is off by a constant, ${brief(offset, 4)}`;
  for (const [cause, guess] of mistakes(task, specimen, quantity, curve.at)) {
    try {
      const values = guess();
      if (values && explains(curve, values)) return cause;
    } catch (error) {
      // The mistaken model may not exist.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return task === 'forward' ? radiationSignature(specimen.model, quantity, curve) : undefined;
}
