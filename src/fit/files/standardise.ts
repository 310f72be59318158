// Tripp's formula, for a supernova's raw magnitude: mb + alpha x1 - beta c, with a step for a massive host.
import { InputError } from '../../errors.js';
import type { NamedTable } from '../../io/table/columns.js';
import type { Row } from '../../io/table/types.js';
import { MAGNITUDES_PER_E_FOLD } from '../../spacetime/units.js';
import { finite, positive, type Getter } from './cells.js';
import { errorIn, type Moduli } from './moduli.js';
import type { DistanceRole } from './roles.js';

/** Alpha, beta and the mass step of Betoule et al. 2014 (arXiv:1401.4064), table 10. */
export const JLA = [0.141, 3.101, 0.07];
/** The step is for hosts above this log mass. */
export const MASSIVE = 10;

/** Tables of corrected magnitudes have other names, or zeros for stretch and colour. `onRaw` hears of each row that is not one. */
export function magnitudesIn(
  table: NamedTable<DistanceRole>,
  coefficients: readonly number[] | undefined,
  onRaw: () => void,
): Moduli {
  const [alpha, beta, step = 0] = coefficients ?? JLA;
  const column = table.required('mb');
  const [mb, error] = [finite(column), errorIn(table.optional('mb_err'))];
  const shape = (['x1', 'stretch'] as const).find((role) => table.has(role));
  if (/corr/i.test(column.heading) || !shape || !table.has('color')) return { value: mb, error };
  if (shape === 'stretch' && !coefficients)
    throw new InputError(
      `${table.table.name}: its magnitudes are raw, with a stretch s and a colour c; give alpha and beta of mb + alpha (s - 1) - beta c with --standardise`,
    );
  const orZero = (role: DistanceRole): Getter => (table.has(role) ? finite(table.required(role)) : () => 0);
  // SNANA gives the covariances with the amplitude x0, and mb is -2.5 log10(x0) plus a constant.
  const withMagnitude = (of: 'x1' | 'color'): Getter => {
    if (table.has(`cov_mb_${of}`) || !table.has(`cov_x0_${of}`)) return orZero(`cov_mb_${of}`);
    const [x0, covariance] = [positive(table.required('x0')), orZero(`cov_x0_${of}`)];
    return (row) => (-MAGNITUDES_PER_E_FOLD * covariance(row)) / (2 * x0(row));
  };
  const [width, c, host] = [orZero(shape), orZero('color'), step === 0 ? () => 0 : orZero('host_mass')];
  const x1: Getter = shape === 'stretch' ? (row) => width(row) - 1 : width;
  const isRaw = (row: Row): boolean => width(row) !== 0 || c(row) !== 0;
  const value: Getter = (row) => {
    if (!isRaw(row)) return mb(row);
    onRaw();
    return mb(row) + alpha * x1(row) - beta * c(row) + (host(row) > MASSIVE ? step : 0);
  };
  if (!error) return { value };
  const [dx1, dc] = [orZero(`${shape}_err`), orZero('color_err')];
  const [mx, mc, xc] = [withMagnitude('x1'), withMagnitude('color'), orZero('cov_x1_color')];
  const variance: Getter = (row) =>
    (alpha * dx1(row)) ** 2 +
    (beta * dc(row)) ** 2 +
    2 * (alpha * mx(row) - beta * mc(row) - alpha * beta * xc(row));
  return {
    value,
    error: {
      ...error,
      of: (row) => Math.sqrt(Math.max(0, error.of(row) ** 2 + (isRaw(row) ? variance(row) : 0))),
    },
  };
}
