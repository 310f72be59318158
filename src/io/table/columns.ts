// Finds the columns that a command needs, under the names that people give them.
import { InputError, quote } from '../../errors.js';
import { conversion, knownUnit, parseUnit, type Unit } from '../units.js';
import { openAnyTable } from './open.js';
import type { Row, Table } from './types.js';

export interface Role {
  /** In order of preference. */
  readonly names: readonly string[];
  /** Headings that look like one of those, and mean something else. */
  readonly never?: RegExp;
  /** What its values are converted to. By default it is a pure number; with `any` the caller looks at the unit itself. */
  readonly unit?: string;
  /** Whether G = c = 1 may convert it, as from solar masses to Mpc. */
  readonly isGeometric?: boolean;
}

export type Roles<Name extends string> = Readonly<Record<Name, Role>>;

/** The user's own names for roles, or the numbers of their columns, from 1. */
export type ColumnNames = Readonly<Record<string, string | number>>;

function squash(name: string): string {
  return name.toLowerCase().replace(/[\s_*-]|\(z\)/g, '');
}

/** What to multiply by, for values in the unit `text`. */
export function factorFor({ unit = '', isGeometric }: Role, text: string): number {
  const stated = parseUnit(text);
  // In "z (CMB)" the bracket is a remark.
  if (unit === 'any' || (unit === '' && !stated)) return 1;
  const factor = stated && conversion(stated, knownUnit(unit), isGeometric);
  if (factor !== undefined) return factor;
  throw new InputError(
    `is in ${quote(text)}, which ${stated ? `is no unit of ${unit || 'a pure number'}` : 'is no unit that is known here'}`,
  );
}

export class Column {
  constructor(
    readonly index: number,
    readonly heading: string,
    private readonly factor: number,
    /** As the file states it. */
    readonly unit?: string,
    /** The column in which Astropy says which cells of this one are masked. */
    readonly mask?: number,
  ) {}

  get parsedUnit(): Unit | undefined {
    return this.unit === undefined ? undefined : parseUnit(this.unit);
  }

  of(row: Row): number {
    return this.factor * this.printed(row);
  }

  /** In the file's own unit. */
  printed(row: Row): number {
    if (this.isMasked(row)) throw new InputError(`column ${this.heading}: the cell is masked`);
    return row.number(this.index);
  }

  /** Numbers from `printed`, in our unit. */
  scaled(values: readonly number[]): number[] {
    return values.map((value) => this.factor * value);
  }

  isMissing(row: Row): boolean {
    return this.isMasked(row) || row.isMissing(this.index);
  }

  private isMasked(row: Row): boolean {
    return this.mask !== undefined && /^(?:true|t|1)$/i.test(row.text(this.mask));
  }
}

export interface ScanOptions {
  readonly maxRows?: number;
  /** Called in place of an error, for a row with a masked or empty cell in a column that was taken. */
  readonly onMissing?: (row: Row) => void;
}

export class NamedTable<Name extends string> {
  private readonly taken = new Map<Name, Column>();
  private readonly numbered = new Map<Name, number>();

  constructor(
    readonly table: Table,
    private readonly roles: Roles<Name>,
    /** The roles whose columns the user chose. */
    readonly chosen: readonly string[],
  ) {}

  /** Takes the column of a number, from 1, for a role. */
  assign(role: Name, number: number): void {
    this.numbered.set(role, number - 1);
  }

  has(role: Name): boolean {
    return this.find(role).length > 0;
  }

  /** The first of `roles` that the table has. */
  firstOf<Some extends Name>(...roles: Some[]): Some {
    const role = roles.find((each) => this.has(each));
    if (role) return role;
    if (this.table.sample)
      throw new InputError(
        `${this.table.name}: no heading row names the columns; add one, or say which is ${roles.join(' or ')} with --column ${roles[0]}=N`,
      );
    const present = this.table.headings.slice(0, 12).map(({ name }) => quote(name));
    throw new InputError(
      `${this.table.name}: there is no column for ${roles.join(' or ')} among ${present.join(', ')}; ` +
        `name one with --column ${roles[0]}=NAME`,
    );
  }

  optional(role: Name, like?: Column): Column | undefined {
    return this.has(role) ? this.required(role, like) : undefined;
  }

