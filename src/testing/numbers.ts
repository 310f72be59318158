import { readFileSync } from 'node:fs';
import { packageFile } from '../package-root.js';

export const REFERENCE_NAMES = ['lcdm', 'void', 'bang-wave', 'mixed-curvature'];

export function reference(name) {
  const read = (ending) => readFileSync(packageFile('golden', 'independent', `${name}.${ending}`), 'utf8');
  const [observables, truth, metric] = ['observables', 'truth', 'metric'].map((kind) =>
    parseCsv(read(`${kind}.csv`)),
  );
  return { model: JSON.parse(read('model.json')), observables, truth, metric };
}

/** The worst difference, relative unless a scale is given. NaN if anything is missing. */
export function worst(actual, expected, scale) {
  if (actual.length !== expected.length || expected.length === 0) return NaN;
  return expected.reduce(
    (most, value, i) =>
      Math.max(most, actual[i] === value ? 0 : Math.abs((actual[i] - value) / (scale ?? value))),
    0,
  );
}

/** What an action throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export const lt = (changes) => ({
  kind: 'lt',
  M: '2e-8*r^3',
  f: '0',
  a: '0',
  lambda: 0,
  t0: 3500,
  ...changes,
});
export const flrw = (Om0, Ode0) => ({ kind: 'flrw', H0: 70, Om0, Ode0 });

export function parseCsv(text) {
  const [names, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(
    names.map((name, k) => [name, rows.map((row) => (row[k] === '' ? null : Number(row[k])))]),
  );
}
