// Whether a relation that does not follow is one slip away from one that does.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, withValue } from '../../src/expression/rewrite.js';
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import { factorsOf } from '../claims/solved-for.js';
import type { PaperStep } from '../guess/narrative.js';
import { spotsOf, type Edit, type Spot } from '../judge/edits.js';
import { editsAt, likelyEdits } from '../judge/mend.js';
import { UNKNOWN } from '../latex/reader/unknowns.js';
import { isDerived, isMeantNearly, isSpecial, isStipulated } from './cues.js';
import type { Derivation, FailedTry, Proof } from './derivation.js';
import type { Examiner } from './examiner.js';
import { isUnit, spanOf } from './ledger.js';
import { isValue, namesIn, revised, type Premise } from './premise.js';

/** Of the sets of premises under which it fails, so many of the smallest and of the largest are tried. */
const [SMALLEST, LARGEST] = [5, 3];
/** Of those that pass at one point, so many are judged in full. */
const MAX_EDITS = 4;
const MAX_BLIND_EDITS = 60;
const MAX_NUMERAL = 64;
const MAX_FACTOR_LENGTH = 14;

export interface Slip {
  readonly change: string;
  readonly kind: Edit['kind'];
  readonly corrected: Premise;
  readonly proof: Proof;
  /** Why it is more likely a missing context than a slip. */
  readonly excuse?: string;
}

const symbolsIn = (syntax: Syntax): string[] =>
  partsIn(syntax).flatMap((part) => (part.kind === 'name' ? [part.name] : []));
const termsOf = (side: Syntax): Syntax[] =>
  side.kind === 'sum'
    ? side.parts.flatMap(({ value }) => termsOf(value))
    : toText(side) === '0'
      ? []
      : [side];
const isSum = (syntax: Syntax): boolean =>
  partsIn(syntax).some((part) => part.kind === 'sum' && part.parts.length > 1);

/** Any equation can be mended by some factor. A small one is a simple number, or one quantity to a power. */
function isSmall({ kind, action, target, brings, relation }: Edit, equation: string): boolean {
  const { sides } = parseRelation(equation);
  if (kind === 'sign' || kind === 'power' || brings === undefined) return true;
  if (
    kind === 'factor' &&
    target &&
    toText(target) === brings &&
    sides.some((side) => toText(side) === brings)
  )
    return false;
  const brought = parseFormula(brings);
  const [isNumeral, isLiteral] = [/^-?\d+$/.test(brings), action === 'replace'];
  const changesBareNumber = sides.some(
    (side, k) => /^-?\d+$/.test(toText(side)) && toText(side) !== toText(relation.sides[k]),
  );
  if (kind === 'term') {
    // X = 0 is one term away from whatever X is.
    const isWhole =
      action === 'add'
        ? isSum(brought) && brings.length > MAX_FACTOR_LENGTH
        : isNumeral && equation.includes(`${brings}*`);
    return (
      !isWhole &&
      !/\b0\*/.test(relationTo(toText, relation)) &&
      [sides, relation.sides].every((each) => each.flatMap(termsOf).length > 1)
    );
  }
  if (changesBareNumber && (kind === 'factor' || sides.some((side) => toText(side) === '0'))) return false;
  const numerals = partsIn(brought).flatMap((part) => (part.kind === 'number' ? [Number(part.digits)] : []));
  if (numerals.some((each) => each > MAX_NUMERAL) && !(isNumeral && isLiteral)) return false;
  const isIrrational = (part: Syntax): boolean =>
    symbolsIn(part).length === 0 &&
    (part.kind === 'call' ? part.name !== 'sqrt' : part.kind === 'sum' && part.parts.length > 1);
  if (partsIn(brought).some(isIrrational)) return false;
  const factors = factorsOf(brought)
    .flatMap(({ value }) => factorsOf(value))
    .map(({ value }) => value)
    .filter((each) => toText(each) !== '1');
  if (
    kind === 'number' ||
    factors.every((each) => symbolsIn(each).every((name) => isUnit(name) || name === 'pi'))
  )
    return true;
  return (
    factors.length === 1 &&
    brings.length <= MAX_FACTOR_LENGTH &&
    !(isSum(brought) && target && /^-?\d+$/.test(toText(target)))
  );
}

