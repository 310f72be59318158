import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN, inRepository, PYTHON, report, showTime, whole } from './measure.js';

const folder = mkdtempSync(join(tmpdir(), 'nullcone-bench-'));
const PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function nullcone(...args) {
  const { ms, stderr } = whole([process.execPath, '--import', PEAK, BIN, ...args.map(String)], 1);
  return { ms, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1000 };
}

const draw = (count, path) =>
  nullcone(
    'catalog',
    inRepository('examples/models/concordance.json'),
    '--count',
    count,
    '--z-max',
    2.5,
    '--sigma-distmod',
    0.1,
    '--out',
    path,
  );

try {
  for (const format of ['csv', 'parquet', 'fits']) {
    const path = join(folder, `sources.${format}`);
    const [small, large] = [1e6, 1e7].map((count) => [
      draw(count, path),
      nullcone('fit', '--catalog', path, '--lambda', 1.145e-7),
    ]);
    ['written', 'fitted'].forEach((done, k) => {
      const job = `Ten million sources ${done} (${format})`;
      report(
        `${job}, time`,
        showTime(large[k].ms),
        `one million, ${showTime(small[k].ms)}`,
        large[k].ms / small[k].ms,
        { atMost: 12 },
      );
      report(`${job}, memory`, `${large[k].megabytes.toFixed(0)} MB`, '300 MB', large[k].megabytes / 300, {
        atMost: 1,
      });
    });
    if (format === 'parquet') continue;
    const [count, own, atLeast] = format === 'csv' ? [1e6, small[0], 2] : [1e7, large[0], 1];
    const { ms } = whole([PYTHON, inRepository('bench/peers/catalogue.py'), String(count), path], 1);
    report(
      `${count / 1e6} million sources as ${format}`,
      showTime(own.ms),
      `NumPy and Astropy ${showTime(ms)}`,
      ms / own.ms,
      { atLeast },
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
