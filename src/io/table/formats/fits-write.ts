import { BLOCK, CARD, META_KEY } from '../../fits/file.js';
import type { OutgoingTable } from '../types.js';

/** What fits on a card, with its quotes and the mark that it goes on. */
const TEXT_PER_CARD = 66;

/** Text must be ASCII with no quotation mark, and a long one runs on in CONTINUE cards. */
function cardsOf([key, value]: readonly [string, string | number | boolean]): string[] {
  if (typeof value !== 'string')
    return [`${key.padEnd(8)}= ${(value === true ? 'T' : String(value).toUpperCase()).padStart(20)}`];
  const parts = value.match(new RegExp(`.{1,${TEXT_PER_CARD}}`, 'g')) ?? [''];
  return parts.map(
    (part, k) =>
      `${k === 0 ? `${key.padEnd(8)}= ` : 'CONTINUE  '}'${k < parts.length - 1 ? `${part}&` : part.padEnd(8)}'`,
  );
}

function header(entries: Readonly<Record<string, string | number | boolean>>): Buffer {
  const text = [...Object.entries(entries).flatMap(cardsOf), 'END'].map((card) => card.padEnd(CARD)).join('');
  return Buffer.from(text.padEnd(BLOCK * Math.ceil(text.length / BLOCK)), 'latin1');
}

/** One binary table of 8-byte columns, after an empty primary header. */
export function* fitsChunks({
  headings,
  rows,
  blocks,
  meta,
  scalars = {},
}: OutgoingTable): Generator<Uint8Array, void> {
  const width = 8 * headings.length;
  const columns = headings.flatMap(({ name, unit }, k) => [
    [`TTYPE${k + 1}`, name],
    [`TFORM${k + 1}`, name === 'id' ? 'K' : 'D'],
    ...(unit ? [[`TUNIT${k + 1}`, unit]] : []),
  ]);
  const json =
    meta &&
    JSON.stringify(meta).replace(
      /[^ -&(-~]/g,
      (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  yield header({ SIMPLE: true, BITPIX: 8, NAXIS: 0, EXTEND: true });
  yield header({
    ...{
      XTENSION: 'BINTABLE',
      BITPIX: 8,
      NAXIS: 2,
      NAXIS1: width,
      NAXIS2: rows,
      PCOUNT: 0,
      GCOUNT: 1,
      TFIELDS: headings.length,
    },
    ...(Object.fromEntries(columns) as Record<string, string>),
    ...Object.fromEntries(
      Object.entries(scalars).flatMap(([name, value]) =>
        value === undefined ? [] : [[name.toUpperCase(), value]],
      ),
    ),
    ...(json && { LONGSTRN: 'OGIP 1.0', [META_KEY]: json }),
  });
  for (const block of blocks) {
    const view = new DataView(new ArrayBuffer(width * block[headings[0].name].length));
    headings.forEach(({ name }, k) => {
      const values = block[name];
      for (let row = 0, at = 8 * k; row < values.length; row++, at += width) {
        if (name !== 'id') view.setFloat64(at, values[row]);
        else {
          view.setUint32(at, values[row] / 2 ** 32);
          view.setUint32(at + 4, values[row] >>> 0);
        }
      }
    });
    yield new Uint8Array(view.buffer);
  }
  yield new Uint8Array((BLOCK - ((width * rows) % BLOCK)) % BLOCK);
}
