// Which keys a solver's answers have. A misspelt column is not checked, and its author should know.
import { editDistance } from '../../src/spelling.js';
import type { Counts } from '../campaign/tally.js';
import { columnsFor, type AnySolver } from '../solvers/protocol.js';

/** Counts the answers themselves. */
const ANSWERS = 'id';
const MAX_KEYS = 100;

/** Names that other codes use, in lower case and without underscores. */
const ALIASES: Readonly<Record<string, RegExp>> = {
  distmod: /^(?:mu|modulus|distancemodulus|mm)$/,
  t: /age|time/,
  dA12: /z1z2|^dls$|^dds$/,
  dA: /angular|diameter/,
  dL: /lumi/,
  volume: /^v(?:c|ol)?$|volume/,
  r: /^(?:chi|dc|dm)$|comov/,
  H: /^hz$|hubble/,
  rho: /dens/,
};

function nearestColumn(name: string, columns: readonly string[]): string {
  const plain = name.toLowerCase().replace(/[\W_]/g, '');
  const distance = (column: string): number => {
    const edits = editDistance(plain, column.toLowerCase());
    return edits > 0 && Object.hasOwn(ALIASES, column) && ALIASES[column].test(plain) ? 0.5 : edits;
  };
  return columns.reduce((best, column) => (distance(column) < distance(best) ? column : best));
}

/** The same solver, which adds the lists in each of its answers to `counts`. What it repeats of the request is no column. */
export function watched(solver: AnySolver, counts: Map<string, number>): AnySolver {
  return async (request) => {
    const answer = await solver(request);
    const known = columnsFor(request.task, 'observer' in request);
    const lists = Object.entries(answer ?? {}).flatMap(([name, value]) => {
      const isList = Array.isArray(value) || ArrayBuffer.isView(value);
      return isList && name !== 'error' && (known.includes(name) || !(name in request))
        ? [name.slice(0, 40)]
        : [];
    });
    for (const name of lists.some((each) => known.includes(each)) ? [ANSWERS, ...lists] : lists)
      if (counts.has(name) || counts.size < MAX_KEYS) counts.set(name, (counts.get(name) ?? 0) + 1);
    return answer;
  };
}

/** `known` are the columns that are checked. `applicable` says whether every model of the campaign has a column. */
export function columnWarnings(
  known: readonly string[],
  { [ANSWERS]: answers = 0, ...counts }: Counts,
  applicable: (name: string) => boolean,
): string[] {
  return Object.entries(counts)
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .flatMap(([name, count]) => {
      if (!known.includes(name))
        return [
          `the column ${JSON.stringify(name)} is unknown, and was not checked; the nearest is ${nearestColumn(name, known)}`,
        ];
      return count < answers && applicable(name)
        ? [`the column ${name} came in only ${count} of ${answers} answers`]
        : [];
    });
}
