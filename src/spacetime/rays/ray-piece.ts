// One stretch of a ray and its beam, by Chebyshev collocation and Picard's iteration, over u from 0 to 1.
// Where the ray crosses the shells steeply, u is linear in r: the nodes then keep their shells, and the piece can end
// exactly on an edge or at the centre. Near a closest approach, u is linear in t.
import { maxAbs, zeros } from '../../numerics/arrays.js';
import {
  firstNegative,
  NODES,
  POINTS,
  runningMean,
  tail,
  toSeries,
  trim,
  type Series,
} from '../../numerics/chebyshev.js';
import { isUsable, timeScale } from '../cone-piece.js';
import { Worldline } from '../history/worldline.js';
import { CENTRE, SAME_PLACE } from '../profiles/profile.js';
import type { Shell } from '../shell.js';
import { mediumAt, ratesAt, tidalMatrix, type Medium, type RayRates } from './optics.js';
import type { Space } from './space.js';
import { combine, cross, dot, norm, times, unit, type Vector } from './vector.js';

const MAX_ITERATIONS = 40;
/** The iteration gains at least a digit a round by then, so what this leaves is rounding. */
const LAST_CHANGE = 2e-15;
/** Changes that no longer shrink below this are the model's own rounding. */
const STALLED = 1e-11;

/** Where a ray is. */
export interface RayPoint {
  readonly t: number;
  readonly r: number;
  /** r n. */
  readonly position: Vector;
  /** Away from the observer. */
  readonly direction: Vector;
  /** The first axis of the Sachs screen. */
  readonly screen: Vector;
  /** ln(1 + z). */
  readonly x: number;
  /** The Jacobi matrix, row by row, and its derivative by the affine parameter. */
  readonly jacobi: readonly number[];
  readonly jacobiRate: readonly number[];
}

/** How far a piece goes, and the cell that it must stay in. */
export interface RaySpan {
  readonly by: 'r' | 't';
  /** The change in r, or the fall in t. */
  readonly length: number;
  readonly cell: readonly number[];
}

/** Each series is the mean rate since the start: a quantity at u is its start plus u times its series. */
export interface RayPiece {
  readonly start: RayPoint;
  readonly end: RayPoint;
  readonly span: RaySpan;
  readonly t: Series;
  readonly x: Series;
  readonly position: readonly Series[];
  readonly direction: readonly Series[];
  readonly jacobi: readonly Series[];
  /** dx/du. */
  readonly redshiftRate: Series;
  /** The largest relative tail of the series. */
  readonly tail: number;
}

/** Why a piece could not be had, and how far along it that showed. */
export interface RayFailure {
  readonly cause:
    | 'undefined'
    | 'bang'
    | 'crunch'
    | 'shell-crossing'
    | 'negative-density'
    | 'turns'
    | 'leaves'
    | 'unresolved';
  readonly u: number;
}

/** The spacetime at one node. It keeps its shell's history for as long as it stays on that shell. */
export class RayNode {
  medium!: Medium;
  rates!: RayRates;
  n!: Vector;
  /** The time against which errors count. */
  age = NaN;
  r = NaN;
  /** The areal radius. */
  R = NaN;
  private shell!: Shell;
  private nu!: Vector;
  private line?: Worldline;

  constructor(private readonly space: Space) {}

  /** Returns what keeps it from being there, if anything. */
  moveTo(t: number, r: number, n: Vector, direction: Vector): RayFailure['cause'] | undefined {
    const { profile, arrow } = this.space;
    if (r !== this.r) {
      const radius = Math.max(r, CENTRE);
      [this.r, this.shell, this.nu, this.line] = [
        r,
        profile.shell(radius),
        this.space.dipole(radius),
        undefined,
      ];
    }
    const { shell, nu } = this;
    if (!isUsable(shell) || !Number.isFinite(nu[0] + nu[1] + nu[2])) return 'undefined';
    const age = arrow * t - shell.a;
    this.age = timeScale(shell, age);
    if (!(this.age > 0)) return 'bang';
    const state = (this.line ??= new Worldline(shell, profile.lambda, this.age)).at(age);
    if (!state) return this.line.crunchBefore(age) < Infinity ? 'crunch' : 'unresolved';
    [this.n, this.R] = [n, state.R];
    this.medium = mediumAt(shell, arrow > 0 ? state : { ...state, V: -state.V, Bdot: -state.Bdot }, nu, n);
    if (!(this.medium.B > 0)) return 'shell-crossing';
    if (this.medium.matter < -1e-10 * Math.abs(this.medium.matter - this.medium.tide))
      return 'negative-density';
    this.rates = ratesAt(shell, state.R, this.medium, nu, n, direction);
    return undefined;
  }
}

