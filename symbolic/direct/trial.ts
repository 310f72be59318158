// The relations of a claim, put to the test in one example.
import type { Comparator } from '../../src/expression/parse.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import type { Equation } from '../claims/relations.js';
import type { Witness } from '../judge/decision.js';
import type { Setting } from '../judge/setting.js';
import { limitOnLocus, meeting, pathsToLocus, withConstants, type Conditions } from './conditions.js';
import { membership, type DomainTerm, type Membership } from './domain.js';
import { Example, NoValue, type Choice, type Exactness } from './example.js';
import {
  Arithmetic,
  boundOf,
  imaginaryPart,
  isClear,
  isDefined,
  numToText,
  signOf,
  type Num,
} from './numbers/arithmetic.js';
import { State } from './state.js';
import { isOperation, namesIn, SMALL_BIT, SMALLNESS, termsIn, type Term } from './term.js';

/** Each try takes so many times the least stride towards a limit, the bits that are needed as its goal, and those as its working bits. */
const LADDER = [
  [1, 1, 2.4],
  [1, 2.2, 6],
  [1, 4, 12],
  [2.2, 5, 24],
  [4, 8, 60],
];
const MAX_WORKING_BITS = 6000;

interface Sides {
  readonly component: string;
  readonly comparison: Comparator;
  readonly left: Term;
  readonly right: Term;
  /** Their difference; or, with small names, what is zero just if that is of higher order. */
  readonly miss: Term;
}

export type Observation =
  | { readonly kind: 'counterexample'; readonly witness: Witness; readonly where: Membership }
  /** `told` are the relations that were seen to hold, to all the bits needed. */
  | {
      readonly kind: 'seen';
      readonly told: readonly number[];
      readonly where: Membership;
      readonly depth: number;
      readonly provisos: readonly string[];
      /** Whether only one side of a relation has a value. */
      readonly isLopsided: boolean;
      /** Whether more bits could tell more. */
      readonly isRough: boolean;
      readonly rung: number;
    }
  | { readonly kind: NoValue['kind']; readonly reason: string; readonly point?: Witness['point'] };

export interface WrittenClaim {
  readonly sources: readonly Source[];
  readonly locus: readonly Source[];
  /** The initial values that its examples must meet. */
  readonly initial?: readonly Source[];
}

export const OUTSIDE = {
  kind: 'outside',
  reason: 'no example was found that lies in the domain and meets the assumptions',
} as const;

export class DirectTrial {
  readonly relations: readonly Sides[];
  readonly sides: readonly Term[];
  readonly conditions: Conditions;
  /** The bits of its longest number. */
  readonly literalBits: number;
  readonly parts: readonly Term[];
  private readonly assumptions: readonly Term[];
  private readonly indefinite: readonly Term[];
  private work = 0;

  constructor(
    readonly setting: Setting,
    { sources, locus, initial = [] }: WrittenClaim,
  ) {
    const { written, terms } = setting.algebras;
    const { declarations } = setting;
    const gaps = (all: readonly Source[]): Term[] =>
      equationsIn(written, all)
        .map(({ left, right }) => terms.sub(left(), right()))
        .filter((gap) => !terms.isZero(gap));
    this.relations = equationsIn(written, sources).map((each) => this.sidesOf(each));
    this.conditions = { initial: gaps(initial), locus: gaps(locus) };
    this.assumptions = gaps(declarations.assume).map((gap) => this.toOrder(gap));
    this.sides = this.relations.flatMap(({ left, right }) => [left, right]);
    this.parts = termsIn(this.sides);
    this.indefinite = this.parts.filter((term) => term.op === 'integral' && !term.range);
    this.literalBits = this.parts.reduce(
      (most, term) =>
        Math.max(most, term.op === 'number' ? (term.value.n * term.value.d).toString(2).length : 0),
      0,
    );
  }

  /** The operations that may still be spent, with dearer ones for more bits. */
  allow(work: number): void {
    this.work = work;
  }

