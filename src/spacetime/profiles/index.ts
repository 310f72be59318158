import { InputError } from '../../errors.js';
import { isSzekeres, namesOf, type Model } from '../model.js';
import { DensityProfile } from './density.js';
import { FlrwProfile } from './flrw.js';
import { FormulaProfile } from './formula.js';
import type { Profile } from './profile.js';
import { tabulatedProfile } from './tabulated.js';
import { VoidProfile } from './void.js';

export function checkSpherical(model: Model): void {
  if (isSzekeres(model))
    throw new InputError(
      'this needs a spherical model, and S, P or Q make this one a Szekeres model; forward takes it with --observer and --direction',
    );
}

/** For work that needs spherical symmetry. */
export function profileOf(model: Model): Profile {
  checkSpherical(model);
  return shellsOf(model);
}

/** The shells of a Szekeres model have the histories of those of its LT model. */
export function shellsOf(model: Model): Profile {
  switch (model.kind) {
    case 'flrw':
      return new FlrwProfile(model);
    case 'lt':
      return new FormulaProfile(model, namesOf(model));
    case 'void':
      return new VoidProfile(model, namesOf(model));
    case 'density':
      return new DensityProfile(model, namesOf(model));
    case 'tabulated':
      return tabulatedProfile(model);
  }
}
