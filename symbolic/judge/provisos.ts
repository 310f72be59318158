// A proviso is evaluated too. One that never holds cancels the pass, and one that always holds is not printed.
import { InputError } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { DirectTrial } from '../direct/trial.js';
import { holdsSomewhere } from '../direct/at-points.js';
import { NOT_NEGATIVE, NOT_ZERO, POSITIVE, isWithin, ZERO } from '../signs/sign.js';
import { isPassed, undecided, type Decision } from './decision.js';
import type { Setting } from './setting.js';

const SIGNS = new Map([
  ['=', ZERO],
  ['!=', NOT_ZERO],
  ['>', POSITIVE],
  ['>=', NOT_NEGATIVE],
]);

function standingOf(setting: Setting, text: string, seed: number): 'always' | 'never' | 'sometimes' {
  const { algebras, givenSigns } = setting;
  try {
    const [{ comparison, left, right }] = algebras.numeric.equations(parseRelation(text));
    const gap = algebras.exactly(algebras.graph.sub(left(), right()));
    if (gap && isWithin(givenSigns.of(gap), SIGNS.get(comparison) ?? 0)) return 'always';
    return holdsSomewhere(new DirectTrial(setting, { sources: [{ text, path: [] }], locus: [] }), seed)
      ? 'sometimes'
      : 'never';
  } catch (error) {
    // It is said in words.
    if (error instanceof InputError) return 'sometimes';
    throw error;
  }
}

export function withProvisosWeighed(setting: Setting, decision: Decision, seed: number): Decision {
  if (!isPassed(decision) || setting.declarations.small.length > 0) return decision;
  const conditions = decision.provisos.map((proviso) => proviso.split(':')[0]);
  const standings = conditions.map((text) => standingOf(setting, text, seed));
  if (standings.includes('never'))
    return undecided(
      `it is proved only if ${conditions[standings.indexOf('never')]}, which holds in no example`,
    );
  return { ...decision, provisos: decision.provisos.filter((_, k) => standings[k] !== 'always') };
}
