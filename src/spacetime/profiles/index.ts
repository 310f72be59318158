import { namesOf, type Model } from '../model.js';
import { DensityProfile } from './density.js';
import { FlrwProfile } from './flrw.js';
import { FormulaProfile } from './formula.js';
import type { Profile } from './profile.js';
import { tabulatedProfile } from './tabulated.js';
import { VoidProfile } from './void.js';

export function profileOf(model: Model): Profile {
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
