// A bracket after a symbol: its arguments, as in R(t,r), or a factor, as in R(1 + f).
import { parseFormula } from '../../../src/expression/parse.js';
import { toText } from '../../../src/expression/print.js';
import { splitAt } from '../source/tokens.js';
import { allAtoms, isScriptMark, keyOf, spelling, type Atom } from './atoms.js';
import { PLUS_MINUS, SIGNS, type Reader } from './reader.js';
import { decorated } from './scripts.js';

const SPACE = /^(?:\{ )?(?:\\(?:vec|mathbf|bm|boldsymbol) [xr](?: \})?|x \^ [ijk])$/;
const SPACETIME = /^x \^ \\(?:mu|nu|alpha)$/;
const isName = (formula: string): boolean => /^\p{L}[\p{L}\d_]*$/u.test(formula);

/** The formulas in a bracket. A position vector stands for its coordinates. */
export function writtenIn(reader: Reader, bracket: Atom): (string | undefined)[] {
  const { vocabulary } = reader;
  const [{ coordinates }, { variables = [] }] = [vocabulary.declarations, vocabulary.notation];
  return splitAt(bracket.inner ?? [], ',').flatMap((item): readonly (string | undefined)[] => {
    if (SPACE.test(keyOf(item))) return coordinates.slice(1);
    if (SPACETIME.test(keyOf(item))) return coordinates;
    // Only short ones are read twice, or nested brackets would take exponential time.
    const formula = allAtoms(item).length < 12 ? reader.tryInner(item) : undefined;
    // The parameter of a curve has no declaration.
    if (formula === undefined && item.length === 1)
      return [vocabulary.nameOf(item[0], (name) => variables.includes(name))];
    return [
      formula === undefined || formula.includes(PLUS_MINUS) ? undefined : toText(parseFormula(formula)),
    ];
  });
}

/** Nobody puts a lone name in brackets to multiply by it. */
export function refuseStrayArgument(reader: Reader): void {
  const { next, vocabulary } = reader;
  const [only] = next && ['(', '['].includes(next.text) && next.inner?.length === 1 ? next.inner : [];
  const name = only && vocabulary.nameOf(only);
  if (name && (vocabulary.isCoordinate(name) || !isScriptMark(reader.peek(1))))
    reader.fail(
      `${spelling([next as Atom])} may be an argument or a factor; list it with its symbol under tex.symbols`,
    );
}

function areOwnArguments(
  { vocabulary }: Reader,
  subject: string,
  written: readonly (string | undefined)[],
): boolean {
  const { functions, composed } = vocabulary.declarations;
  const declared = functions.get(subject) ?? composed.get(subject);
  const isWritten = (argument: string): boolean =>
    written.includes(argument) ||
    written.some((each) => each !== undefined && vocabulary.areEqual(each, argument));
  if (declared) return declared.length === written.length && declared.every(isWritten);
  if (vocabulary.isCoordinate(subject) || !written.every((each) => each !== undefined && isName(each)))
    return false;
  if (!written.some((name) => vocabulary.isCoordinate(name as string)))
    return (
      vocabulary.declarations.define.has(subject) &&
      written.every(
        (name) =>
          vocabulary.shapeOf(`diff(${subject},${name})`) && vocabulary.variesAlong(name as string)?.length,
      )
    );
  const along = vocabulary.variesAlong(subject) ?? [];
  const names = written as string[];
  // An abbreviation may mention coordinates that the assumptions take out of it.
  const fits = along.every((name) => names.includes(name)) || names.every((name) => along.includes(name));
  return along.length > 0 && fits && names.every((name) => vocabulary.isCoordinate(name));
}

/** As in a(\eta), for a function of t: the same quantity, by another variable that tex.variables lists. */
export function namesVariables(
  { vocabulary }: Reader,
  subject: string,
  written: readonly (string | undefined)[],
): boolean {
  const { variables = [] } = vocabulary.notation;
  return (
    written.length > 0 &&
    written.every((name) => name !== undefined && name !== subject && variables.includes(name)) &&
    Boolean(vocabulary.variesAlong(subject)?.length)
  );
}

