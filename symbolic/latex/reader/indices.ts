// Scripts as the indices of a tensor: their order, and the derivatives after "," or ";".
import type { Index } from '../../../src/expression/parse.js';
import { contentsOf, spelling, type Atom } from './atoms.js';
import type { Reader } from './reader.js';
import type { Script } from './scripts.js';

/** An index as printed. A vector in the place of one is contracted with it. */
export interface PrintedIndex extends Index {
  readonly vector?: string;
}

const SYMMETRIC = ['Metric', 'Ricci', 'Einstein', 'Kronecker'];
const isDerivativeMark = ({ text }: Atom): boolean => text === ',' || text === ';';

export const indexText = ({ up, name }: Index): string => (up ? '^' : '_') + name;

/** `formula` has the indices. */
export function contractedWithVectors(formula: string, indices: readonly PrintedIndex[]): string {
  const vectors = indices.flatMap(({ vector, name, up }) =>
    vector ? [`${vector}[${indexText({ up: !up, name })}]`] : [],
  );
  return vectors.length > 0 ? `(${[...vectors, formula].join('*')})` : formula;
}

/** Undefined unless every atom is an index. With a frame, a hat on a coordinate or a digit names that leg. */
export function indicesIn(
  { vocabulary }: Reader,
  up: boolean,
  atoms: readonly Atom[],
): PrintedIndex[] | undefined {
  const indices: PrintedIndex[] = [];
  for (let k = 0; k < atoms.length; k++) {
    const hatted = atoms[k].text === '{' ? contentsOf(atoms[k]) : atoms.slice(k, k + 2);
    const leg =
      vocabulary.declarations.frame && hatted.at(0)?.text === '\\hat' && hatted.length === 2
        ? vocabulary.declarations.coordinates.indexOf(vocabulary.indexOf(hatted[1]) ?? '')
        : -1;
    if (leg >= 0) {
      indices.push({ up, name: String(leg) });
      k += Number(atoms[k].text !== '{');
      continue;
    }
    const listed = vocabulary.match(atoms, k);
    const name = listed && listed.length > 1 ? undefined : vocabulary.indexOf(atoms[k]);
    const vector = name
      ? undefined
      : (listed?.meanings ?? vocabulary.meaningsOf(atoms[k])).find((each) => vocabulary.rankOf(each) === 1);
    if (!name && !vector) return undefined;
    indices.push({ up, name: name ?? vocabulary.dummy(), vector });
    if (vector) k += (listed?.length ?? 1) - 1;
  }
  return indices;
}

/** In perturbation theory a spatial index is often moved, and differentiated, as in flat space. */
export function isFlat(reader: Reader, { name }: Index, atom: Atom): boolean {
  const { declarations, notation } = reader.vocabulary;
  if (!declarations.spatial.includes(name)) return false;
  if (!notation.spatial)
    reader.fail(
      `say with tex.spatial whether the index ${name} is raised and differentiated as in "flat" space, or with the "metric"`,
      atom,
    );
  return notation.spatial === 'flat';
}

/** `partial` or `nabla` with these indices, on an operand. */
export function differentiated(
  reader: Reader,
  operator: string,
  indices: readonly PrintedIndex[],
  operand: string,
  atom: Atom,
): string {
  const formula = indices.reduceRight((text, index) => {
    const isPlain = (operator === 'nabla' || index.up) && isFlat(reader, index, atom);
    return isPlain ? `partial[_${index.name}](${text})` : `${operator}[${indexText(index)}](${text})`;
  }, operand);
  return contractedWithVectors(formula, indices);
}

function isUpperFirst(reader: Reader, name: string, lower: Script, upper: Script, atom: Atom): boolean {
  const { vocabulary } = reader;
  const ownOf = ({ atoms }: Script): readonly Atom[] =>
    atoms.slice(0, atoms.some(isDerivativeMark) ? atoms.findIndex(isDerivativeMark) : undefined);
  const [below, above] = [ownOf(lower), ownOf(upper)];
  const [isLowerLate, isUpperLate] = [lower.atoms[0].spaced === true, upper.atoms[0].spaced === true];
  const hasGap = (atoms: readonly Atom[]): boolean => atoms.slice(1).some(({ spaced }) => spaced);
  if (below.length === 0 || above.length === 0) return above.length > 0 && !isUpperLate;
  if (name === 'Christoffel' || SYMMETRIC.includes(name)) return true;
  if (isLowerLate !== isUpperLate && !hasGap(isLowerLate ? above : below)) return isLowerLate;
  if (isLowerLate || isUpperLate)
    reader.fail(
      'the spaces do not settle the order of these indices; list the symbol under tex.symbols',
      atom,
    );
  if (vocabulary.notation.stacked) return vocabulary.notation.stacked === 'upper-first';
  const isPlain = ['Riemann', 'Weyl'].includes(name)
    ? above.length === 2 || (above.length === 1 && upper.wasFirst)
    : vocabulary.rankOf(name) === 2 && vocabulary.isSymmetric(name);
  return (
    isPlain ||
    reader.fail(
      `the order of the stacked indices of ${spelling([atom])} matters: say tex.stacked: upper-first or lower-first`,
      atom,
    )
  );
}

