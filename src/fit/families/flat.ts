// Flat dust and Lambda, by ln H0 and Om0.
import { InputError } from '../../errors.js';
import { zeros } from '../../numerics/arrays.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { GRID_STEPS, type Shape } from '../curves.js';
import { fitChoosing, sumOfSquares, type Estimate } from '../gauss-newton.js';
import type { Problem } from '../problem.js';
import { goodnessOf, type CountTest } from '../result.js';
import { countTestOf, FIT_QUANTITIES, UNIT_RATE, VAGUE, type FamilyFitter } from './family.js';

const shape: Shape = ([logRate, Om0], xEnd, steps = GRID_STEPS) => {
  const H0 = UNIT_RATE * Math.exp(logRate);
  const [H, density] = [zeros(2 * steps + 1), zeros(2 * steps + 1)];
  for (let i = 0; i < H.length; i++) {
    const matter = Om0 * Math.exp((1.5 * xEnd * i) / steps);
    H[i] = H0 * Math.sqrt(matter + 1 - Om0);
    density[i] = 3 * H0 * H0 * matter;
  }
  return { H, density };
};

export function fitFlat(problem: Problem): Estimate {
  const start = [0, 0.3, ...zeros(problem.nuisances)];
  const widths = start.map(() => VAGUE);
  return fitChoosing(problem.residuals(shape), start, widths, [widths]);
}

/** Only if a factor on the counts is all that keeps the data from fitting, as with a part of a catalogue. */
function testCounts(problem: Problem, { parameters }: Estimate): CountTest | undefined {
  const fits = (residuals: readonly number[]): boolean =>
    goodnessOf(sumOfSquares(residuals), residuals.length) !== 'high';
  if (
    problem.reach('counts') === 0 ||
    problem.reach('distance') === 0 ||
    fits(problem.residuals(shape)(parameters))
  )
    return undefined;
  const loose = problem.withFreeCounts();
  const estimate = fitFlat(loose);
  return fits(loose.residuals(shape)(estimate.parameters)) ? countTestOf(estimate) : undefined;
}

export const flatFamily: FamilyFitter = (problem, lambda) => {
  if (lambda !== undefined) throw new InputError('the flat family fits its own Lambda');
  const estimate = fitFlat(problem);
  const [[logRate, Om0], Om0_err] = [estimate.parameters, Math.sqrt(estimate.covariance.get(1, 1))];
  if (!(Om0_err < 10)) throw new InputError('the data do not determine Om0');
  return {
    shape,
    estimate,
    known: FIT_QUANTITIES,
    notes: [],
    findings: { Om0, Om0_err, counts: testCounts(problem, estimate) },
    lambda: ([rate, matter]) => 3 * (1 - matter) * (UNIT_RATE * Math.exp(rate)) ** 2,
    functions: (curves, x) => ({ M: curves.functions(x).M, f: 0, a: 0 }),
    model: () => ({ kind: 'flrw', H0: SPEED_OF_LIGHT * UNIT_RATE * Math.exp(logRate), Om0, Ode0: 1 - Om0 }),
  };
};
