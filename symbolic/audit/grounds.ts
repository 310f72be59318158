// Premises as the declarations under which a relation is judged.
import { parseFormula, parseRelation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite, withValue } from '../../src/expression/rewrite.js';
import { TANGENT, type Lexicon } from '../guess/lexicon.js';
import type { PaperStep } from '../guess/narrative.js';
import { canBeFree, sheetOf, SIGN, type Sheet } from '../guess/sheet.js';
import { namesIn, type Form, type Premise } from './premise.js';

/** Equations of motion, as equations for a field of tangents, are too hard to differentiate. */
const ACCELERATION = new RegExp(String.raw`(?:partial|nabla)\[\w+\]\((?:[^()]*\*)?${TANGENT}\[`);

/** What a part of the paper offers every relation in it. */
export interface Stage {
  readonly lexicon: Lexicon;
  /** Absent with no line element. */
  readonly metric?: string;
  /** Absent for the user's own metric. */
  readonly lineElement?: PaperStep;
  readonly metricNames: ReadonlySet<string>;
  /** What the user's claims file assumes and defines. */
  readonly own: readonly Premise[];
  readonly domain: readonly string[];
}

export interface Grounds {
  readonly sheet: Sheet;
  /** Whether the assumptions are taken at one point, and not differentiated. */
  readonly isPointwise: boolean;
  /** Those of the premises that have a part in it. */
  readonly used: readonly Premise[];
  readonly needsMetric: boolean;
  readonly stage: Stage;
  /** The symbols that no premise defines. */
  readonly free: readonly string[];
}

/** The premises that serve as definitions, by subject. The first direct one does, unless it would make a circle. */
export function definitionsAmong(
  premises: readonly Premise[],
  { metricNames, lexicon }: Stage,
): Map<string, Premise> {
  const definitions = new Map<string, Premise>();
  const reaches = (premise: Premise, target: string, seen: Set<string>): boolean =>
    [...premise.names, ...(premise.needsMetric ? metricNames : [])].some((name) => {
      if (name === premise.form?.subject && !(premise.needsMetric && metricNames.has(name))) return false;
      const definition = definitions.get(name);
      return (
        name === target ||
        (!seen.has(name) &&
          seen.add(name) &&
          (definition ? reaches(definition, target, seen) : restsOn(name, target)))
      );
    });
  const restsOn = (name: string, target: string): boolean =>
    lexicon.scalars.get(name)?.some((each) => each === target || restsOn(each, target)) === true;
  for (const premise of premises.toSorted(
    (a, b) => Number(b.form?.isDirect === true) - Number(a.form?.isDirect === true),
  )) {
    const subject = premise.form?.subject;
    if (subject && !definitions.has(subject) && !reaches(premise, subject, new Set()))
      definitions.set(subject, premise);
  }
  return definitions;
}

/** The symbols that some relations rest on, through the definitions and the metric. */
export function reach(
  from: readonly Pick<Premise, 'names' | 'needsMetric'>[],
  definitions: ReadonlyMap<string, Premise>,
  { lexicon, metricNames }: Stage,
): { names: Set<string>; needsMetric: boolean } {
  const names = new Set(from.flatMap((each) => [...each.names]));
  let needsMetric = false;
  const useMetric = (): void => {
    needsMetric = true;
    for (const name of metricNames) names.add(name);
  };
  if (from.some((each) => each.needsMetric)) useMetric();
  for (const name of names) {
    const definition = definitions.get(name);
    for (const each of definition?.names ?? lexicon.scalars.get(name) ?? []) names.add(each);
    if (definition?.needsMetric || (!definition && lexicon.scalars.get(name)?.includes('RicciScalar')))
      useMetric();
  }
  return { names, needsMetric };
}

/** f(r_h) = 0 is a condition on constants, once f has a formula. */
function withPlacesPutIn(text: string, define: Sheet['define'], lexicon: Lexicon): string {
  const expand = (syntax: Syntax): Syntax =>
    rewrite(syntax, (part) =>
      part.kind === 'name' && part.name in define ? expand(parseFormula(define[part.name])) : undefined,
    );
  const put = (part: Syntax): Syntax | undefined => {
    if (part.kind !== 'call' || part.name !== 'at') return undefined;
    const [operand, variable, place] = part.args;
    const formula = expand(operand);
    const isClosed =
      [...namesIn([formula], lexicon)].every((name) => !lexicon.scalars.get(name)?.length) &&
      !partsIn(formula).some(
        (each) =>
          each.kind === 'component' ||
          (each.kind === 'call' && /^(?:diff|at|integral|limit)$/.test(each.name)),
      );
    return isClosed && lexicon.coordinates.includes(toText(variable)) && toText(place) !== 'infinity'
      ? withValue(formula, toText(variable), place)
      : undefined;
  };
  const relation = parseRelation(text);
  return relationTo(toText, { ...relation, sides: relation.sides.map((side) => rewrite(side, put)) });
}

/** Undefined if they need a metric that is not there, or a tensor of high rank that nothing defines. */
export function groundsOf(
  stage: Stage,
  premises: readonly Premise[],
  goal: Pick<Premise, 'names' | 'needsMetric'>,
): Grounds | undefined {
  const { lexicon, metric } = stage;
  const definitions = definitionsAmong(premises, stage);
  const conditions = premises.filter((premise) => definitions.get(premise.form?.subject ?? '') !== premise);
  const { names, needsMetric } = reach([...conditions, goal], definitions, stage);
  const free = [...names].filter((name) => !definitions.has(name) && !lexicon.coordinates.includes(name));
  if (
    (needsMetric && !metric) ||
    free.some((name) => lexicon.tensors.has(name) && !canBeFree(lexicon.tensors.get(name)!))
  )
    return undefined;
  const sheet = sheetOf(lexicon, free, needsMetric ? metric : undefined);
  const used = premises.filter(
    (premise) => conditions.includes(premise) || names.has(premise.form?.subject ?? ''),
  );
  for (const premise of used.filter((each) => !conditions.includes(each))) {
    const { subject, head, body } = premise.form as Form;
    if (subject === head) sheet.define[subject] = body as string;
    else sheet.tensors[head] = body;
  }
  const loci = conditions.filter(({ isLocus }) => isLocus).flatMap(({ equations }) => equations);
  sheet.assume = [
    ...conditions.flatMap(({ equations }) =>
      equations.map((text) => withPlacesPutIn(text, sheet.define, lexicon)),
    ),
    // A curve in the equatorial plane stays in it.
    ...(names.has(TANGENT)
      ? loci
          .filter((text) => lexicon.coordinates.includes(text.split(' = ')[0]))
          .map((text) => `${TANGENT}[^${toText(parseRelation(text).sides[0])}] = 0`)
      : []),
    ...(names.has(SIGN) ? [`${SIGN}^2 = 1`] : []),
  ];
  sheet.domain = stage.domain.filter((text) =>
    [...namesIn(parseRelation(text).sides, lexicon)].every(
      (name) => names.has(name) || lexicon.coordinates.includes(name),
    ),
  );
  return {
    sheet,
    isPointwise: loci.length > 0 || sheet.assume.some((text) => ACCELERATION.test(text)),
    used,
    needsMetric,
    stage,
    free,
  };
}
