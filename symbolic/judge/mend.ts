// Looks for one changed sign, coefficient, exponent, factor or term that would make a refuted equation hold.
import Fraction from 'fraction.js';
import { InputError } from '../../src/errors.js';
import { parseRelation, type Relation } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import { isClearOfZero, isDefined, type Ball } from '../numeric/ball.js';
import { isPassed, type Refuted } from './decision.js';
import type { Source } from '../claims/declarations.js';
import {
  coefficientEdit,
  factorEdit,
  literalEdit,
  powerEdit,
  signEdit,
  spotsOf,
  type Edit,
  type Spot,
} from './edits.js';
import { symbolicEdits } from './mend-symbolically.js';
import type { Setting } from './setting.js';
import { decideClaim } from './verdict.js';

const MAX_SPOTS = 400;
const SIMPLE_FACTORS = ['2', '1/2', '3', '1/3', '4', '1/4'].map((text) => new Fraction(text));

/** What would mend a refuted equation. */
export interface Suggestion {
  /** In words. */
  readonly change: string;
  /** The equation so changed. */
  readonly equation: string;
}

/** The small fraction x at which a function of x vanishes, if it is linear in x or in 1/x. */
function solveLinear(miss: (x: Fraction) => number): Fraction[] {
  const [one, two] = [miss(new Fraction(1)), miss(new Fraction(2))];
  return [1 - one / (two - one), 1 / (1 + one / (2 * (two - one)))].flatMap((x) => {
    const near =
      Math.abs(x) > 1e-4 && Math.abs(x) < 1e5 ? new Fraction(x).simplify(1e-10 * Math.abs(x)) : undefined;
    return near && near.d <= 10_000n ? [near] : [];
  });
}

function isNonLinear(miss: (x: Fraction) => number, { role, syntax }: Spot): boolean {
  if (role === 'exponent' || (role !== 'term' && syntax.kind !== 'number')) return false;
  const [one, two, three] = [1, 2, 3].map((x) => miss(new Fraction(x)));
  return !(Math.abs(one - 2 * two + three) < 1e-9 * Math.abs(two - one));
}

function* candidates(spots: readonly Spot[], miss: (edit: Edit) => number): Generator<Edit> {
  const terms = spots.filter(({ role }) => role === 'term');
  yield* terms.map(signEdit);
  for (const spot of spots.filter(({ role, syntax }) => role !== 'exponent' && syntax.kind === 'number')) {
    for (const value of solveLinear((x) => miss(literalEdit(spot, x))))
      if (value.s > 0n) yield literalEdit(spot, value);
  }
  for (const spot of terms) {
    for (const factor of solveLinear((x) => miss(coefficientEdit(spot, x))))
      yield coefficientEdit(spot, factor);
  }
  const wholes = [1, 2, 3, 4, 5, 6, 7, 8, -1, -2, -3, -4];
  for (const spot of spots) {
    if (spot.role === 'exponent') {
      const parts = [
        [1, 2],
        [3, 2],
        [5, 2],
        [-1, 2],
        [-3, 2],
        [1, 3],
        [2, 3],
        [4, 3],
      ].map(([n, d]) => new Fraction(n, d));
      yield* [...wholes.map((n) => new Fraction(n)), ...parts].map((value) => literalEdit(spot, value));
    } else if (
      spot.role !== 'inner' &&
      !['number', 'power'].includes(spot.syntax.kind) &&
      (spot.role === 'factor' || spot.syntax.kind !== 'product')
    ) {
      yield* [2, 3, -1].map((exponent) => powerEdit(spot, exponent));
    }
  }
  // Under a root or in an exponent a number does not enter linearly.
  for (const spot of spots.filter((each) => isNonLinear((x) => miss(coefficientEdit(each, x)), each))) {
    if (spot.syntax.kind === 'number')
      yield* wholes.slice(0, 8).map((n) => literalEdit(spot, new Fraction(n)));
    if (spot.role === 'term') yield* SIMPLE_FACTORS.map((factor) => coefficientEdit(spot, factor));
  }
}

/** An abbreviation that a term lacks, or has too often. Exact algebra would only show its formula. */
function* abbreviationEdits(
  spots: readonly Spot[],
  values: ReadonlyMap<string, number>,
  miss: (edit: Edit) => number,
): Generator<Edit> {
  for (const spot of values.size > 0 ? spots.filter(({ role }) => role === 'term') : []) {
    const [one, two] = [1, 2].map((x) => miss(coefficientEdit(spot, new Fraction(x))));
    const needed = 1 - one / (two - one);
    for (const [name, value] of values)
      for (const power of [1, -1, 2, -2])
        if (Math.abs(value ** power / needed - 1) < 1e-9) yield factorEdit(spot, name, power);
  }
}

