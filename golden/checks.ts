import { showError, showRow, worstRow } from '../properties/laws/comparison.js';
import { MissingTruth } from '../properties/laws/law.js';
import { BadAnswer, type Ask } from '../properties/solvers/protocol.js';
import { InputError } from '../src/errors.js';
import { packageFile } from '../src/package-root.js';
import type { Finding, Section } from '../src/report/report.js';
import { stopwatch, type OnStep } from '../src/report/steps.js';
import { cclCases } from './ccl.js';
import { closedFormCases } from './closed-forms.js';
import type { GoldenCase } from './golden-case.js';
import { pinnedCases } from './pinned.js';
import { rayCases } from './rays.js';
import { referenceCases } from './reference-models.js';

export interface GoldenSources {
  /** Holds `independent/` and `pinned/`. */
  readonly folder?: string;
  /** Holds `data/`, with tables that are not shipped. */
  readonly external?: string;
}

export interface GoldenCheck extends Finding {
  readonly kind: GoldenCase['kind'];
  /** The worst error of each quantity. */
  readonly errors?: Record<string, number>;
}

export async function checkGolden(
  { name, kind, skip, ...golden }: GoldenCase,
  ask: Ask,
): Promise<GoldenCheck> {
  if (skip) return { name, kind, status: 'skip', summary: skip };
  try {
    const rows = (await golden.compare(ask)).map((comparison) => worstRow(comparison));
    const worst = rows.toSorted((a, b) => b.error / (b.tolerance || 1) - a.error / (a.tolerance || 1)).at(0);
    if (!worst) return { name, kind, status: 'fail', summary: 'nothing was compared' };
    const errors = Object.fromEntries(
      rows.filter(({ tolerance }) => tolerance > 0).map(({ quantity, error }) => [quantity, error]),
    );
    const holds = rows.every(({ error, tolerance }) => error <= tolerance);
    const summary =
      holds && worst.tolerance === 0
        ? `all ${rows.length} components are equal`
        : `worst is ${showRow(worst)}`;
    return { name, kind, status: holds ? 'pass' : 'fail', summary: `${kind}; ${summary}`, errors };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof BadAnswer || error instanceof MissingTruth))
      throw error;
    return { name, kind, status: 'fail', summary: error.message };
  }
}

export function goldenCases({ folder = packageFile('golden'), external }: GoldenSources): GoldenCase[] {
  return [
    ...referenceCases(folder),
    ...rayCases(folder),
    ...closedFormCases(),
    ...cclCases(external),
    ...pinnedCases(folder),
  ];
}

export async function goldenSection(
  ask: Ask,
  sources: GoldenSources = {},
  onStep?: OnStep,
): Promise<Section<GoldenCheck>> {
  const checks: GoldenCheck[] = [];
  const lap = stopwatch(onStep);
  for (const golden of goldenCases(sources)) {
    checks.push(await checkGolden(golden, ask));
    lap(golden.name);
  }
  const worstOf = (task: string): string => {
    const exact = checks.filter(
      ({ name, kind }) => kind === 'independent' && name.endsWith(task) && !name.startsWith('ccl'),
    );
    return `${task} ${showError(Math.max(0, ...exact.flatMap(({ errors = {} }) => Object.values(errors))))}`;
  };
  const count = (wanted: string): number =>
    checks.filter(({ kind, status }) => kind === wanted && status !== 'skip').length;
  const notes = [
    `${count('independent')} against independent tables and closed forms, ${count('pinned')} against our own pinned output`,
    `worst error against exact values: ${['forward', 'invert', 'evolve'].map(worstOf).join(', ')}`,
  ];
  return { name: 'golden', checks, notes };
}