  /** An error that states no unit has that of the column that it is `like`. */
  required(role: Name, like?: Column): Column {
    const [index, twin] = this.find(this.firstOf(role)) as [number, number?];
    const { name, unit = like?.unit } = this.table.headings[index];
    if (twin !== undefined) {
      throw new InputError(`${this.table.name}: columns ${index + 1} and ${twin + 1} could both be ${role}`);
    }
    const mask = this.table.headings.findIndex((heading) => heading.name === `${name}.mask`);
    let column: Column;
    try {
      column = new Column(
        index,
        name,
        unit ? factorFor(this.roles[role], unit) : 1,
        unit,
        mask < 0 ? undefined : mask,
      );
    } catch (error) {
      throw new InputError(`${this.table.name}: column ${name} ${(error as Error).message}`);
    }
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

  /** Returns what the user should be told. With `onMissing`, `visit` must read its cells before it acts on them. */
  async scan(
    visit: (row: Row) => void,
    { maxRows = Infinity, onMissing }: ScanOptions = {},
  ): Promise<string[]> {
    let rows = 0;
    const taken = [...this.taken.values()];
    const remarks = await this.table.scan(
      taken.flatMap(({ index, mask }) => [index, mask ?? index]),
      (row) => {
        if (++rows > maxRows) throw new InputError(`the table has more than the limit of ${maxRows} rows`);
        try {
          visit(row);
        } catch (error) {
          if (!(onMissing && error instanceof InputError && taken.some((column) => column.isMissing(row))))
            throw error;
          onMissing(row);
        }
      },
    );
    if (rows === 0) throw new InputError(`${this.table.name}: the table has no rows`);
    return remarks;
  }

  /** An exact spelling wins, since m and M, or a and A, can be different columns. */
  private find(role: Name): number[] {
    const number = this.numbered.get(role);
    if (number !== undefined) return [number];
    const { never } = this.roles[role];
    const positions = (matches: (heading: string) => boolean): number[] =>
      this.table.headings.flatMap(({ name }, index) =>
        matches(name) && !never?.test(name) && ![...this.numbered.values()].includes(index) ? [index] : [],
      );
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

/**
 * Opens a table in any of the formats. `own` overrides the usual names; those for other roles are ignored.
 * `takesNumbers` is for an `own` that several tables share: each takes the names that it has, and the numbers if this says so.
 */
export async function openTable<Name extends string>(
  path: string,
  usual: Roles<Name>,
  own: ColumnNames = {},
  takesNumbers?: (table: Table) => boolean,
): Promise<NamedTable<Name>> {
  const wanted = Object.entries(own).flatMap(([role, name]) =>
    Object.hasOwn(usual, role) ? [[role, String(name)]] : [],
  );
  const known = new Set(
    [...Object.values<Role>(usual).flatMap(({ names }) => names), ...wanted.map(([, name]) => name)].map(
      squash,
    ),
  );
  const table = await openAnyTable(path, (name) => !/^\d/.test(name) && known.has(squash(name)));
  const isNumber = (name: string): boolean => /^[1-9]\d*$/.test(name);
  const chosen = new Map<string, string>();
  for (const [role, name] of wanted) {
    const isThere = isNumber(name)
      ? Number(name) <= table.headings.length
      : table.headings.some((each) => squash(each.name) === squash(name));
    if (takesNumbers && !(isNumber(name) ? takesNumbers(table) : isThere)) continue;
    if (!isThere)
      throw new InputError(
        `${table.name}: there is no column ${isNumber(name) ? name : `named ${quote(name)}`}`,
      );
    chosen.set(role, name);
  }
  const claimed = [...chosen.values()].map(squash);
  const roles = Object.entries<Role>(usual).map(([role, spec]): [string, Role] => {
    const name = chosen.get(role);
    return [
      role,
      name
        ? { ...spec, names: [name], never: undefined }
        : { ...spec, names: spec.names.filter((each) => !claimed.includes(squash(each))) },
    ];
  });
  const named = new NamedTable(table, Object.fromEntries(roles) as Roles<Name>, [...chosen.keys()]);
  for (const [role, name] of chosen) if (isNumber(name)) named.assign(role as Name, Number(name));
  return named;
}

/** Whole columns of numbers, under exactly these names. */
export async function readColumns<Name extends string>(
  path: string,
  names: readonly Name[],
): Promise<Record<Name, number[]>> {
  const table = await openTable(
    path,
    Object.fromEntries(names.map((name) => [name, { names: [name], unit: 'any' }])),
  );
  const columns = names.map((name) => table.required(name));
  const values = names.map((): number[] => []);
  await table.scan((row) => columns.forEach((column, k) => values[k].push(column.of(row))));
  return Object.fromEntries(names.map((name, k) => [name, values[k]])) as Record<Name, number[]>;
}
