// What all readers of data share: the options, the rows that are left out, and what the user is told.
import { statSync } from 'node:fs';
import { InputError, quote } from '../../errors.js';
import { fileAndPart } from '../../io/source.js';
import { openTable, type NamedTable } from '../../io/table/columns.js';
import type { Roles } from '../../io/table/roles.js';
import type { Row, Table } from '../../io/table/types.js';
import { RowTally, type Listener } from '../../listener.js';
import { flagOf, type CheckedOptions } from '../options.js';
import type { Getter } from './cells.js';

/** For tables that are fitted row by row. A catalogue is binned as it streams, and has no limit. */
const MAX_ROWS = 200_000;

/** The redshifts of a row, which `--z-range` must hold, and what else keeps it out. */
export interface RowFilter {
  readonly z: readonly Getter[];
  readonly isWanted?: (row: Row) => boolean;
}

/** How many rows a table has, and the numbers from 0 of those that were taken. */
export interface Kept {
  readonly rows: number;
  readonly kept: readonly number[];
}

/** For a table with no heading row: the role of each column, if the cells of its first rows make that certain. */
export type RolesByShape<Name> = (
  sample: readonly (readonly string[])[],
) => readonly (Name | undefined)[] | undefined;

export class Reading {
  private readonly unusedColumns: Set<string>;
  private readonly files: number;
  private usesLittleH = false;

  constructor(
    readonly options: CheckedOptions,
    readonly listener: Listener,
  ) {
    const { catalog, counts, distances, bao, hubble } = options;
    this.unusedColumns = new Set(Object.keys(options.column ?? {}));
    this.files = [catalog, counts, distances, bao, hubble].flat().length;
    for (const paths of [catalog, counts, distances, bao, hubble]) {
      const files = paths.map(fileAndPart).map(({ file, part }) => {
        const found = statSync(file, { throwIfNoEntry: false, bigint: true });
        return `${found?.isFile() ? `${found.dev}:${found.ino}` : file} ${part}`;
      });
      const twice = files.findIndex((file, k) => files.indexOf(file) < k);
      if (twice >= 0)
        throw new InputError(`${paths[twice]}: it is given twice, and its data would count twice`);
    }
  }

  /** Among several files, `--column` is for those that have that name, or that need numbers. */
  async open<Name extends string>(
    path: string,
    roles: Roles<Name>,
    byShape?: RolesByShape<Name>,
  ): Promise<NamedTable<Name>> {
    const { column: columns, littleH } = this.options;
    const shapeOf = ({ sample, doubt }: Table): ReturnType<RolesByShape<Name>> =>
      sample && !doubt ? byShape?.(sample) : undefined;
    const table = await openTable(path, roles, {
      listener: this.listener,
      columns,
      littleH,
      takesNumbers: this.files === 1 ? undefined : (each) => each.sample !== undefined && !shapeOf(each),
    });
    table.chosen.forEach((role) => this.unusedColumns.delete(role));
    if (table.chosen.length === 0)
      shapeOf(table.table)?.forEach((role, k) => role && table.assign(role, k + 1));
    return table;
  }

  /** Visits the rows that are whole and in range, and tells of the others. Returns how many there are in all. */
  async scan<Name extends string>(
    table: NamedTable<Name>,
    filter: RowFilter,
    visit: (row: Row, number: number) => void,
    maxRows?: number,
  ): Promise<number> {
    const { listener } = this;
    const { name } = table.table;
    const [low, high] = this.options.zRange ?? [];
    const isOutside = (row: Row): boolean =>
      filter.z.some((z) => z(row) < (low as number) || z(row) > (high as number));
    const missing = new RowTally();
    let [rows, outside] = [0, 0];
    this.usesLittleH ||= table.usesLittleH;
    await table.scan(
      (row) => {
        rows++;
        if (filter.isWanted?.(row) === false) return;
        if (low !== undefined && isOutside(row)) outside++;
        else visit(row, rows - 1);
      },
      { maxRows, onMissing: (row) => missing.add(row.line) },
    );
    if (missing.count > 0)
      listener.warn(
        `${name}: skipped ${missing.count} ${missing.count > 1 ? 'rows' : 'row'} of ${rows} with an empty or masked cell, or a placeholder such as -99, at ${missing.places(table.table.counts)}`,
      );
    if (outside > 0) listener.note(`${name}: --z-range leaves out ${outside} of ${rows} rows`);
    return rows;
  }

  /** Whole columns. They are empty if no row is left. */
  async collect<Name extends string>(
    table: NamedTable<Name>,
    filter: RowFilter,
    getters: readonly Getter[],
  ): Promise<Kept & { columns: number[][] }> {
    const [columns, kept] = [getters.map((): number[] => []), [] as number[]];
    const take = (row: Row, number: number): void => {
      getters.map((get) => get(row)).forEach((value, k) => columns[k].push(value));
      kept.push(number);
    };
    return { rows: await this.scan(table, filter, take, MAX_ROWS), kept, columns };
  }

  finish(): void {
    const { catalog, counts, distances, massUnit = '' } = this.options;
    const sources = catalog.length + counts.length;
    const uses = {
      completeness: sources,
      skyFraction: sources,
      total: catalog.length,
      offset: distances.length,
      littleH: Number(this.usesLittleH || massUnit.includes('h')),
    };
    for (const [key, files] of Object.entries(uses))
      if (files === 0 && this.options[key as keyof typeof uses] !== undefined)
        this.listener.warn(`${flagOf(key)} applies to none of these data`);
    for (const role of this.unusedColumns) {
      throw new InputError(
        `--column ${role}=${quote(String(this.options.column?.[role]))} fits none of the files`,
      );
    }
  }
}

/** The columns of a sample that hold numbers, with their places. */
export function numericColumns(
  sample: readonly (readonly string[])[],
): { place: number; values: number[] }[] {
  return sample[0]
    .map((_, place) => ({
      place,
      values: sample.map((cells) => Number(cells[place]?.replace(',', '.') || NaN)).filter(Number.isFinite),
    }))
    .filter(({ values }) => values.length > sample.length / 2);
}

/** Runs `action`, and puts the name of a file before an input error from it. */
export function about<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
