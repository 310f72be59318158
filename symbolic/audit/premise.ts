// A relation as it is read, in the shape in which later ones can rest on it.
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import { dividedBy, factorsOf } from '../claims/solved-for.js';
import { isTensorName } from '../geometry/curvature.js';
import { TANGENT, type Lexicon } from '../guess/lexicon.js';
import type { PaperStep } from '../guess/narrative.js';
import { headOfTensor, SIGN } from '../guess/sheet.js';
import type { Transcription } from '../guess/transcriber.js';
import { NEARLY } from '../latex/source/relations.js';

const NEEDS_METRIC = /^(?:LineElement|MetricDeterminant|LeviCivita|box|nabla|lie)$/;

/** A symbol, and what a relation makes it equal to. */
export interface Form {
  readonly subject: string;
  /** As the key under `define` or `tensors`. */
  readonly head: string;
  readonly body: unknown;
  /** Whether the symbol is the left side, but for a number. */
  readonly isDirect: boolean;
}

export interface Premise extends Transcription {
  /** Absent for one that the user gives, or that the paper only names, as it may name Einstein's equations. */
  readonly step?: PaperStep;
  /** What the report says of such a one. */
  readonly origin?: string;
  readonly isGuess?: boolean;
  /** The symbols and coordinates in it. */
  readonly names: ReadonlySet<string>;
  readonly needsMetric: boolean;
  readonly form?: Form;
  /** Whether it picks a place, as \theta = \pi/2 does. */
  readonly isLocus: boolean;
  /** Whether it is the first to speak of its subject. */
  readonly isFresh: boolean;
  /** Whether it was derived for a special case that the prose set up. */
  readonly isOfCase?: boolean;
  /** Whether it is open, and so may be meant in another way than it was read. */
  readonly isUnexplained?: boolean;
  /** For the formula that a chain has found for a definition by an integral or a value at a place: that definition. */
  readonly evaluates?: Premise;
  /** For a definition by an integral, the differential equation that it implies. */
  readonly rate?: Premise;
}

export function namesIn(
  formulas: readonly Syntax[],
  { scalars, tensors, coordinates }: Lexicon,
): Set<string> {
  const isKnown = (name: string): boolean =>
    scalars.has(name) || tensors.has(name) || coordinates.includes(name) || name === SIGN;
  const names = formulas.flatMap(partsIn).flatMap((part) => ('name' in part ? [part.name] : []));
  return new Set(names.map((name) => (isKnown(name) ? name : name.replace(/^d/, ''))).filter(isKnown));
}

export function usesMetric(formulas: readonly Syntax[]): boolean {
  return formulas.flatMap(partsIn).some((part) => {
    if (!('name' in part)) return false;
    if (part.kind !== 'component')
      return (
        NEEDS_METRIC.test(part.name) ||
        isTensorName(part.name) ||
        (part.name === 'laplacian' && part.kind === 'call' && part.args.length === 1)
      );
    const isUp = part.indices.every(({ up }) => up);
    return !(
      (isUp && [TANGENT, 'Position'].includes(part.name)) ||
      (part.name === 'partial' && !isUp) ||
      part.name === 'Kronecker'
    );
  });
}

function arrayForm(
  sides: readonly (readonly Syntax[])[],
  { coordinates, tensors }: Lexicon,
): Form | undefined {
  const [[first]] = sides;
  if (
    first.kind !== 'component' ||
    !tensors.has(first.name) ||
    sides.length !== coordinates.length ** first.indices.length
  )
    return undefined;
  const entries = sides.flatMap(([left, right]) =>
    left.kind === 'component' ? [[left.indices.map(({ name }) => name).join(' '), toText(right)]] : [],
  );
  const head = headOfTensor(
    first.name,
    first.indices.map(({ up }) => up),
  );
  return {
    subject: first.name,
    head,
    body: Object.fromEntries(entries) as Record<string, string>,
    isDirect: true,
  };
}

