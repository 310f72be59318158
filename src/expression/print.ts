// Formulas as text that parses back to the same value, and as LaTeX.
import { isBuiltInFunction } from './functions.js';
import type { Index, Operand, Relation, Syntax } from './parse.js';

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

function printer(style: Style): (syntax: Syntax) => string {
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

const GREEK =
  /^(?:alpha|beta|gamma|delta|(?:var)?epsilon|zeta|eta|(?:var)?theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|(?:var)?phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega)$/;
const TENSOR_LETTERS = new Map(
  Object.entries({
    Metric: 'g',
    Christoffel: '\\Gamma',
    Riemann: 'R',
    Ricci: 'R',
    Einstein: 'G',
    Weyl: 'C',
    nabla: '\\nabla',
    partial: '\\partial',
    LineElement: 'ds^2',
  }),
);
const TEX_FUNCTIONS = ['exp', 'log', 'ln', 'sin', 'cos', 'tan', 'cot', 'sinh', 'cosh', 'tanh', 'min', 'max'];

function nameToLatex(name: string): string {
  if (GREEK.test(name)) return `\\${name}`;
  if (name.startsWith('d') && (name.length === 2 || GREEK.test(name.slice(1))))
    return `d${nameToLatex(name.slice(1))}`;
  const [, stem, subscript] = /^(\p{L}+)_?(\d+|(?<=_)\p{L}+)$/u.exec(name) ?? [];
  if (subscript) return `{${nameToLatex(stem)}_{${nameToLatex(subscript)}}}`;
  return name.length === 1 || /^\d+$/.test(name) ? name : `\\mathrm{${name.replaceAll('_', '\\_')}}`;
}

function indicesToLatex(indices: readonly Index[]): string {
  return indices
    .map(({ up, name }, i) => {
      const opens = i === 0 || indices[i - 1].up !== up;
      const closes = indices.at(i + 1)?.up !== up;
      return (
        (opens ? `${i === 0 ? '' : '{}'}${up ? '^' : '_'}{` : ' ') + nameToLatex(name) + (closes ? '}' : '')
      );
    })
    .join('');
}

const bracket = (text: string): string => `\\left(${text}\\right)`;

export const toLatex = printer({
  group: bracket,
  product(parts, print) {
    const side = (inverse: boolean, alone: boolean): string => {
      const factors = parts
        .filter((part) => part.inverse === inverse)
        .map(({ value }) => print(value, alone ? 0 : 2));
      return factors.reduce(
        (text, next) => text + (/^\d/.test(next) || next.startsWith('-') ? ' \\cdot ' : ' ') + next,
      );
    };
    const below = parts.filter(({ inverse }) => inverse).length;
    return below === 0
      ? side(false, false)
      : `\\frac{${side(false, parts.length - below === 1)}}{${side(true, below === 1)}}`;
  },
  power(base, exponent, print) {
    const text = print(base, 4);
    const needsBrackets = base.kind === 'component' || (base.kind === 'number' && /e/i.test(base.digits));
    return `${needsBrackets ? bracket(text) : text}^{${print(exponent, 0)}}`;
  },
  leaf(syntax, print) {
    if (syntax.kind === 'number') return syntax.digits.replace(/e\+?(.*)/i, ' \\times 10^{$1}');
    if (syntax.kind === 'name') return syntax.name === 'LineElement' ? 'ds^2' : nameToLatex(syntax.name);
    if (syntax.kind === 'component') {
      const letter = TENSOR_LETTERS.get(syntax.name) ?? nameToLatex(syntax.name);
      return letter + indicesToLatex(syntax.indices) + (syntax.operand ? ` ${print(syntax.operand, 4)}` : '');
    }
    const [first, ...rest] = syntax.args.map((argument) => print(argument, 0));
    if (syntax.name === 'sqrt') return `\\sqrt{${first}}`;
    if (syntax.name === 'abs') return `\\left|${first}\\right|`;
    if (syntax.name === 'diff') {
      const variables = rest.flatMap((each, i) =>
        /^\d$/.test(each) ? Array<string>(Math.max(0, Number(each) - 1)).fill(rest[i - 1]) : [each],
      );
      return `${syntax.args[0].kind === 'name' ? first : bracket(first)}_{,${variables.join(' ')}}`;
    }
    const name = TEX_FUNCTIONS.includes(syntax.name)
      ? `\\${syntax.name}`
      : isBuiltInFunction(syntax.name)
        ? `\\operatorname{${syntax.name}}`
        : nameToLatex(syntax.name);
    return name + bracket([first, ...rest].join(', '));
  },
});

export function relationTo(print: (syntax: Syntax) => string, { sides, comparisons }: Relation): string {
  return sides.map((side, i) => (i === 0 ? '' : ` ${comparisons[i - 1]} `) + print(side)).join('');
}
