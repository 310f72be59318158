// Distance moduli and their errors, from whichever measure of distance a table has.
import { InputError, quote } from '../../errors.js';
import type { Column } from '../../io/table/column.js';
import type { NamedTable } from '../../io/table/columns.js';
import { conversion, knownUnit, over } from '../../io/units.js';
import { ARCSECONDS, distanceModulus, MAGNITUDES_PER_E_FOLD } from '../../spacetime/units.js';
import { finite, notNegative, positive, type Getter } from './cells.js';
import type { CATALOG_ROLES } from './roles.js';

export interface Moduli {
  readonly value: Getter;
  /** With the heading of its column. */
  readonly error?: { readonly of: Getter; readonly heading: string };
}

type Lengths = Pick<
  NamedTable<'distmod' | 'distmod_err' | 'dL' | 'dL_err' | 'dA' | 'dA_err'>,
  'required' | 'optional'
>;

export function errorIn(column?: Column): Moduli['error'] {
  return column && { of: notNegative(column), heading: column.heading };
}

export function moduliIn(table: Lengths, role: 'distmod' | 'dL' | 'dA', z: Getter): Moduli {
  const column = table.required(role);
  if (role === 'distmod') return { value: finite(column), error: errorIn(table.optional('distmod_err')) };
  const [length, stated] = [positive(column), errorIn(table.optional(`${role}_err`))];
  return {
    value: (row) => distanceModulus(length(row) * (role === 'dA' ? (1 + z(row)) ** 2 : 1)),
    error: stated
      ? { ...stated, of: (row) => (MAGNITUDES_PER_E_FOLD * stated.of(row)) / length(row) }
      : errorIn(table.optional('distmod_err')),
  };
}

/** What to add to 2.5 log(L / flux). */
function zeroPoint(name: string, luminosity: Column, flux: Column): number {
  // The paper's `dL`: luminosity is the flux that the source would have at 10 pc.
  if (!luminosity.unit && !flux.unit) return 0;
  const ratio = luminosity.parsedUnit && flux.parsedUnit && over(luminosity.parsedUnit, flux.parsedUnit);
  const [area, pure] = ['Mpc2', '1'].map((unit) => ratio && conversion(ratio, knownUnit(unit)));
  if (area) return distanceModulus(Math.sqrt(area / (4 * Math.PI)));
  if (pure) return 2.5 * Math.log10(pure);
  const [one, other] = [luminosity, flux].map(
    ({ heading, unit }) => `${heading} ${unit ? `in ${quote(unit)}` : 'with no unit'}`,
  );
  throw new InputError(`${name}: ${one} over ${other} is neither an area nor a pure number`);
}

type Catalog = NamedTable<keyof typeof CATALOG_ROLES>;

/** Measures of distance that take two columns. */
const PAIRS = {
  absmag(table: Catalog): Getter {
    const [m, M] = [finite(table.required('appmag')), finite(table.required('absmag'))];
    return (row) => m(row) - M(row);
  },
  luminosity(table: Catalog): Getter {
    const columns = [table.required('luminosity'), table.required('flux')] as const;
    const [[L, flux], zero] = [columns.map(positive), zeroPoint(table.table.name, ...columns)];
    return (row) => zero + 2.5 * Math.log10(L(row) / flux(row));
  },
  diameter(table: Catalog, z: Getter): Getter {
    const [D, angle] = [positive(table.required('diameter')), positive(table.required('angular_diameter'))];
    return (row) => distanceModulus(((1e-3 * ARCSECONDS * D(row)) / angle(row)) * (1 + z(row)) ** 2);
  },
};

/** Undefined if the catalogue has no measure of distance. `usesRedshift` if it is a diameter distance. */
export function catalogModuli(table: Catalog, z: Getter): (Moduli & { usesRedshift: boolean }) | undefined {
  const roles = ['distmod', 'dL', 'dA', 'absmag', 'luminosity', 'diameter'] as const;
  const role = roles.find((each) => table.chosen.includes(each)) ?? roles.find((each) => table.has(each));
  if (!role) return undefined;
  const usesRedshift = role === 'dA' || role === 'diameter';
  if (role === 'distmod' || role === 'dL' || role === 'dA')
    return { ...moduliIn(table, role, z), usesRedshift };
  return { value: PAIRS[role](table, z), error: errorIn(table.optional('distmod_err')), usesRedshift };
}
