// Letters, with their accents and scripts, as the names that the claims file declares.
import { applied, namesVariables, writtenIn } from './arguments.js';
import { contentsOf, DECORATIONS, isScriptMark, keyOf, spelling, type Atom } from './atoms.js';
import { markedDerivative } from './derivatives.js';
import { indexed, indexText, indicesIn } from './indices.js';
import type { Reader } from './reader.js';
import { decorated, isPrime, takeScripts, variableOf, withScripts, type Script } from './scripts.js';

export const DOTS = new Map(Object.entries({ '\\dot': 1, '\\ddot': 2, '\\dddot': 3 }));
export const ACCENTS = new Map(
  Object.entries({
    '\\hat': 'hat',
    '\\widehat': 'hat',
    '\\bar': 'bar',
    '\\overline': 'bar',
    '\\tilde': 'tilde',
    '\\widetilde': 'tilde',
    '\\mathcal': 'cal',
  }),
);
const CURVATURE = /^(?:Metric|Christoffel|Riemann|Ricci|RicciScalar|Einstein|Weyl)\b/;
/** A direction, as in "\xi = \partial_t + \partial_r", has this index on both sides. */
export const BASIS_INDEX = 'dummy0';

const plain = (atoms: readonly Atom[]): string => keyOf(atoms).replace(/[\s\\{}]/g, '');
export const suffixOf = (subscript: Atom): string =>
  plain(contentsOf(subscript)).replace('+', 'plus').replace('-', 'minus');

/** What a prime on this symbol differentiates by, where the symbol or its argument settles that. */
function ownVariable(reader: Reader, name: string, atom: Atom): string | undefined {
  const { vocabulary, next } = reader;
  const { functions, composed } = vocabulary.declarations;
  const { prime, variables } = vocabulary.notation;
  const declared = functions.get(name) ?? composed.get(name);
  const written = next?.text === '(' ? writtenIn(reader, next) : [];
  const [argument] = written;
  // In f'(r_h) the constant is a place, and no variable.
  const along = declared ?? vocabulary.variesAlong(name);
  if (
    along?.length === 1 &&
    written.length === 1 &&
    argument &&
    vocabulary.variesAlong(argument)?.length === 0
  )
    return along[0];
  if (
    written.length === 1 &&
    argument &&
    vocabulary.isDeclared(argument) &&
    (!declared || declared.join() === argument || namesVariables(reader, name, written))
  )
    return argument;
  if (declared?.length !== 1 || prime === declared[0]) return undefined;
  if (prime === undefined || variables?.includes(prime)) return composed.has(name) ? declared[0] : undefined;
  return reader.fail(
    `a prime on ${name} may be by its argument ${declared[0]}, or by ${prime} as tex.prime says; list it under tex.symbols, or list ${prime} under tex.variables`,
    atom,
  );
}

function withMeanings(reader: Reader, meanings: readonly string[], atom: Atom): string {
  const { vocabulary } = reader;
  const scripts = takeScripts(reader);
  const scalar = meanings.find((meaning) => vocabulary.rankOf(meaning) === 0);
  const isDerivative = ({ up, atoms }: Script): boolean =>
    !up &&
    vocabulary.notation.subscripts === 'derivatives' &&
    atoms.every((each) => variableOf(reader, each));
  const isPower = ({ up, atoms }: Script): boolean => up && /^[2-9]$/.test(keyOf(atoms));
  const couldBeScalar =
    scalar !== undefined &&
    vocabulary.isDeclared(scalar) &&
    scripts.every((script) => isPower(script) || isDerivative(script));
  // C is seldom the Weyl tensor where it is a function too.
  const tensor = indexed(
    reader,
    couldBeScalar ? meanings.filter((meaning) => meaning !== 'Weyl') : meanings,
    scripts,
    atom,
  );
  if (tensor && couldBeScalar)
    reader.fail(
      `${atom.text} with these scripts could be ${tensor} or ${scalar}; list it under tex.symbols`,
      atom,
    );
  if (tensor) return applied(reader, tensor, tensor);
  if (scalar !== undefined) {
    const subject = /^[\p{L}\d_]+$/u.test(scalar) ? scalar : `(${scalar})`;
    const primeBy = scripts.some(isPrime) ? ownVariable(reader, scalar, atom) : undefined;
    return applied(reader, subject, withScripts(reader, subject, scripts, primeBy));
  }
  const vector =
    scripts.length === 0 ? meanings.find((meaning) => vocabulary.rankOf(meaning) === 1) : undefined;
  if (vector && reader.atoms.length === reader.position) return `${vector}[^${BASIS_INDEX}]`;
  // As in g_{tt}^2 or g_{tt}', where the last script is no index.
  const shorter = scripts.length > 1 ? indexed(reader, meanings, scripts.slice(0, -1), atom) : undefined;
  if (shorter) return applied(reader, shorter, withScripts(reader, shorter, scripts.slice(-1)));
  const isUsual = !meanings.some((meaning) => vocabulary.isOwn(meaning));
  return reader.fail(
    isUsual && scripts.length === 0
      ? `${atom.text} is not declared, nor listed under tex.symbols`
      : `${atom.text} does not have the indices of ${meanings.join(' or ')}; index letters are declared under "indices" and "spatial"`,
    atom,
  );
}

