// Functions of r from a table. Between two rows each is the polynomial through the six nearest, which
// is continuous and of sixth order. Two others, of five rows and of seven, show its error. None reaches across a step.
import { disc, type Disc } from '../../expression/disc.js';
import { lastAtMost } from '../../numerics/arrays.js';
import { roundingOf } from '../../numerics/noise.js';
import { SAME_PLACE } from '../profiles/profile.js';

const STENCIL = 6;
/** Columns of these names vanish at the centre as this power of r, which is divided out. */
const POWERS = new Map(Object.entries({ M: 3, f: 2 }));
/** From the difference between two interpolants to a bound. */
const SAFETY = 10;
/** Two rows that are this many times closer than their neighbours, with a slope as many times steeper, stand for a step. */
const ABRUPT = 20;

/** Columns of numbers by their names. */
export type TableColumns = Readonly<Record<string, readonly number[]>>;

/** The polynomial through some points, in powers of r - origin. */
function polynomialThrough(r: readonly number[], y: readonly number[], origin: number): number[] {
  const differences = [...y];
  for (let order = 1; order < r.length; order++)
    for (let i = r.length - 1; i >= order; i--)
      differences[i] = (differences[i] - differences[i - 1]) / (r[i] - r[i - order]);
  return differences.reduceRight<number[]>(
    (terms, difference, i) =>
      [difference, ...terms].map((term, k) => term + (origin - r[i]) * (terms.at(k) ?? 0)),
    [],
  );
}

const valueOf = (terms: readonly number[], x: number): number =>
  terms.reduceRight((sum, term) => sum * x + term, 0);
const slopeOf = (terms: readonly number[]): number[] => terms.slice(1).map((term, k) => (k + 1) * term);

class InterpolatedColumn {
  private readonly r: number[];
  private readonly y: number[];
  private readonly rounding: number[];
  private readonly power: number;
  /** The rows at which one run of rows ends and the next starts, with the first row and the last. */
  private readonly breaks: number[];

  constructor(name: string, r: readonly number[], y: readonly number[]) {
    this.power = POWERS.get(name) ?? 0;
    const first = Number(this.power > 0 && r[0] === 0);
    const rounding = roundingOf(y);
    this.r = r.slice(first);
    this.y = this.r.map((at, i) => y[first + i] / at ** this.power);
    this.rounding = this.r.map((at, i) =>
      y[first + i] && rounding ? rounding(y[first + i]) / at ** this.power : 0,
    );
    this.breaks = [...this.r.keys()].filter(
      (i) =>
        i === 0 || i === this.r.length - 1 || this.isStep(i - 1) || this.isStep(i) || this.endsPlateau(i),
    );
  }

  /** From row i to the next. */
  private isStep(i: number): boolean {
    const { r, y } = this;
    const [width, rise] = [r[i + 1] - r[i], Math.abs(y[i + 1] - y[i])];
    const standsOut = (j: number): boolean =>
      r[j + 1] - r[j] > ABRUPT * width &&
      rise * (r[j + 1] - r[j]) > ABRUPT * width * (Math.abs(y[j + 1] - y[j]) + this.rounding[j]);
    return width === 0 || (standsOut(i - 1) && standsOut(i + 1));
  }

  /** Three equal rows mean a constant, unless the next differs so little that rounding may have made them equal. */
  private endsPlateau(i: number): boolean {
    const { y } = this;
    return (
      this.power === 0 &&
      [1, -1].some(
        (side) =>
          y[i - side] === y[i] &&
          y[i - 2 * side] === y[i] &&
          Math.abs(y[i + side] - y[i]) > 4 * this.rounding[i],
      )
    );
  }

  /** The first row and the number of rows of the run that holds the interval from `from`. */
  private runAt(from: number): [first: number, count: number] {
    const k = Math.min(lastAtMost(this.breaks, lastAtMost(this.r, from)), this.breaks.length - 2);
    return [this.breaks[k], this.breaks[k + 1] + 1 - this.breaks[k]];
  }

