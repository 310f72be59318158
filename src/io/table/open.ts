// Tells a table's format from its first bytes. To add a format, add a file and an entry.
import { InputError } from '../../errors.js';
import { fileAndPart, nameOf, peek, readBytes, refusePart } from '../source.js';
import { delimitedLayout } from './text/delimited.js';
import { ecsvLayout } from './text/ecsv.js';
import { ipacLayout } from './text/ipac.js';
import { listedLayout } from './text/listed.js';
import { ruledLayout } from './text/ruled.js';
import { Lines, textTable } from './text/text-table.js';
import type { Table, TableRequest, Wanted } from './types.js';

/** Formats that their first bytes give away. Each loads only when it is needed. */
const BY_SIGNATURE: readonly (readonly [RegExp, (request: TableRequest) => Promise<Table>])[] = [
  [/^PAR1/, async (request) => (await import('./formats/parquet.js')).openParquet(request)],
  [/^SIMPLE {2}=/, async (request) => (await import('./formats/fits.js')).openFits(request)],
  // In any encoding.
  [
    /^[\s\0\xbb-\xff]*(?:\[[\s\0]*)?\{[\s\0]*"/,
    async (request) => (await import('./formats/json.js')).openJson(request),
  ],
];

/** Each returns nothing unless the lines are of its kind. */
const LAYOUTS = [ecsvLayout, ipacLayout, listedLayout, ruledLayout, delimitedLayout];

/** Formats that are not read: how to tell each, its name, and Astropy's. */
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  [/<VOTABLE/i, 'a VOTable', 'votable'],
  [
    /^Byte-by-byte Description of file/im,
    'a machine-readable table (MRT) of the AAS or the CDS',
    'ascii.mrt',
  ],
  [/^\s*<(?:html|table)\b/im, 'an HTML table', 'ascii.html'],
  [/^\s*\\begin\{deluxetable/m, 'an AASTeX table', 'ascii.aastex'],
  [/^\s*\\begin\{tabular/m, 'a LaTeX table', 'ascii.latex'],
  [/^READ [ST]ERR |^!.*\n[-+\d]/m, 'a QDP table', 'ascii.qdp'],
  [/^#N\s.*\n#U\s/m, 'a DAOphot table', 'ascii.daophot'],
];

function foreign(path: string, what: string, format: string): InputError {
  const code = `import sys; from astropy.table import Table; Table.read(sys.argv[1], format='${format}').write(sys.argv[2])`;
  return new InputError(
    `${nameOf(path)}: this is ${what}, which is not read; convert it with: python -c "${code}" IN OUT.ecsv`,
  );
}

export async function openAnyTable(given: string, wanted: Wanted): Promise<Table> {
  const { file: path, part } = fileAndPart(given);
  const { head, all: bytes } = await peek(readBytes(path));
  const start = head.toString('latin1');
  if (!start.startsWith('SIMPLE')) refusePart(path, part);
  const [, open] = BY_SIGNATURE.find(([signature]) => signature.test(start)) ?? [];
  if (open) return open({ path, part, bytes, wanted });
  if (start.startsWith('\x89HDF')) throw foreign(path, 'an HDF5 file', 'hdf5');
  const lines = await Lines.open(path, bytes);
  try {
    const text = lines.first
      .slice(0, 200)
      .map((line) => line.slice(0, 200))
      .join('\n');
    const [, what, format] =
      (/^#\s*%ECSV/.test(text) ? undefined : FOREIGN.find(([sign]) => sign.test(text))) ?? [];
    if (what && format) throw foreign(path, what, format);
    for (const layoutOf of LAYOUTS) {
      const layout = layoutOf(lines.first, wanted, nameOf(path));
      if (layout) return textTable(nameOf(path), lines, layout);
    }
    throw new InputError(
      `${nameOf(path)}: ${lines.first.some((line) => /[^\s,;|"\cZ]/.test(line)) ? 'it has no heading row, and no rows of numbers' : 'the file is empty'}`,
    );
  } catch (error) {
    await lines.close();
    throw error;
  }
}