function dotted(reader: Reader, accent: Atom, dots: number): string {
  const first = reader.take();
  const base = DECORATIONS.has(first.text) ? [first, reader.take()] : contentsOf(first);
  if (base.some(({ text }) => text === '^') && !reader.tryInner(base)?.includes('['))
    reader.fail('a dot over a power may be meant for its base alone', accent);
  // The indices of a dotted tensor, or the rest of a dotted name, are typed outside the dot.
  const hasIndices =
    reader.vocabulary.meaningsOf(base[0]).some((meaning) => reader.vocabulary.headOf(meaning)) ||
    positionVector(reader, [...base, ...reader.atoms.slice(reader.position, reader.position + 2)]) !==
      undefined;
  const rest: Atom[] = [];
  while (hasIndices ? isScriptMark(reader.next) : reader.next?.text === '_')
    rest.push(reader.take(), reader.take());
  const subject = reader.inner([...base, ...rest]).replace(/^\(([\p{L}\d_]+)\)$/u, '$1');
  let text = subject;
  for (let k = 0; k < dots; k++) text = markedDerivative(reader, text, 'dot', accent);
  return applied(reader, subject, decorated(reader, text));
}

function accented(reader: Reader, accent: Atom, kind: string): string {
  const { vocabulary } = reader;
  const base = reader.take();
  if (kind === 'hat' && vocabulary.notation.hats === 'ignore') return reader.reread([base]);
  const stem = plain([base]);
  if (stem === 'nabla' || stem === 'partial')
    reader.fail(`say under tex.symbols whether ${spelling([accent, base])} is "nabla" or "partial"`, accent);
  const name = [`${stem}_${kind}`, stem + kind].find((each) => vocabulary.isOwn(each));
  if (name) return withMeanings(reader, [name], accent);
  if (kind === 'bar' && vocabulary.declarations.imaginary && vocabulary.declarations.small.length === 0)
    return `conj(${reader.reread([base])})`;
  const whole = kind === 'bar' && vocabulary.declarations.small.length > 0 ? reader.reread([base]) : '';
  if (CURVATURE.test(whole)) return `background(${whole})`;
  return reader.fail(
    `${accent.text}{${spelling(contentsOf(base))}} is not declared as ${stem}_${kind}, nor listed under tex.symbols`,
    accent,
  );
}

/** A name that takes more than one letter, as in r_s or \delta\rho. */
function compound(reader: Reader, atom: Atom): string | undefined {
  const { vocabulary, next } = reader;
  const stem = plain([atom]);
  const isPrefix = stem === 'delta' || stem === 'Delta';
  const subscript = next?.text === '_' ? reader.peek(1) : undefined;
  const suffix = subscript ? suffixOf(subscript) : isPrefix && next ? plain([next]) : undefined;
  const stems = [stem, stem.replace(/^var/, '')];
  const whole =
    suffix &&
    stems.flatMap((each) => [`${each}_${suffix}`, each + suffix]).find((name) => vocabulary.isOwn(name));
  if (!whole) return undefined;
  const isDerivative =
    subscript &&
    vocabulary.notation.subscripts === 'derivatives' &&
    vocabulary.nameOf(atom) &&
    contentsOf(subscript).every((each) => vocabulary.nameOf(each, (name) => vocabulary.isVariable(name)));
  if (isDerivative)
    reader.fail(
      `${stem}_${suffix} could be the name ${whole} or a derivative; list it under tex.symbols`,
      atom,
    );
  reader.position += subscript ? 2 : 1;
  return withMeanings(reader, [whole], atom);
}