function excuseFor(
  { kind, action, brings, relation }: Edit,
  goal: Premise,
  { grounds }: Proof,
  examiner: Examiner,
): string | undefined {
  const step = goal.step as PaperStep;
  const { lexicon } = examiner.stage;
  const brought = brings === undefined ? [] : [...namesIn([parseFormula(brings)], lexicon)];
  const absent = brought.filter((name) => !goal.names.has(name) && !lexicon.coordinates.includes(name));
  const [only] = grounds.used.length === 1 && !grounds.needsMetric ? grounds.used : [];
  const isGuessed = grounds.used.some(({ isGuess }) => isGuess);
  const leftOf = ({ equations }: Premise): string => equations[0].split(' = ')[0];
  const hasDigitIndex = /[_^]\{?\{?0/.test(
    [...step.relation.left, ...step.relation.right].map(({ text }) => text).join(''),
  );
  if (
    /factor|term/.test(kind) &&
    [goal, ...grounds.used].some(({ equations }) => equations.join().includes(UNKNOWN))
  )
    return 'a meaning of what was not read';
  if (brought.every(isUnit) && (absent.length > 0 || (isGuessed && kind === 'factor'))) return 'other units';
  if (isGuessed && kind === 'factor' && brought.some((name) => /^(?:a|z)$/.test(name)))
    return 'another normalisation';
  if (brought.includes('c') && brought.length === 1 && hasDigitIndex && goal.needsMetric)
    return 'other units';
  if (kind === 'factor' && absent.some((name) => /_[0o]$/.test(name))) return 'another normalisation';
  const isOfOtherCase = (premise: Premise): boolean =>
    premise.isOfCase
      ? premise.step?.section !== step.section || (leftOf(premise) === leftOf(goal) && !step.previous)
      : spanOf(premise) !== 'paper' &&
        !isValue(premise) &&
        !premise.isLocus &&
        !premise.step?.explains &&
        !premise.needsMetric;
  if (grounds.used.some(isOfOtherCase)) return 'another case';
  const isRoot =
    kind === 'sign' &&
    grounds.sheet.domain.some((text) => text.includes('>')) &&
    grounds.sheet.assume.length > 0 &&
    relation.sides.every((side) => termsOf(side).length === 1);
  if (isRoot) return 'the other root';
  const isShaky = isMeantNearly(step) || grounds.used.some((each) => spanOf(each) !== 'paper');
  if (
    kind === 'term' &&
    (isSpecial(step) ||
      (action === 'add'
        ? absent.length > 0 && !(step.previous && grounds.used.length === 0)
        : !isDerived(step)))
  )
    return 'a special case';
  const isLoose = kind === 'term' || (kind === 'factor' && isSum(parseFormula(brings as string)));
  if (isLoose && (isShaky || grounds.used.some(({ isUnexplained }) => isUnexplained)))
    return 'a special case';
  if (kind === 'factor' && /^(?:1\/\()?1 [-+] (?:var)?(?:epsilon|delta)\)?$/.test(brings as string))
    return 'the leading order';
  const isUnconstrained = (name: string): boolean =>
    goal.names.has(name) &&
    !isUnit(name) &&
    !lexicon.coordinates.includes(name) &&
    !grounds.used.some(({ names }) => names.has(name)) &&
    !(grounds.needsMetric && grounds.stage.metricNames.has(name));
  if (grounds.used.length > 0 && brought.some(isUnconstrained)) return 'a symbol of which nothing is known';
  if (only && isValue(only) && goal.names.size === 1) return 'another case';
  if (kind === 'sign' && step.relation.left.some(({ text }) => text === '\\pm'))
    return 'one of the two signs';
  if (kind === 'factor' && isMeantNearly(step)) return 'a special case';
  if (/factor|term/.test(kind) && isStipulated(step)) return 'a new assumption';
  if (
    only &&
    leftOf(only) === leftOf(goal) &&
    !step.previous &&
    (!isDerived(step) || isSpecial(step) || /factor|term/.test(kind))
  )
    return 'another case';
  return undefined;
}

export function slipIn(
  goal: Premise,
  failures: readonly FailedTry[],
  derivation: Derivation,
): Slip | undefined {
  const { examiner } = derivation;
  const revise = (equations: readonly string[]): Premise => revised(goal, equations, examiner.stage.lexicon);
  let excused: Slip | undefined;
  const mendOne = (equation: string, { premises }: FailedTry): { edit: Edit; text: string }[] | undefined => {
    const outcome = examiner.examine(revise([equation]), premises);
    if (outcome.kind !== 'fails') return outcome.kind === 'holds' ? undefined : [];
    const { setting, refuted } = examiner.refutation(equation, outcome.grounds);
    let count = 0;
    for (const edit of editsAt(setting, parseRelation(equation), refuted)) {
      const text = relationTo(toText, edit.relation);
      if (
        !isSmall(edit, equation) ||
        (goal.form?.isDirect && edit.kind === 'factor' && edit.brings === goal.form.subject)
      )
        continue;
      if (examiner.examine(revise([text]), premises).kind === 'holds') return [{ edit, text }];
      if (++count === MAX_EDITS) break;
    }
    const blind = refuted?.evaluate
      ? []
      : [...likelyEdits(spotsOf(parseRelation(equation)).toReversed())].slice(0, MAX_BLIND_EDITS);
    const found = blind
      .map((edit) => ({ edit, text: relationTo(toText, edit.relation) }))
      .find(({ text }) => examiner.examine(revise([text]), premises).kind === 'holds');
    return found ? [found] : [];
  };
  // The fewer the premises, the likelier the change.
  const bySize = failures.toSorted((a, b) => a.grounds.used.length - b.grounds.used.length);
  for (const failure of new Set([...bySize.slice(0, SMALLEST), ...bySize.slice(-LARGEST)])) {
    try {
      const mends = goal.equations.map((equation) => mendOne(equation, failure));
      const edits = mends.flatMap((each) => each ?? []).map(({ edit }) => edit);
      // The entries of an array share their factor, and a symmetric one has each twice.
      if (
        edits.length === 0 ||
        mends.some((each) => each?.length === 0) ||
        new Set(edits.map(({ kind, brings }) => `${kind} ${brings}`)).size > 1
      )
        continue;
      const corrected = revise(goal.equations.map((equation, k) => mends[k]?.[0].text ?? equation));
      const outcome = examiner.examine(corrected, failure.premises);
      const proof = outcome.kind === 'holds' ? derivation.proofFrom(corrected, outcome.grounds) : undefined;
      if (typeof proof !== 'object') continue;
      // Bringing in a symbol can make an identity of any definition.
      const isIdentity = proof.grounds.used.length === 0 && !proof.grounds.needsMetric;
      if (
        isIdentity &&
        (edits[0].action === 'remove' ||
          (!goal.step?.previous && (edits[0].kind === 'term' || (edits[0].kind === 'factor' && goal.form))))
      )
        continue;
      const slip = {
        change: edits[0].description,
        kind: edits[0].kind,
        corrected,
        proof,
        excuse: excuseFor(edits[0], goal, proof, examiner),
      };
      if (!slip.excuse) return slip;
      excused ??= slip;
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof InputError || error instanceof DivisionByZero))
        throw error;
    }
  }
  return excused;
}

