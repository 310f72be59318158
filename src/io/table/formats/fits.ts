// A table in a FITS file: binary or ASCII, with one value in each cell or one row of vectors.
import { InputError } from '../../../errors.js';
import { listed, type Listener } from '../../../listener.js';
import { fieldsOf, readNumbers, type Field } from '../../fits/fields.js';
import { BATCH_BYTES, FitsFile, META_KEY, type Hdu } from '../../fits/file.js';
import { nameOf, readBytes } from '../../source.js';
import { astropyHeader } from '../astropy-header.js';
import { headingOf, withUnit } from '../headings.js';
import { visitCells } from '../held.js';
import type { Heading, Row, Table, TableRequest, Wanted } from '../types.js';

/** As large as a covariance may be. */
const MAX_IMAGE_SIDE = 5001;
/** Astropy breaks longer lines, and marks the break with one more character. */
const COMMENT_WIDTH = 70;

/** Where Astropy puts the units that FITS has no spelling for. */
function astropyYamlIn({ comments }: Hdu): string | undefined {
  const [start, end] = ['BEGIN', 'END'].map((word) =>
    comments.indexOf(`--${word}-ASTROPY-SERIALIZED-COLUMNS--`),
  );
  if (start < 0 || end < 0) return undefined;
  const lines = comments.slice(start + 1, end);
  return lines
    .map((line) => (line.length > COMMENT_WIDTH ? line.slice(0, COMMENT_WIDTH) : `${line}\n`))
    .join('');
}

function headingsOf(name: string, hdu: Hdu): Heading[] {
  const yaml = astropyYamlIn(hdu);
  const described = yaml === undefined ? [] : astropyHeader(name, yaml).columns;
  return hdu.columnNames.map((each, k) =>
    [hdu.keywords.get(`TUNIT${k + 1}`), described.find((column) => column.name === each)?.unit].reduce(
      withUnit,
      headingOf(each),
    ),
  );
}

const knownColumns = (hdu: Hdu, wanted: Wanted): number =>
  hdu.columnNames.filter((name) => wanted.isKnown(headingOf(name).name)).length;

/** One known column is seldom enough. Such a table is taken only if the file has no better one, or cannot be read twice. */
const isWanted = (hdu: Hdu, { path, wanted }: TableRequest): boolean =>
  knownColumns(hdu, wanted) >= (path === '-' ? 1 : 2);

/** `hdu` is the one that the file has come to. */
async function visitRows(
  name: string,
  file: FitsFile,
  hdu: Hdu,
  columns: readonly number[],
  visit: (row: Row) => void,
): Promise<void> {
  const [fields, [width, rows]] = [fieldsOf(hdu), hdu.axes];
  // IDL writes a table as one row, with a vector for each column.
  const length = rows === 1 ? Math.max(...columns.map((column) => fields[column].count)) : 1;
  const odd = columns.map((column) => fields[column]).find(({ count }) => count !== length && count !== 1);
  if (odd)
    throw new InputError(
      `${name}: column ${odd.name} has ${odd.count} values in a row, and must have ${length}`,
    );
  let view: DataView = new DataView(new ArrayBuffer(0));
  let [at, entry] = [0, 0];
  const entryOf = ({ count }: Field): number => (count === 1 ? 0 : entry);
  const row = {
    line: 0,
    text: (column: number) => fields[column].text(view, at, entryOf(fields[column])),
    isMissing: (column: number) => ['', 'NaN'].includes(row.text(column)),
    number(column: number) {
      const field = fields[column];
      if (!field.number) throw new InputError(`column ${field.name}: it does not hold real numbers`);
      const value = field.number(view, at, entryOf(field));
      if (value !== value) throw new InputError(`column ${field.name}: the cell is null, or no number`);
      return value;
    },
  };
  try {
    for (let done = 0; done < rows; done += view.byteLength / width) {
      view = await file.data(width * Math.min(rows - done, Math.ceil(BATCH_BYTES / width)));
      for (at = 0; at < view.byteLength; at += width)
        for (entry = 0; entry < length; entry++) {
          row.line++;
          visit(row);
        }
    }
  } catch (error) {
    if (error instanceof InputError && !error.message.startsWith(name))
      error.message = `${name}: row ${row.line}: ${error.message}`;
    throw error;
  }
}

interface BorderedMatrix {
  readonly columns: Float64Array[];
  readonly inverse: Float64Array[];
}

