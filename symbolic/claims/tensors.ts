// The tensors of the claims language: curvature, the numerical symbols and the user's own, with indices on them.
import Fraction from 'fraction.js';
import { InputError, quote, type DocumentPath } from '../../src/errors.js';
import { DUMMY } from '../../src/expression/dummies.js';
import { parseFormula, type Index, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { asMapping, asText } from '../../src/fields.js';
import { isTensorName, type TensorName } from '../geometry/curvature.js';
import {
  axes,
  contract,
  invertMatrix,
  memoized,
  partialDerivative,
  permutationSign,
  type Tensor,
} from '../geometry/tensor.js';
import { at, type TensorDeclaration } from './declarations.js';
import type { Interpreter } from './interpreter.js';
import { MAX_RANK, type Value } from './values.js';

/** Which sign convention each tensor follows. */
export const SIGN_FAMILY: Partial<Record<string, 'Riemann' | 'Ricci'>> = {
  Riemann: 'Riemann',
  Weyl: 'Riemann',
  Ricci: 'Ricci',
  RicciScalar: 'Ricci',
  Einstein: 'Ricci',
};

/** A tensor with the indices written on it, before any is fixed or summed. */
interface Indexed<T> {
  readonly tensor: Tensor<T>;
  readonly indices: readonly Index[];
}

export class Tensors<T> {
  constructor(private readonly interpreter: Interpreter<T>) {}

  curvature(name: TensorName): Tensor<T> {
    return this.interpreter.once(`the tensor ${name}`, () =>
      this.signed(name, this.interpreter.geometry.tensor(name)),
    );
  }

  /** The curvature of a second metric, which also moves its indices. */
  ofLineElement(name: TensorName, lineElement: Syntax, up?: readonly boolean[]): Tensor<T> {
    const { interpreter } = this;
    const space = interpreter.once(`the space ${toText(lineElement)}`, () =>
      interpreter.surfaces.subspace(interpreter.evaluate(lineElement)),
    );
    const tensor = this.signed(name, space.geometry.tensor(name));
    return space.embedded(up?.length === tensor.up.length ? space.geometry.place(tensor, up) : tensor);
  }

  /** The coordinates are scalars under it, as in the harmonic gauge. */
  box(operand: Syntax): Value<T> {
    const { values, geometry, algebra, declarations } = this.interpreter;
    const value = this.interpreter.evaluate(operand);
    if (operand.kind !== 'component' || operand.name !== 'Position' || this.named('Position')) {
      const indices = [true, false].map((up) => ({ up, name: 'dummy' }));
      return this.component({
        kind: 'component',
        name: 'nabla',
        indices,
        operand,
        at: operand.at,
      }) as Value<T>;
    }
    return values.map(value, (scalar) => {
      const hessian = geometry.covariantDerivative(
        geometry.covariantDerivative({ up: [], at: () => scalar }),
      );
      return algebra.sum(
        axes(declarations.coordinates.length).map((axis) =>
          geometry.place(hessian, [true, false]).at([axis, axis]),
        ),
      );
    });
  }

  named(name: string): Tensor<T> | undefined {
    const { interpreter } = this;
    const own = interpreter.declarations.tensors.get(name);
    if (own) return interpreter.once(name, () => at(own.head.path, () => this.declared(own)));
    if (interpreter.named(name)) return undefined;
    return isTensorName(name) ? this.curvature(name) : name === 'LeviCivita' ? this.volumeForm() : undefined;
  }

  /** A tensor with indices written on it: those that name a coordinate are fixed, and repeated letters are summed. */
  component(syntax: Syntax): Value<T> | undefined {
    const { coordinates, indices: letters } = this.interpreter.declarations;
    const written = this.indexed(syntax);
    if (!written) return undefined;
    const { tensor, indices } = this.inFrame(written, syntax);
    const stray = indices.find(
      ({ name }) => !coordinates.includes(name) && !letters.includes(name) && !DUMMY.test(name),
    );
    if (stray)
      throw new InputError(
        `the index ${quote(stray.name)} is undeclared: it is no coordinate, and not listed under "indices"`,
      );
    const fixed = indices.map(({ name }) => coordinates.indexOf(name));
    const slots = indices.filter((_, k) => fixed[k] < 0);
    return this.interpreter.values.contracted(slots, (open) => {
      let next = 0;
      return tensor.at(fixed.map((axis) => (axis < 0 ? open[next++] : axis)));
    });
  }

  private signed(name: TensorName, tensor: Tensor<T>): Tensor<T> {
    const { algebra, declarations } = this.interpreter;
    const family = SIGN_FAMILY[name];
    if (!family || declarations.signs[family] > 0) return tensor;
    return { ...tensor, at: memoized((indices) => algebra.sub(algebra.zero, tensor.at(indices))) };
  }

  /** An index that is a digit takes the component along that leg of the frame. */
  private inFrame(written: Indexed<T>, syntax: Syntax): Indexed<T> {
    const slot = written.indices.findIndex(({ name }) => /^\d/.test(name));
    if (slot < 0) return written;
    const { interpreter } = this;
    const {
      algebra,
      values,
      declarations: { frame, coordinates },
    } = interpreter;
    const { tensor, indices } = written;
    const [leg, all] = [Number(indices[slot].name), axes(coordinates.length)];
    if (!frame)
      throw new InputError(
        'an index that is a digit needs a "tetrad" or a "frame"; otherwise write the coordinate',
      );
    if (leg >= frame.length)
      throw new InputError(`the legs of the frame are numbered from 0 to ${frame.length - 1}`);
    if (/\b(?:Christoffel|Position|Permutation|Kronecker)\[/.test(toText(syntax)))
      throw new InputError('only a tensor has components in a frame');
    const { forms, vectors } = interpreter.once('the frame', () => {
      const rows = frame.map((source) =>
        at(source.path, () => values.aligned(interpreter.read(source), { slots: [], degree: 1 })),
      );
      return {
        forms: rows,
        vectors: invertMatrix(algebra, rows.length, ([row, axis]) => rows[row]([axis])).inverse,
      };
    });
    const weight = (axis: number): T => (indices[slot].up ? forms[leg]([axis]) : vectors([axis, leg]));
    const rest = memoized((others) =>
      contract(algebra, all, weight, (axis) => tensor.at(others.toSpliced(slot, 0, axis))),
    );
    return this.inFrame(
      { tensor: { up: tensor.up.toSpliced(slot, 1), at: rest }, indices: indices.toSpliced(slot, 1) },
      syntax,
    );
  }

  private volumeForm(): Tensor<T> {
    const { algebra, geometry, declarations } = this.interpreter;
    return this.interpreter.once('LeviCivita', () => {
      const determinant = geometry.determinant();
      const size = algebra.select(determinant, determinant, algebra.sub(algebra.zero, determinant));
      const volume = algebra.pow(size, algebra.number(new Fraction(1, 2)));
      return {
        up: declarations.coordinates.map(() => false),
        at: (indices) => algebra.mul(algebra.number(permutationSign(indices)), volume),
      };
    });
  }

  /** These have the same components wherever their indices stand; Position only with a spatial letter. */
  private numerical(name: string, indices: readonly Index[]): Tensor<T> | undefined {
    const { algebra, declarations } = this.interpreter;
    const { coordinates } = declarations;
    const up = indices.map((index) => index.up);
    const ranked = (rank: number, at: Tensor<T>['at']): Tensor<T> => ({
      up: rank === up.length ? up : Array<boolean>(rank).fill(false),
      at,
    });
    if (name === 'Kronecker') return ranked(2, ([a, b]) => (a === b ? algebra.one : algebra.zero));
    if (name === 'Position')
      return {
        up: [declarations.spatial.includes(indices[0].name) ? up[0] : true],
        at: ([axis]) => algebra.symbol(coordinates[axis]),
      };
    if (name !== 'Permutation') return undefined;
    const isSpatial = up.length === coordinates.length - 1;
    return ranked(isSpatial ? up.length : coordinates.length, (axes) =>
      algebra.number(permutationSign(isSpatial ? [0, ...axes] : axes)),
    );
  }

  private declared({ head, body }: TensorDeclaration): Tensor<T> {
    const { interpreter } = this;
    const { values, algebra } = interpreter;
    const { coordinates, spatial } = interpreter.declarations;
    const syntax = parseFormula(head.text);
    if (syntax.kind !== 'component' || syntax.operand || syntax.indices.length > MAX_RANK)
      throw new InputError(`a tensor is declared with from 1 to ${MAX_RANK} indices, as in u[^a]`);
    const up = syntax.indices.map((index) => index.up);
    const firstAxis = syntax.indices.map(({ name }) => Number(spatial.includes(name)));
    if (typeof body === 'string') {
      const value = interpreter.read({ text: body, path: head.path });
      const components =
        value.slots.length === up.length && value.slots[0].name === '#1'
          ? interpreter.geometry.place({ up: value.slots.map((slot) => slot.up), at: value.at }, up).at
          : values.aligned(value, { slots: syntax.indices, degree: 0 });
      return {
        up,
        at: (indices) =>
          indices.some((axis, k) => axis < firstAxis[k]) ? algebra.zero : components(indices),
      };
    }
    const components = new Map<string, T>();
    const store = (indices: readonly number[], item: unknown, path: DocumentPath): void =>
      at(path, () => {
        if (indices.length === up.length) {
          components.set(
            indices.join(),
            values.plain(interpreter.read({ text: asText(item), path }), 'a component'),
          );
        } else if (Array.isArray(item)) {
          const first = firstAxis[indices.length];
          if (item.length !== coordinates.length - first)
            throw new InputError(`expected ${coordinates.length - first} entries but found ${item.length}`);
          item.forEach((inner, k) => store([...indices, first + k], inner, [...path, k]));
        } else {
          for (const [key, inner] of Object.entries(asMapping(item))) {
            const more = key
              .trim()
              .split(/[\s,]+/)
              .map((name) => coordinates.indexOf(name));
            if (more.includes(-1) || indices.length + more.length > up.length)
              throw new InputError(`${quote(key)} does not name a component`);
            store([...indices, ...more], inner, [...path, key]);
          }
        }
      });
    store([], body, head.path);
    return { up, at: (indices) => components.get(indices.join()) ?? algebra.zero };
  }

  private indexed(syntax: Syntax, isCovariant = false): Indexed<T> | undefined {
    const { interpreter } = this;
    if (syntax.kind !== 'component') {
      if (isCovariant && this.hasFixedIndex(syntax))
        throw new InputError('nabla of a product or sum needs index letters, not coordinates');
      const value = interpreter.evaluate(syntax);
      if (value.degree > 0 || value.slots.some(({ name }) => name.startsWith('#')))
        throw new InputError('write the indices of what is differentiated');
      return { tensor: { up: value.slots.map(({ up }) => up), at: value.at }, indices: value.slots };
    }
    const { name, operand } = syntax;
    let { indices } = syntax;
    let tensor = operand ? undefined : (this.named(name) ?? this.numerical(name, indices));
    if (operand && isTensorName(name))
      tensor = this.ofLineElement(
        name,
        operand,
        indices.map(({ up }) => up),
      );
    else if (operand) {
      if (!['nabla', 'partial'].includes(name))
        throw new InputError(
          'only nabla, partial and the curvature tensors take an operand; a product needs "*"',
        );
      const inner = this.indexed(operand, isCovariant || name === 'nabla');
      if (!inner) return void interpreter.evaluate(operand);
      const derivative = (each: Tensor<T>): Tensor<T> =>
        name === 'nabla'
          ? interpreter.geometry.covariantDerivative(each)
          : partialDerivative(interpreter.algebra, each);
      tensor = indices.reduce(derivative, inner.tensor);
      indices = [...indices, ...inner.indices];
    }
    if (!tensor) return undefined;
    if (tensor.up.length !== indices.length)
      throw new InputError(`${name} takes ${tensor.up.length} indices, not ${indices.length}`);
    if (indices.length > MAX_RANK + 2)
      throw new InputError(`a term has more than the limit of ${MAX_RANK} indices`);
    const up = indices.map((index) => index.up);
    const isPlaced = up.every((isUp, k) => isUp === tensor.up[k]);
    return { tensor: isPlaced ? tensor : interpreter.geometry.place(tensor, up), indices };
  }

  private hasFixedIndex(syntax: Syntax): boolean {
    const written = toText(syntax).match(/(?<=[[,][_^])[^,\]]+/g) ?? [];
    return written.some((name) => this.interpreter.declarations.coordinates.includes(name));
  }
}
