// Puts one law to a solver over many models. Case i depends only on the seed and i, so a campaign
// can be split in any way, and any case replayed alone.
import fc from 'fast-check';
import { InputError } from '../../src/errors.js';
import { deriveSeed } from '../../src/numerics/random.js';
import { firstMiss, type Comparison } from '../laws/comparison.js';
import type { Family, Genes, Scenario } from '../generators/family.js';
import { Excused, MissingTruth, type Law } from '../laws/law.js';
import { BadAnswer, BrokenSolver, type Ask } from '../solvers/protocol.js';
import { discardReason, Specimen } from '../specimens/specimen.js';

import {
  addTally,
  count,
  emptyTally,
  kindOf,
  tallyOf,
  type Counts,
  type Failure,
  type Outcome,
  type Tally,
} from './tally.js';

const MAX_DRAWS = 200;
/** Of a longer list, a neighbour is asked only so many redshifts. */
const NEIGHBOUR_ROWS = 33;
/** A slow solver must not make shrinking last for ever. */
const MAX_SHRINKS = 300;

export interface Trial {
  readonly law: Law;
  readonly family: Family;
  readonly seed: number;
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

/** A user's own suite may have configured fast-check, and the cases must not depend on that. */
function unconfigured<T>(action: () => T): T {
  const theirs = fc.readConfigureGlobal();
  fc.resetConfigureGlobal();
  try {
    return action();
  } finally {
    fc.configureGlobal(theirs);
  }
}

/** The genes that case `index` tries, in order: a fixed hard case first, if there is one left. */
function* candidates({ family, seed }: Trial, index: number): Generator<Genes> {
  if (index < family.fixed.length) yield family.fixed[index];
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    const options = { seed: deriveSeed(seed, index, draw), numRuns: 1, unbiased: true };
    yield unconfigured(() => fc.sample(family.genes, options))[0];
  }
}

/** Why the trial has no model at all, if it has none. */
export function hindranceTo(trial: Trial): string | undefined {
  let reason;
  for (const genes of candidates(trial, 0)) {
    try {
      reason = prepare(trial.law, () => trial.family.build(genes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reason = error.message;
    }
    if (typeof reason !== 'string') return undefined;
  }
  return reason;
}

async function examineAlone(law: Law, specimen: Specimen, ask: Ask): Promise<Outcome> {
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
      failure: { scenario, message: error.message, isFinal: error instanceof BrokenSolver || undefined },
    };
  }
}

/** A model, and then those of its neighbours that the law can judge, up to the first that fails. */
export async function examine(law: Law, specimen: Specimen, ask: Ask): Promise<Outcome> {
  const { scenario } = specimen;
  const outcome = await examineAlone(law, specimen, ask);
  const nearby: Comparison[] = [];
  for (const model of outcome.failure || outcome.excuse ? [] : (scenario.neighbours ?? [])) {
    let neighbour;
    try {
      neighbour = prepare(law, () => ({ ...scenario, model, rows: scenario.rows?.slice(-NEIGHBOUR_ROWS) }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (!(neighbour instanceof Specimen)) continue;
    const { comparisons, failure, excuse } = await examineAlone(law, neighbour, ask);
    nearby.push(...comparisons);
    if (failure || excuse)
      return { ...outcome, nearby, excuse, failure: failure && { ...failure, scenario, neighbour: model } };
  }
  return { ...outcome, nearby };
}

export interface CaseResult {
  readonly tally: Tally;
  readonly genes: Genes;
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
        isOurs: true,
      };
      return { tally: { ...emptyTally(), cases: 1, failed: 1, failure }, genes };
    }
    if (typeof specimen === 'string') count(discarded, specimen);
    else {
      const outcome = await examine(trial.law, specimen, ask);
      return { tally: { ...tallyOf(index, specimen, outcome), discarded }, genes };
    }
  }
  const [genes] = candidates(trial, index);
  const failure = {
    index,
    scenario: trial.family.build(genes),
    message: `${MAX_DRAWS} models in a row had to be discarded`,
    isOurs: true,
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
      const { failure } = await examine(law, specimen, ask);
      const broken = failure?.isFinal;
      tries = broken ? Infinity : tries + 1;
      const fails = failure !== undefined && kindOf(failure) === kindOf(first) && !broken;
      if (fails) simplest = { index: first.index, ...failure };
      seen.set(key, !fails);
    }
    return seen.get(key) as boolean;
  };
  await unconfigured(() =>
    fc.check(fc.asyncProperty(family.genes, holds), { examples: [[genes]], numRuns: 1 }),
  );
  return simplest;
}

/** One of several equal parts of the work. */
export interface Shard {
  /** From 1. */
  readonly index: number;
  /** The number of parts. */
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
      if (result.tally.failure?.isFinal) breakdown ??= result.tally.failure;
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
