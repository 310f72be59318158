// Any smooth LT model: ln H and ln(rho / (1 + z)^3) along the cone are series in x = ln(1 + z).
// The factor only takes out the main trend: nothing is assumed of either.
import { brief, InputError } from '../../errors.js';
import { linspace, zeros } from '../../numerics/arrays.js';
import { evaluateAll, NODES, toSeries } from '../../numerics/chebyshev.js';
import { findRoot } from '../../numerics/roots.js';
import { invert } from '../../spacetime/invert.js';
import { Curves, GRID_STEPS, type Shape } from '../curves.js';
import { fitChoosing, termSizes, type Estimate } from '../gauss-newton.js';
import type { Problem } from '../problem.js';
import type { FitResult } from '../result.js';
import { countTestOf, FIT_QUANTITIES, UNIT_RATE, VAGUE, type FamilyFitter } from './family.js';
import { fitFlat } from './flat.js';

/** Chebyshev terms in each of the two series. */
const TERMS = 16;

const sizesAfter = (free: number): number[][] =>
  [0.01, 0.03, 0.1, 0.3].flatMap((size) =>
    [0.5, 0.6, 0.7].map((ratio) => termSizes(TERMS, free, size, ratio)),
  );
/** The degrees of smoothness among which the data choose. */
const SMOOTHNESS = sizesAfter(2).flatMap((rate) => sizesAfter(1).map((density) => [...rate, ...density]));
const FIRST_SMOOTHNESS = [...termSizes(TERMS, 2, 0.1, 0.6), ...termSizes(TERMS, 1, 0.1, 0.6)];

/** What one kind of data fixes alone. Any two fix the model. */
const ALONE = {
  distance: ['distances', 'dA'],
  counts: ['counts', 'mun'],
  rate: ['expansion rates'],
} as const;

const shape: Shape = (parameters, xEnd, steps = GRID_STEPS) => {
  const u = linspace(0, 1, 2 * steps + 1);
  const [H, density] = [0, TERMS].map((first) => evaluateAll(parameters.slice(first, first + TERMS), u));
  for (let i = 0; i < u.length; i++) {
    H[i] = UNIT_RATE * Math.exp(H[i]);
    density[i] = 3 * UNIT_RATE ** 2 * Math.exp(density[i] + 3 * xEnd * u[i]);
  }
  return { H, density };
};

function fitFrom(flat: Estimate, problem: Problem): Estimate {
  const [logRate, fitted, ...nuisance] = flat.parameters;
  const Om0 = Math.min(2, Math.max(0.1, fitted));
  const logH = toSeries(
    NODES.map((u) => logRate + Math.log(Om0 * Math.exp(3 * problem.xEnd * u) + 1 - Om0) / 2),
  );
  const rest = zeros(problem.nuisances).map((_, k) => nuisance.at(k) ?? 0);
  const start = [...logH.slice(0, TERMS), ...zeros(TERMS).with(0, 2 * logRate + Math.log(Om0)), ...rest];
  const withRest = (widths: readonly number[]): number[] => [...widths, ...rest.map(() => VAGUE)];
  return fitChoosing(problem.residuals(shape), start, withRest(FIRST_SMOOTHNESS), SMOOTHNESS.map(withRest));
}

/** Fits again with the counts free to be scaled. Only `ObsAHCond`, the condition at the maximum, then fixes that scale. */
function testMaximum(problem: Problem, flat: Estimate): FitResult['maximum'] {
  const end = Math.min(problem.reach('counts'), problem.reach('distance'));
  if (end === 0) return undefined;
  const estimate = fitFrom(flat, problem.withFreeCounts());
  const curves = new Curves(problem.xEnd, shape(estimate.parameters, problem.xEnd));
  if (curves.P(end) > 0) return undefined;
  return { z: Math.expm1(findRoot((x) => curves.P(x), 0, end)), ...countTestOf(estimate) };
}

export const ltFamily: FamilyFitter = (problem, lambda = 0) => {
  const flat = fitFlat(problem);
  const estimate = fitFrom(flat, problem);
  const kinds = (['distance', 'counts', 'rate'] as const).filter((kind) => problem.reach(kind) > 0);
  const [alone, ...fixed] = kinds.length === 1 ? ALONE[kinds[0]] : [];
  const notes = [
    `nothing here determines Lambda: M, f and a are those for lambda = ${brief(lambda)}, and any other value fits as well`,
  ];
  if (alone)
    notes.push(
      `${alone} alone do not determine an LT model, so the other columns are left empty; two of distances, counts and expansion rates do`,
    );
  return {
    shape,
    estimate,
    known: alone ? fixed : FIT_QUANTITIES,
    notes,
    findings: { maximum: testMaximum(problem, flat) },
    lambda: () => lambda,
    functions: (curves, x) => curves.functions(x),
    model() {
      if (alone) throw new InputError('these data do not determine a model to write');
      const curves = new Curves(problem.xEnd, shape(estimate.parameters, problem.xEnd, 4096));
      const x = linspace(0, problem.xEnd, 1025);
      return invert(
        { z: x.map(Math.expm1), dA: x.map((at) => curves.C(at)), mun: x.map((at) => curves.mun(at)) },
        { lambda },
      ).model;
    },
  };
};
