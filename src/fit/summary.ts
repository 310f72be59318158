import { brief } from '../errors.js';
import type { CountTest, FitResult } from './result.js';

function agreement({ ratio, error, sigmas, consistent }: CountTest, cause: string): string {
  const verdict = consistent ? 'consistent' : `INCONSISTENT, which points to ${cause}`;
  return `the counts are ${ratio.toFixed(4)} +- ${error.toFixed(4)} times what the distances demand (${sigmas.toFixed(1)} sigma): ${verdict}`;
}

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
  counts,
  family,
}: FitResult): string[] {
  const measured = (name: string, value?: number, error = 0): string[] =>
    value === undefined ? [] : [`${name} = ${brief(value, 4)} +- ${brief(error, 2)}`];
  const parts = sets.map((set) => `${set.name} ${set.chi2.toFixed(2)} on ${set.points} points`).join(', ');
  const lines = [
    ...measured('Om0', Om0, Om0_err),
    ...measured('H0', H0, H0_err),
    `chi2 = ${chi2.toFixed(2)} for ${dof} degrees of freedom (${parts})`,
  ];
  if (counts) lines.push(agreement(counts, 'missing shards, a part of the sky or incompleteness'));
  if (maximum)
    lines.push(
      `at the maximum of the distance, z = ${brief(maximum.z, 4)}, ${agreement(maximum, 'a systematic error')}`,
    );
  else if (family === 'lt')
    lines.push('the test at the maximum of the distance needs both counts and distances that reach it');
  return lines;
}
