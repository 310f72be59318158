import { completenessOf } from '../../catalog/options.js';
import { InputError } from '../../errors.js';
import { sum } from '../../numerics/arrays.js';
import { countSet } from '../sets/counts.js';
import type { DataSet } from '../sets/data-set.js';
import { massIn, notNegative, redshift, type Getter } from './cells.js';
import type { Reading } from './reading.js';
import { COUNT_ROLES } from './roles.js';

export async function readCounts(path: string, reading: Reading): Promise<DataSet[]> {
  const { options, listener } = reading;
  const table = await reading.open(path, COUNT_ROLES);
  const { name } = table.table;
  const [low, high] = [redshift(table.required('z_low'), 0), redshift(table.required('z_high'))];
  const count = notNegative(table.required('count'));
  const middle: Getter = (row) => (low(row) + high(row)) / 2;
  const mass = massIn(table, middle, options);
  if (!mass)
    throw new InputError(
      `${name}: there is no column for mass; give the mass of a source with --source-mass and --mass-unit`,
    );
  if (options.skyFraction === undefined)
    listener.note(
      `${name}: the counts are taken to cover the whole sky; if they do not, give --sky-fraction`,
    );
  const completeness = completenessOf(options.completeness);
  const weight: Getter = (row) => {
    if (high(row) <= low(row)) throw new InputError('the bin ends before it starts');
    if (mass(row) === 0) throw new InputError('the mass of a source is 0');
    // Simpson's rule, weighted as the volume is near the origin.
    const at = [low(row), middle(row), high(row)];
    const weights = at.map((z, k) => (k === 1 ? 4 : 1) * (z / (1 + z)) ** 2);
    const mean = sum(at.map((z, k) => weights[k] * completeness(z))) / sum(weights);
    if (mean === 0) throw new InputError('the completeness is 0 in this bin');
    return mass(row) / (4 * Math.PI * (options.skyFraction ?? 1) * mean);
  };
  const { columns, kept } = await reading.collect(table, { z: [low, high] }, [low, high, count, weight]);
  const bins = kept.map((_, i) => ({
    zLow: columns[0][i],
    zHigh: columns[1][i],
    count: columns[2][i],
    weight: columns[3][i],
  }));
  return bins.length > 0 ? [countSet('counts', bins)] : [];
}
