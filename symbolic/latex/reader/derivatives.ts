// Derivatives as fractions, as operators and as dots or primes; and differentials.
import { parseFormula } from '../../../src/expression/parse.js';
import { toText } from '../../../src/expression/print.js';
import { splitAt } from '../source/tokens.js';
import { applied } from './arguments.js';
import { contentsOf, isScriptMark, keyOf, spelling, type Atom } from './atoms.js';
import { differentiated, indicesIn } from './indices.js';
import { PLUS_MINUS, SIGNS, type Reader } from './reader.js';
import { decorated, takeScripts, variableOf } from './scripts.js';
import { BASIS_INDEX, positionVector } from './symbols.js';

const OPERATORS = ['\\partial', '\\nabla', '\\Box'];
const FLAT_SPACE = /^(?:\{ )?\\(?:vec|mathbf|bm|boldsymbol) x(?: \})? \^ 2$/;
const SPHERE = /^\\Omega (?:\^ 2|_ 2(?: \^ 2)?)$/;
const tidied = (formula: string): string =>
  formula.includes(PLUS_MINUS) ? formula : toText(parseFormula(formula));

export function isD({ vocabulary }: Reader, atom: Atom | undefined): boolean {
  return atom?.text === 'd' && !atom.formula && (atom.upright === true || !vocabulary.isOwn('d'));
}

const startsDerivative = (reader: Reader, atom: Atom | undefined): boolean =>
  atom?.text === '\\partial' || isD(reader, atom);

/** Whether a fraction with these atoms above and below is a derivative. */
export function isDerivative(reader: Reader, above: readonly Atom[], below: readonly Atom[]): boolean {
  return [above, below].every((atoms) => startsDerivative(reader, atoms.at(0)) && atoms.at(1)?.text !== '_');
}

function refuseCoordinate(reader: Reader, operand: string, variable: string, atom: Atom): void {
  const { vocabulary } = reader;
  const name = tidied(operand);
  if (
    vocabulary.isCoordinate(name) &&
    vocabulary.isCoordinate(variable) &&
    (name !== variable || /dot|prime/.test(atom.text))
  )
    reader.fail(
      `a derivative of the coordinate ${name} is along a curve or in another chart; declare that under tex.curve or "charts"`,
      atom,
    );
}

/** Undefined unless tex.curve gives the variable a tangent vector. A variable that is not declared is that vector's own parameter. */
function alongCurve(reader: Reader, operand: string, variable: string, atom: Atom): string | undefined {
  const { vocabulary } = reader;
  const tangent = vocabulary.notation.curve?.get(variable);
  if (tangent === undefined) return undefined;
  if (vocabulary.rankOf(tangent) !== 1 || !vocabulary.isOwn(tangent))
    reader.fail(
      `tex.curve gives ${variable} the tangent ${tangent}, which is no vector under "tensors"`,
      atom,
    );
  const rate = (formula: string): string => {
    const index = vocabulary.dummy();
    return `(${tangent}[^${index}]*partial[_${index}](${formula}))`;
  };
  return vocabulary.isDeclared(variable) ? `(${rate(operand)}/${rate(variable)})` : rate(operand);
}

export function markedDerivative(reader: Reader, operand: string, key: 'dot' | 'prime', atom: Atom): string {
  const variable =
    reader.vocabulary.notation[key] ??
    reader.fail(`a ${key} needs tex.${key}, to say which derivative it is`, atom);
  const onCurve = alongCurve(reader, operand, variable, atom);
  if (onCurve) return onCurve;
  refuseCoordinate(reader, operand, variable, atom);
  return `diff(${operand},${variable})`;
}

/** What a prefix operator acts on. That is plain if it is a bracket, or if what follows is constant or another derivative. */
function operandOf(reader: Reader): string {
  const { vocabulary } = reader;
  const { reach } = vocabulary.notation;
  const isBracketed = reader.next?.inner !== undefined && reader.next.text !== '{';
  if (reach === 'term' && !isBracketed) return reader.inner(reader.takeRestOfTerm());
  const text = reader.factor();
  const { next } = reader;
  if (!next || reader.atEndOfTerm || reach || (isBracketed && !next.inner)) return text;
  const fraction =
    next.text === '\\frac' ? [1, 2].map((ahead) => contentsOf(reader.peek(ahead) ?? next)) : undefined;
  if (
    OPERATORS.includes(next.text) ||
    isD(reader, next) ||
    (fraction && isDerivative(reader, fraction[0], fraction[1]))
  )
    return text;
  const rest = reader.restOfTerm;
  const others = reader.tryInner(next.text === '/' ? [{ ...next, text: '1' }, ...rest] : rest);
  if (others !== undefined && vocabulary.variesAlong(others)?.length === 0) return text;
  return reader.fail(
    'it is unclear how far the derivative reaches: say with tex.reach whether over one "factor" or the whole "term"',
  );
}

