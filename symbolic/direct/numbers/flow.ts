// The solution of a system of differential equations, by the extrapolated midpoint rule of Gragg, Bulirsch and Stoer.
import {
  boundOf,
  centreOf,
  isDefined,
  logSum,
  ONE,
  signOf,
  timesPowerOfTwo,
  withError,
  type Arithmetic,
  type Num,
} from './arithmetic.js';

/** A singularity is crept up to, and never passed. */
const MAX_STEPS = 60;

type Slopes = (x: Num, y: readonly Num[]) => readonly Num[];

interface Station {
  readonly x: Num;
  readonly y: readonly Num[];
}

export class Flow {
  private readonly stations: Station[];
  /** How far it could be followed, where it met a singularity: below the start, and above. */
  private readonly ends: (Num | undefined)[] = [];

  constructor(
    private readonly math: Arithmetic,
    private readonly goal: number,
    private readonly slopes: Slopes,
    start: Station,
  ) {
    this.stations = [start];
  }

  at(x: Num): readonly Num[] | undefined {
    const { math, stations, ends } = this;
    if (ends.some((end, k) => end && signOf(math.sub(x, end)) === 2 * k - 1)) return undefined;
    const distances = stations.map((station) => math.sub(station.x, x).size);
    let from = stations[distances.indexOf(Math.min(...distances))];
    for (let [steps, halvings] = [0, 0]; steps < MAX_STEPS; steps++) {
      const to =
        halvings === 0 ? x : centreOf(math.add(from.x, timesPowerOfTwo(math.sub(x, from.x), -halvings)));
      const y = this.step(from, to);
      if (y && stations.at(-1)?.x !== to) stations.push((from = { x: to, y }));
      if (y && halvings === 0) return y;
      halvings += y ? -1 : 2;
    }
    ends[Number(signOf(math.sub(x, from.x)) > 0)] = from.x;
    return undefined;
  }

  private step(from: Station, to: Num): Num[] | undefined {
    const { math, goal } = this;
    const [width, start] = [math.sub(to, from.x), from.y.map(centreOf)];
    if (width.size === -Infinity) return [...from.y];
    const first = this.slopes(from.x, start);
    let [above, worst] = [[] as Num[][], Infinity];
    for (let k = 1; k <= goal / 5 + 6; k++) {
      const h = math.div(width, math.of(2 * k));
      let [old, now] = [start, start.map((each, j) => math.add(each, math.mul(h, first[j])))];
      for (let n = 1; n < 2 * k; n++) {
        const [rates, before] = [this.slopes(math.add(from.x, math.mul(math.of(n), h)), now), old];
        [old, now] = [
          now,
          before.map((each, j) => math.add(each, timesPowerOfTwo(math.mul(h, rates[j]), 1))),
        ];
        if (!now.every(isDefined)) return undefined;
      }
      const row = [now];
      for (const [m, earlier] of above.entries()) {
        const gain = math.sub(math.ratio(BigInt(k * k), BigInt((k - m - 1) ** 2)), ONE);
        row.push(row[m].map((each, j) => math.add(each, math.div(math.sub(each, earlier[j]), gain))));
      }
      const best = row[k - 1];
      const changes = best.map((each, j) => (k > 1 ? boundOf(math.sub(each, above[k - 2][j])) : Infinity));
      const miss = Math.max(...changes.map((change, j) => change - Math.max(best[j].size, start[j].size)));
      // An error at the start is taken to grow as the solution does.
      if (k > 2 && !(miss > -goal - 8))
        return best.map((each, j) =>
          withError(
            each,
            logSum(changes[j], from.y[j].error + (Math.max(0, Math.min(60, each.size - start[j].size)) || 0)),
          ),
        );
      if (k > 4 && miss > worst - 2) return undefined;
      [above, worst] = [row, miss];
    }
    return undefined;
  }
}
