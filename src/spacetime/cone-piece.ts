// One stretch of a past null cone: `tyDE` by Chebyshev collocation in r. The unknown is the age
// t - a of each shell as the light leaves it, which keeps its relative accuracy towards the bang.
// Newton's method converges quadratically, since the linearised equation has the integrating factor 1 + z.
import { maxAbs, zeros } from '../numerics/arrays.js';
import { NODES, POINTS, runningMean, tail, toSeries, trim, type Series } from '../numerics/chebyshev.js';
import { Worldline } from './history/worldline.js';
import { CENTRE, type Profile } from './profiles/profile.js';
import { Bddot, type Shell, type ShellState } from './shell.js';

const MAX_ITERATIONS = 8;
/** What a correction this small leaves is below rounding. */
const LAST_CORRECTION = 1e-12;

const EMPTY = 1e-3;

/** Where the cone is: `x` is ln(1 + z), and `descent` is the fall in age per unit r. */
export interface ConePoint {
  readonly r: number;
  readonly x: number;
  readonly age: number;
  readonly descent: number;
}

/** The series run over u = (r - start.r) / width. */
export interface ConePiece {
  readonly start: ConePoint;
  readonly end: ConePoint;
  readonly width: number;
  /** (x - start.x) / (r - start.r). */
  readonly meanBdot: Series;
  readonly age: Series;
  /** C / r. */
  readonly scale: Series;
  readonly B: Series;
  /** dB/dt, which is also dx/dr. */
  readonly Bdot: Series;
  /** dM / r^2, which has the sign of the density. */
  readonly dust: Series;
  /** At the nodes: dR/dt over R, and d^2B/dt^2. Few callers need them, so they are not yet series. */
  readonly Hperp: readonly number[];
  readonly Bddot: readonly number[];
  /** At the last node. */
  readonly outermost: ShellState;
  /** The largest relative tail of the series. */
  readonly tail: number;
}

/** Why a piece could not be had, and how far along it that showed. */
export interface PieceFailure {
  readonly cause: 'undefined' | 'bang' | 'crunch' | 'unresolved';
  readonly u: number;
}

export function isUsable({ M, W, a, dM, df, da }: Shell): boolean {
  return M >= 0 && Number.isFinite(M + W + a + dM + df + da);
}

/** The time against which errors in a shell's age count. */
export function timeScale({ anchor }: Shell, age: number): number {
  return anchor ? Math.abs(anchor.R / anchor.V) : age;
}

export function solvePiece(profile: Profile, start: ConePoint, width: number): ConePiece | PieceFailure {
  const shells: Shell[] = [];
  const lines: Worldline[] = [];
  const states: ShellState[] = [];
  const [ages, descents, Bdots, work] = [zeros(POINTS + 1), zeros(POINTS), zeros(POINTS), zeros(POINTS)];
  const radiusAt = (j: number): number => Math.max(start.r + width * NODES[j], CENTRE);
  const visit = (j: number): PieceFailure['cause'] | undefined => {
    const shell = shells[j];
    const scale = timeScale(shell, ages[j]);
    if (!(scale > 0)) return 'bang';
    const line = (lines[j] ??= new Worldline(shell, profile.lambda, scale));
    const state = line.at(ages[j]);
    if (!state) return line.crunchBefore(ages[j]) < Infinity ? 'crunch' : 'unresolved';
    states[j] = state;
    descents[j] = state.B + shell.da * shell.W;
    Bdots[j] = state.Bdot;
    return undefined;
  };

  // The first guess marches out through the nodes by the two-step Adams-Bashforth rule.
  for (let j = 0, u = 0, age = start.age, descent = start.descent, bend = 0; j < POINTS; j++) {
    shells.push(profile.shell(radiusAt(j)));
    const step = width * (NODES[j] - u);
    ages[j] = age - step * (descent + 0.5 * bend * step);
    const cause = isUsable(shells[j]) ? visit(j) : 'undefined';
    if (cause) return { cause, u: NODES[j] };
    // The descent may jump at a kink, so the step from the start says nothing about its slope.
    bend = j === 0 ? 0 : (descents[j] - descent) / step;
    [u, age, descent] = [NODES[j], ages[j], descents[j]];
  }

  for (let iteration = 0, correction = Infinity; !(correction < LAST_CORRECTION); iteration++) {
    if (iteration === MAX_ITERATIONS) return { cause: 'unresolved', u: 1 };
    const meanDescent = runningMean(descents);
    const growth = runningMean(Bdots);
    const residuals = zeros(POINTS);
    for (let j = 0; j < POINTS; j++) {
      residuals[j] = start.age - width * NODES[j] * meanDescent[j] - ages[j];
      growth[j] = Math.exp(width * NODES[j] * growth[j]);
      work[j] = growth[j] * Bdots[j] * residuals[j];
    }
    const feedback = runningMean(work);
    correction = 0;
    for (let j = 0; j < POINTS; j++) {
      const change = residuals[j] - (width * NODES[j] * feedback[j]) / growth[j];
      ages[j] += change;
      const cause = visit(j);
      if (cause) return { cause, u: NODES[j] };
      correction = Math.max(correction, Math.abs(change) / timeScale(shells[j], ages[j]));
    }
  }

  const [scales, Bs, dusts, Hperp, Bddots] = [
    zeros(POINTS),
    zeros(POINTS),
    zeros(POINTS),
    zeros(POINTS),
    zeros(POINTS),
  ];
  let slowestRate = Infinity;
  let dustScale = 0;
  for (let j = 0; j < POINTS; j++) {
    const r = radiusAt(j);
    const { R, V, B } = states[j];
    scales[j] = R / r;
    Bs[j] = B;
    Hperp[j] = V / R;
    Bddots[j] = Bddot(shells[j], profile.lambda, states[j]);
    dusts[j] = shells[j].dM / (r * r);
    slowestRate = Math.min(slowestRate, 1 / timeScale(shells[j], ages[j]));
    // In an empty void the density counts against a small share of the critical one.
    dustScale = Math.max(dustScale, shells[j].M / (r * r * r), EMPTY * (V / r) ** 2 * scales[j]);
  }
  let worst = 0;
  const resolve = (values: number[], floor: number, weight = 1): number[] => {
    const series = toSeries(values);
    worst = Math.max(worst, (weight * tail(series)) / (Math.max(maxAbs(values), floor) || 1));
    return trim(series);
  };
  const meanBdot = runningMean(Bdots);
  const endAge = start.age - width * runningMean(descents)[POINTS];
  const typicalB = maxAbs(scales);
  // The density only has to show its sign, so its series may be rougher than the rest.
  const dust = resolve(dusts, dustScale, 1e-3);
  dust[0] += 1e-10 * dustScale;
  return {
    start,
    end: {
      r: start.r + width,
      x: start.x + width * meanBdot[POINTS],
      age: endAge,
      descent: descents[POINTS - 1],
    },
    width,
    meanBdot: trim(toSeries(meanBdot)),
    age: resolve(ages, 1 / slowestRate),
    scale: resolve(scales, 0),
    B: resolve(Bs, typicalB),
    Bdot: resolve(Bdots, 0.5 * typicalB * slowestRate),
    dust,
    Hperp,
    Bddot: Bddots,
    outermost: states[POINTS - 1],
    tail: worst,
  };
}
