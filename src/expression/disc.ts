// Bounds on a formula over a disc of the complex plane, around a real point (circular arithmetic).
// A formula that is analytic and bounded on a disc has no feature much narrower than that disc, by
// Cauchy's estimate: a narrow step or bump has a pole, or grows beyond measure, just off the real axis.
import { ELEMENTARY, type ElementaryName } from './functions.js';
import { reachable, type Node } from './graph.js';
import { toDouble } from './tape.js';

/** Every value is within `radius` of `value`, and has a modulus from `least` to `most`. */
export interface Disc {
  readonly value: number;
  readonly radius: number;
  readonly least: number;
  readonly most: number;
  /** The same as exp(`log`) times `rest`, so that a large factor can cancel, as in e^x / (1 + e^x). */
  readonly lead?: { readonly key: object; readonly log: Disc; readonly rest: Disc };
}

/** Undefined where a formula may have a pole or a branch point. */
type Bound = Disc | undefined;

/** The comparisons pass over the NaN that overflow leaves in one bound, and keep the others. */
export function disc(value: number, radius: number, least = 0, most = Infinity, lead?: Disc['lead']): Disc {
  const size = Math.abs(value);
  if (!(least >= 0)) least = 0;
  if (!(most >= 0)) most = Infinity;
  if (size - radius > least) least = size - radius;
  if (size + radius < most) most = size + radius;
  return { value, radius: radius <= most + size ? radius : most + size, least, most, lead };
}

const ZERO = disc(0, 0);
const ONE = disc(1, 0);
const MINUS_ONE = disc(-1, 0);

const leadSize = ({ log }: NonNullable<Disc['lead']>): number => Math.exp(log.value - log.radius);

function add(a: Disc, b: Disc): Disc {
  if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
  const large = a.lead && !(b.lead && b.lead.log.value > a.lead.log.value) ? a.lead : b.lead;
  const restOf = ({ lead, most }: Disc): Disc =>
    lead && lead.key === large?.key ? lead.rest : disc(0, large ? most / leadSize(large) : Infinity);
  const lead = large && { key: large.key, log: large.log, rest: add(restOf(a), restOf(b)) };
  const least = a.least > b.most ? a.least - b.most : b.least - a.most;
  return disc(a.value + b.value, a.radius + b.radius, least, a.most + b.most, lead);
}

function multiply(a: Disc, b: Disc): Disc {
  if (a.most === 0 || b.most === 0) return ZERO;
  const [large, other] = a.lead ? [a.lead, b] : [b.lead, a];
  const lead =
    large && !other.lead ? { key: large.key, log: large.log, rest: multiply(large.rest, other) } : undefined;
  const radius = Math.abs(a.value) * b.radius + (Math.abs(b.value) + b.radius) * a.radius;
  return disc(a.value * b.value, radius, a.least * b.least, a.most * b.most, lead);
}

function divide(a: Disc, b: Disc): Bound {
  if (a === b) return ONE;
  if (a.lead && a.lead.key === b.lead?.key) return divide(a.lead.rest, b.lead.rest);
  if (!(b.least > 0)) return undefined;
  return multiply(a, disc(1 / b.value, b.radius / (Math.abs(b.value) * b.least), 1 / b.most, 1 / b.least));
}

function exp(x: Disc): Disc {
  const { value, radius } = x;
  const lead = value - radius > 1 ? { key: x, log: x, rest: ONE } : undefined;
  const result = Math.exp(value);
  return disc(result, result * Math.expm1(radius), Math.exp(value - radius), Math.exp(value + radius), lead);
}

function log(x: Disc): Bound {
  const { value, radius, least, most, lead } = x;
  const rest = lead && log(lead.rest);
  if (lead && rest) return add(lead.log, rest);
  if (!(least > 0 && value > 0)) return undefined;
  // With no zero in the disc, the phase is bounded by the range of the modulus (Borel and Carathéodory).
  return disc(
    Math.log(value),
    radius < value ? -Math.log1p(-radius / value) : Math.PI + 2 * Math.log(most / least),
  );
}

function power(base: Disc, exponent: Disc): Bound {
  if (exponent.radius > 0) {
    const logarithm = log(base);
    return logarithm && exp(multiply(exponent, logarithm));
  }
  const { value, radius, least, most } = base;
  const [p, size] = [exponent.value, Math.abs(value)];
  if (p === 2) return disc(value * value, radius * (2 * size + radius), least * least, most * most);
  if (p > 0 && (Number.isInteger(p) || most === 0))
    return disc(value ** p, (size + radius) ** p - size ** p, least ** p, most ** p);
  if (!(least > 0 && (value > 0 || Number.isInteger(p)))) return undefined;
  const spread = radius < size ? size ** p * ((1 - radius / size) ** -Math.abs(p) - 1) : Infinity;
  return disc(value ** p, spread, (p > 0 ? least : most) ** p, (p > 0 ? most : least) ** p);
}