interface Written {
  readonly own: PrintedIndex[];
  readonly derivatives: { operator: string; index: PrintedIndex }[];
}

function split(reader: Reader, scripts: readonly Script[]): Written | undefined {
  const written: Written = { own: [], derivatives: [] };
  let operator: string | undefined;
  for (const { up, atoms } of scripts) {
    for (let start = 0, k = 0; k <= atoms.length; k++) {
      if (k < atoms.length && !isDerivativeMark(atoms[k])) continue;
      const indices = indicesIn(reader, up, atoms.slice(start, k));
      if (!indices) return undefined;
      if (operator)
        written.derivatives.push(...indices.map((index) => ({ operator: operator as string, index })));
      else written.own.push(...indices);
      if (k < atoms.length) [operator, start] = [atoms[k].text === ',' ? 'partial' : 'nabla', k + 1];
    }
  }
  return written;
}

function placed(reader: Reader, name: string, own: readonly PrintedIndex[], atom: Atom): PrintedIndex[] {
  const { vocabulary } = reader;
  const head = vocabulary.headOf(name);
  if (head)
    return own.map((index, k) =>
      index.up !== head[k].up && isFlat(reader, index, atom) ? { ...index, up: head[k].up } : index,
    );
  const isRepeated = own.some((a, k) =>
    own
      .slice(k + 1)
      .some(
        (b) => a.name === b.name && a.up === b.up && !vocabulary.isCoordinate(a.name) && !/^\d/.test(a.name),
      ),
  );
  if (isRepeated && name !== 'Kronecker')
    reader.fail('an index that is repeated at one height may be summed or not', atom);
  // Wherever its one upper index stands, it is the one that the connection is not symmetric in.
  return name === 'Christoffel' && own.filter(({ up }) => up).length === 1
    ? own.toSorted((a, b) => Number(b.up) - Number(a.up))
    : [...own];
}

/** The one of `meanings` that the scripts are indices of. */
export function indexed(
  reader: Reader,
  meanings: readonly string[],
  scripts: readonly Script[],
  atom: Atom,
  rankOf = (name: string): number => reader.vocabulary.rankOf(name),
): string | undefined {
  const count = (written: Written | undefined): string | undefined =>
    written && meanings.find((meaning) => rankOf(meaning) === written.own.length);
  const stack = scripts.findIndex(({ isStacked }) => isStacked);
  const swapped =
    stack < 0 ? scripts : scripts.with(stack - 1, scripts[stack]).with(stack, scripts[stack - 1]);
  const mayBeIndexed =
    meanings.some((meaning) => rankOf(meaning) > 0) ||
    scripts.some(({ atoms }) => atoms.some(isDerivativeMark));
  const isSquare = scripts.length === 1 && scripts[0].up && spelling(scripts[0].atoms) === '2';
  if (
    scripts.length === 0 ||
    !mayBeIndexed ||
    (isSquare && !meanings.some((meaning) => rankOf(meaning) === 1))
  )
    return undefined;
  let written = split(reader, swapped);
  let name = count(written);
  if (stack >= 0 && (!name || !isUpperFirst(reader, name, scripts[stack - 1], scripts[stack], atom))) {
    written = split(reader, scripts);
    name = count(written);
  }
  if (!written || !name) return undefined;
  if (isSquare && !reader.vocabulary.notation.squares)
    reader.fail(
      `${atom.text}^2 may be a component or a square; say tex.squares: component, or list it under tex.symbols`,
      atom,
    );
  const own = placed(reader, name, written.own, atom);
  const start =
    own.length > 0
      ? `${name}[${own.map(indexText).join(',')}]`
      : /^[\p{L}\d_]+$/u.test(name)
        ? name
        : `(${name})`;
  const formula = written.derivatives.reduce(
    (text, { operator, index }) => differentiated(reader, operator, [index], text, atom),
    start,
  );
  return contractedWithVectors(formula, own);
}
