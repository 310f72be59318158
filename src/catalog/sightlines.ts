// What is seen along the lines of sight that a catalogue is drawn from, on a grid that is even in x = ln(1 + z).
// The centre needs one line. Elsewhere in an LT model the sky depends only on the angle alpha from outwards.
import { brief, InputError, ObstacleError } from '../errors.js';
import { linspace, maxAbs } from '../numerics/arrays.js';
import { interpolate } from '../numerics/grid.js';
import { rayFrom, sourcesOn } from '../spacetime/forward-ray.js';
import { forwardRising } from '../spacetime/forward.js';
import type { Model } from '../spacetime/model.js';
import { checkSpherical } from '../spacetime/profiles/index.js';
import { Space } from '../spacetime/rays/space.js';
import { distanceModulus } from '../spacetime/units.js';

const CENTRAL_STEPS = 8192;
const STEPS = { alpha: { first: 16, most: 512 }, x: { first: 128, most: 2048 } };
/** What interpolation may lose on a grid twice as coarse: of any distance, and of all the mass. */
const WANTED = { distance: 1e-4, mass: 2e-3 };
/** On the finest grid this many times more is accepted. A jump in the density converges slowly. */
const LENIENCE = 10;

export interface Sightline {
  /** dL / (x (1 + z)), which is smooth and finite at the origin. */
  readonly distance: readonly number[];
  /** Per steradian and unit of x. */
  readonly mass: readonly number[];
  readonly shear: readonly number[];
  readonly distmod: readonly number[];
}

export interface Sightlines {
  readonly z: readonly number[];
  /** At even steps in alpha. */
  readonly lines: readonly Sightline[];
  /** At the observer. */
  readonly rho: number;
}

type SeenPoint = Record<keyof Sightline | 'rho', number>;

const redshiftGrid = (zMin: number, zMax: number, steps: number): number[] =>
  linspace(Math.log1p(zMin), Math.log1p(zMax), steps + 1)
    .map(Math.expm1)
    .with(steps, zMax);

export function centralSightline(model: Model, zMin: number, zMax: number): Sightlines {
  const x = linspace(Math.log1p(zMin), Math.log1p(zMax), CENTRAL_STEPS + 1);
  const { z, dA, mun, H, distmod } = forwardRising(model, redshiftGrid(zMin, zMax, CENTRAL_STEPS));
  const distance = x.map((at, i) => (at === 0 ? 1 / H[0] : (dA[i] * (1 + z[i])) / at));
  return {
    z,
    lines: [{ distance, mass: mun.map((each, i) => each * (1 + z[i])), shear: [], distmod }],
    rho: forwardRising(model, [0]).rho[0],
  };
}

/** How far a table is from what every second of its rows gives, in units of what is wanted. `across` lists the runs of values along one axis. */
function coarseness(
  lines: readonly Sightline[],
  across: (table: (readonly number[])[]) => (readonly number[])[],
): number {
  const missesIn = (run: readonly number[], scaleAt: (k: number) => number): number[] => {
    const halved = run.filter((_, k) => k % 2 === 0);
    return halved
      .slice(1)
      .map((_, k) => Math.abs(interpolate(halved, k + 0.5) - run[2 * k + 1]) / scaleAt(2 * k + 1));
  };
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  const masses = across(lines.map(({ mass }) => mass));
  const total = sum(masses.map(sum)) / 2 || 1;
  return Math.max(
    maxAbs(across(lines.map(({ distance }) => distance)).flatMap((run) => missesIn(run, (k) => run[k]))) /
      WANTED.distance,
    sum(masses.flatMap((run) => missesIn(run, () => total))) / WANTED.mass,
  );
}

/** From the first angle of `alpha` to the second, in degrees. The grid is made finer until it resolves what is seen. */
export function offCentreSightlines(
  model: Model,
  observer: readonly number[],
  zMin: number,
  zMax: number,
  alpha: readonly [number, number],
): Sightlines {
  checkSpherical(model);
  const space = new Space(model);
  const rays = new Map<number, (z: number) => SeenPoint>();
  const rayAt = (angle: number): ((z: number) => SeenPoint) => {
    const sourcesAt = sourcesOn(
      space,
      rayFrom(space, { observer, direction: [angle, 0] }, ({ x }) => x >= Math.log1p(zMax)),
    );
    const known = new Map<number, SeenPoint>();
    return (z) => {
      let values = known.get(z);
      if (values) return values;
      const sources = sourcesAt(z);
      const { dA, H, rho, shear } = sources[0];
      if (sources.length > 1 || !(H > 0))
        throw new ObstacleError(
          'redshift-turns-back',
          { z },
          `in the direction ${brief(angle)},0 the redshift turns back`,
          'a catalogue needs one distance at each redshift',
        );
      known.set(
        z,
        (values = {
          distance: z === 0 ? 1 / H : (dA * (1 + z)) / Math.log1p(z),
          mass: (rho * dA * dA) / H,
          shear,
          distmod: distanceModulus(dA * (1 + z) ** 2),
          rho,
        }),
      );
      return values;
    };
  };
  for (let [angles, steps] = [STEPS.alpha.first, STEPS.x.first]; ;) {
    const z = redshiftGrid(zMin, zMax, steps);
    const seen = linspace(...alpha, angles + 1).map(
      (angle) => rays.get(angle) ?? (rays.set(angle, rayAt(angle)).get(angle) as ReturnType<typeof rayAt>),
    );
    const lines = seen.map((ray): Sightline => {
      const points = z.map(ray);
      return {
        distance: points.map(({ distance }) => distance),
        mass: points.map(({ mass }) => mass),
        shear: points.map(({ shear }) => shear),
        distmod: points.map(({ distmod }) => distmod),
      };
    });
    const [inX, inAlpha] = [
      coarseness(lines, (table) => table),
      coarseness(lines, (table) => z.map((_, i) => table.map((run) => run[i]))),
    ];
    const [refinesX, refinesAlpha] = [
      inX > 1 && steps < STEPS.x.most,
      inAlpha > 1 && angles < STEPS.alpha.most,
    ];
    if (!refinesX && !refinesAlpha) {
      if (Math.max(inX, inAlpha) <= LENIENCE) return { z, lines, rho: seen[0](0).rho };
      throw new InputError(
        'from this observer the model has features too fine for a catalogue; narrow the range of redshift or declination',
      );
    }
    [angles, steps] = [refinesAlpha ? 2 * angles : angles, refinesX ? 2 * steps : steps];
  }
}