function hyperbolic(name: 'sinh' | 'cosh', x: Disc): Disc {
  const { value, radius } = x;
  const [near, most] = [Math.abs(value) - radius, Math.cosh(Math.abs(value) + radius)];
  const half = name === 'sinh' && value < 0 ? -0.5 : 0.5;
  const lead =
    near > 1
      ? { key: x, log: disc(Math.abs(value), radius), rest: disc(half, Math.exp(-2 * near) / 2) }
      : undefined;
  return disc(Math[name](value), radius * most, Math.sinh(near), most, lead);
}

/** Most radii are that of the argument times a bound on the derivative. */
function apply(name: ElementaryName, x: Disc): Bound {
  const { value, radius } = x;
  const size = Math.abs(value);
  const around = (spread: number, most?: number): Disc =>
    disc(ELEMENTARY[name].value(value), spread, 0, most);
  switch (name) {
    case 'exp':
      return exp(x);
    case 'log':
      return log(x);
    case 'sinh':
    case 'cosh':
      return hyperbolic(name, x);
    case 'sin':
    case 'cos':
      return around(radius * Math.cosh(radius), Math.cosh(radius));
    case 'tan':
      return divide(apply('sin', x) as Disc, apply('cos', x) as Disc);
    case 'tanh': {
      const spread = Math.min(
        radius < 1.5 ? radius / Math.cos(radius) ** 2 : Infinity,
        size > radius ? 4 / Math.expm1(2 * (size - radius)) : Infinity,
      );
      return spread < Infinity ? around(spread) : undefined;
    }
    case 'erf':
      return around(1.13 * radius * Math.exp(radius * (radius + 2 * size) - size * size));
    default: {
      const clearance =
        (name === 'atan' || name === 'asinh' ? Math.hypot(value, 1) : Math.abs(size - 1)) - radius;
      return clearance > 0
        ? around(radius / (name.includes('tan') ? clearance * clearance : clearance))
        : undefined;
    }
  }
}

/** Bounds nodes on many discs. Of a `select` it follows the branch that holds at the centre. */
export class DiscTape {
  private readonly steps: { readonly node: Node; readonly slot: number; readonly args: number[] }[] = [];
  private readonly bounds: Bound[] = [];
  private readonly inputSlots: number[];
  private readonly outputSlots: number[];

  constructor(outputs: readonly Node[], inputs: readonly Node[]) {
    const nodes = reachable([...inputs, ...outputs]);
    const slots = new Map(nodes.map((node, slot) => [node, slot]));
    const slotOf = (node: Node): number => slots.get(node) as number;
    [this.inputSlots, this.outputSlots] = [inputs.map(slotOf), outputs.map(slotOf)];
    nodes.forEach((node, slot) => {
      const value = node.op === 'number' ? toDouble(node.value) : Math.PI;
      this.bounds.push(value === 0 ? ZERO : disc(value, 0));
      if (node.args.length > 0) this.steps.push({ node, slot, args: node.args.map(slotOf) });
    });
  }

  /** `constantOf` may give the value of a function that is constant to the last bit along the real axis. `mostOf` may know a better bound on a node's modulus. */
  run(
    inputs: readonly Disc[],
    constantOf?: (node: Node) => number | undefined,
    mostOf?: (node: Node) => number,
  ): void {
    const { bounds, steps, inputSlots } = this;
    for (let k = 0; k < inputs.length; k++) bounds[inputSlots[k]] = inputs[k];
    for (const { node, slot, args } of steps) {
      const a = bounds[args[0]];
      const b = bounds[args[args.length - 1]];
      const constant = node.op === 'function' ? constantOf?.(node) : undefined;
      if (constant !== undefined) bounds[slot] = disc(constant, 0);
      else if (node.op === 'select') bounds[slot] = a && (a.value >= 0 ? bounds[args[1]] : b);
      else bounds[slot] = a && b && combine(node, a, b);
      const most = mostOf?.(node) ?? Infinity;
      if (most < (bounds[slot]?.most ?? Infinity)) bounds[slot] = disc(0, most);
    }
  }

  output(index: number): Bound {
    return this.bounds[this.outputSlots[index]];
  }
}

function combine(node: Node, a: Disc, b: Disc): Bound {
  switch (node.op) {
    case 'add':
      return add(a, b);
    case 'sub':
      return a === b ? ZERO : add(a, multiply(b, MINUS_ONE));
    case 'mul':
      return multiply(a, b);
    case 'div':
      return divide(a, b);
    case 'function':
      return apply(node.name, a);
    default:
      return power(a, b);
  }
}
