// Units as Astropy, FITS and the CDS spell them: "km / (Mpc s)", "erg s-1 cm-2", "10**3 pc", "km.s^-1".

/** A size in SI, and the powers of the metre, second, kilogram, radian, magnitude and h. */
export interface Unit {
  readonly size: number;
  readonly powers: readonly number[];
}

const [LIGHT, GRAVITY] = [299792458, 6.6743e-11];
const PARSEC = (648000 / Math.PI) * 149597870700;
const YEAR = 31557600;

const unit = (size: number, ...powers: number[]): Unit => ({
  size,
  powers: [0, 1, 2, 3, 4, 5].map((k) => powers.at(k) ?? 0),
});
const times = (a: Unit, b: Unit, power = 1): Unit => ({
  size: a.size * b.size ** power,
  powers: a.powers.map((own, k) => own + power * b.powers[k]),
});
const ONE = unit(1);

const PREFIXES = { n: 1e-9, u: 1e-6, µ: 1e-6, m: 1e-3, c: 1e-2, k: 1e3, M: 1e6, G: 1e9, T: 1e12 };
const PREFIXED = {
  m: unit(1, 1),
  pc: unit(PARSEC, 1),
  lyr: unit(LIGHT * YEAR, 1),
  s: unit(1, 0, 1),
  yr: unit(YEAR, 0, 1),
  g: unit(1e-3, 0, 0, 1),
  Hz: unit(1, 0, -1),
  W: unit(1, 2, -3, 1),
  J: unit(1, 2, -2, 1),
  Jy: unit(1e-26, 0, -2, 1),
  mag: unit(1, 0, 0, 0, 0, 1),
  arcsec: unit(Math.PI / 648000, 0, 0, 0, 1),
  rad: unit(1, 0, 0, 0, 1),
};
/** Each entry has all the names of one unit. */
const PLAIN: [string, Unit][] = [
  ['solMass Msun M_sun Msol M☉', unit(1.3271244e20 / GRAVITY, 0, 0, 1)],
  ['solLum Lsun L_sun', unit(3.828e26, 2, -3, 1)],
  ['erg', unit(1e-7, 2, -2, 1)],
  ['AU au', unit(149597870700, 1)],
  ['ly', PREFIXED.lyr],
  ['sec', PREFIXED.s],
  ['year', PREFIXED.yr],
  ['deg degree degrees', unit(Math.PI / 180, 0, 0, 0, 1)],
  ['arcmin', unit(Math.PI / 10800, 0, 0, 0, 1)],
  ['mas', unit(Math.PI / 648e6, 0, 0, 0, 1)],
  ['sr', unit(1, 0, 0, 0, 2)],
  ['ABmag mag(AB) mags', PREFIXED.mag],
  ['ct count redshift - -- ---', ONE],
  ['%', unit(0.01)],
  // In these data h is H0 over 100 km/s/Mpc, and never the hour.
  ['h littleh', unit(1, 0, 0, 0, 0, 0, 1)],
];

const NAMED = new Map([
  ...Object.entries(PREFIXED).flatMap(([name, base]) => [
    ...Object.entries(PREFIXES).map(
      ([prefix, factor]) => [prefix + name, times(base, unit(factor))] as const,
    ),
    [name, base] as const,
  ]),
  ...PLAIN.flatMap(([names, each]) => names.split(' ').map((name) => [name, each] as const)),
]);
/** Headings come in any letter case, and nobody means a milliparsec. */
const IN_ANY_CASE = [
  'Mpc',
  'Gpc',
  'kpc',
  'pc',
  'km',
  's',
  'Gyr',
  'mag',
  'solMass',
  'Msun',
  'M_sun',
  'arcsec',
  'arcmin',
  'mas',
  'deg',
  'rad',
  'sr',
];

const named = (name: string): Unit | undefined =>
  NAMED.get(IN_ANY_CASE.find((each) => each.toLowerCase() === name.toLowerCase() && name !== 'S') ?? name);

const FACTOR =
  /(mag\(AB\)|[\p{L}_☉%]+|10(?=[+-]\d)|\d+(?:\.\d+)?(?:e[+-]?\d+)?|\))(?:\s*(?:\*\*|\^)\s*[({]?([+-]?\d+)[)}]?|([+-]?\d+))?|([(/])|[\s.*]+/uy;

/** Undefined if the text is no unit that is known here. A slash divides by the one factor after it. */
export function parseUnit(text: string): Unit | undefined {
  if (NAMED.has(text.trim())) return named(text.trim());
  const open = [{ product: ONE, divides: false }];
  for (FACTOR.lastIndex = 0; FACTOR.lastIndex < text.length;) {
    const [whole, word, raised, attached, mark]: (string | undefined)[] = FACTOR.exec(text) ?? [];
    if (whole === undefined) return undefined;
    if (mark === '(') open.push({ product: ONE, divides: false });
    if (mark === '/') open[open.length - 1].divides = true;
    if (word === undefined) continue;
    const base = word === ')' ? open.pop()?.product : /^\d/.test(word) ? unit(Number(word)) : named(word);
    const into = open.at(-1);
    if (!base || !into) return undefined;
    into.product = times(into.product, base, (into.divides ? -1 : 1) * Number(raised ?? attached ?? 1));
    into.divides = false;
  }
  return open.length === 1 && open[0].product.size > 0 && open[0].product.size < Infinity
    ? open[0].product
    : undefined;
}

/** With G = c = 1, and angles in radians. */
function asLength({ size, powers: [m, s, kg, , mag, h] }: Unit): Unit {
  return unit(size * LIGHT ** s * (GRAVITY / LIGHT ** 2) ** kg, m + s + kg, 0, 0, 0, mag, h);
}

/** What to multiply by to go from one unit to another; undefined if they measure different things. */
export function conversion(from: Unit, to: Unit, isGeometric = false): number | undefined {
  const { size, powers } = isGeometric ? times(asLength(from), asLength(to), -1) : times(from, to, -1);
  // So that Gpc is 1000 Mpc to the last bit.
  const tidy = Number(size.toPrecision(3));
  return powers.every((power) => power === 0) ? (Math.abs(tidy / size - 1) < 1e-14 ? tidy : size) : undefined;
}

/** Whether it is such as Mpc/h. */
export const hasLittleH = ({ powers }: Unit): boolean => powers[5] !== 0;

export function withLittleH({ size, powers }: Unit, h: number): Unit {
  return { size: size * h ** powers[5], powers: powers.with(5, 0) };
}

export const over = (a: Unit, b: Unit): Unit => times(a, b, -1);
export const knownUnit = (text: string): Unit => parseUnit(text) as Unit;
