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

const BUNDLE = path.join(__dirname, 'bundle.js');
const CACHE = path.join(__dirname, 'bundle.cache');

/** V8 ignores compiled code from another version of itself, and then only starts more slowly. */
function compile(): vm.Script {
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  return new vm.Script(fs.readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData });
}

function start(script: vm.Script): Promise<Run> {
  return (script.runInThisContext() as Bundle)(
    require,
    (name) => import(name),
    url.pathToFileURL(BUNDLE).href,
  );
}

if (require.main === module) {
  // `Session.deliver` hears of a failed write, and a failure to write a note has nowhere to be told.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // If the work ends with nothing left to wait for and no result, that is no success.
  process.exitCode = 70;
  void start(compile()).then(async (run) => (process.exitCode = await run(process.argv.slice(2), process)));
}

export = { BUNDLE, CACHE, compile, start };
