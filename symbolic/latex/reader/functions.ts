// Named functions, roots and determinants.
import { isBuiltInFunction } from '../../../src/expression/functions.js';
import { contentsOf, keyOf, type Atom } from './atoms.js';
import { isD } from './derivatives.js';
import { TIMES, type Reader } from './reader.js';
import { decorated } from './scripts.js';

const METRIC = /^(?:\( )?g(?: _ \{ \S+ \S+ \})?(?: \))?$/;
const CIRCULAR = ['sin', 'cos', 'tan', 'cot'];

/** The name of a function such as \sin that starts here, and the atoms that it takes up. */
function functionHere({
  atoms,
  position,
  next,
  vocabulary,
}: Reader): { name: string; length: number } | undefined {
  if (!next) return undefined;
  const word = next.text.replace(/^\\/, '');
  const isFunction = (isBuiltInFunction(word) && word !== 'sqrt') || word === 'sgn' || word === 'det';
  if ((next.upright || next.text.startsWith('\\')) && isFunction) return { name: word, length: 1 };
  // Authors forget the backslash.
  for (const length of /^[a-z]$/.test(next.text) ? [4, 3, 2] : []) {
    const letters = atoms.slice(position, position + length);
    const name = letters.map(({ text }) => text).join('');
    if (name.length === length && isBuiltInFunction(name) && letters.some((each) => !vocabulary.nameOf(each)))
      return { name, length };
  }
  return undefined;
}

/** Under a root or between bars, a lone g is the determinant of the metric. */
export function withDeterminant({ vocabulary }: Reader, atoms: readonly Atom[]): readonly Atom[] {
  if (!/^(?:- )?g$/.test(keyOf(atoms)) || vocabulary.nameOf(atoms[atoms.length - 1])) return atoms;
  return atoms.with(-1, { ...atoms[atoms.length - 1], inner: undefined, formula: 'MetricDeterminant' });
}

export function root(reader: Reader): string {
  const degree = reader.next?.text === '[' ? reader.inner(reader.take().inner ?? []) : undefined;
  const base = reader.inner(withDeterminant(reader, contentsOf(reader.take())));
  return decorated(reader, degree ? `(${base}^(1/${degree}))` : `sqrt${base}`);
}

function determinant(reader: Reader): string {
  const length = reader.peek(1)?.text === '_' ? 3 : 1;
  const atoms = reader.atoms.slice(reader.position, (reader.position += length)).flatMap(contentsOf);
  const text = length === 3 ? keyOf(reader.atoms.slice(reader.position - 3, reader.position)) : keyOf(atoms);
  const { spatial, coordinates } = reader.vocabulary.declarations;
  const isPart = text
    .split(/[ \\]+/)
    .some((name) => spatial.includes(name) || coordinates.includes(name) || /^\d$/.test(name));
  return METRIC.test(text) && !isPart && !reader.vocabulary.isOwn('g')
    ? 'MetricDeterminant'
    : reader.fail('only the determinant of the metric is read');
}

/** A coordinate of which the metric itself has the sine or cosine is a whole argument. */
function isAngle({ vocabulary }: Reader, name: string, argument: string): boolean {
  const metric = vocabulary.declarations.metric.text.replaceAll(' ', '');
  return (
    CIRCULAR.includes(name) &&
    vocabulary.isCoordinate(argument) &&
    CIRCULAR.some((each) => metric.includes(`${each}(${argument})`))
  );
}

function argumentOf(reader: Reader, name: string): string {
  if (reader.next?.inner) {
    const bracket = reader.take();
    if (reader.next?.text === '^')
      reader.fail(
        `a power after ${name}(...) may be of the function or of its argument; list it under tex.symbols`,
      );
    return bracket.text === '\\lvert' ? reader.inner([bracket]) : reader.inner(bracket.inner ?? []);
  }
  const isOpen = (): boolean => !reader.atEndOfTerm && !reader.next?.spaced && !functionHere(reader);
  const goesOn = (): boolean =>
    isOpen() && !isD(reader, reader.next) && !reader.next?.inner && !TIMES.includes(reader.next?.text ?? '');
  const extent = reader.vocabulary.notation.argument;
  let argument = reader.factor();
  if (/^[\d.]+$/.test(argument) && isOpen()) argument += `*${reader.factor()}`;
  while (extent === 'product' && goesOn() && reader.next?.text !== '/') argument += `*${reader.factor()}`;
  // As in \cos \omega t, and \tanh \frac12 (x + y).
  const isConstant = (): boolean => reader.vocabulary.variesAlong(argument)?.length === 0;
  const takesBracket = (): boolean =>
    isOpen() && reader.next?.text === '(' && !/\p{L}/u.test(argument.replaceAll('sqrt', ''));
  while (extent === 'varying' && (goesOn() || takesBracket()) && reader.next?.text !== '/' && isConstant())
    argument += `*${reader.factor()}`;
  const isSettled =
    extent === 'factor' ||
    extent === 'varying' ||
    (reader.next?.text !== '/' && isAngle(reader, name, argument));
  if (goesOn() && !isSettled)
    reader.fail(
      `it is unclear where the argument of ${name} ends: say with tex.argument whether after one "factor" or the whole "product"`,
    );
  return argument;
}

export function namedFunction(reader: Reader): string | undefined {
  const { vocabulary } = reader;
  if (reader.next?.text === 'e' && reader.peek(1)?.text === '^' && !vocabulary.isOwn('e')) {
    reader.position += 2;
    return `exp${reader.inner(contentsOf(reader.take()))}`;
  }
  const found = functionHere(reader);
  if (!found) return undefined;
  reader.position += found.length;
  let { name } = found;
  if (name === 'det') return determinant(reader);
  if (name === 'log' && keyOf(reader.atoms.slice(reader.position, reader.position + 2)) === '_ { 1 0 }') {
    reader.position += 2;
    name = 'log10';
  }
  let exponent =
    reader.next?.text === '^' && reader.take() ? reader.inner(contentsOf(reader.take())) : undefined;
  if (exponent === '(-1)' && vocabulary.notation.inverse !== 'reciprocal') {
    if (!vocabulary.notation.inverse || !isBuiltInFunction(`a${name}`))
      reader.fail(
        `a power of -1 on ${name} may mean its inverse: say with tex.inverse whether it is the "function" or the "reciprocal"`,
      );
    [name, exponent] = [`a${name}`, undefined];
  }
  const argument = argumentOf(reader, name);
  const value = name === 'sgn' ? `((${argument})/abs(${argument}))` : `${name}(${argument})`;
  return exponent ? `${value}^${exponent}` : value;
}
