import type { Model } from '../model.js';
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
      return new FormulaProfile(model);
    case 'void':
      return new VoidProfile(model);
    case 'tabulated':
      return tabulatedProfile(model);
  }
}
