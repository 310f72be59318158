// Refuses a unit that is applied twice. With tb = "0.5 Gyr", tb is a number of Mpc already, so "2*tb Gyr" is a slip.
// A plain number may stand for any dimension, so only the units that a file states are followed.
import { InputError } from '../../errors.js';
import { parseFormula, type Syntax } from '../../expression/parse.js';
import { amountAndUnit, converts, quantityOf, UNIT_NAMES, type Quantity } from './units.js';

/** The power of each kind of stated unit, and of r. */
type Powers = Readonly<Partial<Record<Quantity | 'r', number>>>;

const times = (a: Powers, b: Powers, exponent = 1): Powers => ({
  ...a,
  ...Object.fromEntries(
    Object.entries(b).map(([kind, power]) => [kind, (a[kind as Quantity] ?? 0) + exponent * power]),
  ),
});

/** r is in Mpc, and may cancel a stated length. By itself it proves nothing, as in 1e-7*r^2. */
const powerOf = (powers: Powers, kind: Quantity): number =>
  powers[kind] ? powers[kind] + (kind === 'length' ? (powers.r ?? 0) : 0) : 0;

const hasUnit = (powers: Powers): boolean =>
  Object.keys(powers).some((kind) => kind !== 'r' && powerOf(powers, kind as Quantity) !== 0);

function exponentOf(syntax: Syntax): number {
  if (syntax.kind === 'sum' && syntax.parts.length === 1)
    return (syntax.parts[0].inverse ? -1 : 1) * exponentOf(syntax.parts[0].value);
  return syntax.kind === 'number' ? Number(syntax.digits) : 0;
}

export class StatedUnits {
  private readonly powers = new Map<string, Powers>([['r', { r: 1 }]]);

  /** For a name whose value is a time, a length and so on, in Mpc. */
  declare(name: string, kind: Quantity | undefined): void {
    this.powers.set(name, kind ? { [kind]: 1 } : {});
  }

  /** Checks the text of a key. Formulas may then use it by `name`. */
  check(text: string, name?: string): void {
    const { amount, unit } = amountAndUnit(text);
    const syntax = parseFormula(amount);
    const powers = unit ? this.withUnit(this.of(syntax), unit, 1, amount) : this.of(syntax);
    if (name !== undefined) this.powers.set(name, powers);
  }

  private withUnit(powers: Powers, unit: string, exponent: number, amount: string): Powers {
    const kind = quantityOf(unit);
    if (!kind) return powers;
    if (converts(unit) && exponent * powerOf(powers, kind) > 0)
      throw new InputError(
        `${unit} would be applied twice, since ${amount} has a unit of ${kind} already; leave ${unit} out here`,
      );
    return times(powers, { [kind]: exponent });
  }

  private isUnit(syntax: Syntax): syntax is Syntax & { kind: 'name' } {
    return (
      syntax.kind === 'name' &&
      !this.powers.has(syntax.name) &&
      UNIT_NAMES.some(([name]) => name === syntax.name)
    );
  }

  private of(syntax: Syntax): Powers {
    const ofAny = (parts: readonly Syntax[]): Powers => {
      const all = parts.map((part) => this.of(part));
      return all.find(hasUnit) ?? all.at(0) ?? {};
    };
    switch (syntax.kind) {
      case 'name':
        return this.isUnit(syntax)
          ? this.withUnit({}, syntax.name, 1, '')
          : (this.powers.get(syntax.name) ?? {});
      case 'sum':
        return ofAny(syntax.parts.map(({ value }) => value));
      case 'power':
        return times({}, this.of(syntax.base), exponentOf(syntax.exponent));
      case 'call': {
        const inner = ofAny(syntax.args);
        return times(
          {},
          inner,
          syntax.name === 'sqrt' ? 0.5 : Number(['abs', 'min', 'max'].includes(syntax.name)),
        );
      }
      case 'product': {
        const rest = syntax.parts.filter(({ value }) => !this.isUnit(value));
        return syntax.parts.reduce(
          (powers, { inverse, value }) =>
            this.isUnit(value)
              ? this.withUnit(powers, value.name, inverse ? -1 : 1, 'the rest of the product')
              : powers,
          rest.reduce<Powers>(
            (powers, { inverse, value }) => times(powers, this.of(value), inverse ? -1 : 1),
            {},
          ),
        );
      }
      default:
        return {};
    }
  }
}
