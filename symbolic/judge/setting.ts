// A set of declarations, made ready for deciding claims: its formulas in both algebras, and the cases
// into which its assumptions split.
import { InputError, inputErrorAt, type DocumentPath } from '../../src/errors.js';
import { symbolsIn, type Node } from '../../src/expression/graph.js';
import { parseFormula, parseRelation } from '../../src/expression/parse.js';
import {
  DivisionByZero,
  ifAffordable,
  OutOfTime,
  TooLarge,
  withinSeconds,
  withinWork,
} from '../algebra/budget.js';
import type { Case } from '../cases/case.js';
import { forcedBy } from '../cases/forced.js';
import type { Extent } from '../cases/rules.js';
import { solveAssumptions, type Solutions } from '../cases/solve.js';
import { at, type Declarations } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import { formatRatio } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';
import { realityConditions } from '../numeric/reality.js';
import type { Constraint } from '../numeric/region.js';
import { NOT_ZERO, type Fact } from '../signs/sign.js';
import type { Signs } from '../signs/signs.js';
import { Algebras } from './algebras.js';
import { Site } from './site.js';

/** Operations on terms that solving the assumptions may take, and the metric's determinant. */
const ASSUMPTIONS_WORK = 40e6;
const DETERMINANT_WORK = 4e6;
const ABBREVIATION_WORK = 3e6;

interface SolvedAssumptions {
  readonly solutions: Solutions;
  readonly equations: readonly Ratio[];
  readonly givenSigns: Signs;
}

/** The declarations are shown to leave no point. */
export class Contradiction extends InputError {}

export class Setting {
  /** The domain, and that the metric is not degenerate. */
  readonly constraints: readonly Constraint[];
  /** Zero throughout. */
  readonly assumptions: readonly Node[];
  /** The formulas that must be real: the metric, the domain and the assumptions. */
  readonly formulas: readonly Node[];
  /** Which of two symbols an equation is solved for. "rho = ..." is taken to give rho. */
  readonly ranking: (a: string, b: string) => number;
  private known?: SolvedAssumptions | TooLarge;
  private knownAbbreviations?: Map<string, Ratio>;
  private knownForced?: string[];
  private readonly knownSites = new Map<Case, Site>();

  constructor(
    readonly declarations: Declarations,
    readonly algebras: Algebras,
    /** At a point, the assumptions are not differentiated. That proves less, and refutes nothing. */
    private readonly extent: Extent = 'throughout',
  ) {
    const { graph, numeric, kernel } = algebras;
    const { assume, functions, constants } = declarations;
    numeric.validate();
    algebras.written.validate();
    const metric = numeric.metric();
    const domain = algebras.domainConstraints;
    for (const { text, path } of [...assume, ...declarations.initial]) {
      const other = at(path, () => parseRelation(text)).comparisons.find((comparison) => comparison !== '=');
      if (other)
        throw inputErrorAt(path, `expected "=" but found "${other}"; inequalities belong in the domain`);
    }
    equationsIn(algebras.written, declarations.initial);
    this.assumptions = equationsIn(numeric, assume).map(({ left, right }) => graph.sub(left(), right()));
    this.formulas = [...metric, ...domain.map(({ node }) => node), ...this.assumptions];
    this.constraints = [...domain, { node: numeric.determinant(), is: '!=' }];
    const bare = assume.flatMap(({ text }) =>
      parseRelation(text)
        .sides.flatMap((side) => (side.kind === 'name' ? [side.name] : []))
        .slice(0, 1),
    );
    this.ranking = kernel.jets.ranking(
      bare.filter((name) => functions.has(name) || constants.includes(name)),
    );
  }

  /** An input error if they are shown to be none, since everything would then be true. */
  get solutions(): Solutions {
    return this.solved().solutions;
  }

  /** From the domain and the metric, without the assumptions. */
  get givenSigns(): Signs {
    return this.solved().givenSigns;
  }

  /** Equations that the assumptions force, though none of them says so. */
  get forced(): readonly string[] {
    const { kernel, numeric } = this.algebras;
    const numbers = equationsIn(numeric, this.declarations.assume).flatMap(({ left, right }) => {
      const [one, other] = [left(), right()].sort((a, b) => symbolsIn([b]).length - symbolsIn([a]).length);
      return one.op === 'symbol' && symbolsIn([other]).length === 0 ? [one.name] : [];
    });
    const { solutions, equations } = this.solved();
    return (this.knownForced ??= [
      ...forcedBy(kernel, solutions, { equations, numbers }),
      ...this.forcedInBackground(),
    ]);
  }

