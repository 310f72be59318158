// Elementary functions on integers that stand for x times 2^bits. Each is good to a few units of the last bit.
// The methods are the usual ones: Brent and Zimmermann, "Modern Computer Arithmetic" (2010), chapter 4.

/** Extra bits, for the rounding of a series and of the doublings after it. */
const GUARD = 16;

export const shifted = (value: bigint, by: number): bigint =>
  by >= 0 ? value << BigInt(by) : value >> BigInt(-by);

/** Of the absolute value. */
export function log2(value: bigint): number {
  const rough = Math.abs(Number(value));
  if (rough < Infinity) return Math.log2(rough);
  const dropped = 4 * value.toString(16).length - 64;
  return Math.log2(Math.abs(Number(value >> BigInt(dropped)))) + dropped;
}

export function toDouble(value: bigint, bits: number): number {
  const dropped = Math.max(0, Math.floor(log2(value)) - 60);
  return value === 0n ? 0 : Number(value >> BigInt(dropped)) * 2 ** (dropped - bits);
}

const ofDouble = (x: number, bits: number): bigint => shifted(BigInt(Math.round(x * 2 ** 50)), bits - 50);

/** The whole part, by Newton's method from a double. */
export function integerRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  const half = Math.max(0, Math.ceil((log2(value) - 100) / 2));
  let root = BigInt(Math.ceil(Math.sqrt(Number(value >> BigInt(2 * half)))) + 2) << BigInt(half);
  for (let next; (next = (root + value / root) >> 1n) < root;) root = next;
  return root;
}

/** x + sign x^3/3 + x^5/5 + ..., which is atanh(x) or atan(x), for a small x. */
function oddSeries(x: bigint, sign: 1n | -1n, bits: number): bigint {
  const [shift, isNegative] = [BigInt(bits), x < 0n];
  const square = (x * x) >> shift;
  let total = 0n;
  for (let power = isNegative ? -x : x, k = 1n, side = 1n; power > 0n; k += 2n, side *= sign) {
    total += (side * power) / k;
    power = (power * square) >> shift;
  }
  return isNegative ? -total : total;
}

/** Keeps the most digits that were ever asked for. */
function constant(
  compute: (inverse: (n: bigint) => bigint, bits: number) => bigint,
): (bits: number) => bigint {
  let known = { bits: 0, value: 0n };
  return (wanted) => {
    if (known.bits < wanted + GUARD) {
      const bits = 2 * (wanted + GUARD);
      known = { bits, value: compute((n) => (1n << BigInt(bits)) / n, bits) };
    }
    return shifted(known.value, wanted - known.bits);
  };
}

/** By Machin's formula. */
export const pi = constant(
  (inverse, bits) => 16n * oddSeries(inverse(5n), -1n, bits) - 4n * oddSeries(inverse(239n), -1n, bits),
);
export const ln2 = constant((inverse, bits) => 2n * oddSeries(inverse(3n), 1n, bits));

/** An argument is halved so often, which balances the terms of a series against the doublings. */
const halvings = (bits: number): number => Math.ceil(Math.sqrt(bits) / 1.5);

/** For an x of order one. */
export function exp(x: bigint, bits: number): bigint {
  const steps = halvings(bits);
  const shift = BigInt(bits + steps + GUARD);
  const small = x << BigInt(GUARD);
  let total = 1n << shift;
  for (let term = small, k = 2n; term !== 0n; term = ((term * small) >> shift) / k++) total += term;
  for (let step = 0; step < steps; step++) total = (total * total) >> shift;
  return total >> BigInt(steps + GUARD);
}

/** For an x of order one. The double's logarithm is corrected by a series that gains a hundred bits a term. */
export function log(x: bigint, bits: number): bigint {
  const [rough, shift] = [ofDouble(Math.log(toDouble(x, bits)), bits), BigInt(bits)];
  const near = exp(rough, bits);
  return rough + 2n * oddSeries(((x - near) << shift) / (x + near), 1n, bits);
}

/** For an x of a few turns at most. */
export function sineAndCosine(x: bigint, bits: number): [bigint, bigint] {
  const steps = halvings(bits);
  const extra = 2 * steps + GUARD;
  const shift = BigInt(bits + extra);
  const small = x << BigInt(extra - steps);
  const [one, square] = [1n << shift, -((small * small) >> shift)];
  let [sine, cosine] = [0n, 0n];
  for (let term = one, k = 1n; term !== 0n; k += 2n) {
    cosine += term;
    sine += term /= k;
    term = ((term * square) >> shift) / (k + 1n);
  }
  sine = (sine * small) >> shift;
  for (let step = 0; step < steps; step++)
    [sine, cosine] = [(sine * cosine) >> (shift - 1n), one - ((sine * sine) >> (shift - 1n))];
  return [sine >> BigInt(extra), cosine >> BigInt(extra)];
}

/** The angle of the point (x, y), which may have any common scale. */
export function angle(x: bigint, y: bigint, bits: number): bigint {
  const scale = Math.floor(Math.max(log2(x), log2(y)));
  const rough = ofDouble(Math.atan2(toDouble(y, scale), toDouble(x, scale)), bits);
  const [sine, cosine] = sineAndCosine(rough, bits);
  return rough + oddSeries(((y * cosine - x * sine) << BigInt(bits)) / (x * cosine + y * sine), -1n, bits);
}
