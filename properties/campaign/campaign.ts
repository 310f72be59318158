// Puts one law to a solver over many models. Case i depends only on the seed and i, so a campaign
// can be split in any way, and any case replayed alone.
import fc from 'fast-check';
import { InputError } from '../../src/errors.js';
import { deriveSeed } from '../../src/numerics/random.js';
import { errorsOf, firstMiss, worstRow, type Comparison, type RowError } from '../laws/comparison.js';
import type { Family, Genes, Scenario } from '../generators/family.js';
import { Excused, MissingTruth, type Law } from '../laws/law.js';
import { BadAnswer, BrokenSolver, type Ask } from '../solvers/protocol.js';
import { discardReason, Specimen } from '../specimens/specimen.js';

const MAX_DRAWS = 200;
/** A slow solver must not make shrinking last for ever. */
const MAX_SHRINKS = 300;

export interface Trial {
  readonly law: Law;
  readonly family: Family;
  readonly seed: number;
}

export interface Failure {
  readonly index: number;
  /** After shrinking. */
  readonly scenario: Scenario;
  /** The first row that is off, or else what was wrong with the answer. */
  readonly miss?: RowError;
  readonly message?: string;
  /** The failing quantity over all rows. */
  readonly curve?: Pick<Comparison, 'at' | 'expected' | 'actual'>;
  /** A known cause that fits the error. */
  readonly signature?: string;
  readonly replay?: string;
}

export type Counts = Record<string, number>;

export interface Tally {
  cases: number;
  failed: number;
  /** By reason. */
  discarded: Counts;
  /** By reason. They count among the cases. Reports of the first release lack it. */
  excused?: Counts;
  traits: Counts;
  /** By quantity. */
  worst: Record<string, RowError>;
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

function count(counts: Counts, key: string, by = 1): void {
  counts[key] = (key in counts ? counts[key] : 0) + by;
}

/** Adds `part` to `total`. The order does not matter. */
export function addTally(total: Tally, part: Tally): Tally {
  total.cases += part.cases;
  total.failed += part.failed;
  for (const key of ['discarded', 'excused', 'traits'] as const)
    for (const [name, n] of Object.entries(part[key] ?? {})) count((total[key] ??= {}), name, n);
  for (const [quantity, row] of Object.entries(part.worst)) {
    const known = total.worst[quantity] as RowError | undefined;
    if (!known || (row.error - known.error || known.expected - row.expected || known.at - row.at) > 0)
      total.worst[quantity] = row;
  }
  for (const [zone, errors] of Object.entries(part.zones)) {
    const known = (total.zones[zone] ??= {});
    for (const [quantity, error] of Object.entries(errors))
      known[quantity] = Math.max(error, quantity in known ? known[quantity] : 0);
  }
  if (part.failure && part.failure.index < (total.failure?.index ?? Infinity)) total.failure = part.failure;
  return total;
}

/** A specimen, or the reason for discarding the model. */
function prepare(law: Law, scenario: () => Scenario): Specimen | string {
  try {
    const specimen = new Specimen(scenario());
    law.prepare(specimen);
    return specimen;
  } catch (error) {
    const reason = discardReason(error);
    if (reason) return reason;
    throw error;
  }
}

/** The genes that case `index` tries, in order: a fixed hard case first, if there is one left. */
function* candidates({ family, seed }: Trial, index: number): Generator<Genes> {
  if (index < family.fixed.length) yield family.fixed[index];
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    yield fc.sample(family.genes, { seed: deriveSeed(seed, index, draw), numRuns: 1, unbiased: true })[0];
  }
}

export interface Outcome {
  readonly comparisons: Comparison[];
  readonly failure?: Omit<Failure, 'index'>;
  readonly excuse?: string;
  /** Whether the solver can be asked nothing more. */
  readonly broken?: boolean;
}

export async function examine(law: Law, specimen: Specimen, ask: Ask): Promise<Outcome> {
  const { scenario } = specimen;
  try {
    const comparisons = await law.check(specimen, ask);
    if (comparisons.length === 0)
      return { comparisons, failure: { scenario, message: 'nothing was compared' } };
    const miss = firstMiss(comparisons);
    const failing = comparisons.find(({ quantity }) => quantity === miss?.quantity);
    const curve = failing && { at: failing.at, expected: failing.expected, actual: failing.actual };
    return { comparisons, failure: miss && { scenario, miss, curve } };
  } catch (error) {
    if (error instanceof Excused) return { comparisons: [], excuse: error.message };
    // A law may also trip over an answer that lacks a column which only our own solver must give.
    if (!(
      error instanceof BadAnswer ||
      error instanceof BrokenSolver ||
      error instanceof InputError ||
      error instanceof MissingTruth ||
      error instanceof TypeError
    ))
      throw error;
    return {
      comparisons: [],
      failure: { scenario, message: error.message },
      broken: error instanceof BrokenSolver,
    };
  }
}

