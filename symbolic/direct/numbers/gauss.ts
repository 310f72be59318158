// Gauss-Legendre quadrature. For a smooth integrand it needs a tenth of the points of the double-exponential rule.
import {
  boundOf,
  centreOf,
  isDefined,
  logSum,
  negated,
  ONE,
  timesPowerOfTwo,
  withError,
  ZERO,
  type Arithmetic,
  type Num,
} from './arithmetic.js';

const rules = new Map<string, (readonly [node: Num, weight: Num])[]>();

/** On the range from -1 to 1, for an even number of nodes. */
function ruleOf(math: Arithmetic, count: number): (readonly [Num, Num])[] {
  const key = `${math.bits} ${count}`;
  const known = rules.get(key);
  if (known) return known;
  const legendre = (x: Num): [value: Num, slope: Num] => {
    let [before, now] = [ONE, x];
    for (let n = 2; n <= count; n++)
      [before, now] = [
        now,
        centreOf(
          math.div(
            math.sub(math.mul(math.of(2 * n - 1), math.mul(x, now)), math.mul(math.of(n - 1), before)),
            math.of(n),
          ),
        ),
      ];
    return [
      now,
      math.div(math.mul(math.of(count), math.sub(math.mul(x, now), before)), math.sub(math.mul(x, x), ONE)),
    ];
  };
  const rule = Array.from({ length: count / 2 }, (_, k) => {
    let x = centreOf(math.of(Math.cos((Math.PI * (k + 0.75)) / (count + 0.5))));
    let [value, slope] = legendre(x);
    for (let bits = 4; bits < 2 * math.bits; bits *= 2) {
      x = centreOf(math.sub(x, math.div(value, slope)));
      [value, slope] = legendre(x);
    }
    const weight = math.div(math.of(2), math.mul(math.sub(ONE, math.mul(x, x)), math.mul(slope, slope)));
    return [x, negated(x)].map((node) => [node, withError(weight, 20 - math.bits)] as const);
  }).flat();
  if (rules.size > 200) rules.clear();
  rules.set(key, rule);
  return rule;
}

/** Undefined unless the digits double with the nodes, as they do for a function that is analytic on the whole range. */
export function gauss(
  math: Arithmetic,
  goal: number,
  f: (x: Num) => Num,
  from: Num,
  to: Num,
): Num | undefined {
  const [middle, half] = [math.add(from, to), math.sub(to, from)].map((each) => timesPowerOfTwo(each, -1));
  let previous: { sum: Num; squares: number } | undefined;
  for (let count = goal > 120 ? 16 : 8; count <= (goal > 120 ? 128 : 64); count *= 2) {
    let [sum, bulk, squares] = [ZERO, -Infinity, -Infinity];
    for (const [node, weight] of ruleOf(math, count)) {
      const value = f(math.add(middle, math.mul(half, node)));
      if (!isDefined(value)) return undefined;
      sum = math.add(sum, math.mul(weight, value));
      [bulk, squares] = [
        logSum(bulk, weight.size + value.size),
        logSum(squares, weight.size + 2 * boundOf(value)),
      ];
    }
    const change = previous && math.sub(sum, previous.sum);
    // The two sides of a pole can cancel in the sum, but not in the squares. A sum of nothing may have missed a peak.
    const isSteady = previous && Math.abs(squares - previous.squares) < 0.05;
    if (change && isSteady && !(change.size > Math.max(bulk - goal, change.error)))
      return math.mul(half, withError(sum, logSum(boundOf(change), bulk - goal)));
    if (change && bulk - change.size < (goal * count) / (goal > 120 ? 200 : 100)) return undefined;
    previous = { sum, squares };
  }
  return undefined;
}
