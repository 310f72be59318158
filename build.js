// Compiles the library into dist/, and bundles the command into dist/command/, since Node takes longer to load two
// hundred modules than `forward` takes to run. `--quick` skips the type checker.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

/** Nearly every command needs these. Other packages stay outside the bundle, and load when they are first used. */
const BUNDLED = ['commander', 'decimal.js', 'fraction.js', 'signal-exit', 'yaml'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isQuick = process.argv.includes('--quick');

rmSync(isQuick ? 'dist/command' : 'dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...(isQuick ? ['--noCheck'] : [])], {
  stdio: 'inherit',
});
await build({
  entryPoints: ['dist/app/cli/main.js'],
  outdir: 'dist/command',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // Some of the bundled packages are CommonJS, and require Node's own modules.
  banner: {
    js: "import nodeModule from 'node:module'; const require = nodeModule.createRequire(import.meta.url);",
  },
});
for (const name of BUNDLED) {
  const licence = readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file));
  copyFileSync(`node_modules/${name}/${licence}`, `dist/command/LICENSE-${name}.txt`);
}
