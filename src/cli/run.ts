import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../errors.js';
import { keyPath } from '../io/document.js';
import { packageFile } from '../package-root.js';
import { addCatalog } from './catalog.js';
import { addCheck } from './check.js';
import { addCurvature } from './curvature.js';
import { addEvolve } from './evolve.js';
import { addExamples } from './examples.js';
import { addFit } from './fit.js';
import { addForward } from './forward.js';
import { addGate } from './gate.js';
import { addGolden } from './golden.js';
import { addInvert } from './invert.js';
import { addMerge } from './merge.js';
import { addServe } from './serve.js';
import { Session, type Streams } from './session.js';
import { addVerify } from './verify.js';

const COMMANDS = [
  addVerify,
  addForward,
  addInvert,
  addEvolve,
  addCheck,
  addCurvature,
  addGate,
  addMerge,
  addServe,
  addCatalog,
  addFit,
  addGolden,
  addExamples,
];

/** Runs one command line, and returns its exit status. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const session = new Session(streams);
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('nullcone')
    .description(
      'Solve the observer metric, and judge solvers and published equations. All lengths are in Mpc.',
    )
    .version(version)
    .addHelpText(
      'after',
      '\nExample:\n  nullcone verify\n\nExit status: 0 all holds, 1 a check failed, 2 bad input or usage.',
    )
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
    })
    .exitOverride();
  for (const add of COMMANDS) add(program, session);
  try {
    await program.parseAsync(args, { from: 'user' });
    return session.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError)) throw error;
    session.note(`error: ${error.path.length > 0 ? `${keyPath(error.path)}: ` : ''}${error.message}`);
    return 2;
  }
}
