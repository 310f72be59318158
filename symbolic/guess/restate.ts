// An equation as it was read, in a form that keeps its meaning whatever the premises make of its symbols.
import { parseFormula, parseRelation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import type { Lexicon } from './lexicon.js';

/** Components for x^0 = ct, in terms of those for t. */
export function withLightSpeed(text: string, time: string): string {
  const powerOf = (part: Syntax): number =>
    part.kind === 'component'
      ? part.indices.reduce((sum, { name, up }) => sum + (name !== time ? 0 : up ? 1 : -1), 0)
      : 0;
  const times = (power: number, formula: string): string =>
    power === 0 ? formula : `(${formula})${power > 0 ? '*' : '/'}c^${Math.abs(power)}`.replace(/\^1$/, '');
  const scaled = (part: Syntax): Syntax | undefined =>
    part.kind === 'component'
      ? parseFormula(
          times(powerOf(part), toText({ ...part, operand: part.operand && rewrite(part.operand, scaled) })),
        )
      : undefined;
  const [left, right] = parseRelation(text).sides;
  const isLone = left.kind === 'component' && !left.operand;
  const other = toText(rewrite(right, scaled));
  return isLone
    ? `${toText(left)} = ${other === '0' ? other : times(-powerOf(left), other)}`
    : `${toText(rewrite(left, scaled))} = ${other}`;
}

/** `isTotal` says that the relation prints no partial derivative. */
export function restated(text: string, lexicon: Lexicon, isTotal: boolean): string {
  const relation = parseRelation(text);
  const restate = (part: Syntax): Syntax | undefined => {
    if (part.kind !== 'call') return undefined;
    const args = part.args.map((each) => rewrite(each, restate));
    return (
      atPlace(part.name, args, lexicon) ??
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
