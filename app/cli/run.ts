import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../src/errors.js';
import { packageFile } from '../../src/package-root.js';
import { Session, type Streams } from './session.js';

/** Only the command that is asked for is loaded, so that it starts quickly. */
const COMMANDS = {
  verify: async () => (await import('./verify.js')).addVerify,
  forward: async () => (await import('./forward.js')).addForward,
  horizon: async () => (await import('./horizon.js')).addHorizon,
  invert: async () => (await import('./invert.js')).addInvert,
  evolve: async () => (await import('./evolve.js')).addEvolve,
  audit: async () => (await import('./audit.js')).addAudit,
  check: async () => (await import('./check.js')).addCheck,
  scan: async () => (await import('./scan.js')).addScan,
  curvature: async () => (await import('./curvature.js')).addCurvature,
  gate: async () => (await import('./gate.js')).addGate,
  merge: async () => (await import('./merge.js')).addMerge,
  serve: async () => (await import('./serve.js')).addServe,
  catalog: async () => (await import('./catalog.js')).addCatalog,
  fit: async () => (await import('./fit.js')).addFit,
  golden: async () => (await import('./golden.js')).addGolden,
  examples: async () => (await import('./examples.js')).addExamples,
} satisfies Record<string, () => Promise<(program: Command, session: Session) => void>>;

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
  const isNamed = Object.hasOwn(COMMANDS, args[0]);
  for (const [name, load] of Object.entries(COMMANDS))
    if (!isNamed || name === args[0]) (await load())(program, session);
  try {
    await program.parseAsync(args, { from: 'user' });
    return session.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError)) throw error;
    session.note(`error: ${messageOf(error)}`);
    return 2;
  }
}