/**
 * A slip in a definition shows only where the definition is used. This looks for one changed sign, number or
 * power in it that makes a later relation follow.
 */
export function slipInDefinition(
  goal: Premise,
  { premises, grounds }: FailedTry,
  definition: Premise,
  derivation: Derivation,
): Slip | undefined {
  const [relation, printed] = [goal, definition].map(({ equations }) => parseRelation(equations[0]));
  const subject = definition.form?.subject as string;
  const { setting, refuted } = derivation.examiner.refutation(goal.equations[0], grounds);
  if (!refuted) return undefined;
  const changed = new WeakMap<Relation, Relation>();
  const spots = spotsOf({ ...printed, sides: [printed.sides[1]] }).map((spot): Spot => ({
    ...spot,
    replace(syntax, inverse) {
      const [body] = spot.replace(syntax, inverse).sides;
      const edited = { ...relation, sides: relation.sides.map((side) => withValue(side, subject, body)) };
      changed.set(edited, { ...printed, sides: [printed.sides[0], body] });
      return edited;
    },
  }));
  for (const edit of editsAt(setting, relation, refuted, spots)) {
    const text = changed.get(edit.relation);
    if (!text || /factor|term/.test(edit.kind)) return undefined;
    const corrected = revised(definition, [relationTo(toText, text)], grounds.stage.lexicon);
    const outcome = isSmall(edit, definition.equations[0])
      ? derivation.examiner.examine(
          goal,
          premises.map((each) => (each === definition ? corrected : each)),
        )
      : undefined;
    const proof = outcome?.kind === 'holds' ? derivation.proofFrom(goal, outcome.grounds) : undefined;
    if (typeof proof === 'object' && proof.grounds.used.includes(corrected))
      return { change: edit.description, kind: edit.kind, corrected, proof };
  }
  return undefined;
}
