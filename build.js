// Compiles the library into dist/, and the command into bundles with V8's compiled code beside them: Node takes
// far longer to load a hundred modules than `forward` takes to run. `--quick` skips the type checker.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { build } from 'esbuild';

/** What most commands need. Other packages stay outside, and load when they are first used. */
const BUNDLED = ['commander', 'decimal.js', 'fraction.js', 'signal-exit', 'yaml'];
/** Modules that import each other, as the LaTeX reader's do, would wait for ever behind an awaited package. */
const REQUIRED = /^(?:node:|@unified-latex\/)/;
/** The code that these run is compiled ahead. */
const WARM_UPS = {
  solver: [
    'forward examples/models/void.json --z 1',
    'forward examples/models/concordance.json --z 1',
    'invert golden/independent/void.observables.csv --lambda 0',
  ],
  all: ['check observer-metric --only Gww,Geody,KretschOC'],
};
const LAUNCHER = './dist/app/cli/main.cjs';

/** A bundle would hoist each import of a package to its top. This puts a module that loads it in its place. */
const lazyPackages = {
  name: 'lazy-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      BUNDLED.includes(path) || /node_modules.(?:commander|signal-exit|yaml)/.test(importer)
        ? undefined
        : { path, namespace: 'lazy' },
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[\w$]+$/.test(name));
      const exported = (name, k) =>
        `const v${k} = /* @__PURE__ */ pick("${name}"); export { v${k} as ${name} };`;
      const loaded = `${REQUIRED.test(path) ? 'requireOutside' : 'await importOutside'}("${path}")`;
      return {
        contents: `const all = ${loaded}, pick = (name) => all[name]; ${names.map(exported).join('')}`,
      };
    });
  },
};

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  return `/* ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'utf8').replace(/[^\n -~]/g, '')}*/`;
}

/** esbuild leaves other characters in regular expressions. One of them would double the time to read the bundle. */
const inAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const require = createRequire(import.meta.url);
const isQuick = process.argv.includes('--quick');
if (!isQuick) rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...(isQuick ? ['--noCheck'] : [])], {
  stdio: 'inherit',
});
chmodSync(LAUNCHER, 0o755);

const { SOLVER_COMMANDS, fileOf, compile, start } = require(LAUNCHER);
const solverOnly = {
  name: 'solver-only',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/\w+\.js$/ }, ({ path, kind, importer }) =>
      kind === 'dynamic-import' && importer.endsWith('run.js') && !SOLVER_COMMANDS.includes(path.slice(2, -3))
        ? { path, external: true }
        : undefined,
    );
  },
};

for (const [name, lines] of Object.entries(WARM_UPS)) {
  rmSync(fileOf(name, 'cache'), { force: true });
  const { outputFiles } = await build({
    stdin: { contents: "import { run } from './dist/app/cli/run.js'; entry.run = run;", resolveDir: '.' },
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'import.meta.url': 'bundleUrl' },
    plugins: [lazyPackages, ...(name === 'solver' ? [solverOnly] : [])],
    banner: {
      js: '(async function (requireOutside, importOutside, bundleUrl) { "use strict"; const entry = {}, require = requireOutside;',
    },
    footer: { js: `return entry.run; })\n${BUNDLED.map(licenceOf).join('\n')}` },
  });
  writeFileSync(fileOf(name, 'js'), inAscii(outputFiles[0].text));
  const script = compile(name);
  const run = await start(script);
  const sink = new Writable({ write: (_, __, done) => done() });
  for (const line of lines) {
    const status = await run(line.split(' '), { stdout: sink, stderr: sink });
    if (status !== 0) console.warn(`nullcone ${line} ends with status ${status}`);
  }
  writeFileSync(fileOf(name, 'cache'), script.createCachedData());
}
