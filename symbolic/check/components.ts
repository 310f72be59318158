// The non-zero components of the curvature, for printing.
import { InputError } from '../../src/errors.js';
import type { Syntax } from '../../src/expression/parse.js';
import { DivisionByZero, OutOfTime, TooLarge, withinSeconds } from '../algebra/budget.js';
import type { Declarations } from '../claims/declarations.js';
import { Settings } from '../judge/setting.js';
import { TENSOR_RANKS, type TensorName } from '../geometry/curvature.js';
import { allIndices } from '../geometry/tensor.js';
import { ratioSyntax } from '../kernel/format.js';

/** One of each set of components that symmetry ties together. */
export function independentIndices(name: TensorName, dimension: number): number[][] {
  return allIndices(dimension, TENSOR_RANKS[name]).filter((indices) => {
    const [a, b, c, d] = indices;
    if (indices.length === 4) return a < b && c < d && (a < c || (a === c && b <= d));
    return indices.length === 0 || indices[indices.length - 2] <= indices[indices.length - 1];
  });
}

export function componentName(
  name: TensorName,
  indices: readonly number[],
  coordinates: readonly string[],
): Syntax {
  const written = indices.map((axis, k) => ({
    up: name === 'Christoffel' && k === 0,
    name: coordinates[axis],
  }));
  return written.length === 0
    ? { kind: 'name', name, at: 0 }
    : { kind: 'component', name, indices: written, at: 0 };
}

export interface TensorListing {
  readonly name: TensorName;
  readonly components: readonly { readonly left: Syntax; readonly right: Syntax }[];
}

/** The assumptions are used if they make a single case. */
export function nonZeroComponents(
  declarations: Declarations,
  names: readonly TensorName[],
  seconds: number,
): TensorListing[] {
  const { coordinates } = declarations;
  try {
    return withinSeconds(seconds, () => {
      const { sites, algebras } = new Settings().for(declarations);
      const { kernel, exact } = algebras;
      return names.map((name) => ({
        name,
        components: independentIndices(name, coordinates.length).flatMap((indices) => {
          const raw = exact.geometry.tensor(name).at(indices);
          const value = sites.length === 1 ? sites[0].parts.rules.reduce(raw) : raw;
          return kernel.isZero(value)
            ? []
            : [{ left: componentName(name, indices, coordinates), right: ratioSyntax(kernel, value) }];
        }),
      }));
    });
  } catch (error) {
    if (error instanceof DivisionByZero) throw new InputError('the metric divides by zero');
    if (!(error instanceof TooLarge || error instanceof OutOfTime || error instanceof RangeError))
      throw error;
    throw new InputError(
      'the components are too large to write out in time; choose fewer with --tensors, or raise --timeout',
    );
  }
}
