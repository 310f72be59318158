import { median } from '../../numerics/arrays.js';
import type { DataSet } from '../sets/data-set.js';
import { rateSet } from '../sets/rates.js';
import { checked, finite, positive, redshift } from './cells.js';
import { numericColumns, type Reading, type RolesByShape } from './reading.js';
import { RATE_ROLES } from './roles.js';

/** Three numbers a row, of the sizes of a redshift, a rate in km/s/Mpc and its error. */
const byShape: RolesByShape<keyof typeof RATE_ROLES> = (sample) => {
  const [z, H, error] = numericColumns(sample).map(({ values }) => median(values));
  const fits = z < 10 && H > 30 && H < 3000 && error < H / 2;
  return fits && sample[0].length === 3 ? ['z', 'H', 'H_err'] : undefined;
};

export async function readRates(path: string, reading: Reading): Promise<DataSet[]> {
  const table = await reading.open(path, RATE_ROLES, byShape);
  const [z, H] = [table.required('z'), table.required('H')];
  const getters = [
    redshift(z, 0),
    checked(H, 'a rate in km/s/Mpc', (rate) => rate > 1),
    positive(table.required('H_err', H)),
  ];
  const { columns, kept } = await reading.collect(table, { z: [finite(z)] }, getters);
  return kept.length > 0 ? [rateSet('H(z)', columns[0], columns[1], columns[2])] : [];
}
