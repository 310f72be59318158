// The units that a model file may state, as exact formulas for what to multiply by.
import { InputError, quote } from '../../errors.js';
import { functionOf } from '../../expression/function-of.js';
import { parseFormula } from '../../expression/parse.js';

/** The IAU's parsec, Julian year and nominal GM of the Sun, and the CODATA 2018 G. */
const METRES = '(648000/pi*149597870700*1e6)';
const YEAR = `(31557600*299792458/${METRES})`;
const SOLAR_MASS = `(1.3271244e20/299792458^2/${METRES})`;
const SI_DENSITY = `(6.6743e-11*(${METRES}/299792458)^2)`;

const LENGTHS = { Mpc: '1', Gpc: '1e3', kpc: '1e-3', pc: '1e-6' };
const TIMES = { Gyr: `(1e9*${YEAR})`, Myr: `(1e6*${YEAR})`, yr: YEAR };
const MASSES = { Msun: SOLAR_MASS, solMass: SOLAR_MASS };
const RATES = { 'km/s/Mpc': '1' };
const CURVATURES = { 'Mpc^-2': '1', 'm^-2': `${METRES}^2`, 'Gyr^-2': `${TIMES.Gyr}^(-2)` };
const DENSITIES = { 'Msun/Mpc^3': SOLAR_MASS, 'kg/m^3': SI_DENSITY, 'g/cm^3': `(1e3*${SI_DENSITY})` };

const ANY: Readonly<Record<string, string>> = {
  ...LENGTHS,
  ...TIMES,
  ...MASSES,
  ...RATES,
  ...CURVATURES,
  ...DENSITIES,
};

const OF_KEY = new Map<string, object>(
  Object.entries({
    r: LENGTHS,
    f: {},
    Om0: {},
    t0: { ...LENGTHS, ...TIMES },
    a: { ...LENGTHS, ...TIMES },
    M: { ...LENGTHS, ...MASSES },
    ti: { ...LENGTHS, ...TIMES },
    H0: RATES,
    H: RATES,
    lambda: CURVATURES,
    rho: { 'Mpc^-2': '1', ...DENSITIES },
    parameters: ANY,
  }),
);

/** Those that formulas may name, as in 13.8*Gyr. */
export const UNIT_NAMES = Object.entries({ ...LENGTHS, ...TIMES, ...MASSES });

const unitNamed = (text: string, among: object): string | undefined =>
  Object.keys(among).find((each) => each.toLowerCase() === text.toLowerCase().replaceAll(' ', ''));

export type Quantity = 'length' | 'time' | 'mass' | 'curvature' | 'density';

/** What a unit measures. The Hubble rate has one unit only, and so is never converted. */
export function quantityOf(unit: string): Quantity | undefined {
  const all = { length: LENGTHS, time: TIMES, mass: MASSES, curvature: CURVATURES, density: DENSITIES };
  const name = unitNamed(unit, ANY) ?? '';
  return (Object.keys(all) as Quantity[]).find((each) => Object.hasOwn(all[each], name));
}

/** Whether a unit changes the number before it. */
export const converts = (unit: string): boolean => ANY[unit] !== '1';

/** What to multiply a column of a model's table by; undefined if it cannot have that unit. */
export function unitFactor(column: string, text: string): number | undefined {
  const unit = unitNamed(text, OF_KEY.get(column) ?? ANY);
  return unit === undefined ? undefined : functionOf('x', ANY[unit])(0);
}

/** Splits "13.8 Gyr". */
export function amountAndUnit(text: string): { amount: string; unit?: string } {
  const words = text.trim().split(/\s+/);
  const [amount, unit] = [words.slice(0, -1).join(' '), unitNamed(words[words.length - 1], ANY)];
  return unit !== undefined && /[\p{L}\d.)]$/u.test(amount) ? { amount, unit } : { amount: text };
}

/** The value of a key, with a unit at its end turned into a factor. */
export function withoutUnit(key: string, text: string): string {
  const { amount, unit } = amountAndUnit(text);
  if (unit === undefined) return text;
  const allowed = Object.keys(OF_KEY.get(key) ?? {});
  if (!allowed.includes(unit))
    throw new InputError(
      `it cannot be in ${unit}; ${allowed.length > 0 ? `its units are ${allowed.join(', ')}` : 'it has no unit'}`,
    );
  const syntax = parseFormula(amount);
  const isOpen =
    syntax.kind === 'sum'
      ? syntax.parts.length > 1
      : syntax.kind === 'product' && syntax.parts.at(-1)?.inverse;
  if (isOpen && !isEnclosed(amount))
    throw new InputError(
      `${unit} may be the unit of all of ${quote(amount)} or of its end; put brackets round all of it`,
    );
  return converts(unit) ? `(${amount})*${ANY[unit]}` : amount;
}

function isEnclosed(text: string): boolean {
  let depth = 0;
  return [...text].every(
    (mark, k, all) => (depth += mark === '(' ? 1 : mark === ')' ? -1 : 0) > 0 || k === all.length - 1,
  );
}
