// From noisy data to dA, mun, M, f and a, with errors.
import { brief, InputError } from '../errors.js';
import { linspace, zeros } from '../numerics/arrays.js';
import { NODES, toSeries } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import { invert } from '../spacetime/invert.js';
import type { Model } from '../spacetime/model.js';
import { SPEED_OF_LIGHT } from '../spacetime/units.js';
import { Curves } from './curves.js';
import type { DataSet, Plotted } from './data-sets.js';
import {
  FIRST_SMOOTHNESS,
  flatShape,
  freeShape,
  SMOOTHNESS,
  TERMS,
  UNIT_RATE,
  type Shape,
} from './families.js';
import { fitChoosing, propagate, sumOfSquares, type Estimate } from './gauss-newton.js';
import { Problem, type Calibration } from './problem.js';

const FIT_QUANTITIES = ['dA', 'mun', 'M', 'f', 'a'] as const;
/** A prior that only keeps the matrices regular. */
const VAGUE = 1e3;
/** Counts and distances are said to disagree past this many standard deviations. */
const FLAGGED = 3.5;

export interface FitSettings extends Calibration {
  readonly family?: 'lt' | 'flat-flrw';
  readonly lambda?: number;
  readonly z?: readonly number[];
}

/** How well counts and distances agree at the maximum: the paper's test for systematic errors. */
export interface Consistency {
  readonly z: number;
  /** The counts over what the distances demand. It is 1 for consistent data. */
  readonly ratio: number;
  readonly error: number;
  readonly sigmas: number;
  readonly consistent: boolean;
}

export interface FitResult {
  readonly family: 'lt' | 'flat-flrw';
  readonly Om0?: number;
  readonly Om0_err?: number;
  readonly chi2: number;
  /** The number of data, less the parameters that they determine. */
  readonly dof: number;
  readonly lambda: number;
  /** Absent where it was only assumed. */
  readonly H0?: number;
  readonly H0_err?: number;
  readonly sets: readonly { readonly name: string; readonly points: number; readonly chi2: number }[];
  readonly maximum?: Consistency;
  /** What the data cannot fix, and what was assumed. */
  readonly notes: readonly string[];
  /** z, then each quantity and its `_err`. What the data do not determine is null. */
  readonly table: Readonly<Record<string, readonly (number | null)[]>>;
}

export interface Fit {
  readonly result: FitResult;
  model(): Model;
  /** The data, and the fitted dA, mun and H at any redshifts. */
  readonly points: readonly Plotted[];
  band(quantity: Plotted['quantity'], z: readonly number[]): { value: number[]; error: number[] };
}

function fitFlat(problem: Problem): Estimate {
  const start = [0, 0.3, ...problem.free.map(() => 0)];
  const widths = start.map(() => VAGUE);
  return fitChoosing(problem.residuals(flatShape), start, widths, [widths]);
}

function fitFree(problem: Problem, flat: Estimate): Estimate {
  const [logRate, fitted, ...nuisance] = flat.parameters;
  const Om0 = Math.min(2, Math.max(0.1, fitted));
  const logH = toSeries(
    NODES.map((u) => logRate + Math.log(Om0 * Math.exp(3 * problem.xEnd * u) + 1 - Om0) / 2),
  );
  const rest = problem.free.map((_, k) => nuisance.at(k) ?? 0);
  const start = [...logH.slice(0, TERMS), ...zeros(TERMS).with(0, 2 * logRate + Math.log(Om0)), ...rest];
  const withRest = (widths: readonly number[]): number[] => [...widths, ...rest.map(() => VAGUE)];
  return fitChoosing(
    problem.residuals(freeShape),
    start,
    withRest(FIRST_SMOOTHNESS),
    SMOOTHNESS.map(withRest),
  );
}

/** Fits again with the counts free to be scaled. Only the condition at the maximum then fixes that scale. */
function testMaximum(problem: Problem, settings: FitSettings, flat: Estimate): Consistency | undefined {
  const reach = (what: 'counts' | 'distance'): number =>
    Math.max(0, ...problem.sets.filter(({ measures }) => measures.includes(what)).map(({ zMax }) => zMax));
  const xEnd = Math.log1p(Math.min(reach('counts'), reach('distance')));
  if (xEnd === 0) return undefined;
  const loose = new Problem(problem.sets, settings, true);
  const { parameters, covariance } = fitFree(loose, flat);
  const curves = new Curves(loose.xEnd, freeShape(parameters, loose.xEnd));
  if (curves.P(xEnd) > 0) return undefined;
  const last = parameters.length - 1;
  const [ratio, spread] = [Math.exp(parameters[last]), Math.sqrt(covariance.get(last, last))];
  const sigmas = Math.abs(parameters[last]) / spread;
  return {
    z: Math.expm1(findRoot((x) => curves.P(x), 0, xEnd)),
    ratio,
    error: ratio * spread,
    sigmas,
    consistent: sigmas < FLAGGED,
  };
}

/** Any two of distances, expansion rates and counts fix an LT model. One alone fixes only itself. */
function determined(problem: Problem): readonly string[] {
  const kinds = (['distance', 'rate', 'counts'] as const).filter((kind) => problem.measures(kind));
  return kinds.length > 1
    ? FIT_QUANTITIES
    : kinds.flatMap((kind) => ({ distance: ['dA'], counts: ['mun'], rate: [] })[kind]);
}