/** One quantity along a piece, as the integral of its rate. */
class Integral {
  readonly rates = zeros(POINTS);
  /** At the nodes, and then at the end. */
  readonly values = zeros(POINTS + 1);
  private means: number[] = [];

  constructor(
    private readonly start: number,
    slope = 0,
  ) {
    for (let j = 0; j < POINTS; j++) this.values[j] = start + slope * NODES[j];
  }

  get end(): number {
    return this.values[POINTS];
  }

  get series(): Series {
    return trim(toSeries(this.means));
  }

  get tail(): number {
    return tail(toSeries(this.rates));
  }

  /** Takes in the present rates, and returns the largest change. */
  update(): number {
    const { values, start } = this;
    const means = (this.means = runningMean(this.rates));
    let change = 0;
    for (let j = 0; j < POINTS; j++) {
      const value = start + NODES[j] * means[j];
      change = Math.max(change, Math.abs(value - values[j]));
      values[j] = value;
    }
    values[POINTS] = start + means[POINTS];
    return change;
  }
}

const integralsOf = (start: readonly number[], slope?: Vector): Integral[] =>
  start.map((value, k) => new Integral(value, slope?.[k]));
const vectorAt = ([a, b, c]: readonly Integral[], j: number): Vector => [
  a.values[j],
  b.values[j],
  c.values[j],
];
const updateAll = (all: readonly Integral[]): number =>
  all.reduce((most, each) => Math.max(most, each.update()), 0);

function setRates([a, b, c]: readonly Integral[], j: number, factor: number, rate: Vector): void {
  a.rates[j] = factor * rate[0];
  b.rates[j] = factor * rate[1];
  c.rates[j] = factor * rate[2];
}

/** Repeats a round that returns its relative change. Undefined once it has converged. */
function iterate(round: () => number | RayFailure): RayFailure | undefined {
  for (let count = 0, last = Infinity; count < MAX_ITERATIONS; count++) {
    const change = round();
    if (typeof change === 'object') return change;
    if (change <= LAST_CHANGE || (change < STALLED && change >= last)) return undefined;
    if (!(change < 1e3)) break;
    last = change;
  }
  return { cause: 'unresolved', u: 1 };
}

interface Path {
  readonly nodes: readonly RayNode[];
  /** The lookback time for each unit of u. */
  readonly pace: readonly number[];
  readonly t: Integral;
  readonly position: readonly Integral[];
  readonly direction: readonly Integral[];
}

/** `first` is the spacetime at the start. */
function solvePath(
  space: Space,
  start: RayPoint,
  first: RayNode,
  { by, length, cell }: RaySpan,
): Path | RayFailure {
  const velocityAt = ({ rates, n, r }: RayNode): Vector => combine(rates.r, n, r, rates.n);
  const paceAt = ({ rates }: RayNode): number => (by === 'r' ? length / rates.r : length);
  const nodes = NODES.map(() => new RayNode(space));
  const pace = zeros(POINTS);
  const t = new Integral(start.t, -paceAt(first));
  const position = integralsOf(start.position, times(paceAt(first), velocityAt(first)));
  const direction = integralsOf(start.direction);
  const size = start.r + paceAt(first) / first.medium.B;
  const radii = zeros(POINTS);
  const failure = iterate(() => {
    for (let j = 0; j < POINTS; j++) {
      const [node, place, D] = [nodes[j], vectorAt(position, j), unit(vectorAt(direction, j))];
      radii[j] = by === 'r' ? start.r + length * NODES[j] : norm(place);
      const r =
        by === 'r'
          ? radii[j]
          : Math.min(Math.max(radii[j], cell[0] * (1 + SAME_PLACE)), cell[1] * (1 - SAME_PLACE));
      const cause =
        node.moveTo(t.values[j], r, unit(place), D) ?? ((pace[j] = paceAt(node)) > 0 ? undefined : 'turns');
      if (cause) return { cause, u: NODES[j] };
      t.rates[j] = -pace[j];
      setRates(position, j, pace[j], velocityAt(node));
      setRates(direction, j, pace[j], cross(node.rates.spin, D));
    }
    return Math.max(
      t.update() / (first.age + Math.abs(start.t)),
      updateAll(position) / size,
      updateAll(direction),
    );
  });
  const exits =
    by === 'r' || (failure && failure.cause !== 'unresolved')
      ? []
      : [1, -1].map(
          (side, k) =>
            firstNegative(toSeries(radii.map((r) => side * (r - cell[k]) + 4 * SAME_PLACE * r))) ?? Infinity,
        );
  const u = Math.min(...exits);
  return u < Infinity ? { cause: 'leaves', u } : (failure ?? { nodes, pace, t, position, direction });
}

