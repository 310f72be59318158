// Formulas as LaTeX, in the way that a paper would print them.
import { withLetteredDummies } from './dummies.js';
import { isBuiltInFunction } from './functions.js';
import type { Index, Operand, Relation } from './parse.js';
import { printer, toText } from './print.js';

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
    Kronecker: '\\delta',
    LeviCivita: '\\epsilon',
    Permutation: '\\tilde\\epsilon',
    Position: 'x',
    tangent: '\\dot x',
  }),
);
const SYMBOLS = new Map(
  Object.entries({
    LineElement: 'ds^2',
    RicciScalar: 'R',
    MetricDeterminant: 'g',
    infinity: '\\infty',
    plus_minus: '(\\pm 1)',
    ell: '\\ell',
    hbar: '\\hbar',
    plus: '+',
    minus: '-',
    star: '*',
    pm: '\\pm',
  }),
);
const ACCENTS = new Map(
  Object.entries({
    hat: 'hat',
    bar: 'bar',
    tilde: 'tilde',
    cal: 'mathcal',
    underline: 'underline',
    running: 'tilde',
  }),
);
const COMPARISONS = new Map(Object.entries({ '!=': '\\neq', '<=': '\\leq', '>=': '\\geq' }));
/** For the indices of sums that a notation implies. */
const PREFIXES = new Map(
  Object.entries({ d: 'd', box: '\\Box', laplacian: '\\nabla^2', perturbation: '\\delta' }),
);
const TEX_FUNCTIONS = ['exp', 'log', 'ln', 'sin', 'cos', 'tan', 'cot', 'sinh', 'cosh', 'tanh', 'min', 'max'];

function nameToLatex(name: string): string {
  if (GREEK.test(name)) return `\\${name}`;
  if (SYMBOLS.has(name)) return SYMBOLS.get(name) as string;
  const [, base, accent = '', rest = ''] = /^(\p{L}+)_(\p{L}+)(?:_(.+))?$/u.exec(name) ?? [];
  if (ACCENTS.has(accent))
    return `{\\${ACCENTS.get(accent)}{${nameToLatex(base)}}${rest && `_{${nameToLatex(rest)}}`}}`;
  if (accent === 'tensor' || accent === 'coordinate') return nameToLatex(base);
  if (/^[dD]elta$/.test(base) && (accent.length === 1 || GREEK.test(accent)))
    return `{\\${base} ${nameToLatex(name.slice(base.length + 1))}}`;
  if (name.startsWith('d') && (name.length === 2 || GREEK.test(name.slice(1))))
    return `d${nameToLatex(name.slice(1))}`;
  const [, stem, subscript] = /^(\p{L}+)_?(\d+|(?<=_)[\p{L}\d]+)$/u.exec(name) ?? [];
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

/** a*(1/b) is set as one fraction. A divisor keeps its own form. */
const flattened = (parts: readonly Operand[]): Operand[] =>
  parts.flatMap((part) =>
    !part.inverse && part.value.kind === 'product' ? flattened(part.value.parts) : part,
  );

export const toLatex = printer({
  group: bracket,
  product(nested, print) {
    const parts = flattened(nested);
    const below = parts.filter(({ inverse, value }) => inverse && toText(value) !== '1').length;
    const side = (inverse: boolean): string => {
      const own = parts.filter((part) => part.inverse === inverse && toText(part.value) !== '1');
      const factors =
        own.length === 0
          ? ['1']
          : own.map(({ value }) => print(value, own.length === 1 && below > 0 ? 0 : 2));
      return factors.reduce(
        (text, next) => text + (/^\d/.test(next) || next.startsWith('-') ? ' \\cdot ' : ' ') + next,
      );
    };
    return below === 0 ? side(false) : `\\frac{${side(false)}}{${side(true)}}`;
  },
  power(base, exponent, print) {
    const text = print(base, 4);
    const needsBrackets = base.kind === 'component' || (base.kind === 'number' && /e/i.test(base.digits));
    return `${needsBrackets ? bracket(text) : text}^{${print(exponent, 0)}}`;
  },
  leaf(syntax, print) {
    if (syntax.kind === 'number') return syntax.digits.replace(/e\+?(.*)/i, ' \\times 10^{$1}');
    if (syntax.kind === 'name') return TENSOR_LETTERS.get(syntax.name) ?? nameToLatex(syntax.name);
    if (syntax.kind === 'component') {
      const letter = TENSOR_LETTERS.get(syntax.name) ?? nameToLatex(syntax.name);
      return letter + indicesToLatex(syntax.indices) + (syntax.operand ? ` ${print(syntax.operand, 4)}` : '');
    }
    const [first, ...rest] = syntax.args.map((argument) => print(argument, 0));
    if (syntax.name === 'sqrt') return `\\sqrt{${first}}`;
    if (syntax.name === 'abs') return `\\left|${first}\\right|`;
    const operand = print(syntax.args[0], syntax.name === 'integral' ? 2 : 4);
    if (syntax.name === 'integral')
      return `\\int${rest.length > 2 ? `_{${rest[1]}}^{${rest[2]}}` : ''} ${operand} \\, ${rest.length > 0 ? `d${rest[0]}` : ''}`;
    if (syntax.name === 'limit' && rest.length > 1) return `\\lim_{${rest[0]} \\to ${rest[1]}} ${operand}`;
    if (syntax.name === 'at' && rest.length === 2)
      return `\\left.${operand}\\right|_{${rest[0]} = ${rest[1]}}`;
    if (syntax.name === 'lie' && rest.length === 1)
      return `\\mathcal{L}_{${first}} ${print(syntax.args[1], 4)}`;
    if (syntax.name === 'otimes') return syntax.args.map((each) => print(each, 2)).join(' \\otimes ');
    if (PREFIXES.has(syntax.name)) return `${PREFIXES.get(syntax.name)} ${operand}`;
    if (syntax.name === 'exp' && first.length < 40) return `{e^{${first}}}`;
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

export function relationToLatex(relation: Relation): string {
  const { sides, comparisons } = withLetteredDummies(relation);
  const signs = comparisons.map((each) => COMPARISONS.get(each) ?? each);
  return sides.map((side, k) => (k === 0 ? '' : ` ${signs[k - 1]} `) + toLatex(side)).join('');
}