/** The variables below a derivative, as in "\partial x^2 \partial y", once for each time. */
function variablesBelow(reader: Reader, below: readonly Atom[]): string[] {
  const starts = below.flatMap((atom, k) => (startsDerivative(reader, atom) ? [k] : []));
  return starts.flatMap((start, k) => {
    const atoms = below.slice(start + 1, starts.at(k + 1));
    const position = atoms.length === 3 ? positionVector(reader, atoms) : undefined;
    if (position) return [position];
    const times = atoms.at(-2)?.text === '^' ? Number(keyOf(atoms.slice(-1))) : 1;
    if (!(Number.isInteger(times) && times >= 1 && times <= 9))
      reader.fail('the order of a derivative must be a digit', below[0]);
    const written = atoms.at(-2)?.text === '^' ? atoms.slice(0, -2) : atoms;
    const { vocabulary } = reader;
    const parameter =
      written.length === 1 && vocabulary.nameOf(written[0], (name) => !!vocabulary.notation.curve?.has(name));
    return Array<string>(times).fill(parameter || tidied(reader.inner(written)));
  });
}

function derivativeBy(reader: Reader, operand: string, variable: string, d: Atom): string {
  const { vocabulary } = reader;
  const isPartial = d.text === '\\partial' && vocabulary.isDeclared(variable);
  const onCurve = isPartial ? undefined : alongCurve(reader, operand, variable, d);
  if (onCurve) return onCurve;
  const isTotal = d.text !== '\\partial' && !vocabulary.notation.total;
  const [, index] = /^Position\[\^(.*)\]$/.exec(variable) ?? [];
  if (index && !isTotal) return `partial[_${index}](${operand})`;
  const plain = `diff(${operand},${variable})`;
  const isByConstant = vocabulary.variesAlong(variable)?.length === 0;
  if (isTotal && isByConstant && vocabulary.variesAlong(operand)?.length)
    reader.fail(
      `${variable} is a constant, so d/d${variable} may be along a curve; say which with tex.curve, or else tex.total: partial`,
      d,
    );
  if (!vocabulary.isVariable(variable))
    return d.text === '\\partial' || vocabulary.isUnconditional(plain)
      ? plain
      : `(d(${operand})/d(${variable}))`;
  refuseCoordinate(reader, operand, variable, d);
  const others =
    isTotal && vocabulary.isCoordinate(variable)
      ? vocabulary.variesAlong(operand)?.filter((name) => name !== variable)
      : [];
  if (others?.length)
    reader.fail(
      `${tidied(operand)} varies with ${others.join(' and ')} too, so d/d${variable} may be along a curve; say which with tex.curve, or else tex.total: partial`,
      d,
    );
  return plain;
}

/** A macro for a derivative may put braces around what follows the d, its order included. */
const unbraced = (atoms: readonly Atom[]): readonly Atom[] =>
  atoms.length === 2 ? [atoms[0], ...contentsOf(atoms[1])] : atoms;

export function fraction(reader: Reader, top: readonly Atom[], bottom: readonly Atom[]): string {
  const [above, below] = isDerivative(reader, top, bottom)
    ? [unbraced(top), unbraced(bottom)]
    : [top, bottom];
  if (!isDerivative(reader, above, below) || reader.vocabulary.match(above, 0)?.length === above.length)
    return decorated(reader, `(${reader.inner(above)}/${reader.inner(below)})`);
  const variables = variablesBelow(reader, below);
  const hasOrder = above.at(1)?.text === '^';
  if ((hasOrder ? Number(keyOf(above.slice(2, 3))) : 1) !== variables.length)
    reader.fail('the orders above and below a derivative differ', above[0]);
  const written = above.slice(hasOrder ? 3 : 1).filter(({ inner }) => inner?.length !== 0);
  const operand = written.length > 0 ? reader.inner(written) : operandOf(reader);
  const derivative = variables.reduce(
    (text, variable) => derivativeBy(reader, text, variable, above[0]),
    operand,
  );
  return written.length > 0 ? applied(reader, tidied(operand), decorated(reader, derivative)) : derivative;
}