export function solveRayPiece(
  space: Space,
  start: RayPoint,
  first: RayNode,
  span: RaySpan,
): RayPiece | RayFailure {
  const path = solvePath(space, start, first, span);
  if ('cause' in path) return path;
  const { nodes, pace, t, position, direction } = path;
  const x = new Integral(start.x);
  nodes.forEach(({ rates }, j) => (x.rates[j] = pace[j] * rates.x));
  x.update();

  const screen = integralsOf(start.screen);
  const turning = iterate(() => {
    nodes.forEach(({ rates }, j) => setRates(screen, j, pace[j], cross(rates.spin, vectorAt(screen, j))));
    return updateAll(screen);
  });

  // D'' = T D in the affine parameter, which grows by 1 / (1 + z) for each unit of lookback time.
  const [jacobi, jacobiRate] = [integralsOf(start.jacobi), integralsOf(start.jacobiRate)];
  const stretches = x.values.map(Math.exp);
  const tidal = nodes.map(({ medium, n }, j) =>
    times(pace[j] * stretches[j], tidalMatrix(medium, n, vectorAt(direction, j), vectorAt(screen, j))),
  );
  const rateSize = maxAbs(start.jacobiRate) + (maxAbs(start.jacobi) * stretches[0]) / first.age;
  const beamSize = maxAbs(start.jacobi) + (rateSize * (maxAbs(pace) + 1e-6 * first.age)) / stretches[0];
  const focusing = iterate(() => {
    for (let k = 0; k < 4; k++)
      for (let j = 0; j < POINTS; j++)
        jacobi[k].rates[j] = (pace[j] / stretches[j]) * jacobiRate[k].values[j];
    const change = updateAll(jacobi) / beamSize;
    for (let k = 0; k < 4; k++) {
      const [row, upper, lower] = [k >> 1, jacobi[k & 1].values, jacobi[2 + (k & 1)].values];
      for (let j = 0; j < POINTS; j++)
        jacobiRate[k].rates[j] = tidal[j][row] * upper[j] + tidal[j][row + 1] * lower[j];
    }
    return Math.max(change, updateAll(jacobiRate) / (rateSize + maxAbs(jacobiRate.map(({ end }) => end))));
  });
  const failure = turning ?? focusing;
  if (failure) return failure;

  const tailOf = (all: readonly Integral[], size: number): number =>
    Math.max(...all.map((each) => each.tail)) / size;
  const [place, D] = [vectorAt(position, POINTS), unit(vectorAt(direction, POINTS))];
  const r = span.by === 'r' ? start.r + span.length : norm(place);
  const across = vectorAt(screen, POINTS);
  const [ends, rateEnds] = [jacobi, jacobiRate].map((all) => all.map(({ end }) => end));
  return {
    start,
    span,
    end: {
      t: t.end,
      r,
      position: r === 0 ? [0, 0, 0] : times(r, unit(place)),
      direction: D,
      screen: unit(combine(1, across, -dot(across, D), D)),
      x: x.end,
      jacobi: ends,
      jacobiRate: rateEnds,
    },
    t: t.series,
    x: x.series,
    position: position.map(({ series }) => series),
    direction: direction.map(({ series }) => series),
    jacobi: jacobi.map(({ series }) => series),
    redshiftRate: trim(toSeries(x.rates)),
    tail: Math.max(
      t.tail / first.age,
      x.tail / (Math.abs(start.x) + maxAbs(x.rates) + maxAbs(pace) / first.age + 1e-6),
      tailOf(position, Math.max(start.r, r)),
      tailOf(direction, 1),
      tailOf(screen, 1),
      tailOf(jacobi, beamSize),
      tailOf(jacobiRate, rateSize + maxAbs(rateEnds)),
    ),
  };
}
