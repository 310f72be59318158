// What must hold along any ray, whoever sees it.
import { pick } from '../../src/io/table/write.js';
import { forward } from '../../src/spacetime/forward.js';
import { forwardRay, rayFrom, sourcesOn, type RayOptions } from '../../src/spacetime/forward-ray.js';
import { isSzekeres, withoutDipole, type LtModel, type Model } from '../../src/spacetime/model.js';
import { RAY_COLUMNS } from '../../src/spacetime/observables.js';
import { Space } from '../../src/spacetime/rays/space.js';
import { traceRay } from '../../src/spacetime/rays/trace.js';
import { frameAt, times, unit, cross } from '../../src/spacetime/rays/vector.js';
import type { AnswerColumns, Ask } from '../solvers/protocol.js';
import type { Specimen } from '../specimens/specimen.js';
import type { Comparison } from './comparison.js';
import { compareColumns, each, type Law, type Tolerances } from './law.js';

const DEGREE = Math.PI / 180;
/** Between two runs along a ray, each good to about 1e-13. It is also the accuracy of the independent tables. */
export const RAY_AGREEMENT = 1e-10;

const sightOf = ({ scenario }: Specimen): RayOptions => scenario.sight as RayOptions;
const askRay = (
  specimen: Specimen,
  ask: Ask,
  model = specimen.model,
  sight = sightOf(specimen),
): Promise<AnswerColumns> => ask({ task: 'forward', model, z: specimen.ray.z, ...sight });

/** Shear is judged absolutely, and a source's place by how far it is off, against its distance from the centre plus the observer's. */
export function compareRays(
  expected: AnswerColumns,
  actual: AnswerColumns,
  age: number,
  observer: number,
  tolerances: Tolerances,
): Comparison[] {
  const reach = (row: number): number => expected.r[row] + observer;
  // Near the centre and the poles, a large change of angle is a small change of place.
  const perArc = (row: number, sine: number): number => reach(row) / (expected.r[row] * DEGREE * sine);
  const scales: Partial<Record<string, Comparison['scale']>> = {
    shear: () => 1,
    r: (_, row) => reach(row),
    theta: (_, row) => perArc(row, 1),
    phi: (_, row) => perArc(row, Math.abs(Math.sin(expected.theta[row] * DEGREE))),
    H: (value) => Math.max(Math.abs(value), 0.01 / age),
  };
  return compareColumns(expected, actual, 'z', age, tolerances).map((comparison) => ({
    ...comparison,
    scale: scales[comparison.quantity] ?? comparison.scale,
    actual:
      comparison.quantity === 'phi'
        ? comparison.actual.map((phi, row) => phi + 360 * Math.round((comparison.expected[row] - phi) / 360))
        : comparison.actual,
  }));
}

/** A ray that ends just after a shell's bang is ill-conditioned, and says so. Such rows must agree within their estimate. */
function orWithin(errors: readonly number[], comparisons: readonly Comparison[]): Comparison[] {
  return comparisons.map(({ scale = (value) => value, ...rest }) => ({
    ...rest,
    scale: (value, row) => scale(value, row) * Math.max(1, errors[row] / rest.tolerance),
  }));
}

export async function compareWithRay(specimen: Specimen, ask: Ask, tolerance: number): Promise<Comparison[]> {
  const { ray, age } = specimen;
  return compareRays(
    pick(ray, RAY_COLUMNS),
    await askRay(specimen, ask),
    age || 1 / ray.H[0],
    sightOf(specimen).observer[0],
    tolerance,
  );
}

