// One column that a command has taken: its numbers in our units, checked against what they can be.
import { brief, InputError, quote } from '../../errors.js';
import { RowTally } from '../../listener.js';
import { conversion, hasLittleH, knownUnit, parseUnit, withLittleH, type Unit } from '../units.js';
import type { Role, ValueRange } from './roles.js';
import type { Heading, Row } from './types.js';

/** What surveys write for "not measured". It is taken so only where the value would be unusual. */
const PLACEHOLDER = /^(?:0|-1|-?9+(?:\.9+)?)$/;
/** In "z (CMB)" the bracket is a remark. In "count [gal/deg2]" and "count [thousands]" it changes the numbers. */
const SCALES = /[/^*]|\d|\b(?:per|sq|log|dex)|(?:thousand|million|billion)/i;

/** What to multiply by, for values in the unit `text`. Undefined if the text is no unit, but a remark. */
export function factorFor(role: Role, text: string, littleH?: number): number | undefined {
  const { unit, isGeometric } = role;
  if (role.keepsUnit) return 1;
  const stated = parseUnit(text);
  if (role.isText || role.isLogarithm || (unit === undefined && !stated && !SCALES.test(text)))
    return undefined;
  if (stated && hasLittleH(stated) && littleH === undefined)
    throw new InputError(`is in ${quote(text)}; give the value of h with --little-h`);
  const factor = stated && conversion(withLittleH(stated, littleH ?? 1), knownUnit(unit ?? '1'), isGeometric);
  if (factor !== undefined) return factor;
  const fault =
    unit === undefined ? 'and must be a pure number' : `which is no unit of ${unit} that is known here`;
  throw new InputError(`is in ${quote(text)}, ${fault}`);
}

/** The unit in a name such as dL_Gpc, if it is one for this role. */
function unitInName({ unit }: Role, name: string): string | undefined {
  const text = /_([A-Z][a-z]+|kpc|pc)(?:_?(?:over_?)?(h))?$/.exec(name)?.slice(1).filter(Boolean).join('/');
  const stated = text === undefined ? undefined : parseUnit(text);
  return stated && unit && conversion(withLittleH(stated, 1), knownUnit(unit), true) ? text : undefined;
}

export interface ColumnSetting {
  /** The column in which Astropy says which cells of this one are masked. */
  readonly mask?: number;
  /** Its unit, if the heading states none. */
  readonly unit?: string;
  readonly littleH?: number;
}

export class Column {
  readonly heading: string;
  /** As the file states it. */
  readonly unit?: string;
  /** A bracket in the heading that is no unit. */
  readonly remark?: string;
  readonly mask?: number;
  /** The rows with a value that is possible, but unusual. */
  readonly unusual = new RowTally();
  private readonly factor: number;
  private readonly low: number;
  private readonly high: number;

  constructor(
    readonly index: number,
    { name, unit, otherUnit }: Heading,
    readonly role: Role,
    { mask, unit: usualUnit, littleH }: ColumnSetting,
  ) {
    [this.heading, this.mask] = [name, mask];
    this.unit = unit ?? unitInName(role, name) ?? usualUnit;
    const [factor, other] = [this.unit, otherUnit].map((text) => (text ? factorFor(role, text, littleH) : 1));
    if (otherUnit && Math.abs((other ?? 1) / (factor ?? 1) - 1) > 1e-9)
      throw new InputError(`is said to be in ${quote(otherUnit)}, and also in ${quote(this.unit ?? '')}`);
    this.factor = factor ?? 1;
    this.remark = factor === undefined ? this.unit : undefined;
    [this.low, this.high] = role.values?.usual ?? role.values?.possible ?? [-Infinity, Infinity];
  }

  get parsedUnit(): Unit | undefined {
    return this.unit === undefined ? undefined : parseUnit(this.unit);
  }

  of(row: Row): number {
    return this.factor * this.printed(row);
  }

  /** In the file's own unit. */
  printed(row: Row): number {
    if (this.isMasked(row)) throw new InputError(`column ${this.heading}: the cell is masked`);
    const number = row.number(this.index);
    if (this.isUnusual(number)) this.checkUnusual(number, row);
    return number;
  }

  /** Numbers from `printed`, in our unit. */
  scaled(values: readonly number[]): number[] {
    return values.map((value) => this.factor * value);
  }

  isMissing(row: Row): boolean {
    if (this.isMasked(row) || row.isMissing(this.index)) return true;
    const number = Number(row.text(this.index).replace(',', '.') || NaN);
    return this.isUnusual(number) && isPlaceholder(number);
  }

  private isUnusual(number: number): boolean {
    return this.factor * number < this.low || this.factor * number > this.high;
  }

  private checkUnusual(number: number, row: Row): void {
    const { what, possible, hint } = this.role.values as ValueRange;
    const value = this.factor * number;
    if (value < possible[0] || value > possible[1] || isPlaceholder(number))
      throw new InputError(
        `column ${this.heading}: ${brief(number)} cannot be ${what}${hint && value > 0 ? `; ${hint}` : ''}`,
      );
    if (Number.isFinite(value)) this.unusual.add(row.line);
  }

  private isMasked(row: Row): boolean {
    return this.mask !== undefined && /^(?:true|t|1)$/i.test(row.text(this.mask));
  }
}

/** Single precision does not hold 99.99 exactly. */
const isPlaceholder = (number: number): boolean => PLACEHOLDER.test(String(Number(number.toPrecision(7))));
