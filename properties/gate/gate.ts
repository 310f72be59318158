// Puts the generators and laws to someone else's solver.
import { InputError } from '../../src/errors.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import { examine, hindranceTo, runCampaign, shardOf, type Trial } from '../campaign/campaign.js';
import type { Failure, Tally } from '../campaign/tally.js';
import { lawCheck } from '../campaign/law-check.js';
import { campaignReport, gateSection, type CampaignReport } from '../campaign/report.js';
import type { Family } from '../generators/family.js';
import { gateModels, type Asked } from '../generators/gate-models.js';
import { ModelTemplate, ownModels } from '../generators/own-models.js';
import { FLRW_REGIMES, REGIMES, type RegimeName } from '../generators/regimes.js';
import {
  asksForRays,
  CURVATURES,
  lambdaSignOf,
  LAMBDAS,
  type Restrictions,
} from '../generators/restrictions.js';
import { sighted } from '../generators/sights.js';
import { Excused, type Law } from '../laws/law.js';
import { evolveMatches, forwardMatches } from '../laws/matches-reference.js';
import { roundTrip } from '../laws/round-trip.js';
import { asking, checkAnswer, Declined, type Ask, type AnySolver, type Task } from '../solvers/protocol.js';
import { referenceSolver } from '../solvers/reference-solver.js';
import { roughness, showsOrigin } from '../specimens/sampling.js';
import { Specimen, Unsuitable } from '../specimens/specimen.js';
import { watched } from './column-watch.js';
import {
  GATE_DEFAULTS,
  gateCampaign,
  type GateCampaign,
  type GateSettings,
  type Standard,
} from './settings.js';
import { signatureOf } from './signatures.js';

/** How smooth an evenly spaced table must be for a solver to be judged on it. */
const RESOLVED = 1e-13;
/** So few rows must fix the origin, so that a method of moderate order can pass. */
const ORIGIN_ROWS = 10;
/** Of expansion rate times age, which is 2/3 without curvature and 0 at turnaround. */
const SLOWEST = 0.15;

const ASKED: Record<Task, Asked> = { forward: 'list', invert: 'table', evolve: 'cone' };

export function gateLaw({
  task,
  tolerance = GATE_DEFAULTS.tolerance,
  tolerances = {},
  allowDeclined = 0,
}: Standard): Law {
  const law = { forward: forwardMatches, invert: roundTrip, evolve: evolveMatches }[task](tolerance);
  return {
    ...law,
    name: task,
    excusable: allowDeclined,
    async check(specimen, ask) {
      try {
        const comparisons = await law.check(specimen, ask);
        return comparisons.map((each) => ({
          ...each,
          tolerance: tolerances[each.quantity] ?? each.tolerance,
        }));
      } catch (error) {
        throw error instanceof Declined && allowDeclined > 0 ? new Excused('declined') : error;
      }
    },
  };
}

/** The models that belong to a regime of their own. Solvers may expect even spacing, so a table is never refined. */
function refuseHard(task: Task, specimen: Specimen): void {
  const { model, truth } = specimen;
  if (!specimen.hasBang) throw new Unsuitable('no bang');
  const { r, t } = task === 'evolve' ? { r: specimen.cone.y, t: specimen.cone.t } : truth;
  if (specimen.slowestExpansion(r, t) < SLOWEST) throw new Unsuitable('near turnaround');
  if (task === 'invert' && (maxAbs(roughness(truth)) > RESOLVED || !showsOrigin(model, truth, ORIGIN_ROWS)))
    throw new Unsuitable('too sharp for the table');
}

/** A regime draws its models without regard to the restrictions. */
function refuseRestricted(
  { models, curvature = CURVATURES, lambda = LAMBDAS, bang }: Restrictions,
  specimen: Specimen,
): void {
  const { model, curvatures } = specimen;
  const isAdmitted =
    (!models || (models === 'flrw') === (model.kind === 'flrw')) &&
    curvatures.every((each) => curvature.includes(each)) &&
    lambda.includes(lambdaSignOf(specimen.lambda)) &&
    (bang !== 'simultaneous' || specimen.truth.a.every((a) => a === specimen.bang));
  if (!isAdmitted) throw new Unsuitable('outside the restrictions');
}

