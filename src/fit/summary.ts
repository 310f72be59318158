import { brief } from '../errors.js';
import type { FitResult } from './fit.js';

/** How the fit went, in a few lines. */
export function summaryOf({
  Om0,
  Om0_err,
  H0,
  H0_err,
  chi2,
  dof,
  sets,
  maximum,
  family,
}: FitResult): string[] {
  const measured = (name: string, value?: number, error = 0): string[] =>
    value === undefined ? [] : [`${name} = ${brief(value, 4)} +- ${brief(error, 2)}`];
  const parts = sets.map((set) => `${set.name} ${set.chi2.toFixed(2)} on ${set.points} points`).join(', ');
  const agreement = maximum
    ? `at the maximum of the distance, z = ${brief(maximum.z, 4)}, the counts are ${maximum.ratio.toFixed(4)} +- ${maximum.error.toFixed(4)} times what the distances demand (${maximum.sigmas.toFixed(1)} sigma): ${maximum.consistent ? 'consistent' : 'INCONSISTENT, which points to a systematic error'}`
    : 'the test at the maximum of the distance needs both counts and distances that reach it';
  return [
    ...measured('Om0', Om0, Om0_err),
    ...measured('H0', H0, H0_err),
    `chi2 = ${chi2.toFixed(2)} for ${dof} degrees of freedom (${parts})`,
    ...(family === 'lt' ? [agreement] : []),
  ];
}
