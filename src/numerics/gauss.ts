// Gauss-Legendre quadrature: n points are exact to degree 2n - 1. Nodes by Newton's method.

export interface GaussRule {
  /** In (-1, 1), descending. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

function legendre(n: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= n; k++) {
    const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
    previous = value;
    value = next;
  }
  return { value, slope: (n * (previous - x * value)) / ((1 - x) * (1 + x)) };
}

const rules = new Map<number, GaussRule>();

export function gaussRule(points: number): GaussRule {
  const known = rules.get(points);
  if (known) return known;
  const nodes = Array.from({ length: points }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (points + 0.5));
    for (let step = 0; step < 5; step++) {
      const { value, slope } = legendre(points, x);
      x -= value / slope;
    }
    return x;
  });
  const weights = nodes.map((x) => 2 / ((1 - x) * (1 + x) * legendre(points, x).slope ** 2));
  rules.set(points, { nodes, weights });
  return { nodes, weights };
}
