// Finds the columns that a command needs, under the names that people give them.
import { InputError, quote } from '../../errors.js';
import { SILENT, type Listener } from '../../listener.js';
import { hasLittleH } from '../units.js';
import { account, errorNames } from './account.js';
import { Column } from './column.js';
import { squash } from './headings.js';
import { openAnyTable } from './open.js';
import type { ColumnNames, Role, Roles } from './roles.js';
import type { Row, Table, Wanted } from './types.js';

export interface ScanOptions {
  readonly maxRows?: number;
  /** Called in place of an error, for a row with no value in a column that was taken. */
  readonly onMissing?: (row: Row) => void;
}

export interface TableOptions {
  /** Hears how the table was understood, and of all in it that is not used. */
  readonly listener: Listener;
  /** Overrides the usual names. Those for other roles are ignored. */
  readonly columns?: ColumnNames;
  /** For `columns` that several tables share: each takes the names that it has, and the numbers if this says so. */
  readonly takesNumbers?: (table: Table) => boolean;
  /** For units such as Mpc/h. */
  readonly littleH?: number;
}

export class NamedTable<Name extends string> {
  private readonly taken = new Map<Name, Column>();
  private readonly numbered = new Map<Name, number>();
  private usesMeta = false;

  constructor(
    readonly table: Table,
    private readonly roles: Record<Name, Role>,
    /** The roles whose columns the user chose. */
    readonly chosen: readonly string[],
    private readonly options: TableOptions,
  ) {}

  get usesLittleH(): boolean {
    return [...this.taken.values()].some(({ parsedUnit }) => parsedUnit && hasLittleH(parsedUnit));
  }

  /** Takes the column of a number, from 1, for a role. */
  assign(role: Name, number: number): void {
    this.numbered.set(role, number - 1);
  }

  /** Says that the caller has read the table's metadata. */
  useMeta(): void {
    this.usesMeta = true;
  }

  /** For a table that is known to reach beyond the usual values. */
  allowAnyValues(): void {
    for (const role of Object.keys(this.roles) as Name[])
      this.roles[role] = { ...this.roles[role], values: undefined };
  }

  has(role: Name): boolean {
    return this.candidates(role).length > 0;
  }

  /** The first of `roles` that the table has. */
  firstOf<Some extends Name>(...roles: Some[]): Some {
    const role = roles.find((each) => this.has(each));
    if (role) return role;
    const { name, sample, doubt, headings } = this.table;
    const byNumber = `say which is ${roles.join(' or ')} with --column ${roles[0]}=N`;
    if (doubt) throw new InputError(`${name}: ${doubt}; mend the heading, or ${byNumber}`);
    if (sample) throw new InputError(`${name}: no heading row names the columns; add one, or ${byNumber}`);
    const present = headings.slice(0, 40).map((each) => quote(each.name));
    throw new InputError(
      `${name}: there is no column for ${roles.join(' or ')} among ${present.join(', ')}; ` +
        `name one with --column ${roles[0]}=NAME`,
    );
  }

  optional(role: Name): Column | undefined {
    return this.has(role) ? this.required(role) : undefined;
  }

  /** An error that states no unit has that of its value. */
  required(role: Name): Column {
    const [index, twin] = this.candidates(this.firstOf(role))[0] as [number, number?];
    const [{ name, headings }, spec] = [this.table, this.roles[role]];
    if (twin !== undefined)
      throw new InputError(`${name}: columns ${index + 1} and ${twin + 1} could both be ${role}`);
    const mask = headings.findIndex((heading) => heading.name === `${headings[index].name}.mask`);
    const value = this.taken.get(spec.errorOf as Name);
    try {
      const column = new Column(index, headings[index], spec, {
        mask: mask < 0 ? undefined : mask,
        unit: value?.remark ? undefined : value?.unit,
        littleH: this.options.littleH,
      });
      this.taken.set(role, column);
      return column;
    } catch (error) {
      throw new InputError(`${name}: column ${headings[index].name} ${(error as Error).message}`);
    }
  }

  /** With `onMissing`, `visit` must read its cells before it acts on them. */
  async scan(visit: (row: Row) => void, { maxRows = Infinity, onMissing }: ScanOptions = {}): Promise<void> {
    const [{ table, usesMeta }, { listener }, taken] = [this, this.options, [...this.taken.values()]];
    account(table, { taken: this.taken, rivals: this.rivals(), usesMeta }, listener);
    let rows = 0;
    const visitOrSkip = (row: Row): void => {
      if (++rows > maxRows) throw new InputError(`the table has more than the limit of ${maxRows} rows`);
      try {
        visit(row);
      } catch (error) {
        if (!(onMissing && error instanceof InputError && taken.some((column) => column.isMissing(row))))
          throw error;
        onMissing(row);
      }
    };
    await table.scan(
      taken.flatMap(({ index, mask }) => [index, mask ?? index]),
      visitOrSkip,
      listener,
    );
    if (rows === 0) throw new InputError(`${table.name}: the table has no rows`);
    for (const { heading, role, unusual } of taken)
      if (unusual.count > 0)
        listener.warn(
          `${table.name}: column ${heading} has values that are unusual for ${role.values?.what}, at ${unusual.places(table.counts)}; check the column and its unit`,
        );
  }

