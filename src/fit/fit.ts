// From noisy data to dA, mun, M, f and a, with errors.
import { brief, InputError } from '../errors.js';
import { linspace } from '../numerics/arrays.js';
import type { Model } from '../spacetime/model.js';
import { SPEED_OF_LIGHT } from '../spacetime/units.js';
import { Curves } from './curves.js';
import { FIT_QUANTITIES, type FittedFamily } from './families/family.js';
import { flatFamily } from './families/flat.js';
import { ltFamily } from './families/lt.js';
import { propagate, sumOfSquares } from './gauss-newton.js';
import type { FitSettings } from './options.js';
import { Problem } from './problem.js';
import { goodnessOf, type FitResult } from './result.js';
import type { DataSet, Plotted } from './sets/data-set.js';

const FAMILIES = { lt: ltFamily, 'flat-flrw': flatFamily };

const MISFITS = {
  high: 'chi2 is far above its degrees of freedom: the model does not describe the data, or their errors are understated, and the error bars are too small',
  low: 'chi2 is far below its degrees of freedom: the errors of the data are overstated or correlated, and the error bars are off',
};

export interface Fit {
  readonly result: FitResult;
  model(): Model;
  /** The data, and the fitted dA, mun and H at any redshifts. */
  readonly points: readonly Plotted[];
  band(quantity: Plotted['quantity'], z: readonly number[]): { value: number[]; error: number[] };
}

/** In km/s/Mpc, and far wider than any measurement. */
const PLAUSIBLE_H0 = { low: 25, high: 150 };

/** A wrong column or unit can leave chi2 as it is, and show only in the scale. */
function oddHubbleConstant(H0: number, error: number, settings: FitSettings): string[] {
  const isOdd =
    H0 * Math.exp(Math.min(1, (2 * error) / H0)) < PLAUSIBLE_H0.low ||
    H0 * Math.exp(-Math.min(1, (2 * error) / H0)) > PLAUSIBLE_H0.high;
  if (!isOdd || settings.H0 !== undefined) return [];
  return [
    `H0 = ${brief(H0, 3)} km/s/Mpc is far from any measured value: check the columns and their units, and give --offset free if the zero of the moduli is arbitrary`,
  ];
}

function redshiftsFor({ xEnd }: Problem, asked?: readonly number[]): readonly number[] {
  const zEnd = Math.expm1(xEnd);
  // A catalogue's farthest source falls a little short of the survey's limit.
  const outside = asked?.find((at) => !(at >= 0 && at <= 1.01 * zEnd));
  if (outside !== undefined)
    throw new InputError(
      `z = ${brief(outside)} is outside the data, which run from 0 to ${brief(zEnd)}; the fit is not extrapolated`,
    );
  return (
    asked ??
    linspace(0, zEnd, 51)
      .slice(1)
      .map((at, k) => (k < 49 ? Number(at.toPrecision(4)) : at))
  );
}

function tabulate({ xEnd }: Problem, fitted: FittedFamily, z: readonly number[]): FitResult['table'] {
  const { shape, estimate, known } = fitted;
  const values = (parameters: readonly number[]): number[] => {
    const curves = new Curves(xEnd, shape(parameters, xEnd, 512), fitted.lambda(parameters));
    return z.map(Math.log1p).flatMap((x) => {
      const { M, f, a } = fitted.functions(curves, x);
      return [curves.C(x), curves.mun(x), M, f, a];
    });
  };
  const [best, errors] = [values(estimate.parameters), propagate(values, estimate)];
  const columns = FIT_QUANTITIES.flatMap((name, k): [string, (number | null)[]][] => {
    const cells = z.map((_, row) => FIT_QUANTITIES.length * row + k);
    const column = (from: readonly number[]): (number | null)[] =>
      cells.map((at) =>
        known.includes(name) && Number.isFinite(best[at] + errors[at]) ? from[at] + 0 : null,
      );
    return [
      [name, column(best)],
      [`${name}_err`, column(errors)],
    ];
  });
  return { z, ...Object.fromEntries(columns) };
}

function bandsOf({ xEnd }: Problem, { shape, estimate }: FittedFamily): Fit['band'] {
  return (quantity, z) => {
    const values = (parameters: readonly number[]): number[] => {
      const curves = new Curves(xEnd, shape(parameters, xEnd));
      return z
        .map(Math.log1p)
        .map((x) =>
          quantity === 'H' ? SPEED_OF_LIGHT * curves.H(x) : quantity === 'dA' ? curves.C(x) : curves.mun(x),
        );
    };
    return { value: values(estimate.parameters), error: propagate(values, estimate) };
  };
}

export function fitData(sets: readonly DataSet[], settings: FitSettings = {}): Fit {
  const { family = 'lt' } = settings;
  const problem = new Problem(sets, settings);
  const z = redshiftsFor(problem, settings.z);
  const fitted = FAMILIES[family](problem, settings.lambda);
  const { shape, estimate, known, findings } = fitted;
  const table = tabulate(problem, fitted, z);
  const band = bandsOf(problem, fitted);
  const today = band('H', [0]);
  const residuals = problem.bySet(shape, estimate.parameters, (set, ...trial) => set.residuals(...trial));
  const chi2 = sumOfSquares(residuals.flat());
  const dof = Number((residuals.flat().length + problem.anchored - estimate.effective).toFixed(1));
  const goodness = goodnessOf(chi2, dof);
  const notes = [...problem.notes, ...fitted.notes];
  if (known.includes('a') && table.a.includes(null))
    notes.push('with this lambda some shells do not reach back to a bang, and their a is left empty');
  const result: FitResult = {
    family,
    ...findings,
    chi2,
    dof,
    goodness,
    lambda: fitted.lambda(estimate.parameters),
    ...(problem.isCalibrated && { H0: today.value[0], H0_err: today.error[0] }),
    sets: sets.map(({ name }, k) => ({
      name,
      points: residuals[k].length,
      chi2: sumOfSquares(residuals[k]),
    })),
    warnings: [
      ...(goodness === 'plausible' ? [] : [MISFITS[goodness]]),
      ...oddHubbleConstant(today.value[0], today.error[0], settings),
    ],
    notes,
    table,
  };
  const points = problem.bySet(shape, estimate.parameters, (set, ...trial) => set.points(...trial)).flat();
  return { result, model: () => fitted.model(), band, points };
}