export function tallyOf(index: number, specimen: Specimen, { comparisons, failure, excuse }: Outcome): Tally {
  const tally = {
    ...emptyTally(),
    cases: 1,
    failed: Number(Boolean(failure)),
    excused: excuse ? { [excuse]: 1 } : {},
    failure: failure && { index, ...failure },
  };
  for (const trait of specimen.traits) count(tally.traits, trait);
  const zones = new Map<readonly number[], string[][]>();
  for (const comparison of comparisons) {
    const { quantity, axis, at } = comparison;
    const errors = errorsOf(comparison);
    tally.worst[quantity] = worstRow(comparison, errors);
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

export interface CaseResult {
  readonly tally: Tally;
  readonly genes: Genes;
  readonly broken?: boolean;
}

async function runCase(trial: Trial, index: number, ask: Ask): Promise<CaseResult> {
  const discarded: Counts = {};
  for (const genes of candidates(trial, index)) {
    let specimen;
    try {
      specimen = prepare(trial.law, () => trial.family.build(genes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const failure = {
        index,
        scenario: trial.family.build(genes),
        message: `the reference solver failed: ${error.message}`,
      };
      return { tally: { ...emptyTally(), cases: 1, failed: 1, failure }, genes };
    }
    if (typeof specimen === 'string') count(discarded, specimen);
    else {
      const outcome = await examine(trial.law, specimen, ask);
      return { tally: { ...tallyOf(index, specimen, outcome), discarded }, genes, broken: outcome.broken };
    }
  }
  const [genes] = candidates(trial, index);
  const failure = {
    index,
    scenario: trial.family.build(genes),
    message: `${MAX_DRAWS} models in a row had to be discarded`,
  };
  return { tally: { ...emptyTally(), failed: 1, discarded, failure }, genes };
}

/** The simplest model that fast-check can find which still fails in the same manner. */
async function shrink({ law, family }: Trial, genes: Genes, first: Failure, ask: Ask): Promise<Failure> {
  let simplest = first;
  let tries = 0;
  const seen = new Map([[JSON.stringify(first.scenario), false]]);
  const holds = async (candidate: Genes): Promise<boolean> => {
    let specimen: Specimen | string;
    try {
      specimen = prepare(law, () => family.build(candidate));
    } catch {
      return true;
    }
    if (typeof specimen === 'string' || tries >= MAX_SHRINKS) return true;
    // Many genes have no effect on a given model.
    const key = JSON.stringify(specimen.scenario);
    if (!seen.has(key)) {
      const { failure, broken } = await examine(law, specimen, ask);
      tries = broken ? Infinity : tries + 1;
      const fails = failure !== undefined && Boolean(failure.miss) === Boolean(first.miss) && !broken;
      if (fails) simplest = { index: first.index, ...failure };
      seen.set(key, !fails);
    }
    return seen.get(key) as boolean;
  };
  await fc.check(fc.asyncProperty(family.genes, holds), { examples: [[genes]], numRuns: 1 });
  return simplest;
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export function shardOf(total: number, { index, count: shards }: Shard = { index: 1, count: 1 }): number[] {
  return Array.from(
    { length: Math.max(0, Math.ceil((total - index + 1) / shards)) },
    (_, k) => index - 1 + k * shards,
  );
}

/** Runs the cases, as many at a time as there are `solvers`, and shrinks the first failure. */
export async function runCampaign(
  trial: Trial,
  indices: readonly number[],
  solvers: readonly Ask[],
  onCase?: () => void,
): Promise<Tally> {
  const total = emptyTally();
  let next = 0;
  let first: CaseResult | undefined;
  let breakdown: Failure | undefined;
  const work = async (ask: Ask): Promise<void> => {
    while (next < indices.length && !breakdown) {
      const result = await runCase(trial, indices[next++], ask);
      addTally(total, result.tally);
      if (result.tally.failure && total.failure === result.tally.failure) first = result;
      if (result.broken) breakdown ??= result.tally.failure;
      onCase?.();
    }
  };
  await Promise.all(solvers.map(work));
  // A breakdown is what the user must hear of first, and leaves nobody to ask.
  if (breakdown) total.failure = breakdown;
  else if (first && total.failure)
    total.failure = await shrink(trial, first.genes, total.failure, solvers[0]);
  return total;
}
