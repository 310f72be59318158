// Lays a heading over rows that have another number of cells than it has names.
//
// Take "#CC z Hz errHz" over "0.18 74.9 3.8". Either "CC" or "errHz" is no column. Without "errHz" the redshift would
// be 74.9 and the rate 3.8, so only one way is left, and it is taken. If two are left, the heading is not used.
import { squash } from '../headings.js';
import type { Heading, Wanted } from '../types.js';

/** CosmoMC's supernova tables all have this heading, and leave out cells at the end. */
const COSMOMC = 'name zcmb zhel dz mb dmb';
/** Past this the line is prose. */
const MAX_DIFFERENCE = 30;
const NAMELESS: Heading = { name: '' };

/** Names are left out, or nameless columns put in: at the two ends, or together in one place. */
function waysToLay(headings: readonly Heading[], width: number): Heading[][] {
  const [extra, count] = [headings.length - width, Math.abs(headings.length - width)];
  const blanks = (length: number): Heading[] => Array.from({ length }, () => NAMELESS);
  const atEnds = Array.from({ length: count + 1 }, (_, front) =>
    extra > 0
      ? headings.slice(front, front + width)
      : [...blanks(front), ...headings, ...blanks(count - front)],
  );
  const within = Array.from({ length: Math.min(width, headings.length) - 1 }, (_, k) =>
    headings.toSpliced(k + 1, Math.max(0, extra), ...blanks(-extra)),
  );
  return [...atEnds, ...within];
}

/** One heading for each cell, or undefined if there is not exactly one way. */
export function layHeading(
  headings: readonly Heading[],
  sample: readonly (readonly string[])[],
  wanted: Wanted,
): Heading[] | undefined {
  const width = sample[0].length;
  const start = headings.slice(0, 6).map(({ name }) => squash(name));
  if (start.join(' ') === COSMOMC && width < headings.length) return headings.slice(0, width);
  if (Math.abs(headings.length - width) > MAX_DIFFERENCE) return undefined;
  const ways = waysToLay(headings, width).map((way) => ({
    way,
    known: [...way.keys()].filter((place) => wanted.isKnown(way[place].name)),
  }));
  const most = Math.max(...ways.map(({ known }) => known.length));
  const holds = (heading: Heading, place: number): boolean =>
    sample.filter((cells) => wanted.canHold(heading, cells[place]?.trim() ?? '')).length > sample.length / 2;
  const possible = ways.filter(
    ({ way, known }) => known.length === most && known.every((place) => holds(way[place], place)),
  );
  const readings = new Set(
    possible.map(({ way, known }) => known.map((place) => `${way[place].name} ${place}`).join()),
  );
  return readings.size === 1 ? possible[0].way : undefined;
}
