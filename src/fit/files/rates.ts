import { InputError } from '../../errors.js';
import { median } from '../../numerics/arrays.js';
import type { DataSet } from '../sets/data-set.js';
import { independentNoise } from '../sets/noise.js';
import { rateSet } from '../sets/rates.js';
import { finite, positive, redshift } from './cells.js';
import { noiseOf, readPublished } from './covariance.js';
import { numericColumns, type Reading, type RolesByShape } from './reading.js';
import { RATE_ROLES } from './roles.js';

/** Numbers of the sizes of a redshift, a rate in km/s/Mpc and perhaps its error. Text, such as a reference, may stand beside them. */
const byShape: RolesByShape<keyof typeof RATE_ROLES> = (sample) => {
  const columns = numericColumns(sample);
  const [z, H, error = 0] = columns.map(({ values }) => median(values));
  if (!(z < 10 && H > 30 && H < 3000 && error < H / 2 && columns.length <= 3)) return undefined;
  return sample[0].map(
    (_, k) => ([undefined, 'z', 'H', 'H_err'] as const)[columns.findIndex(({ place }) => place === k) + 1],
  );
};

export async function readRates(path: string, reading: Reading, place: number): Promise<DataSet[]> {
  const table = await reading.open(path, RATE_ROLES, byShape);
  const [z, H, error] = [table.required('z'), table.required('H'), table.optional('H_err')];
  if (!error && !reading.options.hubbleCov.at(place))
    throw new InputError(
      `${table.table.name}: it has no column of errors; give --hubble-cov, or --column H_err=${table.table.sample ? 'N' : 'NAME'}`,
    );
  const getters = [redshift(z, 0), positive(H), error ? positive(error) : () => 0];
  const { columns, kept, rows } = await reading.collect(table, { z: [finite(z)] }, getters);
  const [at, rates, errors] = columns;
  if (kept.length === 0) return [];
  const published = await readPublished(
    reading,
    'hubbleCov',
    place,
    { rows, kept, errors: error && errors },
    H.scaled([1])[0],
  );
  return [rateSet('H(z)', at, rates, published ? noiseOf(published) : independentNoise(errors))];
}