/** Union3's layout: redshifts in the first row, magnitudes in the first column, and their inverse covariance in the rest. */
async function borderedMatrix(file: FitsFile, hdu: Hdu): Promise<BorderedMatrix | undefined> {
  const [side, other, third] = hdu.axes;
  if (side !== other || third !== undefined || !(side > 2 && side <= MAX_IMAGE_SIDE)) return undefined;
  const values = await readNumbers(file, hdu);
  const z = values.subarray(1, side);
  if (values[0] !== 0 || !z.every((at, k) => at > (k > 0 ? z[k - 1] : 0))) return undefined;
  const rows = Array.from(z, (_, i) => values.subarray((i + 1) * side, (i + 2) * side));
  const inverse = rows.map((row) => row.subarray(1));
  const isSymmetric = inverse.every((row, i) =>
    row.every((value, j) => Math.abs(value - inverse[j][i]) <= 1e-4 * Math.sqrt(row[i] * inverse[j][j])),
  );
  return isSymmetric ? { columns: [z, Float64Array.from(rows, (row) => row[0])], inverse } : undefined;
}

interface Found {
  readonly file: FitsFile;
  readonly hdu: Hdu;
  readonly image?: BorderedMatrix;
}

async function findTable(name: string, file: FitsFile, request: TableRequest): Promise<Found> {
  const { path, part, wanted } = request;
  for (let hdu; (hdu = await file.next());) {
    if (part !== undefined && !hdu.is(part)) continue;
    if (hdu.kind === 'table' && (part !== undefined || isWanted(hdu, request))) return { file, hdu };
    const image = hdu.kind === 'image' && wanted.isKnown('mb') ? await borderedMatrix(file, hdu) : undefined;
    if (image) return { file, hdu, image };
  }
  const lesser = part === undefined ? file.hdus.find((hdu) => knownColumns(hdu, wanted) > 0) : undefined;
  if (lesser)
    return findTable(name, new FitsFile(readBytes(path)), { ...request, part: String(lesser.index) });
  throw new InputError(
    `it has ${file.hdus.join(', ')}, and no ` +
      (part === undefined
        ? `table whose columns are known; name them with --column ROLE=NAME, or choose a table as in "${name}[1]"`
        : `table in HDU ${part}`),
  );
}

async function tellOfRest(
  name: string,
  file: FitsFile,
  hdu: Hdu,
  request: TableRequest,
  listener: Listener,
): Promise<void> {
  const others = await file.others(hdu);
  const keywords = [...new Set([file.hdus[0], hdu].flatMap((each) => each.otherKeywords))];
  const left = [...others.map(String), ...keywords.map((key) => `the keyword ${key}`)];
  if (left.length > 0) listener.note(`${name}: took HDU ${hdu.index}; not used: ${listed(left)}`);
  const rival = request.part === undefined ? others.find((each) => isWanted(each, request)) : undefined;
  if (rival)
    listener.warn(
      `${name}: HDU ${rival.index} is a table of the same kind, and is not used; choose a table as in "${name}[${rival.index}]", or give each`,
    );
}

export async function openFits(request: TableRequest): Promise<Table> {
  const { path, part } = request;
  const [name, opened] = [
    nameOf(path) + (part === undefined ? '' : `[${part}]`),
    new FitsFile(request.bytes),
  ];
  const guarded = async <T>(action: () => Promise<T>): Promise<T> => {
    try {
      return await action();
    } catch (error) {
      await opened.close();
      const { message } = error as Error;
      throw new InputError(
        message.startsWith(name) ? message : `${name}: cannot be read as FITS: ${message}`,
      );
    }
  };
  return guarded(async () => {
    const { file, hdu, image } = await findTable(name, opened, request);
    const headings = image ? [{ name: 'z' }, { name: 'mb' }] : headingsOf(name, hdu);
    const table: Table = {
      name,
      headings,
      counts: 'row',
      meta: JSON.parse(hdu.keywords.get(META_KEY)?.replace(/&$/, '') ?? 'null') as unknown,
      comments: hdu.comments,
      inverseCovariance: image?.inverse,
      async scan(columns, visit, listener) {
        try {
          if (image) visitCells(table, image.columns, image.inverse.length, visit);
          else await visitRows(name, file, hdu, columns, visit);
          await guarded(() => tellOfRest(name, file, hdu, request, listener));
        } finally {
          await file.close();
        }
      },
    };
    if (!image) fieldsOf(hdu);
    return table;
  });
}
