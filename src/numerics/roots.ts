/**
 * A root of `fn` between two points where its signs differ, to the last bit. Regula falsi with the
 * Illinois rule (order 1.44), and a bisection every third step, so multiple roots converge too.
 */
export function findRoot(fn: (x: number) => number, from: number, to: number): number {
  let [a, b, fa, fb] = [from, to, fn(from), fn(to)];
  if (fa === 0) return a;
  for (let step = 1; fb !== 0 && step < 400; step++) {
    const middle = a + (b - a) / 2;
    if (middle === a || middle === b) break;
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = step % 3 !== 0 && (secant - a) * (secant - b) < 0 ? secant : middle;
    const fx = fn(x);
    if (fx < 0 === fb < 0) {
      fa /= 2;
    } else {
      a = b;
      fa = fb;
    }
    b = x;
    fb = fx;
  }
  return b;
}
