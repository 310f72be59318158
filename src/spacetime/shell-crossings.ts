// Where and when neighbouring shells of an LT model touch, so that R' = 0 and the density diverges.
import { naming } from '../errors.js';
import { asNotNegative, asNumber, Fields } from '../fields.js';
import { linspace } from '../numerics/arrays.js';
import { NODES } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import { isUsable } from './cone-piece.js';
import { Worldline } from './history/worldline.js';
import { parseModel, type Model } from './model.js';
import { profileOf } from './profiles/index.js';
import { exploreTo, type Profile } from './profiles/profile.js';
import { Label } from './radial/label.js';

/** Shares of a shell's life at which it is looked at: on a logarithmic scale at first, and again towards a crunch. */
const STAGES = [
  ...linspace(-9, -1.25, 32).map((power) => 10 ** power),
  ...linspace(0.1, 0.9, 17),
  ...linspace(-1.25, -6, 11).map((power) => 1 - 10 ** power),
  1,
];
/** Of a long table, only some of the nodes are visited. */
const MAX_SHELLS = 4000;
const REFINEMENTS = 12;

/** Where and when two shells touch. */
export interface ShellCrossing {
  /** The model's own r. */
  readonly y: number;
  /** In Mpc. */
  readonly t: number;
}

/** The model has no crossing between the two. */
export interface ShellCrossings {
  /** The last of those that shells are born with, where the bang comes later outwards. */
  readonly early?: ShellCrossing;
  /** The first of those that form later. */
  readonly late?: ShellCrossing;
}

/** Options of `shellCrossings`. */
export interface ShellCrossingOptions {
  /** The outermost shell. */
  readonly y: number;
  /** The latest time, in Mpc. */
  readonly t: number;
}

type CrossingTimes = Partial<Record<keyof ShellCrossings, number>>;

function timesOn(profile: Profile, r: number, until: number): CrossingTimes {
  const shell = profile.shell(r);
  if (!isUsable(shell) || shell.anchor || !(until > shell.a)) return {};
  const line = new Worldline(shell, profile.lambda, until - shell.a);
  const life = Math.min(until - shell.a, line.crunchBefore(until - shell.a));
  const widthAt = (stage: number): number => line.at(stage * life)?.B ?? NaN;
  const widths = STAGES.map(widthAt);
  const timeAt = (k: number): number => shell.a + life * findRoot(widthAt, STAGES[k - 1], STAGES[k]);
  const apart = widths.findIndex((width) => width > 0);
  if (apart < 0) return { early: shell.a + life };
  const again = widths.findIndex((width, k) => k > apart && width < 0);
  return { early: apart > 0 ? timeAt(apart) : undefined, late: again > 0 ? timeAt(again) : undefined };
}

/**
 * The shell crossings within a shell, up to a time. They are looked for at the points that resolve the model's formulas.
 *
 * @example
 * const { late } = shellCrossings(model, { y: 3000, t: 8000 });
 */
export function shellCrossings(model: Model, options: ShellCrossingOptions): ShellCrossings {
  const profile = profileOf(naming(() => parseModel(model)));
  const { label = Label.PLAIN } = profile;
  const { y, t } = naming(() => {
    const fields = new Fields(options);
    const read = { y: fields.required('y', asNotNegative), t: fields.required('t', asNumber) };
    fields.finish();
    return read;
  });
  const edges = exploreTo(profile, label.regular(y));
  const nodes = edges.slice(1).flatMap((to, k) => NODES.map((u) => edges[k] + u * (to - edges[k])));
  const shells = [
    ...nodes.filter((_, k) => k % Math.ceil(nodes.length / MAX_SHELLS) === 0),
    ...edges.slice(1).slice(-1),
  ];
  const times = shells.map((r) => timesOn(profile, r, t));
  const extreme = (kind: keyof ShellCrossings, sign: number): ShellCrossing | undefined => {
    let [grid, found] = [shells, times];
    for (let round = 0; ; round++) {
      const scores = found.map((each) => sign * (each[kind] ?? sign * Infinity));
      const k = scores.indexOf(Math.min(...scores));
      if (!(scores[k] < Infinity)) return undefined;
      if (round === REFINEMENTS) return { y: label.own(grid[k]), t: sign * scores[k] };
      grid = [
        ...linspace(grid[Math.max(k - 1, 0)], grid[k], 3),
        ...linspace(grid[k], grid[Math.min(k + 1, grid.length - 1)], 3).slice(1),
      ];
      found = grid.map((r) => timesOn(profile, r, t));
    }
  };
  return { early: extreme('early', -1), late: extreme('late', 1) };
}