/** An edit that leaves the same on both sides, or numbers alone, tells the author nothing. */
function isEmpty({ sides }: Relation): boolean {
  return new Set(sides.map(toText)).size === 1 || !sides.flatMap(partsIn).some((part) => 'name' in part);
}

/** For an equation whose derivative follows from the assumptions. */
function upToConstant(
  { declarations, algebras }: Setting,
  { sides }: Relation,
  holds: (text: string) => boolean,
): Suggestion | undefined {
  const { coordinates, assume, functions } = declarations;
  const [name] = sides
    .flatMap(partsIn)
    .flatMap((part) => ('name' in part && functions.get(part.name)?.length === 1 ? [part.name] : [])) as [
    string?,
  ];
  if (name === undefined || assume.length === 0 || sides.length !== 2) return undefined;
  const [along] = functions.get(name) ?? coordinates;
  const equation = sides.map((side) => `diff(${toText(side)}, ${along})`).join(' = ');
  const isScalar = algebras.numeric.value(sides[0]).slots.length === 0;
  return isScalar && holds(equation)
    ? { change: `fix the constant of integration, with an assumption such as ${name}(0) = 0`, equation }
    : undefined;
}

/** The commonest slips, for where there is no point to try them at. */
export function* likelyEdits(spots: readonly Spot[]): Generator<Edit> {
  yield* spots.filter(({ role }) => role === 'term').map(signEdit);
  for (const spot of spots) {
    const value = spot.syntax.kind === 'number' ? Number(spot.syntax.digits) : 0;
    const near = [value - 1, value + 1, 2 * value, value / 2].filter(
      (each) => value > 0 && each > 0 && Number.isInteger(each),
    );
    yield* [...new Set(near)].map((each) => literalEdit(spot, new Fraction(each)));
    if (spot.role === 'factor' && spot.syntax.kind === 'name') yield powerEdit(spot, 2);
  }
  for (const spot of spots.filter(({ role }) => role === 'term'))
    yield* SIMPLE_FACTORS.slice(0, 2).map((factor) => coefficientEdit(spot, factor));
}

/** The edits that make an equation hold at the refuting point, or in exact algebra, the likeliest first. */
export function* editsAt(
  setting: Setting,
  written: Relation,
  refuted?: Refuted,
  spots = spotsOf(written),
): Generator<Edit> {
  const failing = refuted?.witness.component ?? '';
  const { graph, numeric } = setting.algebras;
  const missAt = (relation: Relation): Ball | undefined => {
    try {
      const equation = numeric.equations(relation).find(({ component }) => component === failing);
      return equation && refuted?.evaluate?.(graph.sub(equation.left(), equation.right()));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  // A slip is likelier in the worked-out side, which is usually the right.
  const [, right] = written.sides;
  const ordered = [
    ...spots.filter(({ syntax }) => syntax.at >= right.at),
    ...spots.filter(({ syntax }) => syntax.at < right.at),
  ];
  const holdsThere = ({ relation }: Edit): boolean => {
    const miss = missAt(relation);
    return miss !== undefined && isDefined(miss) && !isClearOfZero(miss);
  };
  const miss = ({ relation }: Edit): number => missAt(relation)?.value.toNumber() ?? NaN;
  const abbreviations = written.sides.flatMap(partsIn).flatMap((part): [string, number][] => {
    const value =
      part.kind === 'name' && setting.declarations.define.has(part.name) ? numeric.value(part) : undefined;
    return value?.degree === 0 && value.slots.length === 0
      ? [[toText(part), refuted?.evaluate?.(value.at([])).value.toNumber() ?? NaN]]
      : [];
  });
  const some = refuted?.evaluate ? ordered.slice(0, MAX_SPOTS) : [];
  for (const edits of [candidates(some, miss), abbreviationEdits(some, new Map(abbreviations), miss)])
    for (const edit of edits) if (holdsThere(edit) && !isEmpty(edit.relation)) yield edit;
  for (const edit of symbolicEdits(setting, written, ordered, failing))
    if (!isEmpty(edit.relation)) yield edit;
}

/** The first of those edits that passes the full decision. */
export function mend(
  setting: Setting,
  source: Source,
  refuted: Refuted,
  seed: number,
): Suggestion | undefined {
  const written = parseRelation(source.text);
  const holds = (text: string): boolean => {
    try {
      return isPassed(decideClaim(setting, [{ ...source, text }], { seed }));
    } catch (error) {
      // An edit may divide by a small name, or break the indices.
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  try {
    for (const { description, relation } of editsAt(setting, written, refuted)) {
      const equation = relationTo(toText, relation);
      if (holds(equation)) return { change: description, equation };
    }
    return upToConstant(setting, written, holds);
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof DivisionByZero)) throw error;
  }
  return undefined;
}
