// npm run test:outliers. Catastrophic redshifts in catalogues that another program wrote: whether the stated share
// removes the bias, whether `fit` warns without it, and whether clean catalogues are left in peace.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDataSets } from '../dist/src/fit/files/index.js';
import { fitData } from '../dist/src/fit/fit.js';
import { parseFitOptions } from '../dist/src/fit/options.js';
import { Transcript } from '../dist/src/listener.js';
import { inRepository, PYTHON, run } from './measure.js';

const LAMBDA = 3 * 0.7 * (70 / 299792.458) ** 2;
const MOCKS = { withOutliers: 30, clean: 100 };
const TARGETS = { meanPull: 0.5, warned: 0.9, falseAlarms: 0.01 };
/** The error of redshift over 1 + z, and the number of sources. */
const SURVEYS = [
  [0.02, 10_000],
  [0.05, 100_000],
];

const folder = mkdtempSync(join(tmpdir(), 'nullcone-outliers-'));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
let seed = Number(process.argv[2] ?? 0);

async function read(k, options) {
  const heard = new Transcript();
  const sets = await readDataSets(parseFitOptions({ catalog: join(folder, `${k}.fits`), ...options }), heard);
  return { sets, warns: heard.warnings.length > 0 };
}

/** The mean pull at the redshift where it is largest, and the spread of all pulls. */
function summary(bySeed) {
  const means = bySeed[0].map((_, row) => mean(bySeed.map((pulls) => pulls[row])));
  const worst = means.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  if (Math.abs(worst) >= TARGETS.meanPull) process.exitCode = 1;
  const spread = Math.sqrt(
    mean(bySeed.flatMap((pulls) => pulls.map((pull, row) => (pull - means[row]) ** 2))),
  );
  return `${worst.toFixed(2)} ± ${spread.toFixed(2)}`;
}

console.log('| Sources | Error of z | Share | Warn without it | Warn with it | dA | M | f | a |');
try {
  for (const [sigmaZ, sources] of SURVEYS)
    for (const share of [0, 0.01, 0.05]) {
      const count = share > 0 ? MOCKS.withOutliers : MOCKS.clean;
      const script = inRepository('bench/peers/outlier_mocks.py');
      const { z, ...truth } = JSON.parse(
        run([PYTHON, script, folder, ...[count, share, sigmaZ, sources, ++seed].map(String)]).stdout,
      );
      const [warned, tables] = [{ without: 0, with: 0 }, []];
      for (let k = 0; k < count; k++) {
        warned.without += Number((await read(k)).warns);
        if (share === 0) continue;
        const { sets, warns } = await read(k, { catastrophic: share });
        warned.with += Number(warns);
        tables.push(fitData(sets, { lambda: LAMBDA, z }).result.table);
      }
      if (share > 0 ? warned.without < TARGETS.warned * count : warned.without > TARGETS.falseAlarms * count)
        process.exitCode = 1;
      const pulls = Object.entries(share > 0 ? truth : {}).map(([name, column]) =>
        summary(
          tables.map((table) =>
            column.map((value, row) => (table[name][row] - value) / table[`${name}_err`][row]),
          ),
        ),
      );
      console.log(
        `| ${[sources, sigmaZ, share, `${warned.without} of ${count}`, share > 0 ? warned.with : '', ...pulls].join(' | ')} |`,
      );
    }
} finally {
  rmSync(folder, { recursive: true });
}
