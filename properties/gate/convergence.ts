// The observed order of an inversion, as its table is refined.
import { brief } from '../../src/errors.js';
import type { Finding, Section } from '../../src/report/report.js';
import { examine } from '../campaign/campaign.js';
import { showError, worstRow } from '../laws/comparison.js';
import { cosmologies } from '../generators/cosmologies.js';
import { evenTable } from '../generators/family.js';
import type { AnySolver } from '../solvers/protocol.js';
import { Specimen } from '../specimens/specimen.js';
import { askingFor, gateLaw } from './gate.js';
import { gateCampaign, type GateSettings } from './settings.js';

const TABLE_SIZES = [25, 50, 100, 200, 400, 800, 1600];
/** Of the fixed hard cases: Einstein-de Sitter, the concordance model, and one with a varying bang time. */
const MODELS = [0, 1, 20];
/** A finite table shows the order only approximately. */
const ALLOWANCE = 0.9;
/** Below this, rounding may take over from truncation. */
const FLOOR = 1e-7;

/** The slope over the last two refinements before the errors reach the floor, or Infinity if they start there. */
function observedOrder(errors: readonly number[], floor: number): number {
  const reached = errors.findIndex((error) => error <= floor);
  const last = reached < 0 ? errors.length - 1 : reached;
  const first = Math.max(0, last - 2);
  return last === 0 ? Infinity : Math.log2(errors[first] / errors[last]) / (last - first);
}

export async function convergenceSection(
  settings: GateSettings,
  required: number,
  solver: AnySolver,
  onCase?: () => void,
): Promise<Section> {
  const campaign = gateCampaign(settings);
  const [family, law, ask] = [
    cosmologies(campaign),
    gateLaw({ task: 'invert', tolerance: campaign.tolerance }),
    askingFor('invert', solver),
  ];
  const checks: Finding[] = [];
  for (const [k, index] of MODELS.entries()) {
    const { model } = family.build(family.fixed[index]);
    const name = `model ${k + 1}`;
    const errors: Record<string, number[]> = { M: [], f: [], a: [] };
    for (const rows of TABLE_SIZES) {
      const specimen = new Specimen({
        model,
        z: evenTable(0.9973 * Math.min(3, campaign.zMax ?? 3), rows),
        fixedRows: true,
      });
      const { comparisons, failure } = await examine(law, specimen, ask);
      if (failure?.message)
        return {
          name: 'convergence',
          checks: [
            ...checks,
            {
              name,
              status: 'fail',
              summary: `no answer on ${rows} rows`,
              details: failure.message.split('\n'),
            },
          ],
        };
      for (const comparison of comparisons)
        (errors[comparison.quantity] as number[] | undefined)?.push(worstRow(comparison).error);
      onCase?.();
    }
    const floor = Math.min(FLOOR, campaign.tolerance);
    for (const [quantity, series] of Object.entries(errors)) {
      const order = observedOrder(series, floor);
      const relapses =
        series.some((error) => error <= floor) && series[series.length - 1] > campaign.tolerance;
      const found =
        order === Infinity ? `below ${brief(floor)} from the coarsest table on` : `order ${order.toFixed(2)}`;
      checks.push({
        name: `${name}, ${quantity}`,
        status: order >= ALLOWANCE * required && !relapses ? 'pass' : 'fail',
        summary: `${found}, required ${required}${relapses ? ', but the error grows again' : ''}; errors ${series.map(showError).join(' ')}`,
        details: order >= ALLOWANCE * required && !relapses ? undefined : [JSON.stringify(model)],
      });
    }
  }
  return { name: 'convergence', checks, notes: [`tables of ${TABLE_SIZES.join(', ')} rows`] };
}
