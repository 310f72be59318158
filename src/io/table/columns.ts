// Finds the columns that a command needs, under the names that people give them.
import { InputError, quote } from '../../errors.js';
import { nameOf, peek, readBytes } from '../source.js';
import { openTextTable } from './text.js';
import type { Row, Table } from './types.js';

export interface Role {
  /** In order of preference. */
  readonly names: readonly string[];
  /** What to multiply by for each unit that a heading may state, in lower case. Others are refused. */
  readonly units?: Readonly<Record<string, number>>;
}

export type Roles<Name extends string> = Readonly<Record<Name, Role>>;

/** The user's own names for roles. */
export type ColumnNames = Readonly<Record<string, string>>;

function squash(name: string): string {
  return name.toLowerCase().replace(/[\s_*-]|\(z\)/g, '');
}

export class Column {
  constructor(
    readonly index: number,
    readonly heading: string,
    private readonly factor: number,
  ) {}

  of(row: Row): number {
    return this.factor * row.number(this.index);
  }

  /** Numbers as the file has them, in our units. */
  scaled(values: readonly number[]): number[] {
    return values.map((value) => this.factor * value);
  }
}

export class NamedTable<Name extends string> {
  private readonly taken = new Map<Name, Column>();

  constructor(
    readonly table: Table,
    private readonly roles: Roles<Name>,
  ) {}

  has(role: Name): boolean {
    return this.find(role).length > 0;
  }

  /** The first of `roles` that the table has. */
  firstOf<Some extends Name>(...roles: Some[]): Some {
    const role = roles.find((each) => this.has(each));
    if (role) return role;
    const present = this.table.headings.slice(0, 12).map(({ name }) => quote(name));
    throw new InputError(
      `${this.table.name}: there is no column for ${roles.join(' or ')} among ${present.join(', ')}; ` +
        `name one with --column ${roles[0]}=NAME`,
    );
  }

  optional(role: Name): Column | undefined {
    return this.has(role) ? this.required(role) : undefined;
  }

  required(role: Name): Column {
    const [index, twin] = this.find(this.firstOf(role)) as [number, number?];
    const { name, unit } = this.table.headings[index];
    if (twin !== undefined) {
      throw new InputError(`${this.table.name}: columns ${index + 1} and ${twin + 1} could both be ${role}`);
    }
    const { units } = this.roles[role];
    const key = unit?.toLowerCase().replaceAll(' ', '');
    if (units && key && key !== '-' && !Object.hasOwn(units, key)) {
      const known = Object.keys(units).join(', ');
      throw new InputError(
        `${this.table.name}: column ${name} is in ${quote(unit ?? '')}; the units known for it are ${known}`,
      );
    }
    const column = new Column(index, name, (key ? units?.[key] : undefined) ?? 1);
    this.taken.set(role, column);
    return column;
  }

  /** Which column was taken for what, for the user to see. */
  describe(): string {
    const parts = [...this.taken].map(([role, { heading }]) =>
      heading === role ? role : `${heading} as ${role}`,
    );
    return `${this.table.name}: took the columns ${parts.join(', ')}`;
  }

  async scan(visit: (row: Row) => void, maxRows = Infinity): Promise<void> {
    let rows = 0;
    const columns = [...this.taken.values()].map(({ index }) => index);
    await this.table.scan(columns, (row) => {
      if (++rows > maxRows) throw new InputError(`the table has more than the limit of ${maxRows} rows`);
      visit(row);
    });
    if (rows === 0) throw new InputError(`${this.table.name}: the table has no rows`);
  }

  /** An exact spelling wins, since m and M, or a and A, can be different columns. */
  private find(role: Name): number[] {
    const positions = (matches: (heading: string) => boolean): number[] =>
      this.table.headings.flatMap(({ name }, index) => (matches(name) ? [index] : []));
    const others = Object.entries<Role>(this.roles).flatMap(([other, { names }]) =>
      other === role ? [] : names,
    );
    for (const name of this.roles[role].names) {
      const exact = positions((heading) => heading === name);
      const found =
        exact.length > 0
          ? exact
          : positions((heading) => squash(heading) === squash(name) && !others.includes(heading));
      if (found.length > 0) return found;
    }
    return [];
  }
}

/** Opens a table in any of the formats. `own` overrides the usual names; those for other roles are ignored. */
export async function openTable<Name extends string>(
  path: string,
  usual: Roles<Name>,
  own: ColumnNames = {},
): Promise<NamedTable<Name>> {
  const entries = Object.entries<Role>(usual).map(([role, spec]): [string, Role] => {
    const free = spec.names.filter(
      (name) => !Object.values(own).some((claimed) => squash(claimed) === squash(name)),
    );
    return [role, { ...spec, names: Object.hasOwn(own, role) ? [own[role]] : free }];
  });
  const known = new Set(entries.flatMap(([, { names }]) => names.map(squash)));
  const { head, all } = await peek(readBytes(path));
  const table =
    head.toString('latin1', 0, 4) === 'PAR1'
      ? await (await import('./parquet.js')).openParquetTable(path, all)
      : await openTextTable(path, all, (name) => known.has(squash(name)));
  if (!table) {
    const wanted = Object.keys(usual).slice(0, 6).join(', ');
    throw new InputError(
      `${nameOf(path)}: no heading row names the columns (${wanted}); add one, or use --column ROLE=NAME`,
    );
  }
  const named = new NamedTable(table, Object.fromEntries(entries) as Roles<Name>);
  for (const role of Object.keys(own)) {
    if (Object.hasOwn(usual, role) && !named.has(role as Name)) {
      throw new InputError(`${table.name}: there is no column named ${quote(own[role])}`);
    }
  }
  return named;
}

/** Whole columns of numbers, under exactly these names. */
export async function readColumns<Name extends string>(
  path: string,
  names: readonly Name[],
): Promise<Record<Name, number[]>> {
  const table = await openTable(path, Object.fromEntries(names.map((name) => [name, { names: [name] }])));
  const columns = names.map((name) => table.required(name));
  const values = names.map((): number[] => []);
  await table.scan((row) => columns.forEach((column, k) => values[k].push(column.of(row))));
  return Object.fromEntries(names.map((name, k) => [name, values[k]])) as Record<Name, number[]>;
}
