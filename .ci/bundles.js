// Bundles the package that is installed in this folder as its users would, and runs the bundles.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const stdin = (contents) => ({ contents, resolveDir: process.cwd() });

// For a browser, esbuild refuses any module of Node.
const { outputFiles } = await build({
  stdin: stdin("export * from 'nullcone/solver';"),
  bundle: true,
  platform: 'browser',
  globalName: 'solver',
  write: false,
});
const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const { dA, roundTrip, C } = await page.evaluate(() => {
    const { evolve, forward, invert, parseModel } = globalThis.solver;
    const model = parseModel({ kind: 'lt', M: '2*(70/c)^2*r^3/4', f: 0, a: 0, lambda: 0, H0: 70 });
    const seen = forward(
      model,
      Array.from({ length: 100 }, (_, row) => 0.03 * (row + 1)),
    );
    const found = invert(seen, { lambda: 0 });
    const { C } = evolve(model, { w: [model.t0], y: [seen.r[99]] });
    return { dA: seen.dA[99], roundTrip: found.M[99] / seen.M[99], C: C[0] };
  });
  // Einstein-de Sitter at z = 3.
  const exact = 299792.458 / 70 / 4;
  for (const ratio of [dA / exact, roundTrip, C / exact])
    assert.ok(Math.abs(ratio - 1) < 1e-10, String(ratio));
  console.log('nullcone/solver runs in Chromium');
} finally {
  await browser.close();
}

// In a bundle for Node, the library must still find its own files, and not the user's package.
await build({
  stdin: stdin(
    "import { check } from 'nullcone'; check('observer-metric', { only: ['Gww'] }).then(({ ok }) => console.log(ok));",
  ),
  bundle: true,
  platform: 'node',
  logLevel: 'error',
  outfile: 'bundled/program.cjs',
});
assert.equal(execFileSync(process.execPath, ['bundled/program.cjs'], { encoding: 'utf8' }), 'true\n');