  /** `fixed` gives some knobs, at each precision. The first tries can be skipped, where they are known to fail. */
  in(
    choice: Choice,
    needed: number,
    fixed?: (precision: Exactness) => ReadonlyMap<string, Num>,
    skipped = 0,
  ): Observation {
    let outcome: Observation = OUTSIDE;
    for (let rung = skipped; rung < LADDER.length; rung++) {
      const precision = this.precision(needed, LADDER[rung]);
      let example = new Example(choice, precision);
      try {
        example = new Example(choice, precision, fixed?.(precision));
        const adjusted = meeting(example, this.conditions);
        if (!adjusted) return OUTSIDE;
        outcome = this.compared((example = adjusted), needed, rung);
        if (outcome.kind !== 'seen' || !outcome.isRough) break;
      } catch (error) {
        if (!(error instanceof NoValue)) throw error;
        if (error.kind === 'diverges') this.allow(Infinity);
        const point = error.kind === 'diverges' ? this.describe(new State(example)) : undefined;
        outcome = { kind: error.kind === 'rough' ? 'unknown' : error.kind, reason: error.message, point };
        if (error.kind !== 'rough') break;
      }
    }
    return outcome;
  }

  private precision(needed: number, [strides, aim, working]: readonly number[]): Exactness {
    // Round numbers of bits let the examples share the nodes of their quadratures.
    const bits = Math.min(MAX_WORKING_BITS, 64 * Math.ceil((working * needed + 20) / 64));
    const cost = 1 + (bits / 400) ** 1.5;
    return {
      math: new Arithmetic(bits, this.setting.declarations.imaginary !== undefined),
      goal: Math.ceil(aim * needed) + 8,
      stride: Math.ceil(strides * (needed / 3 + 8)),
      orderStride: Math.ceil(strides * ((needed < 200 ? needed : needed - 160) / 3 + 8)),
      spend: (work) => {
        if ((this.work -= work * cost) < 0) throw new NoValue('slow', 'its examples take too long');
      },
    };
  }

  private toOrder(difference: Term): Term {
    const {
      algebras: { terms, termCalculus },
      declarations: { small, order },
    } = this.setting;
    return small.length === 0 || terms.isZero(difference)
      ? difference
      : termCalculus.excess(
          difference,
          terms.pow(terms.bare(SMALLNESS), terms.number(order + 0.25)),
          'small',
        );
  }

  private sidesOf({ component, comparison, left, right }: Equation<Term>): Sides {
    const [first, second] = [left(), right()];
    const difference = this.setting.algebras.terms.sub(first, second);
    return {
      component,
      comparison,
      left: first,
      right: second,
      miss: comparison === '=' ? this.toOrder(difference) : difference,
    };
  }

  private compared(example: Example, needed: number, rung: number): Observation {
    const { algebras } = this.setting;
    const { locus } = this.conditions;
    const state = new State(example);
    const isReal = (term: Term): boolean =>
      isDefined(state.of(term)) && !isClear(imaginaryPart(state.of(term)));
    const regular: DomainTerm[] = [
      ...algebras.domainTerms,
      { value: algebras.written.determinant(), is: '!=' },
    ];
    const where = membership(state, algebras.domainTerms);
    if (
      where === 'outside' ||
      (locus.length === 0 &&
        (membership(state, regular) !== 'inside' || !algebras.written.metric().every(isReal)))
    )
      return OUTSIDE;
    if (
      this.assumptions.some(
        (each) => isClear(state.of(each)) || (locus.length === 0 && !isDefined(state.of(each))),
      )
    )
      return OUTSIDE;
    if (
      ![...example.choice.laws.implicit.keys()].every((name) =>
        isDefined(state.of(algebras.terms.bare(name))),
      )
    )
      return OUTSIDE;
    // This throws if an initial value could be met only outside the domain.
    for (const each of this.conditions.initial) state.of(each);
    let known: ReturnType<typeof pathsToLocus> | undefined;
    const paths = (): ReturnType<typeof pathsToLocus> =>
      (known ??= locus.length > 0 ? pathsToLocus(example, this.conditions, regular) : []);
    if (where === 'edge' && paths().length === 0) return OUTSIDE;
    const told: number[] = [];
    let [isLopsided, isRough] = [false, false];
    for (const [k, relation] of this.relations.entries()) {
      const place = this.indefinite.length > 0 ? this.displaced(example, relation.miss) : state;
      const valueOf = (term: Term): Num =>
        isDefined(place.of(term)) || paths().length === 0
          ? place.of(term)
          : limitOnLocus(example, term, paths());
      const [left, right] = [relation.left, relation.right].map(valueOf);
      const miss = relation.miss.op === 'excess' ? valueOf(relation.miss) : state.math.sub(left, right);
      const size = Math.max(...[left, right].map((side) => (isClear(side) ? side.size : -Infinity)));
      const isTelling = boundOf(miss) < (size > -Infinity ? size : 0) - needed;
      const { comparison } = relation;
      const wrongSign = comparison === '!=' ? NaN : comparison.startsWith('>') ? -1 : 1;
      const fails = isClear(miss)
        ? comparison === '=' || signOf(miss) === wrongSign || isClear(imaginaryPart(miss))
        : isTelling && ['<', '>', '!='].includes(comparison);
      if (fails && this.indefinite.length > 1)
        throw new NoValue('unknown', 'it fails for one choice of its several constants of integration');
      if (fails)
        return { kind: 'counterexample', where, witness: this.witness(place, relation, left, right) };
      if (isTelling || isClear(miss)) told.push(k);
      else isRough ||= isDefined(miss) || example.choice.style === undefined;
      isLopsided ||= isDefined(left) !== isDefined(right);
    }
    const sizes = [...state.known].flatMap(([{ mask }, value]) =>
      isClear(value) && !(mask & SMALL_BIT) ? [Math.abs(value.size)] : [],
    );
    return {
      kind: 'seen',
      told,
      where,
      isLopsided,
      isRough,
      rung,
      provisos: [...example.provisos],
      depth: sizes.reduce((a, b) => Math.max(a, b), 0),
    };
  }