function leviCivita(reader: Reader, atom: Atom): string | undefined {
  const { vocabulary, position } = reader;
  const { epsilon } = vocabulary.notation;
  const dimension = vocabulary.declarations.coordinates.length;
  const scripts = takeScripts(reader);
  const rank = scripts.reduce((count, { atoms }) => count + atoms.length, 0);
  if (rank < Math.max(2, dimension - 1) || rank > dimension) return void (reader.position = position);
  if (!epsilon)
    reader.fail(
      `say with tex.epsilon whether ${atom.text} is the Levi-Civita "tensor" (positive with lower indices), "-tensor" or "symbol"`,
      atom,
    );
  const formula = indexed(
    reader,
    [epsilon === 'symbol' ? 'Permutation' : 'LeviCivita'],
    scripts,
    atom,
    () => rank,
  );
  return formula
    ? epsilon === '-tensor'
      ? `(-${formula})`
      : formula
    : reader.fail(`the indices of ${atom.text} are not declared`, atom);
}

/** The coordinates as x^\mu, where the superscript can be no power. */
export function positionVector(reader: Reader, atoms: readonly Atom[]): string | undefined {
  const { vocabulary } = reader;
  if (atoms.at(0)?.text !== 'x' || atoms.at(1)?.text !== '^' || atoms.length < 3) return undefined;
  const script = contentsOf(atoms[2]);
  const isPower =
    script.length !== 1 ||
    (/^\d$/.test(script[0].text) ? vocabulary.isOwn('x') : vocabulary.nameOf(script[0]) !== undefined);
  const [index] =
    (isPower || vocabulary.declarations.tensors.has('x') ? undefined : indicesIn(reader, true, script)) ?? [];
  return index && `Position[${indexText(index)}]`;
}

export function symbol(reader: Reader): string {
  const { vocabulary } = reader;
  const listed = vocabulary.match(reader.atoms, reader.position);
  if (listed)
    return withMeanings(reader, listed.meanings, reader.atoms[(reader.position += listed.length) - 1]);
  const position = positionVector(reader, reader.atoms.slice(reader.position, reader.position + 3));
  if (position) return ((reader.position += 3), position);
  const atom = reader.take();
  const { text } = atom;
  const [dots, accent] = [DOTS.get(text), ACCENTS.get(text)];
  if (dots) return dotted(reader, atom, dots);
  if (accent) return accented(reader, atom, accent);
  const special =
    compound(reader, atom) ??
    (/^\\(?:var)?epsilon$/.test(text) && !vocabulary.declarations.tensors.has(plain([atom]))
      ? leviCivita(reader, atom)
      : undefined);
  if (special) return special;
  if (
    text === '\\delta' &&
    !vocabulary.isOwn('delta') &&
    !isScriptMark(reader.next) &&
    vocabulary.declarations.small.length > 0
  ) {
    const varied = reader.factor();
    // The perturbation of a name of order zero would be zero, which is never what is meant.
    if (
      CURVATURE.test(varied) ||
      /^[\p{L}\d_]+\[/u.test(varied) ||
      vocabulary.declarations.define.has(varied)
    )
      return `perturbation(${varied})`;
    reader.fail(`\\delta ${varied} is not declared as delta_${varied}, nor listed under tex.symbols`, atom);
  }
  // In a first law, \delta M is the differential of a parameter.
  const parameter =
    text === '\\delta' && !vocabulary.isOwn('delta') && reader.next && vocabulary.nameOf(reader.next);
  if (parameter && vocabulary.variesAlong(parameter)?.length === 0) return `d(${reader.factor()})`;
  const meanings = vocabulary.meaningsOf(atom);
  if (meanings.length > 0) return withMeanings(reader, meanings, atom);
  const scripts =
    reader.next?.text === '_' || DECORATIONS.has(text)
      ? reader.atoms.slice(reader.position, reader.position + (DECORATIONS.has(text) ? 1 : 2))
      : [];
  return reader.fail(
    /^\\?\p{L}+$/u.test(text)
      ? `${spelling([atom, ...scripts])} is not declared, nor listed under tex.symbols`
      : `"${text.trim()}" was not expected`,
    atom,
  );
}
