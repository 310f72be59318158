// What a column may stand for, and the usual names and units of those that several commands read.

export interface Role {
  /** In order of preference. */
  readonly names: readonly string[];
  /** Headings that look like one of those, and mean something else. */
  readonly never?: RegExp;
  /** Whether a heading, among these others, probably means something else. Any other name then goes before it. */
  readonly isDoubtful?: (name: string, others: readonly string[]) => boolean;
  /** The role whose error this is. Its column then has names such as X_err and e_X, for that role's heading X. */
  readonly errorOf?: string;
  /** What its values are converted to. By default it is a pure number. */
  readonly unit?: string;
  /** In place of `unit`: the caller looks at the column's unit itself. */
  readonly keepsUnit?: boolean;
  /** Whether G = c = 1 may convert it, as from solar masses to Mpc. */
  readonly isGeometric?: boolean;
  readonly isText?: boolean;
  /** A logarithm has no unit to convert, so one that is stated is only named. */
  readonly isLogarithm?: boolean;
  readonly values?: ValueRange;
}

/** What a column can hold, in the role's unit. */
export interface ValueRange {
  /** Such as "a redshift". */
  readonly what: string;
  /** A value outside these is refused. */
  readonly possible: readonly [number, number];
  /** One outside these draws a warning. The default is `possible`. */
  readonly usual?: readonly [number, number];
  /** What to do about a value that is too large. */
  readonly hint?: string;
}

export type Roles<Name extends string> = Readonly<Record<Name, Role>>;

/** The user's own names for roles, or the numbers of their columns from 1, or `none`. */
export type ColumnNames = Readonly<Record<string, string | number>>;

/** Beside other filters z is a magnitude, and beside x and y it is a position. */
function isBandOrPosition(name: string, others: readonly string[]): boolean {
  const count = (letters: RegExp): number => others.filter((each) => letters.test(each)).length;
  return /^z$/i.test(name) && (count(/^[ugri]$/i) >= 2 || count(/^[xy]$/i) >= 2);
}

export const REDSHIFT: Role = {
  names: ['z', 'zHD', 'zcmb', 'redshift', 'zeff', 'zobs', 'zspec', 'zphot'],
  isDoubtful: isBandOrPosition,
};
export const DIAMETER_DISTANCE: Role = {
  names: ['dA', 'dD', 'angular_diameter_distance', 'diameter_distance'],
  unit: 'Mpc',
};
export const LUMINOSITY_DISTANCE: Role = { names: ['dL', 'luminosity_distance'], unit: 'Mpc' };
export const DISTANCE_MODULUS: Role = {
  names: ['distmod', 'distance_modulus', 'MU_SH0ES', 'mu', 'DLMAG'],
  unit: 'mag',
  values: { what: 'a distance modulus', possible: [-Infinity, 98], usual: [-50, 98] },
};
export const COUNTS: Role = { names: ['mun'], unit: 'Mpc', isGeometric: true };