  /** The values of the scalars under `define` that are not mere numbers. */
  get abbreviations(): ReadonlyMap<string, Ratio> {
    const { exact, kernel } = this.algebras;
    const meaningOf = (text: string): Ratio | undefined => {
      const value = exact.value(parseFormula(text));
      return value.slots.length + value.degree === 0 ? this.reduced(value.at([])) : undefined;
    };
    return (this.knownAbbreviations ??= new Map(
      [...this.declarations.define].flatMap(([name, { text }]) => {
        const meaning = ifAffordable(ABBREVIATION_WORK, () => meaningOf(text));
        return meaning && !kernel.constant(meaning) ? [[name, meaning] as const] : [];
      }),
    ));
  }

  /** The assumptions are put in if they make a single case. */
  reduced(value: Ratio): Ratio {
    const { cases } = this.solutions;
    return cases.length === 1 ? cases[0].rules.reduce(value) : value;
  }

  siteOf(assumed: Case): Site {
    const site = this.knownSites.get(assumed) ?? new Site(this, assumed);
    this.knownSites.set(assumed, site);
    return site;
  }

  /** Says which of the declarations leave no point, once that has been shown. */
  contradiction(): Contradiction {
    const { metric, domain, assume } = this.declarations;
    const { kernel, domainFacts } = this.algebras;
    const because = (path: DocumentPath, message: string): Contradiction =>
      Object.assign(new Contradiction(message), { path });
    if (assume.length > 0 && solveAssumptions(kernel, [], domainFacts, this.ranking).cases.length > 0) {
      return because(
        assume[0].path.slice(0, -1),
        'the assumptions, with their derivatives, are contradictory in themselves, or with the domain or a non-degenerate metric',
      );
    }
    return domain.length > 0
      ? because(
          domain[0].path.slice(0, -1),
          'the inequalities are contradictory in themselves, or with a real metric that is not degenerate',
        )
      : because(metric.path, 'the metric is not real anywhere');
  }

  /** Where one side of an assumption is small and the other is not, the background of the other is forced to vanish. */
  private forcedInBackground(): string[] {
    const { kernel, exact } = this.algebras;
    const parts = this.declarations.small.length > 0 ? equationsIn(exact, this.declarations.assume) : [];
    return parts.flatMap(({ component, left, right }, k) => {
      if (!component.endsWith('order 0') || this.declarations.order === 0) return [];
      const sides = [
        [left(), parts[k + 1].left()],
        [right(), parts[k + 1].right()],
      ];
      const small = sides.findIndex(
        ([background, first]) => kernel.isZero(background) && !kernel.isZero(first),
      );
      return small < 0 || kernel.isZero(sides[1 - small][0])
        ? []
        : [`${formatRatio(kernel, sides[1 - small][0])} = 0`];
    });
  }

  private solved(): SolvedAssumptions {
    try {
      this.known ??= withinWork(ASSUMPTIONS_WORK, () => this.solve());
    } catch (error) {
      const { assume, domain, metric } = this.declarations;
      if (error instanceof DivisionByZero) {
        const blamed = (assume.at(0) ?? domain.at(0))?.path.slice(0, -1) ?? metric.path;
        throw inputErrorAt(blamed, 'the assumptions, the domain or the metric divide by zero');
      }
      if (!(error instanceof TooLarge)) throw error;
      this.known = new TooLarge(`the assumptions could not be solved: ${error.message}`);
    }
    if (this.known instanceof TooLarge) throw this.known;
    return this.known;
  }

  private solve(): SolvedAssumptions {
    const { algebras, declarations } = this;
    const { kernel, graph, exact } = algebras;
    const determinant = ifAffordable(DETERMINANT_WORK, () => {
      const value = exact.determinant();
      if (!kernel.isZero(unified(kernel, value))) return value;
      throw inputErrorAt(declarations.metric.path, 'the metric is degenerate: its determinant is zero');
    });
    const facts: Fact[] = [
      ...algebras.domainFacts,
      ...algebras.factsOf(realityConditions(graph, this.formulas)),
      ...(determinant ? [{ value: determinant, sign: NOT_ZERO }] : []),
    ];
    const equations = equationsIn(exact, declarations.assume).map(({ left, right }) =>
      kernel.sub(left(), right()),
    );
    const solutions = solveAssumptions(kernel, equations, facts, this.ranking, this.extent);
    if (solutions.cases.length === 0) throw this.contradiction();
    return { solutions, equations, givenSigns: kernel.anywhere.for(facts) };
  }
}

/** Makes each setting once. */
export class Settings {
  private readonly settings = new Map<string, Setting>();

  for(declarations: Declarations): Setting {
    const key = JSON.stringify({ ...declarations, notation: {} }, (_, item: unknown) =>
      item instanceof Map ? [...item] : item,
    );
    const setting = this.settings.get(key) ?? new Setting(declarations, new Algebras(declarations));
    this.settings.set(key, setting);
    return setting;
  }

  /** Undefined if the time runs out. What was cut off may be half made, so every setting is then made anew. */
  within<T>(seconds: number, declarations: Declarations, action: (setting: Setting) => T): T | undefined {
    try {
      return withinSeconds(seconds, () => action(this.for(declarations)));
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.settings.clear();
      return undefined;
    }
  }
}
