import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A 32-bit seed from any whole numbers, so that neighbouring inputs give unrelated streams. */
export function deriveSeed(...parts: number[]): number {
  let state = 0x9e3779b9;
  for (const part of parts.flatMap((each) => [each | 0, Math.floor(each / 2 ** 32)])) {
    // The finaliser of MurmurHash3.
    state = Math.imul(state ^ part ^ ((state ^ part) >>> 16), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
    state = (state ^ (state >>> 16)) + 0x9e3779b9;
  }
  return state | 0;
}

/** Uniform numbers in [0, 1), the same for the same seed on every machine. */
export function randomStream(...seed: number[]): () => number {
  const generator = xoroshiro128plus(deriveSeed(...seed));
  // The generator spreads a 32-bit seed over its state only after some steps.
  for (let step = 0; step < 16; step++) generator.next();
  return () => uniformFloat64(generator);
}

/** By Box and Muller's method. */
export function gaussian(uniform: () => number, sigma = 1): number {
  return sigma * Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function poisson(mean: number, uniform: () => number): number {
  if (mean > 500) {
    // Cornish and Fisher's expansion, whose probabilities are off by less than 1 / mean.
    const t = gaussian(uniform);
    return Math.round(mean + Math.sqrt(mean) * t + (t * t - 1) / 6);
  }
  let count = 0;
  for (let product = uniform(); product > Math.exp(-mean); product *= uniform()) count++;
  return count;
}
