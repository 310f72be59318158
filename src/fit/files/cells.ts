// Checked numbers from the cells of a row.
import { checkedInZ } from '../../catalog/options.js';
import { brief, InputError, quote } from '../../errors.js';
import { factorFor, type Column } from '../../io/table/column.js';
import type { NamedTable } from '../../io/table/columns.js';
import type { Row } from '../../io/table/types.js';
import { MAX_REDSHIFT, SPEED_OF_LIGHT } from '../../spacetime/units.js';
import type { DataFiles } from '../options.js';
import { MASS } from './roles.js';

/** In Mpc: some twenty times all the mass in sight. */
const MAX_MASS = 1e6;
/** In Mpc: a thousand solar masses, which is less than any galaxy. */
const MIN_MASS = 4.8e-17;

export type Getter = (row: Row) => number;

export function checked(column: Column, wanted: string, holds: (value: number) => boolean): Getter {
  return (row) => {
    const value = column.of(row);
    if (!(holds(value) && Number.isFinite(value)))
      throw new InputError(`column ${column.heading}: ${brief(value)} is not ${wanted}`);
    return value;
  };
}

export const finite = (column: Column): Getter => checked(column, 'finite', () => true);
export const positive = (column: Column): Getter => checked(column, 'positive', (value) => value > 0);
export const notNegative = (column: Column): Getter => checked(column, 'zero or more', (value) => value >= 0);
export const redshift = (column: Column, least = 1e-9): Getter =>
  checked(column, 'a usable redshift', (z) => z >= least && z <= MAX_REDSHIFT);

/** From a column of redshifts, or else one of velocities. `raw` takes any finite value, for `--z-range` to judge. */
export function redshiftIn(
  table: Pick<NamedTable<'z' | 'cz'>, 'has' | 'required' | 'chosen'>,
  least?: number,
): { z: Getter; raw: Getter } {
  const isVelocity = table.chosen.includes('cz') || (!table.has('z') && table.has('cz'));
  const column = table.required(isVelocity ? 'cz' : 'z');
  if (!isVelocity) return { z: redshift(column, least), raw: finite(column) };
  const usable = checked(column, 'a usable velocity', (cz) => cz >= (least ?? 1e-9) * SPEED_OF_LIGHT);
  const any = finite(column);
  return { z: (row) => usable(row) / SPEED_OF_LIGHT, raw: (row) => any(row) / SPEED_OF_LIGHT };
}

function unitOfMass(text = 'Mpc', littleH?: number): number {
  try {
    return factorFor(MASS, text, littleH) as number;
  } catch (error) {
    throw new InputError(`--mass-unit: a mass ${(error as Error).message}`);
  }
}

/** The mass of a source in Mpc, from a column or from the options; undefined if neither has it. */
export function massIn(
  table: Pick<NamedTable<'mass'>, 'optional' | 'table'>,
  z: Getter,
  { sourceMass, massUnit, littleH }: DataFiles,
): Getter | undefined {
  const [column, unit] = [table.optional('mass'), unitOfMass(massUnit, littleH)];
  const { name } = table.table;
  if (column && sourceMass !== undefined)
    throw new InputError(
      `${name}: it has a column ${column.heading}, and --source-mass gives the masses too`,
    );
  if (column?.unit && massUnit !== undefined && Math.abs(unitOfMass(column.unit, littleH) / unit - 1) > 1e-9)
    throw new InputError(
      `${name}: column ${column.heading} is in ${quote(column.unit)}, and --mass-unit says ${quote(massUnit)}`,
    );
  const byRedshift =
    sourceMass === undefined
      ? undefined
      : checkedInZ('sourceMass', sourceMass, 'positive', (mass) => mass > 0 && mass < Infinity);
  const stated = column ? notNegative(column) : byRedshift && ((row: Row) => byRedshift(z(row)));
  const factor = column?.unit ? 1 : unit;
  return (
    stated &&
    ((row) => {
      const mass = factor * stated(row);
      if (mass > MAX_MASS)
        throw new InputError(
          `a mass of ${brief(mass, 3)} Mpc is more than a universe holds; give its unit, such as --mass-unit solMass`,
        );
      if (mass > 0 && mass < MIN_MASS && (column?.unit ?? massUnit ?? 'Mpc') !== 'Mpc')
        throw new InputError(
          `a mass of ${brief(column?.printed(row) ?? stated(row))} ${column?.unit ?? massUnit} is less than any galaxy has; if it is a logarithm, give the mass itself`,
        );
      return mass;
    })
  );
}
