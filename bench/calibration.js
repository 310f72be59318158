// npm run test:calibration [-- PART... [SEEDS]]. Whether the fit's error bars mean what they say.
// Each catalogue has its own seed, and goes through a FITS file, so that `fit` knows only what a user's would.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { forward } from '../dist/app/index.js';
import { Survey } from '../dist/src/catalog/survey.js';
import { catalogContent } from '../dist/src/catalog/write.js';
import { readDataSets } from '../dist/src/fit/files/index.js';
import { fitData } from '../dist/src/fit/fit.js';
import { parseFitOptions } from '../dist/src/fit/options.js';
import { writeAtomically } from '../dist/src/io/output.js';
import { reference, REFERENCE_MODELS } from './measure.js';

/** Standard errors. A calibrated fit then fails one of some sixty comparisons less than once in a hundred runs. */
const ALLOWED = 4;
/** The check must notice errors that are this much too large or too small. */
const MISCALIBRATION = 1.3;

const CONCORDANCE = { kind: 'flrw', H0: 70, Om0: 0.3, Ode0: 0.7 };
const LIMIT = { luminosityFunction: { mStar: -21, alpha: -1.1 }, magnitudeLimit: 24.5 };
const EFFECTS = {
  'sigma-z-0.01': { sigmaZ: 0.01 },
  'sigma-z-0.05': { sigmaZ: 0.05 },
  velocities: { sigmaVelocity: 1000 },
  limit: LIMIT,
  together: { sigmaZ: 0.05, sigmaVelocity: 1000, ...LIMIT },
};
const PARTS = {
  ...Object.fromEntries(
    REFERENCE_MODELS.map((name) => [name, { model: reference(name).model, count: 20_000, zMax: 2.5 }]),
  ),
  ...Object.fromEntries(
    Object.entries(EFFECTS).map(([name, effect]) => [
      name,
      { model: CONCORDANCE, count: 100_000, zMax: 2, ...effect },
    ]),
  ),
};

const words = process.argv.slice(2);
const seeds = Number(words.find(Number) ?? 100);
const chosen = words.some(isNaN) ? words.filter(isNaN) : Object.keys(PARTS);
const folder = mkdtempSync(join(tmpdir(), 'nullcone-calibration-'));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** For each quantity, its pulls at some redshifts. */
async function trial({ model, ...options }, seed) {
  const path = join(folder, 'sources.fits');
  const survey = new Survey(model, { sigmaDistmod: 0.1, ...options, seed });
  await writeAtomically(path, catalogContent({ model, survey, jobs: 1, onProgress() {} }, 'fits'));
  const sets = await readDataSets(parseFitOptions({ catalog: path }), { note() {}, warn() {} });
  const z = [0.15, 0.3, 0.45, 0.6, 0.75].map((share) => share * options.zMax);
  const truth = forward(model, z);
  const lambda = model.lambda ?? 3 * model.Ode0 * (model.H0 / 299792.458) ** 2;
  const { table, maximum, goodness } = fitData(sets, { lambda, z }).result;
  const pulls = Object.fromEntries(
    ['dA', 'M', 'f', 'a'].map((name) => [
      name,
      z.map((_, row) => (table[name][row] - truth[name][row]) / table[`${name}_err`][row]),
    ]),
  );
  const flat = model.kind === 'flrw' && fitData(sets, { family: 'flat-flrw', z: [1] }).result;
  for (const name of flat ? ['Om0', 'H0'] : [])
    pulls[name] = [(flat[name] - model[name]) / flat[`${name}_err`]];
  return { pulls, isAlarm: maximum?.consistent === false || goodness !== 'plausible' };
}

/**
 * The pulls of one catalogue are correlated, so each counts as one draw. That can only overstate the sampling error.
 * An error bar includes the bias that smoothing may leave in a model with structure. That bias is the same for
 * each seed, so for such a model the size of the pulls is judged, about zero.
 */
function judged(bySeed, { scale = 1, hasStructure = false } = {}) {
  const centre = mean(bySeed.map(mean)) / scale;
  const spread = Math.sqrt(mean(bySeed.flat().map((pull) => (pull / scale - centre) ** 2)));
  const [size, offset] = hasStructure ? [Math.hypot(centre, spread), 0] : [spread, centre];
  const holds =
    Math.abs(offset) < ALLOWED / Math.sqrt(bySeed.length) &&
    Math.abs(Math.log(size)) < ALLOWED / Math.sqrt(2 * bySeed.length);
  return { holds, text: `${centre.toFixed(2)} ± ${spread.toFixed(2)}${holds ? '' : ' (off)'}` };
}

const NAMES = ['Om0', 'H0', 'dA', 'M', 'f', 'a'];
const pooled = Object.fromEntries(NAMES.map((name) => [name, []]));
function report(title, pulls, alarms) {
  const verdicts = NAMES.map((name) =>
    pulls[name].length > 0
      ? judged(pulls[name], { hasStructure: REFERENCE_MODELS.includes(title) })
      : { holds: true, text: '' },
  );
  console.log(`| ${title} | ${verdicts.map(({ text }) => text).join(' | ')} | ${alarms} |`);
  if (!verdicts.every(({ holds }) => holds)) process.exitCode = 1;
}

console.log(`| Catalogues | ${NAMES.join(' | ')} | False alarms |\n|${'---|'.repeat(NAMES.length + 2)}`);
try {
  for (const part of chosen) {
    const trials = [];
    for (let k = 1; k <= seeds; k++)
      trials.push(await trial(PARTS[part], 1000 * Object.keys(PARTS).indexOf(part) + k));
    const pulls = Object.fromEntries(
      NAMES.map((name) => [name, trials.map((each) => each.pulls[name]).filter(Boolean)]),
    );
    for (const name of part in EFFECTS ? NAMES : []) pooled[name].push(...pulls[name]);
    report(part, pulls, `${trials.filter(({ isAlarm }) => isAlarm).length} of ${seeds}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
report('All effects', pooled, '');
const notices = (scale) =>
  NAMES.every((name) => pooled[name].length === 0 || !judged(pooled[name], { scale }).holds);
const isPowerful = notices(MISCALIBRATION) && notices(1 / MISCALIBRATION);
console.log(
  `Errors that are 30% off ${isPowerful ? 'would fail for each quantity' : 'could pass: run more seeds'}.`,
);
if (!isPowerful) process.exitCode = 1;
