// What a campaign has seen, in a form that adds up over cases, threads and shards.
import type { Model } from '../../src/spacetime/model.js';
import type { Scenario } from '../generators/family.js';
import { errorsOf, showRow, worstRow, type Comparison, type RowMiss } from '../laws/comparison.js';
import type { Specimen } from '../specimens/specimen.js';

/** A case that failed. */
export interface Failure {
  /** Its number, from 0. */
  readonly index: number;
  /** After shrinking. */
  readonly scenario: Scenario;
  /** The one of its neighbours that failed, if the model itself did not. */
  readonly neighbour?: Model;
  /** The first row that is off, or else what was wrong with the answer. */
  readonly miss?: RowMiss;
  /** What was wrong, if it was not a number. */
  readonly message?: string;
  /** The solver can be asked nothing more. */
  readonly isFinal?: boolean;
  /** The harness had no question to ask. */
  readonly isOurs?: boolean;
  /** The failing quantity over all rows. */
  readonly curve?: Pick<Comparison, 'at' | 'expected' | 'actual'>;
  /** A known cause that fits the error. */
  readonly signature?: string;
  /** The command that runs it again. */
  readonly replay?: string;
}

export interface Outcome {
  readonly comparisons: Comparison[];
  /** Those of its neighbours. */
  readonly nearby?: Comparison[];
  readonly failure?: Omit<Failure, 'index'>;
  readonly excuse?: string;
}

/** How often each thing was seen. */
export type Counts = Record<string, number>;

/** What a law or the gate has seen over its cases. Reports of the first release lack the optional parts. */
export interface Tally {
  /** How many were judged. */
  cases: number;
  /** How many of those failed. */
  failed: number;
  /** By reason. */
  discarded: Counts;
  /** By reason. They count among the cases. */
  excused?: Counts;
  /** How many models had each trait. */
  traits: Counts;
  /** How many answers had each key. */
  columns?: Counts;
  /** The least and the most of each number that was asked about. */
  spans?: Record<string, readonly [number, number]>;
  /** The failures by kind, each with its first case. */
  kinds?: Record<string, { readonly count: number; readonly index: number; readonly example: string }>;
  /** By quantity. */
  worst: Record<string, RowMiss>;
  /** By zone, then by quantity. */
  zones: Record<string, Counts>;
  /** The one with the lowest index. */
  failure?: Failure;
}

export const emptyTally = (): Tally => ({
  cases: 0,
  failed: 0,
  discarded: {},
  excused: {},
  traits: {},
  worst: {},
  zones: {},
});

/** A key may be a solver's own word, such as `constructor`. */
const own = <T>(record: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

export function count(counts: Counts, key: string, by = 1): void {
  counts[key] = (own(counts, key) ?? 0) + by;
}

export function total(counts: Counts = {}): number {
  return Object.values(counts).reduce((sum, each) => sum + each, 0);
}

/** What failures that differ only in their numbers have in common. */
export function kindOf({ miss, message = '' }: Pick<Failure, 'miss' | 'message'>): string {
  if (miss) return `${miss.quantity} is off`;
  return message
    .split('\n')[0]
    .replace(/(?<!\w)-?\d[\d.]*(?:e[+-]?\d+)?/g, 'N')
    .slice(0, 120);
}

function keepWorse(worst: Tally['worst'], row: RowMiss): void {
  const known = own(worst, row.quantity);
  if (!known || (row.error - known.error || known.expected - row.expected || known.at - row.at) > 0)
    worst[row.quantity] = row;
}

function widen(tally: Tally, name: string, values: readonly number[]): void {
  const all = [...(own((tally.spans ??= {}), name) ?? []), ...values];
  tally.spans[name] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
}

/** Adds `part` to `sum`. The order does not matter. */
export function addTally(sum: Tally, part: Tally): Tally {
  sum.cases += part.cases;
  sum.failed += part.failed;
  for (const key of ['discarded', 'excused', 'traits', 'columns'] as const)
    for (const [name, n] of Object.entries(part[key] ?? {})) count((sum[key] ??= {}), name, n);
  for (const [name, span] of Object.entries(part.spans ?? {})) widen(sum, name, span);
  for (const [kind, seen] of Object.entries(part.kinds ?? {})) {
    const known = own((sum.kinds ??= {}), kind);
    sum.kinds[kind] = {
      ...(known && known.index < seen.index ? known : seen),
      count: seen.count + (known?.count ?? 0),
    };
  }
  for (const row of Object.values(part.worst)) keepWorse(sum.worst, row);
  for (const [zone, errors] of Object.entries(part.zones)) {
    const known = (sum.zones[zone] ??= {});
    for (const [quantity, error] of Object.entries(errors))
      known[quantity] = Math.max(error, own(known, quantity) ?? 0);
  }
  if (part.failure && part.failure.index < (sum.failure?.index ?? Infinity)) sum.failure = part.failure;
  return sum;
}

function numbersOf(model: Model): [string, number][] {
  const named =
    model.kind === 'tabulated'
      ? {}
      : { ...model.parameters, ...(model.kind === 'flrw' ? model : model.background) };
  return Object.entries(named).filter((entry): entry is [string, number] => typeof entry[1] === 'number');
}

export function tallyOf(
  index: number,
  specimen: Specimen,
  { comparisons, nearby = [], failure, excuse }: Outcome,
): Tally {
  const tally: Tally = { ...emptyTally(), cases: 1, excused: excuse ? { [excuse]: 1 } : {} };
  if (failure) {
    const example = failure.miss ? showRow(failure.miss) : (failure.message ?? '').split('\n')[0];
    const model = JSON.stringify(failure.neighbour ?? failure.scenario.model);
    const kinds = {
      [kindOf(failure)]: { count: 1, index, example: `${example}, for ${model.slice(0, 400)}` },
    };
    Object.assign(tally, { failed: 1, failure: { index, ...failure }, kinds });
  }
  for (const trait of specimen.traits) count(tally.traits, trait);
  for (const { axis, at } of comparisons.slice(0, 1)) {
    widen(tally, axis, at);
    widen(tally, 'rows', [at.length]);
    for (const [name, value] of numbersOf(specimen.model)) widen(tally, name, [value]);
  }
  for (const comparison of nearby) keepWorse(tally.worst, worstRow(comparison));
  const zones = new Map<readonly number[], string[][]>();
  for (const comparison of comparisons) {
    const { quantity, axis, at } = comparison;
    const errors = errorsOf(comparison);
    keepWorse(tally.worst, worstRow(comparison, errors));
    if (axis !== 'z' && axis !== 'y') continue;
    const byRow = zones.get(at) ?? at.map((where) => specimen.zonesAt(axis, where));
    zones.set(at, byRow);
    byRow.forEach((names, row) => {
      for (const zone of names) {
        const known = (tally.zones[zone] ??= {});
        if (!(known[quantity] >= errors[row])) known[quantity] = errors[row];
      }
    });
  }
  return tally;
}
