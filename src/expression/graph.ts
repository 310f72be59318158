import Fraction from 'fraction.js';
import type { ElementaryName } from './functions.js';
import type { Operations } from './operations.js';

type NodeContent =
  | { readonly op: 'number'; readonly value: Fraction }
  | { readonly op: 'symbol'; readonly name: string }
  | { readonly op: 'function'; readonly name: ElementaryName }
  /** `select` is its second argument where the first is not negative, and otherwise its third. */
  | { readonly op: 'pi' | 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'select' };

export type Node = NodeContent & { readonly id: number; readonly args: readonly Node[] };

/** Exact arithmetic on constants stops here, so that 9^9^9 costs nothing. */
const FOLDING_LIMIT = 1n << 256n;

function isSmall(node: Node): node is Node & { op: 'number' } {
  return node.op === 'number' && node.value.n < FOLDING_LIMIT && node.value.d < FOLDING_LIMIT;
}

/**
 * Formulas as a graph in which equal parts are one node. Nothing is expanded, so a derivative is
 * only a few times as large as its formula, and each part is evaluated once.
 */
export class Graph implements Operations<Node> {
  private readonly nodes = new Map<string, Node>();
  readonly zero: Node = this.number(0);
  readonly one: Node = this.number(1);

  get size(): number {
    return this.nodes.size;
  }

  number(value: Fraction | number): Node {
    const exact = new Fraction(value);
    return this.intern(`${exact.s * exact.n}/${exact.d}`, { op: 'number', value: exact }, []);
  }

  pi(): Node {
    return this.intern('pi', { op: 'pi' }, []);
  }

  symbol(name: string): Node {
    return this.intern(`$${name}`, { op: 'symbol', name }, []);
  }

  add(a: Node, b: Node): Node {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    if (isSmall(a) && isSmall(b)) return this.number(a.value.add(b.value));
    return this.operation('add', a.id < b.id ? [a, b] : [b, a]);
  }

  sub(a: Node, b: Node): Node {
    if (b === this.zero) return a;
    if (isSmall(a) && isSmall(b)) return this.number(a.value.sub(b.value));
    return this.operation('sub', [a, b]);
  }

  mul(a: Node, b: Node): Node {
    if (a === this.zero || b === this.one) return a;
    if (b === this.zero || a === this.one) return b;
    if (isSmall(a) && isSmall(b)) return this.number(a.value.mul(b.value));
    return this.operation('mul', a.id < b.id ? [a, b] : [b, a]);
  }

  div(a: Node, b: Node): Node {
    if (b === this.zero) return this.operation('div', [a, b]);
    if (a === this.zero || b === this.one) return a;
    if (isSmall(a) && isSmall(b)) return this.number(a.value.div(b.value));
    return this.operation('div', [a, b]);
  }

  pow(base: Node, exponent: Node): Node {
    if (exponent === this.zero) return this.one;
    if (exponent === this.one) return base;
    if (isSmall(base) && base !== this.zero && isSmall(exponent)) {
      const { s, n, d } = exponent.value;
      if (d === 1n && n <= 100n) return this.number(base.value.pow(Number(s * n)));
    }
    return this.operation('pow', [base, exponent]);
  }

  apply(name: ElementaryName, argument: Node): Node {
    return this.intern(`${name} ${argument.id}`, { op: 'function', name }, [argument]);
  }

  select(condition: Node, ifNotNegative: Node, ifNegative: Node): Node {
    if (ifNotNegative === ifNegative) return ifNegative;
    return this.operation('select', [condition, ifNotNegative, ifNegative]);
  }

  /** The same operation on other arguments. */
  withArguments(node: Node, [a, b, c]: readonly Node[]): Node {
    if (node.op === 'number' || node.op === 'symbol' || node.op === 'pi') return node;
    if (node.op === 'function') return this.apply(node.name, a);
    return node.op === 'select' ? this.select(a, b, c) : this[node.op](a, b);
  }

  protected operation(op: 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'select', args: Node[]): Node {
    return this.intern(`${op} ${args[0].id} ${args[1].id} ${args.at(2)?.id}`, { op }, args);
  }

  private intern(key: string, shape: NodeContent, args: Node[]): Node {
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = { id: this.nodes.size, args, ...shape }));
    return node;
  }
}

/** Computes a value for `root` from those of its arguments, without recursion. `known` is the memo. */
export function fold<T>(root: Node, known: Map<Node, T>, combine: (node: Node, args: T[]) => T): T {
  const stack = [root];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const height = stack.length;
    if (!known.has(node)) {
      for (const argument of node.args) if (!known.has(argument)) stack.push(argument);
      if (stack.length > height) continue;
      const args = node.args.map((argument) => known.get(argument) as T);
      known.set(node, combine(node, args));
    }
    stack.pop();
  }
  return known.get(root) as T;
}

/** Every node that `roots` need, each after its arguments. */
export function reachable(roots: readonly Node[]): Node[] {
  const seen = new Map<Node, null>();
  for (const root of roots) fold(root, seen, () => null);
  return [...seen.keys()];
}

/** The same formula in another arithmetic, or in the same graph with its symbols replaced. */
export function translator<T>(into: Operations<T>, symbol: (name: string) => T): (node: Node) => T {
  const known = new Map<Node, T>();
  const combine = (node: Node, [a, b, c]: T[]): T => {
    if (node.op === 'number') return into.number(node.value);
    if (node.op === 'symbol') return symbol(node.name);
    if (node.op === 'function') return into.apply(node.name, a);
    if (node.op === 'select') return into.select(a, b, c);
    return node.op === 'pi' ? into.pi() : into[node.op](a, b);
  };
  return (node) => fold(node, known, combine);
}

export function symbolsIn(roots: readonly Node[]): string[] {
  return reachable(roots).flatMap((node) => (node.op === 'symbol' ? [node.name] : []));
}
