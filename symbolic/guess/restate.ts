// An equation as it was read, in a form that keeps its meaning whatever the premises make of its symbols.
import { parseFormula, parseRelation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import type { Lexicon } from './lexicon.js';

/** `isTotal` says that the relation prints no partial derivative. */
export function restated(text: string, lexicon: Lexicon, isTotal: boolean): string {
  const relation = parseRelation(text);
  const restate = (part: Syntax): Syntax | undefined => {
    if (part.kind !== 'call') return undefined;
    const args = part.args.map((each) => rewrite(each, restate));
    return (
      atPlace(part.name, args, lexicon) ??
      (part.name === 'diff' ? withOthersHeld(args, lexicon) : undefined) ??
      (isTotal && part.name === 'diff' ? byChainRule(args, lexicon) : undefined) ?? { ...part, args }
    );
  };
  return relationTo(toText, { ...relation, sides: relation.sides.map((side) => rewrite(side, restate)) });
}

/** f(r_h) as at(f, r, r_h), which keeps its meaning once f is given a form. */
function atPlace(name: string, args: readonly Syntax[], lexicon: Lexicon): Syntax | undefined {
  const [variable] = args.length === 1 ? (lexicon.scalars.get(name) ?? []) : [];
  return variable === undefined ? undefined : parseFormula(`at(${name}, ${variable}, ${toText(args[0])})`);
}

/** A derivative of K(X, \phi) by one of its fields holds the others fixed, whatever formula K is later given. */
function withOthersHeld(
  [operand, ...variables]: readonly Syntax[],
  { scalars, coordinates }: Lexicon,
): Syntax | undefined {
  const [name] = /^(?:diff\()*(\w+)/.exec(toText(operand))?.slice(1) ?? [];
  const fields =
    operand.kind === 'name' || toText(operand).includes('hold(') ? (scalars.get(name) ?? []) : [];
  if (
    fields.length < 2 ||
    coordinates.includes(fields[0]) ||
    !variables.every((each) => fields.includes(toText(each)))
  )
    return undefined;
  const by = (text: string, variable: string): string =>
    `diff(${text}, ${variable}, hold(${fields.filter((each) => each !== variable).join()}))`;
  return parseFormula(variables.map(toText).reduce(by, toText(operand)));
}

/** dH/da as a ratio of rates, where all varies along one coordinate. Nothing then needs to be held fixed. */
function byChainRule([operand, ...variables]: readonly Syntax[], lexicon: Lexicon): Syntax | undefined {
  const { scalars, coordinates, census } = lexicon;
  const axesOf = (name: string): readonly string[] =>
    coordinates.includes(name) ? [name] : (scalars.get(name) ?? []).flatMap(axesOf);
  const variable = toText(variables[0]);
  const names = partsIn(operand).flatMap((part) =>
    part.kind === 'name' && axesOf(part.name).length > 0 ? [part.name] : [],
  );
  const [axis, ...more] = new Set([variable, ...names].flatMap(axesOf));
  // V'(\phi) is better left as it is.
  const isOwn = (name: string): boolean =>
    name === variable ||
    (scalars.get(name)?.join() === variable &&
      census.scalars.get(name)?.marks.has('dot') !== true &&
      census.scalars
        .get(name)
        ?.forms.flat()
        .every((each) => each === variable || axesOf(each).length === 0) === true);
  if (
    variables.length > 1 ||
    !scalars.get(variable)?.length ||
    axis === undefined ||
    more.length > 0 ||
    names.every(isOwn) ||
    toText(operand).includes('[')
  )
    return undefined;
  return parseFormula(`diff(${toText(operand)}, ${axis})/diff(${variable}, ${axis})`);
}