/** A symbol alone on the left, or else one that `isOpen` and is a factor of either side. */
function formOf(
  sides: readonly Syntax[],
  lexicon: Lexicon,
  isOpen: (name: string) => boolean,
): Form | undefined {
  const { scalars, tensors, coordinates, fixed } = lexicon;
  const all = sides.flatMap(partsIn).flatMap((part) => ('name' in part ? [part.name] : []));
  const isConstant =
    [...namesIn(sides, lexicon)].every((name) => scalars.get(name)?.length === 0 || name === SIGN) &&
    !usesMetric(sides);
  const canBeSubject = (part: Syntax): part is Syntax & { name: string } => {
    if (!('name' in part) || all.indexOf(part.name) !== all.lastIndexOf(part.name)) return false;
    if (part.kind === 'name')
      return scalars.has(part.name) && (isConstant || !fixed.has(part.name) || all.includes('at'));
    const letters = part.kind === 'component' && !part.operand ? part.indices.map(({ name }) => name) : [];
    return (
      tensors.has(part.name) &&
      part.name !== TANGENT &&
      letters.length > 0 &&
      new Set(letters).size === letters.length &&
      !letters.some((name) => coordinates.includes(name) || lexicon.spatial.includes(name))
    );
  };
  // As in 1 + z = 1/a.
  const [number, shifted, ...more] =
    sides[0].kind === 'sum'
      ? sides[0].parts.toSorted(
          (a, b) => Number(b.value.kind === 'number') - Number(a.value.kind === 'number'),
        )
      : [];
  if (
    shifted &&
    more.length === 0 &&
    number.value.kind === 'number' &&
    shifted.value.kind === 'name' &&
    !shifted.inverse &&
    canBeSubject(shifted.value) &&
    isOpen(shifted.value.name)
  ) {
    const subject = shifted.value.name;
    return {
      subject,
      head: subject,
      body: `${toText(sides[1])} ${number.inverse ? '+' : '-'} ${toText(number.value)}`,
      isDirect: true,
    };
  }
  for (const [k, side] of sides.entries()) {
    const factors = factorsOf(side);
    const isAlone = factors.filter(({ value }) => !/^-?(?:\d+|pi)$/.test(toText(value))).length === 1;
    const isDirect =
      k === 0 ? isAlone : side.kind === 'name' && isOpen(side.name) && sides[0].kind !== 'name';
    const candidates = factors.filter(
      ({ value, inverse }) =>
        !inverse &&
        canBeSubject(value) &&
        (isDirect ||
          value.kind === 'component' ||
          (isOpen(value.name) &&
            !fixed.has(value.name) &&
            (k === 0 || factors.length === 1 || Boolean(scalars.get(value.name)?.length)))),
    );
    const others = factors.filter((factor) => factor !== candidates[0]);
    if (
      candidates.length !== 1 ||
      usesMetric(others.map(({ value }) => value)) ||
      (toText(sides[1 - k]) === '0' && !isAlone)
    )
      continue;
    const subject = candidates[0].value as Syntax & { name: string };
    if (
      !isDirect &&
      all.some(
        (name) =>
          name === 'd' || (coordinates.includes(name.replace(/^d/, '')) && !coordinates.includes(name)),
      )
    )
      continue;
    const body = toText(sides[1 - k]) === '0' ? '0' : dividedBy(sides[1 - k], others);
    return {
      subject: subject.name,
      head: toText(subject),
      body: body === '0' && subject.kind === 'component' ? {} : body,
      isDirect,
    };
  }
  return undefined;
}

