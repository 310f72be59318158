// The values of terms at one place of an example, and the ways to move from there.
import type { Variable } from '../claims/calculus.js';
import { DEFINITIONS } from './definitions.js';
import { NoValue, type Example } from './example.js';
import {
  IMAGINARY_UNIT,
  imaginaryPart,
  isClear,
  isDefined,
  ONE,
  signOf,
  UNDEFINED,
  withError,
  boundOf,
  type Arithmetic,
  type Num,
} from './numbers/arithmetic.js';
import { FUNCTIONS, piIn, pow } from './numbers/elementary.js';
import { Flow } from './numbers/flow.js';
import { scaleOfRoot, solve } from './numbers/newton.js';
import { foldTerm, isOperation, SMALL_BIT, type Operation, type Term } from './term.js';

/** What an elementary function costs, in additions. */
const FUNCTION_WORK = 25;

interface Displacement {
  readonly parent: State;
  /** The bits of the terms that may differ from the parent's. */
  readonly moved: number;
  /** Along which the functions have followed. */
  readonly axis?: number;
}

export class State {
  readonly math: Arithmetic;
  readonly known = new Map<Term, Num>();
  private flows?: Map<string, { flow: Flow; system: readonly string[] }>;

  constructor(
    readonly example: Example,
    readonly step?: Displacement,
    private readonly given: ReadonlyMap<string, Num> = new Map(),
  ) {
    this.math = example.precision.math;
  }

  get root(): State {
    return this.step?.parent.root ?? this;
  }

  of(root: Term): Num {
    const { step } = this;
    const isSame = (term: Term): boolean => step !== undefined && !(term.mask & step.moved);
    return (
      this.known.get(root) ??
      foldTerm(
        root,
        this.known,
        (term, args) => (step && isSame(term) ? step.parent.of(term) : this.evaluate(term, args)),
        (term) => isSame(term) || isOperation(term) || term.op === 'select',
      )
    );
  }

  /** With other values for some symbols. All else stays, but for what the rules fix. */
  with(names: readonly string[], values: readonly Num[], axis?: number): State {
    const { laws } = this.example.choice;
    const isTied =
      axis === undefined &&
      laws.hasRules &&
      names.some(
        (name) =>
          !laws.terms.jets.isConstant(name) || laws.site.setting.declarations.constants.includes(name),
      );
    const moved = isTied ? ~SMALL_BIT : names.reduce((mask, name) => mask | laws.terms.maskOf(name), 0);
    const given = new Map(this.given);
    names.forEach((name, k) => given.set(name, values[k]));
    return new State(this.example, { parent: this, moved, axis }, given);
  }

  along(axis: number, x: Num): State {
    return this.with([this.example.choice.laws.terms.jets.coordinates[axis]], [x], axis);
  }

  /** The place where a variable has a value, by a root search from here or from `near`. */
  where({ value, motion, text }: Variable<Term>, target: Num, near: State = this): State {
    const { math } = this;
    const { terms } = this.example.choice.laws;
    const [names, held] =
      'axis' in motion ? [[terms.jets.coordinates[motion.axis]], []] : [motion.names, motion.held];
    const at = (x: readonly Num[]): State => this.with(names, x, 'axis' in motion ? motion.axis : undefined);
    if (names.length === 1 && value === terms.bare(names[0])) return at([target]);
    const search = (miss: (now: Num) => Num): Num[] | undefined =>
      solve(
        math,
        (x, there = at(x)) => [
          miss(there.of(value)),
          ...held.map((each) => math.sub(there.of(each), this.of(each))),
        ],
        names.map((name) => near.of(terms.bare(name))),
      );
    // In logarithms, a target that is only reached far away is as near as any.
    const isSameSign = signOf(near.of(value)) * signOf(target) > 0;
    const root =
      search((now) => math.sub(now, target)) ??
      (isSameSign ? search((now) => FUNCTIONS.log(math, math.div(now, target))) : undefined);
    if (!root) throw new NoValue('outside', `no place was found where ${text} has that value`);
    return at(root);
  }

  private evaluate(term: Term, args: readonly Num[]): Num {
    const { math } = this;
    const [a, b] = args;
    this.example.precision.spend(term.op === 'function' ? FUNCTION_WORK : term.op === 'pow' ? 4 : 1);
    if (isOperation(term))
      return (DEFINITIONS[term.op] as (state: State, operation: Operation) => Num)(
        this,
        this.example.choice.laws.shortened(term),
      );
    switch (term.op) {
      case 'number':
        return math.ratio(term.value.s * term.value.n, term.value.d);
      case 'symbol':
        return this.given.get(term.name) ?? this.symbol(term.name);
      case 'pi':
        return piIn(math);
      case 'i':
        return IMAGINARY_UNIT;
      case 'function':
        return FUNCTIONS[term.name](math, a);
      case 'pow':
        return pow(math, a, b);
      case 'conjugate':
        return { ...a, im: -a.im };
      case 'select':
        return this.selected(term.args);
      case 'qualified':
        if (term.unique && args.slice(1).some(isClear)) throw new NoValue('ambiguous', term.unique.otherwise);
        return a;
      default:
        return math[term.op](a, b);
    }
  }

