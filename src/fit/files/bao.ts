import { brief, InputError, quote } from '../../errors.js';
import type { NamedTable } from '../../io/table/columns.js';
import type { Row } from '../../io/table/types.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { flagOf, type DataFiles } from '../options.js';
import { baoSet, type BaoRow } from '../sets/bao.js';
import type { DataSet } from '../sets/data-set.js';
import { independentNoise } from '../sets/noise.js';
import { finite, positive, redshift } from './cells.js';
import { noiseOf, readPublished, statedKind } from './covariance.js';
import { numericColumns, type Reading, type RolesByShape } from './reading.js';
import { BAO_ROLES } from './roles.js';

/** No distance is this many sound horizons, and no BAO are measured within this many Mpc. */
const IN_MPC = 200;
/** Likewise between H in km/s/Mpc, and H times the sound horizon in km/s. */
const IN_KM_PER_S = 2000;

/** The names of CosmoMC, Cobaya and BOSS, without their underscores. */
const QUANTITIES: readonly (readonly [RegExp, Pick<BaoRow, 'length' | 'power'>])[] = [
  ...(['DM', 'DH', 'DV', 'DA'] as const).flatMap((length) => [
    [
      new RegExp(`^(?:bao)?${length}(?:(?:over|/)?r[sd]|\\(r[sd]fid/r[sd]\\))$`, 'i'),
      { length, power: 1 },
    ] as const,
    [new RegExp(`^(?:bao)?r[sd](?:over|/)${length}$`, 'i'), { length, power: -1 }] as const,
  ]),
  [/^(?:FAP|DM(?:over|\/)DH)$/i, { length: 'AP', power: 1 }],
];
const RATE = /^(?:bao)?Hz?(?:\*?r[sd]|\(r[sd]\/r[sd]fid\))$/i;
const GROWTH = /^(?:f\*?s(?:ig(?:ma)?)?8|sigma8|f)$/i;

const plain = (text: string): string => text.replace(/[\s_]/g, '');

/** Perhaps a label, and z, the value and perhaps its error. A name or a numeric code says which quantity it is. */
const byShape: RolesByShape<keyof typeof BAO_ROLES> = (sample) => {
  const columns = numericColumns(sample);
  const isCode = ({ values }: (typeof columns)[number]): boolean =>
    values.every((value) => Number.isInteger(value) && value < 100);
  const named = sample[0].findIndex((_, k) =>
    sample.some((cells) => QUANTITIES.some(([name]) => name.test(plain(cells[k] ?? '')))),
  );
  const last = columns.at(-1);
  const quantity = named < 0 && last && columns.length > 2 && isCode(last) ? last.place : named;
  const places = columns.map(({ place }) => place).filter((place) => place !== quantity);
  if (places.length < 2 || places.length > 3) return undefined;
  return sample[0].map((_, k) =>
    k === quantity ? 'quantity' : ([undefined, 'z', 'value', 'value_err'] as const)[places.indexOf(k) + 1],
  );
};

/** Codes mean other things in each program, so only the user can say what they stand for. */
function quantityIn(
  table: NamedTable<keyof typeof BAO_ROLES>,
  { baoCodes, baoQuantity }: DataFiles,
  used: Set<string>,
): (row: Row) => string {
  if (!table.has('quantity') && baoQuantity !== undefined)
    return () => (used.add('baoQuantity'), baoQuantity);
  if (!table.has('quantity'))
    throw new InputError(
      `${table.table.name}: no column says what each row measures; give --bao-quantity, such as DV_over_rs, or --column quantity=NAME`,
    );
  const { index } = table.required('quantity');
  return (row) => {
    const text = row.text(index);
    if (!/^\d+(?:\.0*)?$/.test(text)) return text;
    used.add('baoCodes');
    const meaning = baoCodes?.[Number(text)];
    if (meaning === undefined)
      throw new InputError(
        `say what the code ${Number(text)} stands for, as in --bao-codes 3=DV_over_rs,4=DM_over_rs,5=DH_over_rs`,
      );
    return meaning;
  };
}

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
  const [rescaled, used] = [new Set<string>(), new Set<string>()];
  for (const [k, path] of options.bao.entries()) {
    const table = await reading.open(path, BAO_ROLES, byShape);
    const [{ name }, matrix] = [table.table, options.baoCov.at(k) ?? undefined];
    const [zColumn, value] = [table.required('z'), positive(table.required('value'))];
    const quantity = quantityIn(table, options, used);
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
    const isWanted = (row: Row): boolean => !(GROWTH.test(plain(quantity(row))) && ++growths);
    const needsErrors = matrix === undefined || statedKind(options, 'baoCov', k) === 'systematic';
    const error = needsErrors ? positive(table.required('value_err')) : () => 0;
    const take = (row: Row): number => {
      const [own, sigma] = [rowOf(z(row), value(row), quantity(row), fiducial), error(row)];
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
    const published = await readPublished(reading, 'baoCov', k, {
      rows: size,
      kept,
      errors: needsErrors ? columns[0] : undefined,
    });
    sets.push(baoSet('BAO', rows, published ? noiseOf(published) : independentNoise(columns[0])));
  }
  for (const key of ['baoCodes', 'baoQuantity'] as const)
    if (options[key] !== undefined && !used.has(key))
      listener.warn(`${flagOf(key)} applies to none of these data`);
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
