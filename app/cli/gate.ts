import { Option, type Command } from 'commander';
import type { GateCommandFlags } from './gate-run.js';
import { command, positive, whole } from './options.js';
import { jobsOption, seedOption, shardOption, withReportOptions, wordsOption } from './reports.js';
import type { Session } from './session.js';

export function addGate(program: Command, session: Session): void {
  const mode = (flags: string, description: string, ...others: string[]): Option =>
    new Option(flags, description).conflicts(others);
  withReportOptions(
    command(
      program,
      'gate <command...>',
      'test another solver, which reads and answers lines of JSON',
      'gate --task forward --models flrw -- python3 astropy_forward.py',
    ),
  )
    .usage('--task <task> [options] -- <command...>')
    .addOption(new Option('--task <task>', 'what the solver does').choices(['forward', 'invert', 'evolve']))
    .option('--tolerance <x>', 'the largest error that passes (default: 1e-6)', positive)
    .option('--runs <n>', 'the number of cases; fixed hard ones come first (default: 100)', whole(1, 1e7))
    .addOption(seedOption())
    .addOption(new Option('--models <kind>', 'send only this kind of model').choices(['flrw', 'lt']))
    .addOption(wordsOption('--curvature <signs>', 'send only these curvatures', ['flat', 'open', 'closed']))
    .addOption(
      wordsOption('--lambda <signs>', 'send only these signs of Lambda', ['zero', 'positive', 'negative']),
    )
    .option('--z-max <z>', 'send no higher redshift', positive)
    .option('--regime <name>', 'test one hard regime instead, such as past-equator or compact-void')
    .option('--timeout <seconds>', 'the time allowed for one answer', positive, 30)
    .addOption(jobsOption('copies of the solver'))
    .addOption(shardOption())
    .option('--save <file>', 'where to save a failing case (default: a new file in this folder)')
    .addOption(mode('--replay <file>', 'run only this saved case', 'order', 'record', 'compare', 'shard'))
    .addOption(
      mode(
        '--order <p>',
        'for invert: refine the table, and require this order of convergence',
        'record',
        'compare',
        'shard',
        'regime',
      ).argParser(positive),
    )
    .addOption(
      mode('--record <file>', 'if the solver passes, keep its answers as a golden file', 'compare', 'shard'),
    )
    .addOption(mode('--compare <file>', 'compare with recorded answers instead of the reference', 'shard'))
    .action(async (solver: string[], flags: GateCommandFlags) => {
      const { runGateCommand } = await import('./gate-run.js');
      await runGateCommand(session, solver, flags);
    });
}