  /** An indefinite integral takes its constant at the point, and is then tested a little way off. */
  private displaced(example: Example, miss: Term): State {
    const [{ variable }, ...others] = this.indefinite.filter(isOperation);
    if (
      others.some((other) => other.variable.value !== variable.value) ||
      this.relations.some(({ comparison }) => comparison !== '=')
    )
      throw new NoValue(
        'ambiguous',
        'its indefinite integrals need limits, since no constant of integration settles it',
      );
    const adjusted = withConstants(example, miss);
    if (!adjusted) throw new NoValue('unknown', 'no constant of integration makes it hold');
    const state = new State(adjusted);
    return state.where(variable, state.math.mul(state.of(variable.value), state.math.of(1.03)));
  }

  private describe(state: State): Witness['point'] {
    const {
      algebras: { terms, termCalculus, domainTerms },
      declarations: { coordinates, constants },
    } = this.setting;
    const roots = [...this.sides, ...this.conditions.locus];
    const names = [
      ...roots.flatMap((term) => termCalculus.symbolsOf(term)),
      ...namesIn([...domainTerms.map(({ value }) => value), ...this.assumptions]).filter((name) =>
        constants.includes(name),
      ),
    ];
    const order = (name: string): number =>
      coordinates.includes(name) ? coordinates.indexOf(name) : 100 + name.split(',').length;
    const valueOf = (name: string): Term =>
      this.setting.declarations.small.includes(terms.jets.parse(name).base)
        ? terms.mul(terms.bare(SMALLNESS), terms.bare(name))
        : terms.bare(name);
    const shown = (term: Term): string => {
      try {
        return numToText(state.of(term), 20);
      } catch (error) {
        if (error instanceof NoValue) return 'undefined';
        throw error;
      }
    };
    return Object.fromEntries(
      [...new Set(names)]
        .sort((a, b) => order(a) - order(b) || a.localeCompare(b, 'en'))
        .map((name) => [name, shown(valueOf(name))]),
    );
  }

  private witness(state: State, { component }: Sides, left: Num, right: Num): Witness {
    const difference = state.math.sub(left, right);
    // Enough digits to show where the two sides part.
    const digits = Math.ceil(
      Math.min(
        80,
        Math.max(
          15,
          isClear(difference) ? 0.302 * (Math.max(left.size, right.size) - difference.size) + 4 : 0,
        ),
      ),
    );
    return {
      component: component || undefined,
      point: this.describe(state),
      left: numToText(left, digits),
      right: numToText(right, digits),
      difference: numToText(difference, 6),
    };
  }
}