/** The derivative of X = k * integral(f, x, a, x), by its upper limit. */
function slopeOf(left: Syntax, right: Syntax, lexicon: Lexicon): string | undefined {
  const factors = factorsOf(right);
  const integral = factors.find(
    ({ value, inverse }) => !inverse && value.kind === 'call' && value.name === 'integral',
  );
  if (integral?.value.kind !== 'call') return undefined;
  const [integrand, variable, lower, upper = variable] = integral.value.args;
  const isFixed =
    lower === undefined ||
    [...namesIn([lower], lexicon)].every((name) => lexicon.scalars.get(name)?.length === 0);
  const text = `diff(${dividedBy(
    left,
    factors.filter((each) => each !== integral),
  )}, ${toText(variable)}) = ${toText(integrand)}`;
  return isFixed && toText(upper) === toText(variable) && !/integral\(/.test(text)
    ? relationTo(toText, parseRelation(text))
    : undefined;
}

/** `isOpen` says whether nothing is known of a symbol yet. */
export function premiseOf(
  transcript: Transcription,
  lexicon: Lexicon,
  isOpen: (name: string) => boolean,
  step?: PaperStep,
): Premise {
  const sides = transcript.equations.map((text) => parseRelation(text).sides);
  const names = namesIn(sides.flat(), lexicon);
  const [[left, right]] = sides;
  const isLocus =
    sides.length === 1 &&
    left.kind === 'name' &&
    lexicon.coordinates.includes(left.name) &&
    !usesMetric([right]) &&
    [...namesIn([right], lexicon)].every((name) => lexicon.scalars.get(name)?.length === 0);
  const form = isLocus
    ? undefined
    : sides.length === 1
      ? formOf(sides[0], lexicon, isOpen)
      : arrayForm(sides, lexicon);
  const slope = sides.length === 1 ? slopeOf(left, right, lexicon) : undefined;
  const rate =
    slope === undefined
      ? undefined
      : premiseOf({ ...transcript, equations: [slope] }, lexicon, () => false, step);
  return {
    ...transcript,
    step,
    names,
    needsMetric: usesMetric(sides.flat()),
    form,
    isLocus,
    isFresh: form !== undefined && isOpen(form.subject),
    rate,
  };
}

/** The same relation with other equations. */
export const revised = (printed: Premise, equations: readonly string[], lexicon: Lexicon): Premise =>
  premiseOf(
    { ...printed, equations },
    lexicon,
    (name) => printed.isFresh && name === printed.form?.subject,
    printed.step,
  );

const hasOperator = (text: string): boolean => /\b(?:at|integral|limit)\(/.test(text);

/** From T = f'(r_h)/(4 pi) and a later link of its chain that has no such operator, T = 1/(8 pi M). */
export function evaluationOf(start: Premise, link: Premise, lexicon: Lexicon): Premise | undefined {
  const [[left], [, right]] = [start, link].map(({ equations }) => equations[0].split(' = '));
  return start.form?.isDirect &&
    hasOperator(start.equations[0]) &&
    !hasOperator(`${left} = ${right}`) &&
    link.equations.length === 1
    ? { ...revised(link, [`${left} = ${right}`], lexicon), evaluates: start }
    : undefined;
}

export const hasRemainder = ({ equations }: Premise): boolean => equations.some((text) => /\bO\(/.test(text));

/** Whether it sets a symbol to a number. */
export const isValue = ({ form, names, needsMetric }: Premise): boolean =>
  form !== undefined && names.size === 1 && !needsMetric;

export const isNonLocal = ({ equations }: Premise): boolean => /\b(?:integral|limit)\(/.test(equations[0]);

export const isApproximate = ({ step }: Premise): boolean =>
  step !== undefined && NEARLY.has(step.relation.sign.text);

export const isRounded = ({ equations }: Premise): boolean => equations.some((text) => /\.\d/.test(text));

/** As R = R(t, r) is, or a list of the coordinates. */
export const isTautology = ({ equations }: Premise): boolean =>
  equations[0].startsWith('Position[') || equations.every((text) => new Set(text.split(' = ')).size === 1);

/** The same text for two relations that differ at most in the order of their sides. */
export const sidesOf = ({ equations }: Premise): string =>
  equations.map((text) => text.split(' = ').sort().join(' = ')).join();
