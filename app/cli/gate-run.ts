// The gate's modes, around a solver that runs as a process.
import { campaignReport, type CampaignReport } from '../../properties/campaign/report.js';
import { shardOf } from '../../properties/campaign/campaign.js';
import type { Tally } from '../../properties/campaign/tally.js';
import { convergenceSection } from '../../properties/gate/convergence.js';
import { gateWarnings } from '../../properties/gate/coverage.js';
import { gateReport, gateTally } from '../../properties/gate/gate.js';
import { gateCampaign, type GateCampaign, type GateSettings } from '../../properties/gate/settings.js';
import { ModelTemplate } from '../../properties/generators/own-models.js';
import { compareRecording, readRecording, Recorder } from '../../properties/gate/recording.js';
import { fileNameFor, parseSavedCase, replayCase, savedCase } from '../../properties/gate/saved-case.js';
import { SolverProcess } from '../../properties/gate/solver-process.js';
import type { AnySolver } from '../../properties/solvers/protocol.js';
import { InputError } from '../../src/errors.js';
import { readDocument } from '../../src/io/document.js';
import { readModelFields, warnOfUnused } from '../../src/io/model-file.js';
import { checkOutputs } from '../../src/io/output.js';
import { json } from '../../src/io/table/write.js';
import type { Section } from '../../src/report/report.js';
import { stopwatch } from '../../src/report/steps.js';
import { deliverCampaign, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

export interface GateCommandFlags
  extends Partial<Omit<GateSettings, 'tolerance' | 'tolerances' | 'ownModels'>>, ReportFlags {
  /** By column, and under the empty name for the rest. */
  readonly tolerance?: Readonly<Record<string, number>>;
  readonly model?: readonly string[];
  readonly timeout: number;
  readonly jobs: number;
  readonly save?: string;
  readonly replay?: string;
  readonly order?: number;
  readonly record?: string;
  readonly compare?: string;
}

/** For a line that the user can paste into a shell. */
function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

class GateRun {
  private readonly processes: SolverProcess[] = [];

  constructor(
    private readonly session: Session,
    private readonly command: readonly string[],
    private readonly flags: GateCommandFlags,
  ) {}

  async run(): Promise<CampaignReport> {
    const recorder = new Recorder();
    try {
      const report = await this.inMode(recorder);
      const faults = (await Promise.all(this.processes.map((each) => each.finish()))).filter(
        (fault) => fault !== undefined,
      );
      const [summary, ...details] = faults.at(0)?.split('\n') ?? [];
      const ending: Section = {
        name: 'protocol',
        checks: [{ name: 'ending', status: 'fail', summary, details }],
      };
      if (faults.length > 0) return { ...report, ok: false, sections: [...report.sections, ending] };
      if (this.flags.record !== undefined) {
        if (report.ok) await this.session.deliver(recorder.content, this.flags.record);
        else this.session.warn('nothing was recorded, since the solver fails the gate');
      }
      return report;
    } finally {
      for (const each of this.processes) each.stop();
    }
  }

  private async start(): Promise<AnySolver> {
    const started = await SolverProcess.start(this.command, Math.min(this.flags.timeout, 1e6));
    this.processes.push(started);
    return started.solve;
  }

  private async inMode(recorder: Recorder): Promise<CampaignReport> {
    const { flags, session } = this;
    const { task, replay, compare, order } = flags;
    const { '': tolerance, ...byColumn } = flags.tolerance ?? {};
    const tolerances = Object.keys(byColumn).length > 0 ? byColumn : undefined;
    const fresh = (): Promise<AnySolver> => this.start();
    if (compare !== undefined) {
      const exchanges = await readRecording(compare);
      const campaign = gateCampaign({ task: exchanges[0].request.task, tolerance, tolerances });
      if (task && task !== campaign.task)
        throw new InputError(`${compare}: this recording is of the task ${campaign.task}`);
      return campaignReport('gate', { compare }, [
        await compareRecording(exchanges, await this.start(), campaign),
      ]);
    }
    if (replay !== undefined) {
      const saved = (await readDocument(replay)).use(parseSavedCase);
      if (task && task !== saved.task)
        throw new InputError(`${replay}: this case is of the task ${saved.task}`);
      const settings = {
        task: saved.task,
        tolerance: tolerance ?? saved.tolerance,
        tolerances: tolerances ?? saved.tolerances,
        runs: 1,
      };
      gateCampaign(settings);
      return gateReport(
        settings,
        this.withErrorTail(await replayCase({ ...saved, ...settings }, await this.start(), { fresh })),
      );
    }
    if (!task) throw new InputError('the option --task is required: forward, invert or evolve');
    const { allowDeclined, runs, seed, models, curvature, lambda, bang, zMin, zMax, also, regime, shard } =
      flags;
    const read = async (path: string): Promise<object> => {
      const { file, fields } = await readModelFields(path, session);
      const template = file.use(() => new ModelTemplate(fields));
      warnOfUnused(file, template.middle, session);
      return template.written as object;
    };
    const ownModels = flags.model && (await Promise.all(flags.model.map(read)));
    const restrictions = { models, curvature, lambda, bang, zMin, zMax, also };
    const settings = {
      task,
      tolerance,
      tolerances,
      allowDeclined,
      runs,
      seed,
      regime,
      ownModels,
      shard,
      ...restrictions,
    };
    const campaign = gateCampaign(settings);
    if (order !== undefined) {
      if (task !== 'invert') throw new InputError('--order is for --task invert');
      return campaignReport('gate', { ...campaign, order }, [
        await convergenceSection(settings, order, await this.start()),
      ]);
    }
    const total = shardOf(campaign.runs, flags.shard).length;
    const solvers: AnySolver[] = [];
    do solvers.push(await this.start());
    while (solvers.length < Math.min(flags.jobs, total));
    let done = 0;
    const recorded = flags.record === undefined ? solvers : solvers.map((solver) => recorder.around(solver));
    const tally = await session.withProgress('cases', (onProgress) =>
      gateTally(settings, recorded, { onCase: () => onProgress(++done, total), fresh }),
    );
    for (const warning of gateWarnings(campaign, tally)) session.warn(warning);
    return gateReport(settings, await this.withSavedCase(campaign, this.withErrorTail(tally)));
  }

  private withErrorTail(tally: Tally): Tally {
    const { failure } = tally;
    if (!failure?.message || failure.message.includes('\n')) return tally;
    return { ...tally, failure: { ...failure, message: failure.message + this.processes[0].errorTail } };
  }

  private async withSavedCase(campaign: GateCampaign, tally: Tally): Promise<Tally> {
    if (!tally.failure) return tally;
    const saved = savedCase(campaign, tally.failure.scenario);
    const path = this.flags.save ?? fileNameFor(saved);
    try {
      await this.session.deliver(json(saved), path);
    } catch (error) {
      // The verdict matters more than the file.
      if (!(error instanceof InputError)) throw error;
      this.session.warn(error.message);
      return tally;
    }
    const replay = ['nullcone', 'gate', '--replay', path, '--', ...this.command].map(shellWord).join(' ');
    return { ...tally, failure: { ...tally.failure, replay } };
  }
}

export async function runGateCommand(
  session: Session,
  command: readonly string[],
  flags: GateCommandFlags,
): Promise<void> {
  checkOutputs(
    [flags.out, flags.html, flags.save, flags.record],
    [flags.replay, flags.compare, ...(flags.model ?? [])],
  );
  if (command[0] === '') throw new InputError("the solver's command is empty");
  const lap = stopwatch(session.onStep);
  const report = await new GateRun(session, command, flags).run();
  lap(report.sections[0].checks[0].name);
  await deliverCampaign(session, report, flags, true);
}
