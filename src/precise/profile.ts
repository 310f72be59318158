// A model's shells in decimal.js. Its numbers are taken as the decimals that they spell.
import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';
import { decimals } from '../expression/decimal.js';
import type { Model } from '../spacetime/model.js';
import type { DensityProfile } from '../spacetime/profiles/density.js';
import type { FormulaProfile } from '../spacetime/profiles/formula.js';
import type { Profile } from '../spacetime/profiles/profile.js';
import type { VoidProfile } from '../spacetime/profiles/void.js';
import { densityProfile } from './profiles/density.js';
import { flrwProfile } from './profiles/flrw.js';
import { formulaProfile } from './profiles/formula.js';
import { voidProfile } from './profiles/void.js';
import type { PreciseShell, DecimalSetting } from './shell.js';

export const MAX_DIGITS = 60;

export interface PreciseProfile extends DecimalSetting {
  readonly t0: Decimal;
  shell(r: Decimal): PreciseShell;
  /** The kink that a break of the fast path stands for, if it is one. */
  kinkNear(r: number): Decimal | undefined;
}

export type Precision = Omit<DecimalSetting, 'lambda'>;

export function precisionFor(digits: number): Precision {
  if (!(Number.isInteger(digits) && digits >= 1 && digits <= MAX_DIGITS)) {
    throw new InputError(`digits must be a whole number from 1 to ${MAX_DIGITS}`);
  }
  // Extrapolation magnifies rounding about twofold a column.
  return { digits: digits + 2, Digits: decimals(digits + 6 + Math.ceil(digits / 6)) };
}

/** `fast` is the model's fast profile, which has already found its equators. */
export function preciseProfile(model: Model, precision: Precision, fast: Profile): PreciseProfile {
  if (model.kind === 'tabulated' || (model.kind !== 'flrw' && model.table))
    throw new InputError('more digits cannot be had: a tabulated model holds only doubles');
  if (model.kind === 'density' && (model.H ?? model.ti ?? model.ai) !== undefined)
    throw new InputError('more digits cannot be had for a model that is given by its initial data');
  if (model.kind === 'void') return voidProfile(model, precision, fast as VoidProfile);
  if (model.kind === 'density') return densityProfile(model, precision, fast as DensityProfile);
  if (model.kind === 'lt') return formulaProfile(model, precision, fast as FormulaProfile);
  if (fast.shell(1).anchor)
    throw new InputError('more digits cannot be had: this model has no bang to integrate from');
  return flrwProfile(model, precision);
}
