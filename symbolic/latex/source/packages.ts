// The commands of common packages (physics, derivative, tensor, nicefrac and others), in plain LaTeX.
// A paper's own definition of the same name comes first.
import { textOf, type Input } from './input.js';
import { splitAt, type Token } from './tokens.js';

/** Text stands for one token each, parted by spaces. */
type Replacement = readonly (string | readonly Token[])[];
/** Undefined if the command is used in a way that is not known. */
type Command = (input: Input) => Replacement | undefined;

const D = '\\mathrm { d }';
const braced = (tokens: readonly Token[] | string): Replacement => ['{', tokens, '}'];
const raised = (order: string): Replacement => (order === '1' ? [] : ['^', ...braced([...order].join(' '))]);

function ordersOf(input: Input): string[] | undefined {
  const orders = textOf(input.optionalArgument() ?? []).replace(/^(?:order|ord)=|[{}]/g, '');
  return /^(?:\d(?:,\d)*)?$/.test(orders) ? orders.split(',').filter(Boolean) : undefined;
}

/** `\dv[n]{f}{x}`, `\dv{x}`, `\pdv{f}{x}{y}`, `\pdv{f}{x,y}`, `\odv[order=2]{f}/{x}`. */
const derivative =
  (d: string, isMixable: boolean): Command =>
  (input) => {
    input.skip('*');
    const orders = ordersOf(input);
    const first = input.argument();
    input.skip('/');
    const [operand, by] = input.peek() === '{' ? [first, input.argument()] : [[], first];
    const variables = [...splitAt(by, ','), ...(isMixable && input.peek() === '{' ? [input.argument()] : [])];
    if (!orders || orders.length > variables.length) return undefined;
    const counts = variables.map((_, k) => orders.at(k) ?? '1');
    const total = String(counts.reduce((sum, count) => sum + Number(count), 0));
    return [
      '\\frac {',
      d,
      ...raised(total),
      operand,
      '} {',
      ...variables.flatMap((variable, k) => [d, variable, ...raised(counts[k])]),
      '}',
    ];
  };

const differential: Command = (input) => {
  const orders = ordersOf(input);
  return orders && [D, ...raised(orders.at(0) ?? '1')];
};

const enclosed =
  (open: string, close: string): Command =>
  (input) => {
    input.skip('*');
    return [open, input.argument(), close];
  };

const fraction: Command = (input) => ['\\frac', ...braced(input.argument()), ...braced(input.argument())];
const plain =
  (text: string): Command =>
  () => [text];
const matrix = (cells: readonly Token[]): Replacement => ['\\begin{matrix}', cells, '\\end{matrix}'];
const CLOSER = new Map(Object.entries({ '(': ')', '[': ']', '{': '}', '|': '|' }));

/** Each script goes after the one before, as the tensor package sets them. */
function staggered(scripts: readonly Token[]): Replacement {
  let depth = 0;
  return scripts.flatMap((token, k): Replacement => {
    depth += token.text === '{' ? 1 : token.text === '}' ? -1 : 0;
    return k > 0 && depth === 0 && /^[_^]$/.test(token.text) ? ['{ }', [token]] : [[token]];
  });
}

const COMMANDS: Record<string, Command> = {
  'dv derivative odv': derivative(D, false),
  'pdv pderivative partialderivative': derivative('\\partial', true),
  'dd differential odif': differential,
  'nicefrac sfrac flatfrac cfrac': fraction,
  'abs absolutevalue vqty': enclosed('\\lvert', '\\rvert'),
  'pqty bqty Bqty': enclosed('(', ')'),
  'qty quantity': (input) => (input.peek() === '{' ? ['(', input.argument(), ')'] : []),
  'eval evaluated': (input) =>
    input.peek() === '{' ? ['\\left .', input.argument(), '\\right |'] : undefined,
  num: (input) => {
    const digits = input.argument();
    return /^[\d.]+$/.test(textOf(digits)) ? [digits] : undefined;
  },
  order: (input) => ['\\mathcal { O } (', input.argument(), ')'],
  laplacian: plain('\\nabla ^ 2'),
  'square dalembertian': plain('\\Box'),
  qc: plain(', \\quad'),
  'qand qor qif qfor qwhere qwith': plain('\\text { w i t h }'),
  'qq qqtext': (input) => ['\\quad \\text', ...braced(input.argument()), '\\quad'],
  'pmqty bmqty': (input) => matrix(input.argument()),
  'mqty matrixquantity': (input) => {
    const open = input.next()?.text ?? '';
    return open === '|' || !CLOSER.has(open)
      ? undefined
      : matrix(input.until(CLOSER.get(open) as string, open));
  },
  indices: (input) => (input.peek() === '*' ? undefined : staggered(input.argument())),
  tensor: (input) =>
    /^[*[]$/.test(input.peek() ?? '') ? undefined : [input.argument(), ...staggered(input.argument())],
  // These change how a formula looks, and not what it says.
  'boxed Aboxed smash mathop mathord mathinner ensuremath lefteqn shoveleft shoveright mathclap mathrlap mathllap mathrel mathbin':
    (input) => [input.argument()],
  textcolor: (input) => [(input.optionalArgument(), input.argument(), input.argument())],
  'underbrace overbrace': (input) => {
    const content = input.argument();
    if (input.skip('_') || input.skip('^')) input.argument();
    return braced(content);
  },
  'overset underset stackrel': (input) => {
    const [, base] = [input.argument(), input.argument()];
    return textOf(base) === '=' ? [base] : undefined;
  },
};

const BY_NAME = new Map<string, Command>(
  Object.entries(COMMANDS).flatMap(([names, command]) =>
    names.split(' ').map((name) => [`\\${name}`, command] as const),
  ),
);

/** Undefined if `token` is no such command. */
export function packageExpansion(token: Token, input: Input): Token[] | undefined {
  const command = BY_NAME.get(token.text.replace(/\*$/, ''));
  if (!command) return undefined;
  if (token.text.endsWith('*')) input.pushBack([{ ...token, text: '*' }]);
  return (command(input) ?? [`\0${token.text}`]).flatMap((part) =>
    typeof part === 'string' ? part.split(' ').map((text) => ({ ...token, text })) : part,
  );
}
