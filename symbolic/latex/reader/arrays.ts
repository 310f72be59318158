// Matrices, diag(...) and lists, as one equation for each component.
import { parseFormula } from '../../../src/expression/parse.js';
import { toText } from '../../../src/expression/print.js';
import { partsIn, rewrite } from '../../../src/expression/rewrite.js';
import type { Syntax } from '../../../src/expression/parse.js';
import { splitAt } from '../source/tokens.js';
import { keyOf, type Atom } from './atoms.js';
import { PLUS_MINUS, SIGNS, type Reader } from './reader.js';

const MATRIX = /^\\begin\{(?:[pbB]?(?:small)?matrix|array)\}$/;

/** A side that is an array, perhaps times a factor. */
interface ArraySide {
  readonly shape: readonly number[];
  /** The side with one entry in the place of the array, row by row. */
  readonly entries: readonly string[];
}

type Cells = (readonly Atom[])[][];

const isWrapped = ({ text, inner }: Atom): boolean => ['(', '[', '{'].includes(text) && inner?.length === 1;

/** Stands for any entry of an array. */
const ENTRY = 'array_entry';

/** Whether the entry is only multiplied and differentiated. */
function isLinear(syntax: Syntax): boolean {
  const hasEntry = (part: Syntax): boolean =>
    partsIn(part).some((each) => each.kind === 'name' && each.name === ENTRY);
  if (syntax.kind === 'sum' || syntax.kind === 'product')
    return syntax.parts.some(
      ({ inverse, value }) => hasEntry(value) && (syntax.kind === 'sum' || !inverse) && isLinear(value),
    );
  if (syntax.kind === 'call') return syntax.name === 'diff' && isLinear(syntax.args[0]);
  return syntax.kind === 'name' && hasEntry(syntax);
}

function matrixOf(atom: Atom): Cells | undefined {
  const inner = atom.inner ?? [];
  if (isWrapped(atom)) return matrixOf(inner[0]);
  if (!MATRIX.test(atom.text)) return undefined;
  const rows = splitAt(inner.slice(Number(atom.text.includes('array'))), '\\\\', '\\cr');
  return rows.filter((row) => row.length > 0).map((row) => splitAt(row, '&'));
}

function cellsOf(atom: Atom): Cells | undefined {
  const inner = atom.inner ?? [];
  if (isWrapped(atom)) return cellsOf(inner[0]);
  const items = ['(', '[', '\\{'].includes(atom.text) ? splitAt(inner, ',') : [];
  return items.length > 1 ? [items] : matrixOf(atom);
}

/** A matrix whose entries are already read. One of a single entry is a number. */
function matrixAtom(rows: readonly (readonly string[])[], { token }: Atom): Atom {
  const cell = (formula: string): Atom => ({ text: '1', token, formula: `(${formula})` });
  if (rows.flat().length === 1) return cell(rows[0][0]);
  const inner = rows.flatMap((row) => [
    ...row.flatMap((entry) => [{ text: '&', token }, cell(entry)]).slice(1),
    { text: '\\\\', token },
  ]);
  return { text: '\\begin{matrix}', token, inner };
}

function checkRectangle(reader: Reader, rows: Cells, atom: Atom): void {
  if (rows.some((row) => row.length !== rows[0].length || row.some((cell) => cell.length === 0)))
    reader.fail('the array has an empty entry', atom);
}

/** Multiplies out the matrices that stand side by side. */
function multiplyMatrices(reader: Reader): void {
  const { atoms } = reader;
  for (let k = 0; k + 1 < atoms.length; k++) {
    const [left, right] = [matrixOf(atoms[k]), matrixOf(atoms[k + 1])];
    if (!left || !right) continue;
    for (const each of [left, right]) checkRectangle(reader, each, atoms[k]);
    if (left[0].length !== right.length)
      reader.fail('the sizes of these matrices do not fit a product', atoms[k]);
    const [a, b] = [left, right].map((rows) => rows.map((row) => row.map((cell) => reader.inner(cell))));
    const product = a.map((row) =>
      b[0].map((_, j) => row.map((entry, i) => `${entry}*${b[i][j]}`).join('+')),
    );
    atoms.splice(k, 2, matrixAtom(product, atoms[k--]));
  }
}

/** Undefined if the side is no array. Products of matrices are multiplied out in the reader's atoms. */
export function arraySide(reader: Reader): ArraySide | undefined {
  multiplyMatrices(reader);
  const { atoms, vocabulary } = reader;
  const last = atoms.at(-1);
  const cells = last && cellsOf(last);
  if (!last || !cells) return undefined;
  const isDiagonal = /^\\?diag$/.test(atoms.at(-2)?.text ?? '');
  const factor = atoms.slice(0, isDiagonal ? -2 : -1);
  const isList = cells.length === 1 && !isDiagonal && !last.text.startsWith('\\begin');
  // After a symbol, a list holds its arguments.
  if (isList && factor.length > 0 && reader.tryInner(atoms) !== undefined) return undefined;
  const varies = (): boolean => vocabulary.variesAlong(reader.inner(factor))?.length !== 0;
  if (
    isList &&
    factor.length > 0 &&
    !last.spaced &&
    !factor.some(({ text }) => text === '\\frac' || SIGNS.has(text)) &&
    varies()
  )
    return undefined;
  if (factor.slice(1).some(({ text }) => SIGNS.has(text)))
    reader.fail('an array is read only alone on its side, or times a factor', last);
  if (
    !isLinear(
      parseFormula(
        reader
          .inner([...factor, { text: '1', token: last.token, formula: ENTRY }])
          .replaceAll(PLUS_MINUS, '1'),
      ),
    )
  )
    reader.fail('a function of a matrix is not read; it is no function of each entry', last);
  const zero = [{ text: '0', token: last.token }];
  const rows = isDiagonal
    ? cells[0].map((item, i) => cells[0].map((_, j) => (i === j ? item : zero)))
    : cells;
  checkRectangle(reader, rows, last);
  const shape =
    rows.length === 1 || rows[0].length === 1 ? [rows.flat().length] : [rows.length, rows[0].length];
  return {
    shape,
    entries: rows
      .flat()
      .map((cell) =>
        keyOf(cell) === '0'
          ? '0'
          : reader.inner([...factor, { text: '1', token: last.token, formula: reader.inner(cell) }]),
      ),
  };
}

/** The components of a formula with free indices, in the order of an array of this shape. */
export function componentsOf(reader: Reader, formula: string, shape: readonly number[]): string[] {
  const { vocabulary } = reader;
  const { coordinates, spatial } = vocabulary.declarations;
  const letters = vocabulary.shapeOf(formula)?.slots.map(({ name }) => name) ?? [];
  const ranges = letters.map((letter) => coordinates.slice(Number(spatial.includes(letter))));
  if (ranges.map(({ length }) => length).join() !== shape.join())
    reader.fail(
      `an array of ${shape.join(' by ')} entries does not give the components of ${toText(parseFormula(formula))}`,
      reader.atoms[0],
    );
  const choices = ranges.reduce<string[][]>(
    (heads, range) => heads.flatMap((head) => range.map((name) => [...head, name])),
    [[]],
  );
  return choices.map((choice) => {
    const fixed = (part: Syntax): Syntax | undefined =>
      part.kind !== 'component'
        ? undefined
        : {
            ...part,
            indices: part.indices.map((index) => ({
              ...index,
              name: choice[letters.indexOf(index.name)] ?? index.name,
            })),
            operand: part.operand && rewrite(part.operand, fixed),
          };
    return toText(rewrite(parseFormula(formula), fixed));
  });
}
