// Tells the user which columns of a table were taken, and names all else that its header says.
// `NamedTable.scan` calls this, so no reader of tables can drop anything in silence.
import { quote } from '../../errors.js';
import { listed, type Listener } from '../../listener.js';
import { conversion, hasLittleH, knownUnit, parseUnit } from '../units.js';
import type { Column } from './column.js';
import { squash } from './headings.js';
import type { Table } from './types.js';

/** Names that suggest a column which changes the answer, each with what it looks like. */
const TELLING: readonly (readonly [string, RegExp])[] = [
  ['a weight', /weight|wgt|(?:^|_)w(?:t|ht)?(?:_|$)|^w(?:sys|fkp|comp|cp|noz)|complete/i],
  [
    'a flag',
    /flag|mask|qual|warn|veto|reject|outlier|(?:^|_)(?:is|use|used|good|bad|valid|keep|cut)(?:_|$)/i,
  ],
  ['a covariance', /cov|correl|^corr(?:_|$)/i],
  ['an error', /err|sig(?:ma)?(?:_|$)|^sig|(?:^|_)(?:e|unc\w*|std\w*|sd|i?var\w*|stat|syst?\w{0,7})(?:_|$)/i],
];
/** Astropy's own bookkeeping, and ours. */
const BOOKKEEPING = ['__serialized_columns__', 'units'];

/** The usual names for the error of a column. */
export function errorNames(name: string): string[] {
  return [
    ...['err', 'error', 'unc', 'sigma', 'std'].map((word) => `${name}_${word}`),
    ...['e', 'err', 'error', 'sigma', 'sig'].map((word) => `${word}_${name}`),
    `d${name}`,
  ];
}

export interface Usage {
  readonly taken: ReadonlyMap<string, Column>;
  /** Columns that could have been taken in place of another, with the role. */
  readonly rivals: ReadonlyMap<number, string>;
  readonly usesMeta: boolean;
}

function warnOfUnused(table: Table, unused: readonly number[], usage: Usage, listener: Listener): void {
  const nameOf = (index: number): string => table.headings[index].name;
  const errorsOf = (names: readonly string[]): Set<string> => new Set(names.flatMap(errorNames).map(squash));
  // The error of a column that is itself not used changes nothing.
  const harmless = errorsOf(unused.map(nameOf));
  const pressing = errorsOf([...usage.taken.values()].map(({ heading }) => heading));
  const telling = unused.flatMap((index) => {
    const [name, rival] = [nameOf(index), usage.rivals.get(index)];
    if (rival)
      return [`${name} (which could stand for ${rival} in place of ${usage.taken.get(rival)?.heading})`];
    if (pressing.has(squash(name))) return [`${name} (an error)`];
    const [kind] = TELLING.find(([, sign]) => sign.test(name)) ?? [];
    return kind && !harmless.has(squash(name)) ? [`${name} (${kind})`] : [];
  });
  if (telling.length > 0)
    listener.warn(`${table.name}: these columns are not used, and may change the answer: ${listed(telling)}`);
}

/** A comment such as "# dL is in Gpc" is prose, and cannot be relied on. But it must not pass unseen. */
function unitInComments(
  { comments = [], headings }: Table,
  { heading, unit, role }: Column,
): string | undefined {
  if (unit !== undefined || role.unit === undefined) return undefined;
  const isOther = (word: string): boolean => {
    // Hz is H(z) here, and never the hertz.
    const isName = word === 'Hz' || headings.some(({ name }) => name === word);
    const stated = /^\p{L}.+/u.test(word) && !isName ? parseUnit(word) : undefined;
    const factor = stated && conversion(stated, knownUnit(role.unit as string));
    const isMass = role.isGeometric && /^(?:Msun|solMass|M_sun)/i.test(word);
    return Boolean(stated && (hasLittleH(stated) || isMass || (factor !== undefined && factor !== 1)));
  };
  const isAbout = (word: string): boolean => squash(word) === squash(heading) || /^units?$/i.test(word);
  return comments
    .map((line) => line.split(/[\s,;:=#[\]()"']+|\.(?=\s|$)/))
    .flatMap((words) => (words.some(isAbout) ? words.filter(isOther) : []))
    .at(0);
}

export function account(table: Table, usage: Usage, listener: Listener): void {
  const { name, headings, meta } = table;
  const columns = [...usage.taken.values()];
  const used = new Set(columns.flatMap(({ index, mask }) => [index, mask ?? index]));
  // SNANA starts each row with a key, which is no column.
  const unused = [...headings.keys()].filter(
    (index) => !used.has(index) && headings[index].name !== 'VARNAMES:',
  );
  const keys = usage.usesMeta || typeof meta !== 'object' ? [] : Object.keys(meta ?? {});
  const left = [
    ...unused.map((index) =>
      table.sample || !headings[index].name ? `column ${index + 1}` : headings[index].name,
    ),
    ...columns.flatMap(({ heading, remark }) =>
      remark ? [`the remark ${quote(remark)} on ${heading}`] : [],
    ),
    ...keys.filter((key) => !BOOKKEEPING.includes(key)).map((key) => `the metadata ${key}`),
  ];
  const taken = [...usage.taken].map(([role, { heading }]) =>
    heading === role ? role : `${heading} as ${role}`,
  );
  listener.note(
    `${name}: took the columns ${taken.join(', ')}${left.length > 0 ? `; not used: ${listed(left)}` : ''}`,
  );
  warnOfUnused(table, unused, usage, listener);
  for (const column of columns) {
    const unit = unitInComments(table, column);
    if (unit)
      listener.warn(
        `${name}: a comment speaks of ${unit}, which is not applied; if that is the unit of ${column.heading}, head the column "${column.heading} [${unit}]"`,
      );
  }
}
