import { InputError, quote } from '../../errors.js';
import { decimalNumber } from '../../fields.js';

const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+\.\d*$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+,\d*$/;
const GROUPED_BY_SPACES = /^[+-]?[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:[.,]\d*)?$/;
/** Could be 1.234 or 1234. */
const COMMA_OR_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Reads the numbers of one file, which must agree on their decimal mark. */
export class NumeralReader {
  private point?: string;
  private comma?: string;
  private commaIsCertain = false;

  read(cell: string): number {
    const plain = decimalNumber(cell);
    // The common case, kept short: tables can have millions of rows.
    if (plain === plain && this.point !== undefined) return plain;
    let text = cell.trim().replace(/[−–]/g, '-');
    if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
    if (GROUPED_BY_COMMAS.test(text)) text = text.replaceAll(',', '');
    else if (GROUPED_BY_POINTS.test(text)) text = text.replaceAll('.', '');
    else if (GROUPED_BY_SPACES.test(text)) text = text.replace(/[\s'’]/g, '');
    // Fortran writes 1.0D-3, and drops the letter before an exponent of three digits.
    const value = decimalNumber(
      text
        .replace(',', '.')
        .replace(/d/i, 'e')
        .replace(/(\.\d+)([+-]\d{3})$/, '$1e$2'),
    );
    if (Number.isNaN(value))
      throw new InputError(text ? `${quote(cell)} is not a number` : 'the cell is empty');
    if (text.includes('.')) this.point ??= cell;
    if (text.includes(',')) {
      this.comma ??= cell;
      this.commaIsCertain ||= !COMMA_OR_THOUSANDS.test(cell.trim());
    }
    if (this.point !== undefined && this.comma !== undefined) {
      const both = `${quote(this.point)} and ${quote(this.comma)}`;
      throw new InputError(`${both} have different decimal marks; use one, without thousands separators`);
    }
    return value;
  }

  /** Call after the last number. */
  finish(): void {
    if (this.comma !== undefined && !this.commaIsCertain) {
      throw new InputError(
        `the comma in ${quote(this.comma)} could mark decimals or thousands; use a decimal point`,
      );
    }
  }
}
