// The apparent horizon, where past light cones stop widening. There dR/dt = W, which is R = 2 M + Lambda R^3 / 3.
import { naming } from '../errors.js';
import { checkColumn } from '../fields.js';
import { linspace, maxAbs, zeroColumns } from '../numerics/arrays.js';
import { derivative, evaluate, NODES, toSeries } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import { isUsable } from './cone-piece.js';
import { readCone } from './cone-rows.js';
import { traceConeAsFarAsItGoes } from './cone.js';
import { Worldline } from './history/worldline.js';
import { parseModel, type Model } from './model.js';
import { signChanges } from './monotone.js';
import { profileOf } from './profiles/index.js';
import { checkShells, exploreTo, shellWithin, type Profile } from './profiles/profile.js';
import { Label } from './radial/label.js';
import type { Shell } from './shell.js';

/** Maxima are looked for out to this redshift. */
const DEEPEST = 1000;
/** In units of M, a shell is at the horizon at an age of 4/3 if it is flat. These ages leave room for any curvature. */
const AGES = linspace(-9, 6, 151).map((power) => 10 ** power);

/** Those of `apparentHorizon`, in order. */
export const HORIZON_COLUMNS = ['y', 't', 'R', 'M'] as const;
/** Those of `distanceMaxima`, in order. */
export const MAXIMUM_COLUMNS = ['z', 'dA', 'M', 'r', 't', 'residual'] as const;

/** Where shells first leave the horizon after their bang. t, R and M are in Mpc. */
export type HorizonLocus = Record<(typeof HORIZON_COLUMNS)[number], number[]>;

/**
 * The maxima of the central observer's diameter distance, the nearest first. dA, M and t are in Mpc.
 * `residual` is (2 M + Lambda dA^3 / 3) / dA - 1, which the horizon makes 0. It is not used to find them.
 */
export type DistanceMaxima = Record<(typeof MAXIMUM_COLUMNS)[number], number[]>;

function crossingOf(shell: Shell, lambda: number): { t: number; R: number } | undefined {
  if (shell.anchor || !isUsable(shell) || !(shell.M > 0)) return undefined;
  const line = new Worldline(shell, lambda, shell.M);
  const lead = (age: number): number => (line.at(age)?.V ?? -Infinity) - shell.W;
  // With Lambda the speed has a minimum, and may be below W only close to that.
  const beyondSlowest = (age: number): number => lambda * (line.at(age)?.R ?? 0) ** 3 - 3 * shell.M;
  const k = AGES.findIndex((age) => lead(age * shell.M) < 0 || beyondSlowest(age * shell.M) > 0);
  if (k < 1) return undefined;
  const from = AGES[k - 1] * shell.M;
  let to = AGES[k] * shell.M;
  if (lead(to) >= 0) to = findRoot(beyondSlowest, from, to);
  if (lead(to) >= 0) return undefined;
  const age = findRoot((each) => Math.max(-1, lead(each)), from, to);
  return { t: shell.a + age, R: line.at(age)?.R ?? 0 };
}

export function horizonOf(profile: Profile, y: readonly number[]): HorizonLocus {
  const { label = Label.PLAIN, lambda } = profile;
  exploreTo(profile, label.regular(maxAbs(y)));
  const out = zeroColumns(HORIZON_COLUMNS, 0);
  for (const own of y.filter((each) => each > 0 && label.regular(each) <= profile.end)) {
    const shell = shellWithin(profile, label.regular(own));
    const found = crossingOf(shell, lambda);
    if (found) for (const name of HORIZON_COLUMNS) out[name].push({ ...found, y: own, M: shell.M }[name]);
  }
  return out;
}

/**
 * The horizon on some shells, by the model's own r. A shell that never meets it has no row.
 *
 * @example
 * const { t, R } = apparentHorizon(model, [1000, 2000, 4000]);
 */
export function apparentHorizon(model: Model, y: ArrayLike<number>): HorizonLocus {
  const profile = profileOf(naming(() => parseModel(model)));
  checkColumn('y', y);
  checkShells(profile, Array.from(y));
  return horizonOf(profile, Array.from(y));
}

/**
 * Where today's cone meets the horizon, out to z = 1000. Throws the cone's `ObstacleError` if that comes before any maximum.
 *
 * @example
 * const { z, dA, M } = distanceMaxima(model);
 */
export function distanceMaxima(model: Model): DistanceMaxima {
  const profile = profileOf(naming(() => parseModel(model)));
  const cone = traceConeAsFarAsItGoes(profile, profile.t0, { x: Math.log1p(DEEPEST), mayFall: true });
  const shells: number[] = [];
  let wasRising = true;
  for (const { start, width, scale } of cone.pieces) {
    const rate = derivative(scale);
    const slope = toSeries(
      NODES.map((u) => width * evaluate(scale, u) + (start.r + width * u) * evaluate(rate, u)),
    );
    const cuts = [0, ...signChanges(slope), 1];
    for (let k = 1; k < cuts.length; k++) {
      const isRising = evaluate(slope, (cuts[k - 1] + cuts[k]) / 2) > 0;
      if (wasRising && !isRising) shells.push(start.r + width * cuts[k - 1]);
      wasRising = isRising;
    }
  }
  if (shells.length === 0 && cone.obstacle) throw cone.obstacle;
  const { x, age, scale } = readCone(cone, 'r', shells);
  const out = zeroColumns(MAXIMUM_COLUMNS, shells.length);
  shells.forEach((r, row) => {
    const [{ M, a }, dA] = [shellWithin(profile, r), r * scale[row]];
    const values = {
      z: Math.expm1(x[row]),
      dA,
      M,
      r: profile.label?.own(r) ?? r,
      t: a + age[row],
      residual: (2 * M) / dA + (profile.lambda * dA * dA) / 3 - 1,
    };
    for (const name of MAXIMUM_COLUMNS) out[name][row] = values[name];
  });
  return out;
}