export const reciprocity: Law = {
  name: 'reciprocity',
  statement: 'a ray sent from its source reaches the observer, with 1 + z times the diameter distance',
  prepare: (specimen) => specimen.ray,
  async check(specimen, ask) {
    const { model, ray, age } = specimen;
    const [space, reversed, sight] = [new Space(model), new Space(model, -1), sightOf(specimen)];
    const seen = await askRay(specimen, ask);
    const rows = [ray.z.findIndex((z) => z > 0.2), ray.z.findLastIndex((z) => z <= 5)].filter(
      (row) => row >= 0,
    );
    const z = rows.map((row) => ray.z[row]);
    const sourcesAt = sourcesOn(
      space,
      rayFrom(space, sight, ({ x }) => x >= Math.log1p(Math.max(...z))),
    );
    // The solver says where the light starts, and only its direction is the reference's.
    const arrivals = rows.map((row, k) => {
      const direction = times(-1, sourcesAt(z[k])[0].direction);
      const r = space.profile.label?.regular(seen.r[row]) ?? seen.r[row];
      const position = times(r, frameAt(seen.theta[row], seen.phi[row])[0]);
      const screen = unit(cross(direction, Math.abs(direction[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
      const back = traceRay(
        reversed,
        { t: -seen.t[row], r, position, direction, screen },
        ({ x }) => x <= -Math.log1p(z[k]),
      );
      return sourcesOn(reversed, back)(-z[k] / (1 + z[k]))[0];
    });
    const [r, theta, phi] = sight.observer;
    const same = (value: number): number[] => z.map(() => value);
    const expected = {
      z,
      dA: rows.map((row) => seen.dA[row] * (1 + ray.z[row])),
      t: same(space.profile.t0),
      r: same(r),
      theta: same(theta),
      phi: same(phi),
    };
    const actual = Object.fromEntries(
      (['dA', 't', 'r', 'theta', 'phi'] as const).map((name) => [
        name,
        arrivals.map((each) => (name === 't' ? -each.t : each[name])),
      ]),
    );
    return compareRays(expected, actual, age, Math.max(...rows.map((row) => ray.r[row])), RAY_AGREEMENT);
  },
};

/** The homogeneous model that has the same centre, with the same shifts of its shells. */
function homogeneous(model: LtModel): LtModel {
  const { M, f } = new Space(model).profile.shell(1e-6);
  const k = Math.sqrt(Math.abs(f)) * 1e6;
  // A closed model needs a label that can pass its equator.
  const radius = f < 0 ? `(sin(${k}*r)/${k})` : 'r';
  return { ...model, M: `${M * 1e18}*${radius}^3`, f: `${Math.sign(f)}*(${k}*${radius})^2`, a: '0' };
}

export const szekeresFlrw: Law = {
  name: 'szekeres-flrw',
  statement:
    'FLRW in Szekeres coordinates has its usual distances, no shear, and errors within their estimate',
  prepare: (specimen) =>
    forwardRay(homogeneous(specimen.model as LtModel), specimen.ray.z, sightOf(specimen)),
  async check(specimen, ask) {
    const [model, { z }] = [homogeneous(specimen.model as LtModel), specimen.ray];
    const central = forward(withoutDipole(model), z);
    const expected = {
      z,
      dA: central.dA,
      t: central.t,
      rho: central.rho,
      H: central.H,
      shear: z.map(() => 0),
    };
    const comparisons = compareRays(
      expected,
      await askRay(specimen, ask, model),
      specimen.age,
      0,
      each(['dA', 't', 'rho', 'H', 'shear'], RAY_AGREEMENT),
    );
    const { error } = forwardRay(model, z, sightOf(specimen));
    const againstEstimate = (comparison: Comparison): Comparison => ({
      ...comparison,
      quantity: `${comparison.quantity} over its estimate`,
      scale: (value, row) => (comparison.quantity === 'dA' ? value : 1) * (error[row] + central.error[row]),
      tolerance: 1,
    });
    return [
      ...comparisons,
      ...comparisons.filter(({ quantity }) => quantity === 'dA' || quantity === 'shear').map(againstEstimate),
    ];
  },
};

/** Not a simple part of a turn, so that no symmetry of the formulas hides a fault. */
const TURN = 77;

/** About the polar axis. */
function turned(model: Model): Model {
  if (model.kind !== 'lt' || !isSzekeres(model)) return model;
  const [{ P = '0', Q = '0' }, cos, sin] = [model, Math.cos(TURN * DEGREE), Math.sin(TURN * DEGREE)];
  return { ...model, P: `${cos}*(${P})-${sin}*(${Q})`, Q: `${sin}*(${P})+${cos}*(${Q})` };
}

export const turning: Law = {
  name: 'turning',
  statement:
    'turning the model with its observer changes nothing but the angles, and in an LT model any turn does so',
  prepare: (specimen) => [
    specimen.ray,
    forwardRay(withoutDipole(specimen.model), specimen.ray.z, sightOf(specimen)),
  ],
  async check(specimen, ask) {
    const {
      model,
      age,
      ray: { z },
    } = specimen;
    const {
      observer: [r, theta, phi],
      direction,
    } = sightOf(specimen);
    const before = await askRay(specimen, ask);
    const after = await askRay(specimen, ask, turned(model), { observer: [r, theta, phi + TURN], direction });
    const spherical = withoutDipole(model);
    const here = await askRay(specimen, ask, spherical);
    const there = await askRay(specimen, ask, spherical, {
      observer: [r, 0, 0],
      direction: [direction[0], direction[1] + TURN],
    });
    const unchanged = each(['dA', 'shear', 't', 'r', 'rho'], RAY_AGREEMENT);
    return [
      ...orWithin(
        specimen.ray.error,
        compareRays({ ...before, z, phi: before.phi.map((value) => value + TURN) }, after, age, r, {
          ...unchanged,
          ...each(['theta', 'phi'], RAY_AGREEMENT),
        }),
      ),
      ...orWithin(
        forwardRay(spherical, z, sightOf(specimen)).error,
        compareRays({ ...here, z }, there, age, r, unchanged),
      ).map((each) => ({
        ...each,
        quantity: `${each.quantity} from the pole`,
      })),
    ];
  },
};

export const centralLimit: Law = {
  name: 'central-limit',
  statement:
    'an observer at the centre of an LT model, or just beside it, sees what the central solver gives',
  prepare: (specimen) => [specimen.ray, specimen.sparse],
  async check(specimen, ask) {
    const { sparse, age } = specimen;
    const {
      observer: [r, ...angles],
      direction,
    } = sightOf(specimen);
    const expected = {
      z: sparse.z,
      dA: sparse.dA,
      t: sparse.t,
      rho: sparse.rho,
      H: sparse.H,
      shear: sparse.z.map(() => 0),
    };
    const comparisons = [];
    for (const share of [0, 1e-12]) {
      const answer = await askRay(specimen, ask, withoutDipole(specimen.model), {
        observer: [share * r, ...angles],
        direction,
      });
      comparisons.push(
        ...compareRays(expected, answer, age, 0, each(['dA', 't', 'rho', 'H', 'shear'], RAY_AGREEMENT)).map(
          (each) => (share ? { ...each, quantity: `${each.quantity} beside the centre` } : each),
        ),
      );
    }
    return comparisons;
  },
};