  private selected([condition, ...branches]: readonly Term[]): Num {
    const test = this.of(condition);
    if (!isDefined(test) || isClear(imaginaryPart(test))) return UNDEFINED;
    const [first, second] = branches.map((branch) => this.of(branch));
    if (!isDefined(first) || !isDefined(second)) return UNDEFINED;
    if (isClear(test) || boundOf(test) === -Infinity) return signOf(test) < 0 ? second : first;
    return withError(first, boundOf(this.math.sub(first, second)));
  }

  private symbol(name: string): Num {
    const { example, step } = this;
    const { laws, style } = example.choice;
    const { terms } = laws;
    const { jets } = terms;
    const [value, equation] = [laws.valueOf(name), laws.implicit.get(name)];
    if (value) return this.of(value);
    if (equation && (step || !example.knobs.has(name))) return this.rootOf(name, equation);
    const { base } = jets.parse(name);
    if (style === undefined || equation || !(jets.isComposed(name) || jets.functions.has(base)))
      return step ? step.parent.of(terms.bare(name)) : example.knob(name);
    if (jets.isComposed(name)) return this.composed(name);
    if (!step) return this.of(example.functionOf(name));
    const { axis, parent } = step;
    if (axis === undefined || !jets.variesAlong(base, axis)) return parent.of(terms.bare(name));
    if (laws.evolves(name, axis))
      return parent.originAlong(axis).flowed(name, axis, this.of(terms.bare(jets.coordinates[axis])));
    if (laws.isRuled(base) && parent.originAlong(axis).step)
      throw new NoValue(
        'unknown',
        `${base} obeys a partial differential equation, and cannot be followed along two coordinates`,
      );
    return this.of(example.functionOf(name));
  }

  private composed(name: string): Num {
    const { laws } = this.example.choice;
    const { terms } = laws;
    const { base } = terms.jets.composedJet(name);
    if (laws.isRuled(base))
      throw new NoValue(
        'unknown',
        `an assumption on ${base} cannot be followed from place to place; give ${base} under "define"`,
      );
    const args = terms.jets
      .partials(base)
      .map(({ argument }) => this.of(terms.background(terms.argumentOf(argument))));
    return this.with(
      args.map((_, k) => `@${k}`),
      args,
    ).of(this.example.composedOf(name));
  }

  /** The root that continues the parent's, or that is nearest to the point's. */
  private rootOf(name: string, equation: Term): Num {
    const { example, step, math } = this;
    const { terms } = example.choice.laws;
    const at = ([x]: readonly Num[]): Num[] => [
      new State(example, { parent: this, moved: terms.maskOf(name) }, new Map([...this.given, [name, x]])).of(
        equation,
      ),
    ];
    const guess = step ? step.parent.of(terms.bare(name)) : example.knob(name);
    const start = isDefined(guess) ? guess : ONE;
    const scaled = (): Num[] | undefined => {
      const near = scaleOfRoot((x) => at([x])[0], start);
      return near && solve(math, at, [near]);
    };
    return (solve(math, at, [start]) ?? scaled())?.[0] ?? UNDEFINED;
  }

  /** The last place that was reached along some other coordinate. All flows along this one start there. */
  private originAlong(axis: number): State {
    const { step } = this;
    return step && (step.axis ?? axis) === axis ? step.parent.originAlong(axis) : this;
  }

  private flowed(name: string, axis: number, x: Num): Num {
    const { laws } = this.example.choice;
    const { terms } = laws;
    const flows = (this.flows ??= new Map<string, { flow: Flow; system: readonly string[] }>());
    let known = flows.get(`${axis} ${name}`);
    if (!known) {
      const system = laws.systemOf(name, axis);
      if (!system)
        throw new NoValue(
          'unknown',
          'the assumptions are partial differential equations, whose solutions cannot be followed',
        );
      const names = [terms.jets.coordinates[axis], ...system];
      const rates = system.map((member) => terms.diff(terms.bare(member), axis));
      const slopes = (at: Num, y: readonly Num[]): Num[] => {
        const there = this.with(names, [at, ...y], axis);
        return rates.map((rate) => there.of(rate));
      };
      const [start, ...y] = names.map((each) => this.of(terms.bare(each)));
      known = { flow: new Flow(this.math, this.example.precision.goal, slopes, { x: start, y }), system };
      for (const member of system) flows.set(`${axis} ${member}`, known);
    }
    return known.flow.at(x)?.[known.system.indexOf(name)] ?? UNDEFINED;
  }
}