  /** The other columns that have a name of a role that was taken. Surveys give zHD beside the redshifts that it improves on. */
  private rivals(): Map<number, string> {
    const open = [...this.taken].filter(([, { heading }]) => heading !== 'zHD');
    return new Map(
      open.flatMap(([role]) =>
        this.candidates(role)
          .flat()
          .map((index) => [index, role] as const),
      ),
    );
  }

  /** For each name of the role that the table has, best first: the columns of that name. */
  private candidates(role: Name): number[][] {
    const number = this.numbered.get(role);
    if (number !== undefined) return [[number]];
    const { names, never, isDoubtful, errorOf } = this.roles[role];
    const headings = this.table.headings.map(({ name }) => name);
    const assigned = [...this.numbered.values()];
    const positions = (matches: (heading: string) => boolean): number[] =>
      [...headings.keys()].filter(
        (k) => matches(headings[k]) && !never?.test(headings[k]) && !assigned.includes(k),
      );
    const others = Object.entries<Role>(this.roles).flatMap(([other, spec]) =>
      other === role ? [] : spec.names,
    );
    const value = this.chosen.includes(role) ? undefined : this.taken.get(errorOf as Name);
    const found = [...(value ? errorNames(value.heading) : []), ...names]
      .map((name) => {
        // An exact spelling wins, since m and M, or a and A, can be different columns.
        const exact = positions((heading) => heading === name);
        return exact.length > 0
          ? exact
          : positions((heading) => squash(heading) === squash(name) && !others.includes(heading));
      })
      .filter(({ length }) => length > 0);
    const isErrorOf = (heading: string, owner: string): boolean =>
      errorNames(owner).some((name) => squash(name) === squash(heading));
    // Beside mB and m_b_corr, mBERR is not the error of the second.
    const isForeign = (heading: string): boolean =>
      value !== undefined &&
      !isErrorOf(heading, value.heading) &&
      headings.some((other) => isErrorOf(heading, other));
    const doubt = ([index]: number[]): number =>
      Number(isForeign(headings[index]) || isDoubtful?.(headings[index], headings) === true);
    return found.sort((a, b) => doubt(a) - doubt(b));
  }
}

function wantedBy(roles: readonly Role[]): Wanted {
  const known = new Map(roles.flatMap((role) => role.names.map((name) => [squash(name), role] as const)));
  return {
    isKnown: (name) => !/^\d/.test(name) && known.has(squash(name)),
    canHold({ name, unit }, cell) {
      const { isText, values } = known.get(squash(name)) as Role;
      const number = Number(cell.replace(',', '.').replace(/d/i, 'e').replace(/[−–]/g, '-') || NaN);
      const [low, high] = (unit ? undefined : (values?.usual ?? values?.possible)) ?? [-Infinity, Infinity];
      return isText === true || (number >= low && number <= high);
    },
  };
}

/** Opens a table in any of the formats. */
export async function openTable<Name extends string>(
  path: string,
  usual: Roles<Name>,
  options: TableOptions,
): Promise<NamedTable<Name>> {
  const { columns = {}, takesNumbers } = options;
  const asked = Object.entries(columns).flatMap(([role, name]) =>
    Object.hasOwn(usual, role) ? [[role as Name, String(name)] as const] : [],
  );
  const table = await openAnyTable(
    path,
    wantedBy([
      ...Object.values<Role>(usual),
      ...asked.map(([role, name]) => ({ ...usual[role], names: [name] })),
    ]),
  );
  const isNumber = (name: string): boolean => /^[1-9]\d*$/.test(name);
  const chosen = new Map<string, string>();
  for (const [role, name] of asked) {
    const isThere = isNumber(name)
      ? Number(name) <= table.headings.length
      : name === 'none' || table.headings.some((each) => squash(each.name) === squash(name));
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
  const named = new NamedTable(
    table,
    Object.fromEntries(roles) as Record<Name, Role>,
    [...chosen.keys()],
    options,
  );
  for (const [role, name] of chosen) if (isNumber(name)) named.assign(role as Name, Number(name));
  return named;
}

/** Whole columns of one of our own tables, under exactly these names. */
export async function readColumns<Name extends string>(
  path: string,
  names: readonly Name[],
): Promise<Record<Name, number[]>> {
  const roles = Object.fromEntries(names.map((name) => [name, { names: [name], keepsUnit: true }]));
  const table = await openTable(path, roles, { listener: SILENT });
  const columns = names.map((name) => table.required(name));
  const values = names.map((): number[] => []);
  await table.scan((row) => columns.forEach((column, k) => values[k].push(column.of(row))));
  return Object.fromEntries(names.map((name, k) => [name, values[k]])) as Record<Name, number[]>;
}
