// One thread of `forward --sky --jobs`.
import { Piscina } from 'piscina';
import { InputError } from '../src/errors.js';
import type { RayObservables } from '../src/spacetime/forward-ray.js';
import type { Model } from '../src/spacetime/model.js';
import { Space } from '../src/spacetime/rays/space.js';
import { observeRays } from '../src/spacetime/sky.js';

const { model, z, observer } = Piscina.workerData as { model: Model; z: number[]; observer: number[] };

/** An error would lose its class on the way back, so it comes as its message. */
export default function observe(directions: number[][]): RayObservables[] | string {
  try {
    return observeRays(new Space(model), z, observer, directions);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
