// The public library. Whatever is exported here is kept working in later releases.
// The harness loads when it is first called, so that the solver alone starts quickly.
import type { CampaignReport } from '../properties/campaign/report.js';
import type { GateSettings } from '../properties/gate/settings.js';
import type { AnySolver, Solver, Task } from '../properties/solvers/protocol.js';
import type { AuditOptions } from '../symbolic/audit/audit.js';
import type { AuditResult } from '../symbolic/audit/result.js';
import type { CheckOptions } from '../symbolic/check/check-file.js';
import type { CheckResult } from '../symbolic/check/check.js';
import type { FitOptions } from '../src/fit/options.js';
import type { FitResult } from '../src/fit/result.js';
import { Transcript } from '../src/listener.js';
import { renderText } from '../src/report/text.js';
import type { VerifyOptions } from './verify.js';

export { catalog } from '../src/catalog/survey.js';
export type { CatalogOptions } from '../src/catalog/options.js';
export { evolvePrecise } from '../src/precise/evolve.js';
export { forwardPrecise } from '../src/precise/forward.js';
export * from './solver.js';
export type { Tally } from '../properties/campaign/tally.js';
export type { RegimeName } from '../properties/generators/regimes.js';
export type { Answer, Request, Solver, Task } from '../properties/solvers/protocol.js';
export type { CheckResult } from '../symbolic/check/check.js';
export type { ClaimResult, Verdict } from '../symbolic/check/judge-claim.js';
export type { AuditStatus } from '../symbolic/audit/ruling.js';
export type { AuditedRelation } from '../symbolic/audit/result.js';
export type { AuditOptions, AuditResult, CheckOptions, FitOptions, FitResult, VerifyOptions };

/** What `--format json` prints, and the text that the command would print. */
export interface HarnessReport extends CampaignReport {
  /** The report for a reader. */
  readonly text: string;
}

/** The whole harness. It resolves whether or not the checks hold: look at `ok`. */
export async function verify(options: VerifyOptions = {}): Promise<HarnessReport> {
  const { checkVerifyOptions, runVerify } = await import('./verify.js');
  const report = await runVerify(checkVerifyOptions(options));
  return { ...report, text: renderText(report, false) };
}

/** Options of `gate`. Only `task` is needed. */
export type GateOptions<Which extends Task = Task> = GateSettings<Which>;

/** Puts the gate to a solver in this process. It resolves whether or not the solver passes: look at `ok`. */
export async function gate<Which extends Task>(
  solver: Solver<Which>,
  options: GateOptions<Which>,
): Promise<HarnessReport> {
  const { gateReport, gateTally } = await import('../properties/gate/gate.js');
  const report = gateReport(options, await gateTally(options, [solver as unknown as AnySolver]));
  return { ...report, text: renderText(report, true) };
}

/** Gives each claim a verdict. `claims` is a path, "observer-metric", "szekeres-optics", or the contents of a claims file. */
export async function check(claims: string | object, options: CheckOptions = {}): Promise<CheckResult> {
  return (await import('../symbolic/check/check-file.js')).checkFile(claims, options);
}

/** Follows the derivation in a paper's LaTeX source. It resolves whether or not there is a suspect: look at `ok`. */
export async function audit(paper: string, options: AuditOptions = {}): Promise<AuditResult> {
  return (await (await import('../symbolic/audit/audit.js')).auditPaper(paper, options)).result;
}

/** Fits data files, as the command does. Its `warnings` are among the result's `notes` too. */
export async function fit(options: FitOptions): Promise<FitResult> {
  const [{ parseFitOptions }, { readDataSets }, { fitData }] = await Promise.all([
    import('../src/fit/options.js'),
    import('../src/fit/files/index.js'),
    import('../src/fit/fit.js'),
  ]);
  const checked = parseFitOptions(options);
  const listener = new Transcript();
  const { notes, warnings } = listener;
  const { result } = fitData(await readDataSets(checked, listener), checked);
  warnings.push(...result.warnings);
  return { ...result, warnings, notes: [...warnings, ...notes, ...result.notes] };
}