/** "df/dx" or "\partial^2 f / \partial x \partial y". */
function slashed(reader: Reader, d: Atom): string | undefined {
  const { atoms, position } = reader;
  const slash = atoms.findIndex(({ text }, k) => k > position && text === '/');
  const between = atoms.slice(position, slash);
  const isOne = !between.some(({ text }) => SIGNS.has(text) || text === d.text);
  if (slash < 0 || reader.next?.text === '_' || atoms.at(slash + 1)?.text !== d.text || !isOne)
    return undefined;
  let end = slash + 1;
  const order = between[0].text === '^' ? Number(keyOf(between.slice(1, 2))) : 1;
  for (let count = 0; count < order && atoms.at(end)?.text === d.text; count++) {
    end += /^\\(?:ln|log)$/.test(atoms.at(end + 1)?.text ?? '') ? 3 : 2;
    if (atoms.at(end)?.text === '_') end += 2;
    if (atoms.at(end)?.text === '^') count += (Number(keyOf(atoms.slice((end += 2) - 1, end))) || 1) - 1;
  }
  reader.position = end;
  return fraction(reader, [d, ...between], atoms.slice(slash + 1, end));
}

function differential(reader: Reader, d: Atom): string {
  const { vocabulary, atoms, position } = reader;
  const start = keyOf(atoms.slice(position, position + 3));
  const angles = [
    ['theta', 'vartheta'],
    ['phi', 'varphi'],
  ].map((names) => names.find((name) => vocabulary.isCoordinate(name)));
  const sphere = [5, 3].find(
    (length) =>
      SPHERE.test(keyOf(atoms.slice(position, position + length))) && position + length <= atoms.length,
  );
  const isSphere =
    sphere !== undefined &&
    !vocabulary.isOwn('Omega') &&
    angles.every(Boolean) &&
    vocabulary.declarations.coordinates.length <= 4;
  const vector = positionVector(reader, atoms.slice(position, position + 3));
  if (
    isSphere ||
    vector ||
    (start === 's ^ 2' && !vocabulary.isCoordinate('s') && (atoms.length === 4 || !vocabulary.isOwn('s')))
  ) {
    reader.position += isSphere ? sphere : 3;
    return vector
      ? `d(${vector})`
      : isSphere
        ? `(d(${angles[0]})^2 + sin(${angles[0]})^2*d(${angles[1]})^2)`
        : 'LineElement';
  }
  const space = vocabulary.declarations.coordinates.slice(1);
  const flat = [3, 4].find((length) => FLAT_SPACE.test(keyOf(atoms.slice(position, position + length))));
  if (flat && space[0] === 'x')
    return ((reader.position += flat), `(${space.map((name) => `d(${name})^2`).join('+')})`);
  if (isScriptMark(reader.next)) reader.fail('a volume element is not read', d);
  if (/^\\(?:ln|log)$/.test(reader.next?.text ?? '')) return `d(${reader.factor()})`;
  // The power in dr^2 is of the differential.
  const length =
    vocabulary.match(atoms, position)?.length ??
    (reader.peek(1)?.text === '_' || /^\\(?:tilde|bar|hat|mathcal)$/.test(reader.next?.text ?? '')
      ? reader.peek(1)?.text === '_'
        ? 3
        : 2
      : 1);
  const varied = atoms.slice(position, (reader.position += length));
  const [only] = varied.length === 1 && varied[0].text === '{' ? [varied[0].inner ?? []] : [];
  if (only && only.length > 1) return reader.reread([d, ...only]);
  const formula = reader.tryInner(varied);
  if (formula === undefined || !/\p{L}/u.test(formula.replace(/\bpi\b/g, '')))
    reader.fail(`d${spelling(varied)} is not the differential of a declared name`, d);
  return decorated(reader, `d${formula}`);
}