function trialOf(campaign: GateCampaign): Trial {
  const { task, seed, regime, ownModels: written } = campaign;
  const law = gateLaw(campaign);
  const refusing = (refuse: (specimen: Specimen) => void): Law => ({
    ...law,
    prepare: (specimen) => [refuse(specimen), law.prepare(specimen)],
  });
  if (regime) {
    const regimes: Partial<Record<RegimeName, Trial['family']>> =
      campaign.models === 'flrw' ? FLRW_REGIMES : {};
    return {
      seed,
      law: refusing((specimen) => refuseRestricted(campaign, specimen)),
      family: regimes[regime] ?? REGIMES[regime],
    };
  }
  const hasDipole = campaign.also?.includes('szekeres') === true;
  const seen = (family: Family, isShifted: boolean): Family =>
    asksForRays(campaign) ? sighted(family, isShifted) : family;
  if (written)
    return {
      seed,
      law,
      family: seen(
        ownModels(
          written.map((each) => new ModelTemplate(each)),
          ASKED[task],
          campaign,
        ),
        false,
      ),
    };
  return {
    seed,
    law: refusing((specimen) => refuseHard(task, specimen)),
    family: seen(gateModels(ASKED[task], hasDipole ? { ...campaign, models: 'lt' } : campaign), hasDipole),
  };
}

/** Their solver for their task, and the reference for whatever else a law needs. */
export function askingFor(task: Task, solver: AnySolver): Ask {
  const theirs = asking(solver);
  return (question) =>
    question.task === task
      ? theirs(question)
      : Promise.resolve(checkAnswer(question, referenceSolver(question)));
}

export interface GateHooks {
  readonly onCase?: () => void;
  /** Starts another copy of the solver, which has been asked nothing. */
  readonly fresh?: () => Promise<AnySolver>;
}

/** Adds the cause, where one explains the failure. The failing request is put alone to a fresh solver, to see whether it has state. */
export async function diagnosed(
  standard: Standard,
  failure: Failure,
  { fresh }: GateHooks,
): Promise<Failure> {
  const scenario = {
    ...failure.scenario,
    model: failure.neighbour ?? failure.scenario.model,
    neighbours: [],
  };
  if (fresh && !failure.isFinal && !failure.isOurs) {
    const again = await examine(
      gateLaw(standard),
      new Specimen(scenario),
      askingFor(standard.task, await fresh()),
    );
    if (!again.failure && !again.excuse)
      return {
        ...failure,
        signature:
          'the solver has state, such as a stale cache: a fresh process answers the same request rightly',
      };
  }
  // The known causes are those of central solvers.
  if (scenario.sight) return failure;
  return { ...failure, signature: signatureOf(standard.task, { ...failure, scenario }) };
}

export async function gateTally(
  settings: GateSettings,
  solvers: readonly AnySolver[],
  hooks: GateHooks = {},
): Promise<Tally> {
  const campaign = gateCampaign(settings);
  const trial = trialOf(campaign);
  const hindrance = (campaign.regime ?? campaign.ownModels ?? campaign.zMin) && hindranceTo(trial);
  if (hindrance) throw new InputError(`no model can be drawn with these options: ${hindrance}`);
  const seen = new Map<string, number>();
  let columns = {};
  const asks = solvers.map((solver) => askingFor(campaign.task, watched(solver, seen)));
  const tally = await runCampaign(trial, shardOf(campaign.runs, settings.shard), asks, () => {
    // What shrinking asks afterwards is not counted.
    columns = Object.fromEntries(seen);
    hooks.onCase?.();
  });
  return { ...tally, columns, failure: tally.failure && (await diagnosed(campaign, tally.failure, hooks)) };
}

export function gateReport(settings: GateSettings, tally: Tally): CampaignReport {
  const campaign = gateCampaign(settings);
  // A shard has its own luck; the share of declined cases is held exactly over the whole campaign.
  const check = lawCheck(gateLaw(campaign), tally, !settings.shard);
  return campaignReport('gate', { ...campaign }, [gateSection(campaign, check)], settings.shard);
}
