import { brief, InputError, quote } from '../../errors.js';
import { readCovariance } from '../../io/covariance-file.js';
import type { Row } from '../../io/table/types.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { baoSet, type BaoRow } from '../sets/bao.js';
import type { DataSet } from '../sets/data-set.js';
import { correlatedNoise, independentNoise } from '../sets/noise.js';
import { finite, positive, redshift } from './cells.js';
import { about, numericColumns, type Reading, type RolesByShape } from './reading.js';
import { BAO_ROLES } from './roles.js';

/** No distance is this many sound horizons, and no BAO are measured within this many Mpc. */
const IN_MPC = 200;
/** Likewise between H in km/s/Mpc, and H times the sound horizon in km/s. */
const IN_KM_PER_S = 2000;

/** The names of CosmoMC and Cobaya, without their underscores. */
const QUANTITIES: readonly (readonly [RegExp, Pick<BaoRow, 'length' | 'power'>])[] = [
  ...(['DM', 'DH', 'DV', 'DA'] as const).flatMap((length) => [
    [new RegExp(`^(?:bao)?${length}(?:over|/)?r[sd]$`, 'i'), { length, power: 1 }] as const,
    [new RegExp(`^(?:bao)?r[sd](?:over|/)${length}$`, 'i'), { length, power: -1 }] as const,
  ]),
  [/^(?:FAP|DM(?:over|\/)DH)$/i, { length: 'AP', power: 1 }],
];
const RATE = /^(?:bao)?Hz?\*?r[sd]$/i;
const GROWTH = /^(?:f\*?s(?:igma)?8|sigma8|f)$/i;

const plain = (text: string): string => text.replace(/[\s_]/g, '');

/** z, the value, perhaps its error, and the name of the quantity. */
const byShape: RolesByShape<keyof typeof BAO_ROLES> = (sample) => {
  const places = numericColumns(sample).map(({ place }) => place);
  const isNamed = sample.some((cells) =>
    cells.some((cell) => QUANTITIES.some(([name]) => name.test(plain(cell)))),
  );
  if (!isNamed || places.length < 2 || places.length > 3 || sample[0].length !== places.length + 1)
    return undefined;
  return sample[0].map(
    (_, place) => (['quantity', 'z', 'value', 'value_err'] as const)[places.indexOf(place) + 1],
  );
};

function rowOf(z: number, value: number, quantity: string, fiducial: () => number): BaoRow {
  if (RATE.test(plain(quantity)))
    return {
      z,
      value,
      length: 'DH',
      power: -1,
      factor: SPEED_OF_LIGHT / (value > IN_KM_PER_S ? 1 : fiducial()),
    };
  const [, kind] = QUANTITIES.find(([name]) => name.test(plain(quantity))) ?? [];
  if (!kind)
    throw new InputError(
      `${quote(quantity)} is none of DM_over_rs, DH_over_rs, DV_over_rs, DA_over_rs, rs_over_DV, Hz_rs, F_AP, f_sigma8`,
    );
  return { z, value, ...kind, factor: kind.power === 1 && value > IN_MPC ? fiducial() : 1 };
}

export async function readBao(reading: Reading): Promise<DataSet[]> {
  const { options, listener } = reading;
  const sets: DataSet[] = [];
  const earlier = new Map<string, string>();
  const rescaled = new Set<string>();
  for (const [k, path] of options.bao.entries()) {
    const table = await reading.open(path, BAO_ROLES, byShape);
    const [{ name }, matrix] = [table.table, options.baoCov.at(k) ?? undefined];
    const [zColumn, value, { index }] = [
      table.required('z'),
      positive(table.required('value')),
      table.required('quantity'),
    ];
    if (matrix === undefined && !table.has('value_err'))
      throw new InputError(`${name}: it has no column of errors; give --bao-cov`);
    const fiducial = (): number => {
      if (options.fiducialSoundHorizon === undefined)
        throw new InputError(
          'this value is a length or a rate at some fiducial sound horizon; give that with --fiducial-sound-horizon',
        );
      rescaled.add(name);
      return options.fiducialSoundHorizon;
    };
    const [z, rows] = [redshift(zColumn), [] as BaoRow[]];
    let growths = 0;
    const isWanted = (row: Row): boolean => !(GROWTH.test(plain(row.text(index))) && ++growths);
    const error = matrix === undefined ? positive(table.required('value_err')) : () => 0;
    const take = (row: Row): number => {
      const [own, sigma] = [rowOf(z(row), value(row), row.text(index), fiducial), error(row)];
      const key = JSON.stringify(own);
      if ((earlier.get(key) ?? name) !== name)
        throw new InputError(`this row is in ${earlier.get(key)} too, and would count twice`);
      earlier.set(key, name);
      rows.push(own);
      return sigma;
    };
    const {
      kept,
      columns,
      rows: size,
    } = await reading.collect(table, { z: [finite(zColumn)], isWanted }, [take]);
    if (growths > 0)
      listener.note(`${name}: the growth rate is no distance, and its rows are left out: ${growths}`);
    if (kept.length === 0) continue;
    const covariance = matrix !== undefined && (await readCovariance(matrix, size));
    const noise = covariance
      ? about(matrix, () => correlatedNoise(kept.length, (i, j) => covariance[kept[i]][kept[j]]))
      : independentNoise(columns[0]);
    sets.push(baoSet('BAO', rows, noise));
  }
  for (const name of rescaled)
    listener.note(
      `${name}: its lengths and rates are taken at a sound horizon of ${brief(options.fiducialSoundHorizon ?? 0)} Mpc`,
    );
  if (options.fiducialSoundHorizon !== undefined && rescaled.size === 0)
    throw new InputError(
      '--fiducial-sound-horizon is for BAO in Mpc or km/s/Mpc, and all of these are over the sound horizon already',
    );
  return sets;
}
