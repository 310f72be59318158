#!/usr/bin/env node
// Starts the command from its bundle (see build.js). This file is CommonJS, which Node starts sooner.
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

type Run = (args: readonly string[], streams: NodeJS.Process) => Promise<number>;
type Bundle = (
  require: NodeJS.Require,
  load: (name: string) => Promise<unknown>,
  url: string,
) => Promise<Run>;

/** These need little code, and so start sooner from a bundle of their own. */
const SOLVER_COMMANDS = ['forward', 'invert', 'evolve'];

const fileOf = (bundle: string, ending: 'js' | 'cache'): string =>
  path.join(__dirname, `${bundle}.bundle.${ending}`);

/** V8 ignores compiled code from another version of itself, and then only starts more slowly. */
function compile(bundle: 'solver' | 'all'): vm.Script {
  const [filename, cache] = [fileOf(bundle, 'js'), fileOf(bundle, 'cache')];
  return new vm.Script(fs.readFileSync(filename, 'latin1'), {
    filename,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
}

/**
 * Most claims are settled before optimised code would repay its making, which takes a fifth of their time on a small
 * machine. The setting is that of Node 20's V8, and must come after `compile`, whose cache depends on the settings.
 */
function optimiseLater(): void {
  if (process.versions.v8.startsWith('11.'))
    (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=500000');
}

function start(script: vm.Script): Promise<Run> {
  return (script.runInThisContext() as Bundle)(
    require,
    (name) => import(name),
    url.pathToFileURL(__filename).href,
  );
}

if (require.main === module) {
  // `Session.deliver` hears of a failed write, and a failure to write a note has nowhere to be told.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // If the work ends with nothing left to wait for and no result, that is no success.
  process.exitCode = 70;
  const script = compile(SOLVER_COMMANDS.includes(process.argv[2]) ? 'solver' : 'all');
  if (process.argv[2] === 'check') optimiseLater();
  void start(script).then(async (run) => (process.exitCode = await run(process.argv.slice(2), process)));
}

export = { SOLVER_COMMANDS, fileOf, compile, start };
