// Every way to change one sign, coefficient or exponent of an equation.
import type Fraction from 'fraction.js';
import { parseFormula, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';

export interface Spot {
  readonly syntax: Syntax;
  /** A term is a side of the equation or a part of a sum. A factor is a part of a product. */
  readonly role: 'term' | 'factor' | 'exponent' | 'inner';
  /** Whether it is subtracted or divided by. */
  readonly inverse: boolean;
  /** The equation with something else in this spot. */
  replace(syntax: Syntax, inverse?: boolean): Relation;
}

function* spotsIn(
  syntax: Syntax,
  role: Spot['role'],
  inverse: boolean,
  replace: Spot['replace'],
): Generator<Spot> {
  if (!(syntax.kind === 'sum' && role === 'term')) yield { syntax, role, inverse, replace };
  switch (syntax.kind) {
    case 'sum':
    case 'product':
      for (const [k, part] of syntax.parts.entries()) {
        yield* spotsIn(
          part.value,
          syntax.kind === 'sum' ? 'term' : 'factor',
          part.inverse,
          (value, flipped = part.inverse) =>
            replace({ ...syntax, parts: syntax.parts.with(k, { value, inverse: flipped }) }),
        );
      }
      break;
    case 'power':
      yield* spotsIn(syntax.base, 'inner', false, (base) => replace({ ...syntax, base }));
      yield {
        syntax: syntax.exponent,
        role: 'exponent',
        inverse: false,
        replace: (exponent) => replace({ ...syntax, exponent }),
      };
      if (partsIn(syntax.exponent).some((part) => 'name' in part))
        yield* termsIn(syntax.exponent, (exponent) => replace({ ...syntax, exponent }));
      break;
    case 'call':
      for (const [k, argument] of syntax.args.slice(0, syntax.name === 'diff' ? 1 : undefined).entries()) {
        const put = (value: Syntax): Relation => replace({ ...syntax, args: syntax.args.with(k, value) });
        yield* syntax.name === 'exp' ? termsIn(argument, put) : spotsIn(argument, 'inner', false, put);
      }
      break;
    default:
  }
}

/** The spots of a formula that may take a sign of its own. */
function termsIn(syntax: Syntax, put: (syntax: Syntax) => Relation): Generator<Spot> {
  return spotsIn(syntax, 'term', false, (value, inverse) =>
    put(inverse ? { kind: 'sum', parts: [{ inverse, value }], at: 0 } : value),
  );
}

export function spotsOf(relation: Relation): Spot[] {
  return relation.sides.flatMap((side, k) => [
    ...termsIn(side, (value) => ({ ...relation, sides: relation.sides.with(k, value) })),
  ]);
}

export interface Edit {
  readonly kind: 'sign' | 'number' | 'power' | 'factor' | 'term';
  /** What is done to `target`, the part of the equation that changes. An added term has no target. */
  readonly action: 'replace' | 'multiply' | 'add' | 'remove';
  readonly target?: Syntax;
  /** The factor or the term that comes or goes. */
  readonly brings?: string;
  readonly description: string;
  readonly relation: Relation;
}

export function signEdit(spot: Spot): Edit {
  const text = toText(spot.syntax);
  const hasOwnSign = spot.syntax.kind === 'product' && text.startsWith('-');
  return {
    kind: 'sign',
    action: 'replace',
    target: spot.syntax,
    description: `change the sign of ${text}`,
    relation: hasOwnSign
      ? spot.replace(parseFormula(text.slice(1)), spot.inverse)
      : spot.replace(spot.syntax, !spot.inverse),
  };
}

export function coefficientEdit(spot: Spot, factor: Fraction): Edit {
  const { syntax } = spot;
  const scaled = `${factor.toFraction()}*(${toText(syntax)})`;
  return {
    kind: 'number',
    action: 'multiply',
    target: syntax,
    brings: factor.toFraction(),
    description: `multiply ${toText(syntax)} by ${factor.toFraction()}`,
    relation: spot.replace(parseFormula(scaled)),
  };
}

/** Another number in the place of a literal. */
export function literalEdit(spot: Spot, value: Fraction): Edit {
  const description = `change the ${spot.role === 'exponent' ? 'exponent' : 'number'} ${toText(spot.syntax)} to ${value.toFraction()}`;
  const kind = spot.role === 'exponent' ? 'power' : 'number';
  return {
    kind,
    action: 'replace',
    target: spot.syntax,
    brings: value.toFraction(),
    description,
    relation: spot.replace(parseFormula(value.toFraction())),
  };
}

/** An exponent on a factor that has none. */
export function powerEdit(spot: Spot, exponent: number): Edit {
  const raised: Syntax = {
    kind: 'power',
    base: spot.syntax,
    exponent: parseFormula(String(exponent)),
    at: 0,
  };
  return {
    kind: 'power',
    action: 'replace',
    target: spot.syntax,
    description: `raise ${toText(spot.syntax)} to the power ${exponent}`,
    relation: spot.replace(raised),
  };
}

/** A term times a name to a power. */
export function factorEdit(spot: Spot, name: string, power: number): Edit {
  const [term, factor] = [toText(spot.syntax), Math.abs(power) === 1 ? name : `${name}^${Math.abs(power)}`];
  return {
    kind: 'factor',
    action: 'multiply',
    target: spot.syntax,
    brings: factor,
    description: `${power > 0 ? 'multiply' : 'divide'} ${term} by ${factor}`,
    relation: spot.replace(parseFormula(power > 0 ? `${factor}*(${term})` : `(${term})/${factor}`)),
  };
}
