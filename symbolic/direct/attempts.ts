// Which examples a search tries, and in which order.
import type { Node } from '../../src/expression/graph.js';
import type { VisitedPoint } from '../judge/decision.js';
import type { Site } from '../judge/site.js';
import type { Constraint, Point, Region } from '../numeric/region.js';
import { sidesOfSwitches, type SwitchCells } from './cells.js';
import { Example, type Choice, type Exactness } from './example.js';
import { lawsOf } from './laws.js';
import type { Num } from './numbers/arithmetic.js';
import { State } from './state.js';
import { namesIn, termsIn } from './term.js';
import type { DirectTrial, Observation } from './trial.js';

const MAX_EDGES = 4;
/** Where a constant is apt to make an exception. */
const SPECIAL = [0, 1, -1, 2, -2];

export interface Probe {
  readonly choice: Choice;
  /** An ordinary one has numbers of order one, none of them special, so whatever fails there counts against the claim. */
  readonly isOrdinary?: boolean;
  /** The cell of the switches that it was drawn for. */
  readonly cell?: readonly Node[];
  readonly fixed?: (precision: Exactness) => ReadonlyMap<string, Num>;
}

/** It is told what each attempt has shown, before it yields the next. */
export type Attempts<Result = void> = Generator<Probe, Result, Observation>;

/** The exact route's point, with its constants and coordinates as exactly as they are fixed there. */
function hinted({ site, point }: VisitedPoint, seed: number): Probe {
  const { coordinates, constants } = site.setting.declarations;
  const laws = lawsOf(site.whole);
  const names = [...coordinates, ...constants].filter(
    (name) => !laws.valueOf(name) && !laws.implicit.has(name),
  );
  const fixed = (precision: Exactness): Map<string, Num> => {
    const state = new State(new Example({ laws: lawsOf(site), point, seed }, precision));
    return new Map(names.map((name) => [name, state.of(laws.terms.bare(name))]));
  };
  return { choice: { laws, point, seed, style: 0 }, fixed };
}

export class Itinerary {
  private readonly symbols: readonly Node[];
  /** Things happen near the large numbers of a claim. */
  private readonly landmarks: readonly number[];
  private count = 0;

  /** With `cells` the search is wide. */
  constructor(
    private readonly trial: DirectTrial,
    private readonly seed: number,
    private readonly cells?: SwitchCells,
  ) {
    const { initial, locus } = trial.conditions;
    const misses = trial.relations.map(({ miss }) => miss);
    this.symbols = namesIn([...misses, ...initial, ...locus]).flatMap((name) =>
      name.startsWith('@') ? [] : [trial.setting.algebras.graph.symbol(name)],
    );
    const large = termsIn([...misses, ...locus]).flatMap((term) =>
      term.op === 'number' && term.value.compare(8) > 0 ? [term.value.valueOf()] : [],
    );
    this.landmarks = large
      .sort((a, b) => b - a)
      .slice(0, 2)
      .flatMap((size) => [size + 0.5, 2 * size, -size - 0.5]);
  }

  *attempts(hints: readonly VisitedPoint[]): Attempts {
    const {
      cells,
      trial: { setting, sides },
    } = this;
    const targets = cells ? (cells.open ?? []) : sidesOfSwitches(setting, sides);
    for (const hint of hints.slice(0, 2)) yield hinted(hint, this.seed + ++this.count);
    for (const site of setting.solutions.cases.map((each) => setting.siteOf(each))) {
      const region = this.regionOf(site, [], cells?.watched);
      for (const cell of targets) yield* this.inCell(site, cell);
      const starts = yield* this.ordinary(site, region);
      if (starts.length === 0) continue;
      yield* this.special(site, region, starts.slice(0, 6));
      if (cells) yield* this.farAndNear(site, region, starts[0], cells.watched.length);
    }
  }

  private regionOf(site: Site, extra: readonly Constraint[], watched: readonly Node[] = []): Region {
    const resolved = (nodes: readonly Node[]): Node[] => nodes.map((node) => site.resolve(node));
    return site.region(extra, resolved(watched), resolved(this.symbols), this.seed);
  }

  private at(site: Site, point: Point, style = 0): Probe {
    return { choice: { laws: lawsOf(site), point, seed: this.seed + ++this.count, style } };
  }

  private movable({ movable }: Region): string[] {
    const { constants, coordinates } = this.trial.setting.declarations;
    return movable.filter((name) => constants.includes(name) || coordinates.includes(name));
  }

  private *inCell(site: Site, cell: readonly Node[]): Attempts {
    const region = this.regionOf(
      site,
      cell.map((node) => ({ node: site.resolve(node), is: '>' })),
    );
    for (let [k, seen] = [0, 0]; k < 8 && seen < 2; k++) {
      const point = region.draw(k % 3, 2);
      // The monotonic styles are the quickest to evaluate.
      if (point && (yield { ...this.at(site, point, 3 * (k % 2)), cell }).kind === 'seen') seen++;
    }
  }

  /** Returns those in which something was seen to hold. */
  private *ordinary(site: Site, region: Region): Attempts<Choice[]> {
    const [tries, wanted] = this.cells ? [60, 12] : [30, 4];
    const useful: Choice[] = [];
    for (let k = 0; k < tries && useful.length < wanted; k++) {
      const point = region.draw(Math.min(k, 1), 2);
      if (!point) continue;
      const attempt = { ...this.at(site, point, k), isOrdinary: true };
      const observation = yield attempt;
      if (observation.kind === 'seen' && observation.told.length > 0) useful.push(attempt.choice);
    }
    return useful;
  }

  /** One name at a special value, or equal to another name. */
  private *special(site: Site, region: Region, starts: readonly Choice[]): Attempts {
    const names = this.movable(region);
    for (const name of names) {
      const isConstant = this.trial.setting.declarations.constants.includes(name);
      const wide = [
        ...(isConstant ? [...SPECIAL, ...names.filter((other) => other < name)] : [0]),
        ...this.landmarks,
      ];
      for (const value of this.cells ? wide : isConstant ? [0] : []) {
        for (const { point, style } of starts) {
          const changed = new Map([
            ...point,
            [name, typeof value === 'number' ? value : (point.get(value) as number)],
          ]);
          if ((yield this.at(site, changed, style)).kind !== 'outside') break;
        }
      }
    }
  }

  /** On the closed edges of the domain, in each stretch between the switches, and with numbers of all sizes. */
  private *farAndNear(site: Site, region: Region, start: Choice, switches: number): Attempts {
    for (const { node } of site.constraints.filter(({ is }) => is === '>=').slice(0, MAX_EDGES)) {
      const edge = this.regionOf(site, [{ node, is: '=' }]).draw(1, 2);
      // The root was found in doubles, and is meant to be the round number beside it.
      if (edge)
        yield this.at(site, new Map([...edge].map(([name, value]) => [name, Number(value.toPrecision(12))])));
    }
    for (const name of this.movable(region))
      for (const point of region.along(start.point, name, [0.03]).slice(0, 6 + 2 * switches))
        yield this.at(site, point, start.style);
    for (let k = 0; k < 8; k++) {
      const point = region.draw(k % 2 === 0 ? 2 : 5, 2);
      if (point) yield this.at(site, point, k);
    }
  }
}
