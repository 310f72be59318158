import { Option, type Command } from 'commander';
import type { GateCommandFlags } from './gate-run.js';
import { command, number, positive, whole, wordsOption } from './options.js';
import { jobsOption, seedOption, shardOption, withReportOptions } from './reports.js';
import type { Session } from './session.js';

/** Adds to what an earlier --tolerance gave. The empty name stands for all columns. */
function tolerances(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const entries = text.split(',').map((part) => {
    const at = part.indexOf('=');
    return [part.slice(0, Math.max(0, at)).trim(), positive(part.slice(at + 1))] as const;
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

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
    .option(
      '--tolerance <x>',
      'the largest error that passes (default: 1e-6); COLUMN=X for one column, as in 1e-6,t=1e-4',
      tolerances,
    )
    .option('--allow-declined <share>', 'let the solver decline this share of the cases (default: 0)', number)
    .option('--runs <n>', 'the number of cases; fixed hard ones come first (default: 100)', whole(1, 1e7))
    .addOption(seedOption())
    .addOption(new Option('--models <kind>', 'send only this kind of model').choices(['flrw', 'lt']))
    .addOption(wordsOption('--curvature <signs>', 'send only these curvatures', ['flat', 'open', 'closed']))
    .addOption(
      wordsOption('--lambda <signs>', 'send only these signs of Lambda', ['zero', 'positive', 'negative']),
    )
    .addOption(
      new Option('--bang <kind>', 'with simultaneous, send only models with a = 0').choices([
        'free',
        'simultaneous',
      ]),
    )
    .option('--z-min <z>', 'the lowest redshift (default: 1e-4)', positive)
    .option('--z-max <z>', 'the highest redshift (default: 1100)', positive)
    .addOption(
      wordsOption('--also <extras>', 'send these too', [
        'unsorted',
        'zero',
        'radiation',
        'dark-energy',
        'off-centre',
        'szekeres',
      ]),
    )
    .option(
      '--model <file>',
      'send this model of your own, in which any number may be [low, high] (repeatable)',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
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
        'model',
        'allowDeclined',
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