function laplacian(reader: Reader, atom: Atom): string {
  const { notation, declarations } = reader.vocabulary;
  if (!notation.laplacian)
    reader.fail(
      `${atom.text}^2 needs tex.laplacian: "flat", "spatial" for the metric of a slice, "spacetime", or a line element`,
      atom,
    );
  const operand = operandOf(reader);
  if (notation.laplacian === 'spacetime') return `box(${operand})`;
  if (notation.laplacian === 'spatial') return `laplacian(${operand})`;
  const flat = declarations.coordinates
    .slice(1)
    .map((name) => `d${name}^2`)
    .join('+');
  return `laplacian(${operand},${notation.laplacian === 'flat' ? flat : notation.laplacian})`;
}

/** \mathcal{L}_\xi or \pounds_\xi, for a vector under "tensors". */
function lieDerivative(reader: Reader): string | undefined {
  const { atoms, position, vocabulary } = reader;
  const length = [1, 2].find((count) =>
    /^(?:\\pounds|\\math(?:cal|scr|frak) L|\{ \\math(?:cal|scr) L \})$/.test(
      keyOf(atoms.slice(position, position + count)),
    ),
  );
  const script =
    length && reader.peek(length)?.text === '_' ? contentsOf(reader.peek(length + 1) as Atom) : [];
  const vector =
    script.length === 1
      ? vocabulary.meaningsOf(script[0]).find((each) => vocabulary.rankOf(each) === 1)
      : undefined;
  if (!length || !vector) return undefined;
  reader.position += length + 2;
  return `lie(${vector},${operandOf(reader)})`;
}

/** The derivative in a bracket, with the names of its subscript held fixed. Undefined if it is no such derivative. */
export function withHeld(reader: Reader, atoms: readonly Atom[], subscript: Atom): string | undefined {
  const names = splitAt(contentsOf(subscript), ',').map((item) => reader.tryInner(item));
  const isPartial =
    atoms[0]?.text === '\\partial' ||
    (atoms[0]?.text === '\\frac' && atoms.length === 3 && contentsOf(atoms[1])[0]?.text === '\\partial');
  if (!isPartial || contentsOf(subscript)[0]?.text === ',' || names.includes(undefined)) return undefined;
  const derivative = tidied(reader.inner(atoms));
  return parseFormula(derivative).kind === 'call' && derivative.startsWith('diff(')
    ? `${derivative.slice(0, -1)},hold(${names.join(',')}))`
    : undefined;
}

/** \partial_x, \nabla_a, \Box, "\partial f / \partial x", "df/dx", or a differential. */
export function operator(reader: Reader): string | undefined {
  const atom = reader.next as Atom;
  const along = lieDerivative(reader);
  if (along) return along;
  if (!OPERATORS.includes(atom.text) && !(isD(reader, atom) && reader.peek(1)?.text !== '_'))
    return undefined;
  reader.position++;
  if (atom.text === '\\Box') return `box(${operandOf(reader)})`;
  const quotient = atom.text === '\\nabla' ? undefined : slashed(reader, atom);
  if (quotient || atom.text === 'd') return quotient ?? differential(reader, atom);
  const [first, second, ...more] = takeScripts(reader);
  if (!first || more.length > 0) return reader.fail(`${atom.text} needs one index`, atom);
  if (first.up && keyOf(first.atoms) === '2' && !second) return laplacian(reader, atom);
  const name = atom.text.slice(1);
  const indices = indicesIn(reader, first.up, first.atoms);
  const isLoneLower = first.atoms.length === 1 && !first.up && name === 'partial';
  const variable = !isLoneLower
    ? undefined
    : indices
      ? indices.find((index) => reader.vocabulary.isCoordinate(index.name))?.name
      : variableOf(reader, first.atoms[0]);
  if (variable) {
    const times = second ? keyOf(second.atoms) : '1';
    if (!/^[1-9]$/.test(times)) reader.fail('the order of a derivative must be a digit', atom);
    if (reader.atEndOfTerm && times === '1') return `Kronecker[^${BASIS_INDEX},_${variable}]`;
    return `diff(${operandOf(reader)},${variable}${times === '1' ? '' : `,${times}`})`;
  }
  if (!indices || second)
    reader.fail(
      `the index of ${atom.text} is not declared under "indices" or "spatial", nor a vector under "tensors"`,
      atom,
    );
  return differentiated(reader, name, indices, operandOf(reader), atom);
}
