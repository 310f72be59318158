// The non-zero components of the curvature, for printing.
import { InputError } from '../../src/errors.js';
import type { Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { DivisionByZero, ifAffordable, TooLarge, withinWork } from '../algebra/budget.js';
import type { Declarations } from '../claims/declarations.js';
import { TENSOR_RANKS, type TensorName } from '../geometry/curvature.js';
import { allIndices } from '../geometry/tensor.js';
import { decidePairs } from '../judge/decide.js';
import { isPassed, type Decision } from '../judge/decision.js';
import { Settings, type Setting } from '../judge/setting.js';
import type { Pair } from '../judge/trial.js';
import { abbreviated } from '../kernel/abbreviate.js';
import { formatRatio, ratioSyntax } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';

/** Operations on terms for writing components out, for each second allowed: about half of that time. */
const WORK_A_SECOND = 2e6;
/** The same for shortening one. */
const SHORTENING_WORK = 3e6;
const SEED = 1;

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
  /** Without `right`, a component is too large to write out. */
  readonly components: readonly { readonly left: Syntax; readonly right?: Syntax }[];
  /** What the listing rests on, as for a claim, and the components that may be zero after all. */
  readonly notes: readonly string[];
}

export interface ListingOptions {
  readonly seconds: number;
  /** Whether to use the names under `define`. */
  readonly abbreviate: boolean;
}

type Component = Pair & { readonly name: Syntax };

function notesOn(decision: Decision): string[] {
  if (!isPassed(decision)) return [];
  const evidence = decision.verdict === 'confirmed' ? [`what is left out is ${decision.method}`] : [];
  return [...evidence, ...decision.provisos.map((proviso) => `provided ${proviso}`)];
}

class Listing {
  constructor(
    private readonly setting: Setting,
    private readonly abbreviate: boolean,
  ) {}

  /** The components that are not zero by the verdict of `check`, or that may not be. */
  sift(name: TensorName): { kept: Component[]; notes: string[] } {
    const { graph, numeric, exact } = this.setting.algebras;
    const { coordinates } = this.setting.declarations;
    const all = independentIndices(name, coordinates.length).flatMap((indices): Component[] => {
      const [written, left] = [componentName(name, indices, coordinates), numeric.tensor(name)(indices)];
      const own = { name: written, component: toText(written), left, right: graph.zero };
      return graph.isZero(left) ? [] : [{ ...own, exact: () => exact.tensor(name)(indices) }];
    });
    const [zeros, notes]: [Set<Component>, string[]] = [new Set(), []];
    const judge = (components: readonly Component[]): void => {
      const decision = this.decide(components);
      if (isPassed(decision)) for (const each of components) zeros.add(each);
      else if (decision.verdict === 'refuted')
        judge(components.filter((each) => each.component !== decision.witness.component));
      else if (components.length > 1) for (const each of components) judge([each]);
      else notes.push(`${components[0].component} may be zero: ${decision.reason}`);
      notes.push(...notesOn(decision));
    };
    judge(all);
    return { kept: all.filter((each) => !zeros.has(each)), notes };
  }

  write(components: readonly Component[]): Pick<TensorListing, 'components' | 'notes'> {
    const { kernel, graph } = this.setting.algebras;
    const values = components.map((each) => ifAffordable(Infinity, () => this.setting.reduced(each.exact())));
    // That each is what is printed has the provisos of any other claim.
    const printed = components.flatMap((each, k): Pair[] => {
      const value = values[k];
      return value
        ? [{ ...each, right: kernel.toNode(graph, value), exact: () => kernel.sub(each.exact(), value) }]
        : [];
    });
    return {
      components: components.map(({ name }, k) => ({
        left: name,
        right: values[k] && this.shortest(values[k]),
      })),
      notes: notesOn(this.decide(printed)),
    };
  }

  private decide(pairs: readonly Pair[]): Decision {
    return decidePairs(this.setting, () => pairs, SEED);
  }

  private shortest(value: Ratio): Syntax | undefined {
    const { kernel } = this.setting.algebras;
    const length = (form: Ratio): number => formatRatio(kernel, form).length;
    const shorter = (form: Ratio, rewrite: (form: Ratio) => Ratio): Ratio =>
      ifAffordable(SHORTENING_WORK, () => [rewrite(form)].find((other) => length(other) < length(form))) ??
      form;
    const plain = shorter(value, (form) => unified(kernel, form));
    const short = shorter(plain, (form) =>
      abbreviated(kernel, form, this.abbreviate ? this.setting.abbreviations : new Map()),
    );
    return ifAffordable(Infinity, () => ratioSyntax(kernel, short));
  }
}

export function nonZeroComponents(
  declarations: Declarations,
  names: readonly TensorName[],
  { seconds, abbreviate }: ListingOptions,
): TensorListing[] {
  const list = (setting: Setting): TensorListing[] => {
    const listing = new Listing(setting, abbreviate);
    return names.map((name) => {
      const { kept, notes } = listing.sift(name);
      const written = withinWork((WORK_A_SECOND * seconds) / names.length, () => listing.write(kept));
      return { name, components: written.components, notes: [...new Set([...notes, ...written.notes])] };
    });
  };
  try {
    const listings = new Settings().within(seconds, declarations, list);
    if (listings) return listings;
  } catch (error) {
    if (error instanceof DivisionByZero) throw new InputError('the metric divides by zero');
    if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
  }
  throw new InputError(
    'the components are too large to work out in time; choose fewer with --tensors, or raise --timeout',
  );
}