function isFactor(reader: Reader, subject: string, bracket: Atom, isPowered: boolean): boolean {
  const { vocabulary } = reader;
  const { functions, composed } = vocabulary.declarations;
  const atoms = bracket.inner ?? [];
  const along = vocabulary.variesAlong(subject);
  if (
    along?.length === 0 ||
    vocabulary.isCoordinate(subject) ||
    bracket.spaced ||
    vocabulary.notation.brackets === 'product'
  )
    return true;
  const own = functions.get(subject) ?? composed.get(subject) ?? along ?? [];
  const terms = splitAt(atoms, ...SIGNS.keys());
  // As in P(r + dr).
  if (own.length === 1 && terms.some((term) => term.length === 1 && vocabulary.nameOf(term[0]) === own[0]))
    return false;
  // As in M(t + r), for a wave.
  if (
    terms.length > 1 &&
    own.length > 1 &&
    own.every((name) => allAtoms(atoms).some((atom) => vocabulary.nameOf(atom) === name)) &&
    !allAtoms(atoms).some(
      (atom) =>
        vocabulary.nameOf(atom, (name) => vocabulary.isField(name)) !== undefined ||
        /^\\(?:partial|dot)$|^d$/.test(atom.text),
    )
  )
    return false;
  const isField = (atom: Atom): boolean =>
    vocabulary.match([atom], 0) !== undefined ||
    /^\\(?:partial|nabla|mathcal|dot|ddot)$|^d$/.test(atom.text) ||
    vocabulary.nameOf(
      atom,
      (name) =>
        (own.length > 1 || !(functions.has(subject) || composed.has(subject))
          ? vocabulary.declarations.define.has(name)
          : false) || vocabulary.isField(name),
    ) !== undefined;
  const [isSum, hasField] = [terms.length > 1, allAtoms(atoms).some(isField)];
  // As in H(1 + w): a sum with a pure number in it is no place, unless the variable itself is there.
  const isNumber = (term: readonly Atom[]): boolean =>
    term.length > 0 && term.every(({ text }) => /^\d$/.test(text));
  if (
    isSum &&
    terms.some(isNumber) &&
    !allAtoms(atoms).some((atom) => own.includes(vocabulary.nameOf(atom) ?? ''))
  )
    return true;
  const isRaised = reader.peek(1)?.text === '^';
  return (
    subject.includes('[') ||
    (own.length > 1 ? isSum || hasField || isRaised : (isSum || isPowered) && hasField)
  );
}

/** `text` is `subject` with its scripts. Takes the bracket that follows, unless that is a factor. */
export function applied(reader: Reader, subject: string, text: string): string {
  const { vocabulary, next: bracket } = reader;
  const { functions, composed } = vocabulary.declarations;
  const defined = vocabulary.declarations.define.has(subject) ? vocabulary.variesAlong(subject) : undefined;
  const [argument, ...more] = (functions.get(subject) ?? composed.get(subject) ?? defined ?? []) as [string?];
  const isOfOne = argument !== undefined && more.length === 0;
  // Square brackets hold an argument only as in f[R(T)], where round ones are inside.
  const isNested =
    isOfOne &&
    bracket?.text === '[' &&
    splitAt(bracket.inner ?? [], ...SIGNS.keys()).length === 1 &&
    bracket.inner?.at(-1)?.text === '(';
  if (!bracket || (bracket.text !== '(' && !isNested)) return text;
  const written = writtenIn(reader, bracket);
  if (namesVariables(reader, subject, written) || areOwnArguments(reader, subject, written)) {
    reader.position++;
    return decorated(reader, text.includes('^') ? `(${text})` : text);
  }
  const [first = ''] = written;
  const along = vocabulary.variesAlong(subject);
  const isRunning =
    bracket.inner?.length === 1 &&
    bracket.inner[0].formula === first &&
    isName(first) &&
    !vocabulary.isDeclared(first);
  const isFixedPlace =
    /^[\d.]+$/.test(first) || (isName(first) && vocabulary.variesAlong(first)?.length === 0);
  const isElsewhere =
    isOfOne &&
    written.length === 1 &&
    (isRunning ||
      vocabulary.notation.brackets === 'argument' ||
      (isFixedPlace && first !== '0' && !vocabulary.notation.brackets));
  if (isElsewhere) {
    const place = reader.inner(reader.take().inner ?? []);
    return decorated(
      reader,
      text === subject && !defined ? `${subject}${place}` : `at(${text},${argument},${place})`,
    );
  }
  const isPlace =
    written.length === 1 &&
    first === '0' &&
    (along?.length === 1 || (isOfOne && composed.has(subject))) &&
    !vocabulary.isCoordinate(subject);
  if (isPlace) {
    reader.position++;
    return decorated(reader, `at(${text},${composed.has(subject) && isOfOne ? argument : along?.[0]},0)`);
  }
  const isLone = isName(first) || (/^[\d.]+$/.test(first) && (along?.length !== 0 || first === '0'));
  const isLoneFactor = isLone && first !== '0' && !vocabulary.isCoordinate(first) && along?.length === 0;
  if (
    written.length === 1 &&
    (isLone
      ? isLoneFactor
      : (!isNested || vocabulary.notation.brackets === 'product') &&
        isFactor(reader, subject, bracket, text.includes('^')))
  )
    return text;
  const key =
    isLone || written.length > 1
      ? `declare it so, or list ${isOfOne ? 'it under tex.symbols, or say tex.brackets: argument' : 'it under tex.symbols'}; if it is the same quantity, list its arguments under tex.variables`
      : 'say tex.brackets: product or argument, or list it under tex.symbols';
  return reader.fail(
    `${subject}${spelling([bracket])} could be a product, or ${subject} at another argument; ${key}`,
    bracket,
  );
}