  /** The column between two rows, in powers of r - from. */
  between(from: number, most = STENCIL, y = this.y): number[] {
    const [first, count] = this.runAt(from);
    const size = Math.min(most, count);
    const start = Math.max(first, Math.min(lastAtMost(this.r, from) + 1 - (size >> 1), first + count - size));
    let terms = polynomialThrough(this.r.slice(start, start + size), y.slice(start, start + size), from);
    for (let k = 0; k < this.power; k++)
      terms = [0, ...terms].map((term, i) => term + from * (terms.at(i) ?? 0));
    return terms;
  }

  /** The errors of the value and of r times the slope, over the column's largest size, divided as it is. */
  errors(edges: readonly number[]): number[] {
    const largest = this.y.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    const { y } = this;
    // A plateau such as -0.3, -0.3, -0.3 was chosen, and not rounded.
    const isChosen = (i: number): boolean =>
      this.breaks.length > 2 &&
      [-2, -1, 0].some((k) => y[i + k] === y[i + k + 1] && y[i + k] === y[i + k + 2]);
    const shaken = y.map((value, i) => (isChosen(i) ? value : value + (i % 2 ? 1 : -1) * this.rounding[i]));
    return edges.slice(1).map((to, i) => {
      const from = edges[i];
      const best = this.between(from);
      if (this.isStep(lastAtMost(this.r, from))) return (to - from) / to;
      // A short run has no larger polynomial, and two smaller ones must do.
      const [, count] = this.runAt(from);
      const others = [
        this.between(from, Math.min(STENCIL, count) - 1),
        this.between(from, count > STENCIL ? STENCIL + 1 : Math.max(1, count - 2)),
        this.between(from, STENCIL, shaken),
      ];
      const misses = others.flatMap((other) => {
        const gap = Array.from(
          { length: Math.max(other.length, best.length) },
          (_, k) => (other.at(k) ?? 0) - (best.at(k) ?? 0),
        );
        return [0.01, 0.5, 1].map((part) => {
          const [x, r] = [part * (to - from), from + part * (to - from)];
          return (Math.abs(valueOf(gap, x)) + r * Math.abs(valueOf(slopeOf(gap), x))) / r ** this.power;
        });
      });
      return Math.max(...misses) / largest;
    });
  }
}

export class RadialTable {
  readonly names: readonly string[];
  readonly end: number;
  /** The centre, and each row. */
  private readonly edges: readonly number[];
  private readonly columns: readonly InterpolatedColumn[];
  private current = { interval: -1, terms: [] as number[][] };
  private errors?: number[];

  constructor({ r, ...columns }: TableColumns) {
    this.names = Object.keys(columns);
    this.edges = [...new Set([0, ...r])];
    this.end = r[r.length - 1];
    this.columns = this.names.map((name) => new InterpolatedColumn(name, r, columns[name]));
  }

  nextRow(from: number, to: number): number {
    return Math.min(to, this.edges[this.intervalOf(from * (1 + SAME_PLACE)) + 1]);
  }

  /** Each column, followed by its slope. */
  valuesAt(r: number): number[] {
    const x = r - this.edges[this.intervalOf(r)];
    return this.termsAt(r).map((terms) => valueOf(terms, x));
  }

  discsAt(r: number, radius: number): Disc[] {
    const x = r - this.edges[this.intervalOf(r)];
    return this.termsAt(r).map((terms) => {
      const sizes = terms.map(Math.abs);
      return disc(valueOf(terms, x), valueOf(sizes, x + radius) - valueOf(sizes, x));
    });
  }

  /** The relative error of the columns out to r. */
  uncertainty(r: number): number {
    if (!this.errors) {
      const each = this.columns.map((column) => column.errors(this.edges));
      let worst = 0;
      this.errors = each[0].map(
        (_, i) => (worst = Math.max(worst, ...each.map((errors) => SAFETY * errors[i]))),
      );
    }
    return this.errors[this.intervalOf(r)];
  }

  private intervalOf(r: number): number {
    return Math.min(lastAtMost(this.edges, r), this.edges.length - 2);
  }

  private termsAt(r: number): number[][] {
    const interval = this.intervalOf(r);
    if (interval !== this.current.interval) {
      const terms = this.columns.map((column) => column.between(this.edges[interval]));
      this.current = { interval, terms: terms.flatMap((each) => [each, slopeOf(each)]) };
    }
    return this.current.terms;
  }
}
