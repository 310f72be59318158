// Formulas as text that parses back to the same value.
import type { Operand, Relation, Syntax } from './parse.js';

const BINDING = { sum: 1, product: 2, power: 3, number: 4, name: 4, call: 4, component: 4 };

interface Style {
  group(text: string): string;
  product(parts: readonly Operand[], print: (syntax: Syntax, binding: number) => string): string;
  power(base: Syntax, exponent: Syntax, print: (syntax: Syntax, binding: number) => string): string;
  leaf(
    syntax: Syntax & { kind: 'number' | 'name' | 'call' | 'component' },
    print: (syntax: Syntax, binding: number) => string,
  ): string;
}

export function printer(style: Style): (syntax: Syntax) => string {
  const print = (syntax: Syntax, binding: number): string => {
    if (BINDING[syntax.kind] < binding) return style.group(print(syntax, 0));
    switch (syntax.kind) {
      case 'sum':
        return syntax.parts
          .map(
            ({ inverse, value }, i) =>
              // A leading -a is parsed as a sum of its own, and needs no brackets.
              (i === 0 ? (inverse ? '-' : '') : inverse ? ' - ' : ' + ') +
              print(value, i === 0 && !inverse && value.kind === 'sum' && value.parts.length === 1 ? 0 : 2),
          )
          .join('');
      case 'product': {
        // -a*b is parsed as (-a)*b, and needs no brackets.
        const [{ value: first }, ...rest] = syntax.parts;
        if (first.kind !== 'sum' || first.parts.length > 1 || !first.parts[0].inverse)
          return style.product(syntax.parts, print);
        return `-${style.product([{ inverse: false, value: first.parts[0].value }, ...rest], print)}`;
      }
      case 'power':
        return style.power(syntax.base, syntax.exponent, print);
      default:
        return style.leaf(syntax, print);
    }
  };
  return (syntax) => print(syntax, 0).replace(/ \+ -/g, ' - ');
}

export const toText = printer({
  group: (text) => `(${text})`,
  product: (parts, print) =>
    parts
      .map(({ inverse, value }, i) => (i === 0 ? '' : inverse ? '/' : '*') + print(value, i === 0 ? 2 : 3))
      .join(''),
  power: (base, exponent, print) => `${print(base, 4)}^${print(exponent, 4)}`,
  leaf(syntax, print) {
    if (syntax.kind === 'number') return syntax.digits;
    if (syntax.kind === 'name') return syntax.name;
    if (syntax.kind === 'call')
      return `${syntax.name}(${syntax.args.map((argument) => print(argument, 0)).join(',')})`;
    const indices = syntax.indices.map(({ up, name }) => (up ? '^' : '_') + name).join(',');
    return `${syntax.name}[${indices}]${syntax.operand ? `(${print(syntax.operand, 0)})` : ''}`;
  },
});

export function relationTo(print: (syntax: Syntax) => string, { sides, comparisons }: Relation): string {
  return sides.map((side, i) => (i === 0 ? '' : ` ${comparisons[i - 1]} `) + print(side)).join('');
}
