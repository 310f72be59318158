// The kinds of assumption in a claims file, and those that a geodesic stands for.
import { InputError, type DocumentPath } from '../../src/errors.js';
import { parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import type { Declarations, Source, TensorDeclaration } from './declarations.js';

type DeclaredNames = Pick<Declarations, 'constants' | 'functions' | 'composed' | 'define'>;

/** A fault in it is reported when it is read for its value. */
function relationIn({ text }: Source): Relation {
  try {
    return parseRelation(text);
  } catch (error) {
    if (error instanceof InputError) return { sides: [], comparisons: [] };
    throw error;
  }
}

/** `forms` give a function of fields a formula in those fields, which fixes its derivatives too. */
export function sortAssumptions(
  sources: readonly Source[],
  { constants, functions, composed, define }: DeclaredNames,
): { throughout: Source[]; initial: Source[]; forms: Map<string, Source> } {
  const sorted = { throughout: [] as Source[], initial: [] as Source[], forms: new Map<string, Source>() };
  const isElsewhere = (part: Syntax): boolean => {
    if (part.kind !== 'call') return false;
    const declared = functions.get(part.name) ?? composed.get(part.name);
    return declared
      ? declared.join() !== part.args.map(toText).join()
      : ['at', 'limit', 'integral'].includes(part.name);
  };
  for (const source of sources) {
    const { sides, comparisons } = relationIn(source);
    const [left, right] = sides;
    const name =
      comparisons.join() === '=' && (left.kind === 'name' || left.kind === 'call') ? left.name : '';
    const isGiven = (part: Syntax): boolean =>
      part.kind !== 'component' &&
      (part.kind !== 'name' || ['pi', ...constants, ...(composed.get(name) ?? [])].includes(part.name));
    if (sides.flatMap(partsIn).some(isElsewhere)) sorted.initial.push(source);
    else if (
      composed.has(name) &&
      !define.has(name) &&
      !sorted.forms.has(name) &&
      partsIn(right).every((part) => isGiven(part) && !('name' in part && part.name === name))
    )
      sorted.forms.set(name, { ...source, text: toText(right) });
    else sorted.throughout.push(source);
  }
  return sorted;
}

/** A field of affinely parametrised geodesics, whose tangent has free functions for its components. */
export function geodesicOf(
  name: string,
  norm: string,
  coordinates: readonly string[],
  path: DocumentPath,
): { functions: [string, string[]][]; tangent: TensorDeclaration; equations: Source[] } {
  const components = coordinates.map((coordinate) => `${name}_${coordinate}`);
  const texts = [
    `${name}[^dummy]*${name}[_dummy] = ${norm}`,
    `${name}[^dummy]*nabla[_dummy](${name}[^dummy1]) = 0`,
  ];
  return {
    functions: components.map((component) => [component, [...coordinates]]),
    tangent: { name, head: { text: `${name}[^dummy]`, path }, body: components },
    equations: texts.map((text) => ({ text, path })),
  };
}
