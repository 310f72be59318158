import type { CampaignReport } from '../../properties/campaign/report.js';
import type { Failure } from '../../properties/campaign/tally.js';
import { isLawCheck, type LawCheck } from '../../properties/campaign/law-check.js';
import { asking } from '../../properties/solvers/protocol.js';
import { referenceSolver } from '../../properties/solvers/reference-solver.js';
import type { CheckResult } from '../../symbolic/check/check.js';
import { readColumns } from '../../src/io/table/columns.js';
import { packageFile } from '../../src/package-root.js';
import { readDocument } from '../../src/io/document.js';
import { parseModel, type LtModel } from '../../src/spacetime/model.js';
import { claimsHtml } from './claims.js';
import { grid, heading, page, paragraph, sectionHtml } from './page.js';
import { errorChart, lineChart } from './plot.js';
import { axisLabel } from './solver-plots.js';

/** Two charts: the values, and their difference. */
function comparisonCharts(
  axis: string,
  quantity: string,
  { at, expected, actual }: NonNullable<Failure['curve']>,
  names: [string, string],
): string[] {
  const common = { x: axisLabel(axis), logX: at[0] > 0 && at[at.length - 1] > 20 && axis === 'z' };
  const curves = [
    { name: names[0], x: at, y: expected },
    { name: names[1], x: at, y: actual, style: 'dashed' } as const,
  ];
  const difference = {
    name: `${names[1]} minus ${names[0]}`,
    x: at,
    y: actual.map((value, row) => value - expected[row]),
  };
  return [
    lineChart({ ...common, y: axisLabel(quantity), curves }),
    lineChart({ ...common, y: `residual of ${axisLabel(quantity)}`, curves: [difference] }),
  ];
}

function lawsHtml(checks: readonly LawCheck[], tolerance: unknown): string {
  const counterexamples = checks.flatMap(({ name, tally: { failure } }) =>
    failure?.curve && failure.miss
      ? [
          heading(`The counterexample to ${name}`, 3) +
            grid(
              comparisonCharts(failure.miss.axis, failure.miss.quantity, failure.curve, [
                'expected',
                'actual',
              ]),
            ),
        ]
      : [],
  );
  const rows = Object.entries(checks[0].tally.zones).flatMap(([zone, errors]) =>
    Object.entries(errors).flatMap(([quantity, error]) =>
      ['z', 'dL', 'distmod', 'r', 'rho'].includes(quantity) ? [] : [{ zone, quantity, error }],
    ),
  );
  const byRegime =
    rows.length > 0
      ? heading(`Error by regime: ${checks[0].name}`, 3) +
        grid([errorChart(rows, typeof tolerance === 'number' ? tolerance : undefined)])
      : '';
  return counterexamples.slice(0, 5).join('') + byRegime;
}

/** The inversion of an independent table, against that table's truth. */
async function recoveryHtml(): Promise<string> {
  const file = (ending: string): string => packageFile('golden', 'independent', `mixed-curvature.${ending}`);
  const { lambda } = (await readDocument(file('model.json'))).use(parseModel) as LtModel;
  const [table, truth] = await Promise.all([
    readColumns(file('observables.csv'), ['z', 'dA', 'mun']),
    readColumns(file('truth.csv'), ['f', 'M', 'a']),
  ]);
  try {
    const recovered = await asking(referenceSolver)({ task: 'invert', lambda, ...table });
    const charts = (['f', 'M', 'a'] as const).flatMap((name) =>
      comparisonCharts('z', name, { at: table.z, expected: truth[name], actual: recovered[name] }, [
        'true',
        'recovered',
      ]),
    );
    return heading('True and recovered functions of the mixed-curvature model', 3) + grid(charts);
  } catch (error) {
    return paragraph(`The mixed-curvature model was not recovered: ${(error as Error).message}`);
  }
}

export async function campaignPage(
  { command, ok, campaign, sections }: CampaignReport,
  claims: readonly CheckResult[] = [],
): Promise<string> {
  const recovery = sections.some(({ name }) => name === 'golden') ? await recoveryHtml() : '';
  const body = sections.map((section) => {
    if (section.name === 'paper')
      return sectionHtml(section, claims.map((result) => claimsHtml(result, true)).join(''));
    if (section.name === 'golden') return sectionHtml(section, recovery);
    return sectionHtml(
      section,
      section.checks.length > 0 && section.checks.every(isLawCheck)
        ? lawsHtml(section.checks, campaign.tolerance)
        : '',
    );
  });
  const options = Object.entries(campaign).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key} ${JSON.stringify(value).replace(/["[\]]/g, '')}`],
  );
  return page(`nullcone ${command}`, ok, paragraph(options.join('; ')) + body.join(''));
}