function tabulate(
  problem: Problem,
  shape: Shape,
  estimate: Estimate,
  lambdaOf: (parameters: readonly number[]) => number,
  z: readonly number[],
  known: readonly string[],
): FitResult['table'] {
  const values = (parameters: readonly number[]): number[] => {
    const curves = new Curves(problem.xEnd, shape(parameters, problem.xEnd, 512), lambdaOf(parameters));
    return z.flatMap((at) => {
      const x = Math.log1p(at);
      const { M, f, a } = curves.functions(x);
      return [curves.C(x), curves.mun(x), M, f, a];
    });
  };
  const [best, errors] = [values(estimate.parameters), propagate(values, estimate)];
  const columns = FIT_QUANTITIES.flatMap((name, k) => {
    const cell = (from: readonly number[], at: number): number | null =>
      known.includes(name) && Number.isFinite(best[at] + errors[at]) ? from[at] + 0 : null;
    return [best, errors].map(
      (from, e) =>
        [
          e === 0 ? name : `${name}_err`,
          z.map((_, row) => cell(from, FIT_QUANTITIES.length * row + k)),
        ] as const,
    );
  });
  return { z, ...Object.fromEntries(columns) };
}

export function fitData(sets: readonly DataSet[], settings: FitSettings = {}): Fit {
  const { family = 'lt' } = settings;
  const problem = new Problem(sets, settings);
  const { xEnd } = problem;
  const zEnd = Math.expm1(xEnd);
  const z =
    settings.z ??
    linspace(0, zEnd, 51)
      .slice(1)
      .map((at, k) => (k < 49 ? Number(at.toPrecision(4)) : at));
  // A catalogue's farthest source falls a little short of the survey's limit.
  const outside = z.find((at) => !(at >= 0 && at <= 1.01 * zEnd));
  if (outside !== undefined)
    throw new InputError(
      `z = ${brief(outside)} is outside the data, which run from 0 to ${brief(zEnd)}; the fit is not extrapolated`,
    );
  if (family === 'flat-flrw' && settings.lambda !== undefined)
    throw new InputError('the flat family fits its own Lambda');

  const flat = fitFlat(problem);
  const [shape, estimate] = family === 'lt' ? [freeShape, fitFree(problem, flat)] : [flatShape, flat];
  const { parameters } = estimate;
  const lambdaOf = ([logRate, Om0]: readonly number[]): number =>
    family === 'lt' ? (settings.lambda ?? 0) : 3 * (1 - Om0) * (UNIT_RATE * Math.exp(logRate)) ** 2;
  const known = family === 'lt' ? determined(problem) : FIT_QUANTITIES;
  const table = tabulate(problem, shape, estimate, lambdaOf, z, known);
  const residuals = problem.bySet(shape, parameters);
  const band: Fit['band'] = (quantity, at) => {
    const values = (trial: readonly number[]): number[] => {
      const curves = new Curves(xEnd, shape(trial, xEnd));
      return at
        .map(Math.log1p)
        .map((x) =>
          quantity === 'H' ? SPEED_OF_LIGHT * curves.H(x) : quantity === 'dA' ? curves.C(x) : curves.mun(x),
        );
    };
    return { value: values(parameters), error: propagate(values, estimate) };
  };
  const [
    {
      value: [H0],
      error: [H0_err],
    },
    Om0_err,
  ] = [band('H', [0]), Math.sqrt(flat.covariance.get(1, 1))];
  if (family === 'flat-flrw' && !(Om0_err < 10)) throw new InputError('the data do not determine Om0');

  const notes = [...problem.notes];
  if (family === 'lt')
    notes.push(
      `nothing here determines Lambda: M, f and a are those for lambda = ${brief(lambdaOf(parameters))}, and any other value fits as well`,
    );
  if (!known.includes('M')) {
    const given = problem.measures('distance')
      ? 'distances'
      : problem.measures('counts')
        ? 'counts'
        : 'expansion rates';
    notes.push(
      `${given} alone do not determine an LT model, so the other columns are left empty; two of distances, counts and expansion rates do`,
    );
  } else if (table.a.includes(null))
    notes.push('with this lambda some shells do not reach back to a bang, and their a is left empty');

  const result: FitResult = {
    family,
    ...(family === 'flat-flrw' && { Om0: parameters[1], Om0_err }),
    chi2: sumOfSquares(residuals.flat()),
    dof: Number((residuals.flat().length + problem.anchored - estimate.effective).toFixed(1)),
    lambda: lambdaOf(parameters),
    ...(problem.isCalibrated && { H0, H0_err }),
    sets: sets.map(({ name }, k) => ({
      name,
      points: residuals[k].length,
      chi2: sumOfSquares(residuals[k]),
    })),
    maximum: family === 'lt' ? testMaximum(problem, settings, flat) : undefined,
    notes,
    table,
  };
  const model = (): Model => {
    if (family === 'flat-flrw') return { kind: 'flrw', H0, Om0: parameters[1], Ode0: 1 - parameters[1] };
    if (!known.includes('M')) throw new InputError('these data do not determine a model to write');
    const curves = new Curves(xEnd, shape(parameters, xEnd, 4096));
    const x = linspace(0, xEnd, 1025);
    return invert(
      { z: x.map(Math.expm1), dA: x.map((at) => curves.C(at)), mun: x.map((at) => curves.mun(at)) },
      { lambda: result.lambda },
    ).model;
  };
  return { result, model, band, points: sets.flatMap((set) => set.points(problem.nuisance(parameters))) };
}
