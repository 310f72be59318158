// Whether the fit's error bars mean what they say. Each model has its own seeds, so their results are independent.
import { SourceBins } from '../dist/src/fit/source-bins.js';
import { fitData } from '../dist/src/fit/fit.js';
import { catalog, forward } from '../dist/app/index.js';
import { reference, REFERENCE_MODELS, worst } from './measure.js';

const z = Array.from({ length: 18 }, (_, k) => (3 + k) / 10);
const [SEEDS, LARGE_SEEDS] = [200, 20];

function fitted(model, count, seed, countFactor = 1) {
  const bins = new SourceBins({ completeness: () => 1, skyFraction: 1, exactTotal: true });
  for (const block of catalog(model, { count, zMax: 2.5, seed, sigmaDistmod: 0.1 })) {
    block.z.forEach((at, row) =>
      bins.add(at, 0, block.distmod[row], block.distmod_err[row], countFactor * block.mass[row]),
    );
  }
  return fitData(bins.dataSets(), { lambda: model.lambda, z }).result;
}

const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;
console.log(
  '| Model | M in band | f in band | a in band | False alarms | Counts 10% high | Worst M, seed 1 | Seeds within 1% |\n|---|---|---|---|---|---|---|---|',
);
REFERENCE_MODELS.forEach((name, k) => {
  const { model } = reference(name);
  const truth = forward(model, z);
  const small = Array.from({ length: SEEDS }, (_, seed) => fitted(model, 20_000, k * SEEDS + seed + 1));
  const inBand = (quantity) =>
    small.flatMap(({ table }) =>
      z.filter(
        (_, row) => Math.abs(table[quantity][row] - truth[quantity][row]) < table[`${quantity}_err`][row],
      ),
    );
  const coverage = ['M', 'f', 'a'].map((quantity) => inBand(quantity).length / (SEEDS * z.length));
  const large = Array.from({ length: LARGE_SEEDS }, (_, seed) =>
    worst(fitted(model, 1e6, seed === 0 ? 1 : k * SEEDS + seed + 1).table.M, truth.M),
  );
  const planted = fitted(model, 20_000, 1, 1.1).maximum;
  const cells = [
    ...coverage.map((share) => percent(share)),
    `${small.filter(({ maximum }) => !maximum.consistent).length} of ${SEEDS}`,
    `${planted.sigmas.toFixed(1)} sigma`,
    percent(large[0], 2),
    `${large.filter((error) => error < 0.01).length} of ${LARGE_SEEDS}`,
  ];
  console.log(`| ${name} | ${cells.join(' | ')} |`);
  if (coverage.some((share) => share < 0.6 || share > 0.76) || large[0] > 0.01 || planted.consistent)
    process.exitCode = 1;
});
