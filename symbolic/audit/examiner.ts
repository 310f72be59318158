// Tries one relation under some premises, and puts it before the judge of `check`.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { DivisionByZero, TooLarge, withinWork } from '../algebra/budget.js';
import { exactRoute, ifExact } from '../calculus/exact-route.js';
import type { Declarations, Source } from '../claims/declarations.js';
import { declarationsOf, nameOfHead, SIGN } from '../guess/sheet.js';
import { Algebras } from '../judge/algebras.js';
import { decide } from '../judge/decide.js';
import { isPassed, undecided, weakest, type Decision, type Refuted } from '../judge/decision.js';
import { spotsOf } from '../judge/edits.js';
import { Contradiction, Setting } from '../judge/setting.js';
import { decideClaim, isPlain } from '../judge/verdict.js';
import {
  divisorsOfGeneralCase,
  nonZero,
  picksRoot,
  positivity,
  withDomain,
  withoutSpecialCases,
} from './domains.js';
import { groundsOf, type Grounds, type Stage } from './grounds.js';
import { isUnit } from './ledger.js';
import type { Premise } from './premise.js';
import { integrandsOf, screen, squared } from './screen.js';
import { seriesClaims } from './series.js';

/** Operations on terms for solving one set of premises. Many sets are tried, so it is far less than `check` allows. */
const SOLVING_WORK = 5e5;
/** Field equations have many components. */
const FIELD_WORK = { throughout: 1.5e6, pointwise: 8e6 };
const MAX_SETTINGS = 60;
const FORCES_NUMBER = /(?:^| or )[\w(),]+ = -?[\d/]+(?:$| or | and )/;
const TOO_HARD = 'the equations that it may rest on are too hard to solve';

interface Unknown {
  readonly kind: 'unknown';
  readonly reason: string;
}

/** It `holds` or `fails` at a quick look. */
export type QuickLook = { readonly kind: 'holds' | 'fails'; readonly grounds: Grounds } | Unknown;

const gapOf = ({ sides }: Relation): Syntax => parseFormula(`(${sides.map(toText).join(') - (')})`);
const asSources = (texts: readonly string[]): Source[] => texts.map((text) => ({ text, path: [] }));

function orReason<T>(action: () => T): T | Unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof Contradiction)
      return { kind: 'unknown', reason: 'the equations that it may rest on contradict each other' };
    if (error instanceof DivisionByZero) return { kind: 'unknown', reason: 'it divides by zero' };
    if (error instanceof InputError || error instanceof TooLarge || error instanceof RangeError)
      return { kind: 'unknown', reason: error.message };
    throw error;
  }
}

export class Examiner {
  signs?: Declarations['signs'];
  private readonly settings = new Map<string, Setting>();
  private readonly outcomes = new Map<string, QuickLook>();
  private readonly workables = new Map<string, Grounds | Unknown>();
  private readonly tooHard = new Set<string>();
  private readonly hardSets: (readonly Premise[])[] = [];

  constructor(
    readonly stage: Stage,
    private readonly seed: number,
  ) {}

  /** After the time has run out, when the settings may be half made. */
  forget(): void {
    this.settings.clear();
  }

  groundsFor(
    premises: readonly Premise[],
    goal: Pick<Premise, 'names' | 'needsMetric'>,
  ): Grounds | undefined {
    const grounds = groundsOf(this.stage, premises, goal);
    return grounds?.needsMetric ? { ...grounds, sheet: { ...grounds.sheet, signs: this.signs } } : grounds;
  }

  /** Whether the conditions can hold together, and without making something vanish that none of them sets to zero. */
  areCompatible(definitions: readonly Premise[], conditions: readonly Premise[]): boolean {
    const names = new Set(conditions.flatMap((each) => [...each.names]));
    const grounds = this.groundsFor([...definitions, ...conditions], { names, needsMetric: false });
    if (!grounds || this.hardSets.some((set) => set.every((each) => conditions.includes(each)))) return false;
    // More equations than unknowns seldom hold together, and are slow to solve.
    const fields = grounds.free.filter(
      (name) => name in grounds.sheet.functions || this.stage.lexicon.tensors.has(name),
    );
    const onFields = conditions.filter(({ names: own }) =>
      [...own].some((name) => this.stage.lexicon.scalars.get(name)?.length !== 0),
    );
    if (
      onFields.length > Math.max(1, fields.length) &&
      !fields.some((name) => this.stage.lexicon.tensors.has(name))
    )
      return false;
    const workable = this.workable(grounds, []);
    if ('kind' in workable && workable.reason === TOO_HARD) this.hardSets.push(conditions);
    return !('kind' in workable);
  }

  examine(
    { equations, names, needsMetric }: Premise,
    premises: readonly Premise[],
    isPointwise = false,
  ): QuickLook {
    const found = this.groundsFor(premises, { names, needsMetric });
    if (!found) return { kind: 'unknown', reason: 'it has a tensor of high rank that nothing defines' };
    const grounds = isPointwise && found.sheet.assume.length > 0 ? { ...found, isPointwise } : found;
    const key = JSON.stringify([grounds.sheet, grounds.isPointwise, equations]);
    const outcome =
      this.outcomes.get(key) ??
      orReason(() => {
        const workable = this.workable(grounds, equations);
        return 'kind' in workable ? workable : this.look(workable, equations);
      });
    this.outcomes.set(key, outcome);
    return outcome.kind === 'unknown'
      ? outcome
      : { ...outcome, grounds: { ...outcome.grounds, used: grounds.used } };
  }

  /** The verdict of both routes, as `check` would give it. Our own inequalities are left out if it needs none. */
  judge(equations: readonly string[], given: Grounds): { grounds: Grounds; decision: Decision } {
    const verdictOn = (grounds: Grounds): { grounds: Grounds; decision: Decision } => {
      const decision = orReason(() =>
        decideClaim(this.settingOf(grounds, false), asSources(equations), { seed: this.seed }),
      );
      return { grounds, decision: 'kind' in decision ? undecided(decision.reason) : decision };
    };
    const domain = given.sheet.domain.filter((text) => this.stage.domain.includes(text));
    const wider = { ...given, sheet: { ...given.sheet, domain } };
    const mayDoWithout =
      domain.length < given.sheet.domain.length &&
      !given.isPointwise &&
      !given.sheet.domain.some((text) => text.includes('>'));
    const first =
      mayDoWithout && orReason(() => screen(this.solved(wider), equations.map(parseRelation))) === 'holds'
        ? verdictOn(wider)
        : undefined;
    const second =
      first && isPassed(first.decision) && !first.decision.provisos.length ? first : verdictOn(given);
    const positive =
      isPassed(second.decision) || given.sheet.domain.some((text) => text.includes('>'))
        ? []
        : positivity(given, equations);
    return positive.length > 0 ? verdictOn(withDomain(given, positive)) : second;
  }

  /** The setting in which to look for a slip, and a point at which the equation fails, if one is easily had. */
  refutation(equation: string, failing: Grounds): { setting: Setting; refuted?: Refuted } {
    const positive = failing.sheet.assume.length === 0 ? positivity(failing, [equation]) : [];
    const setting = this.solved(withDomain(failing, positive));
    const [source] = asSources([equation]);
    const isEasy = setting.solutions.cases.every(
      ({ rules, unsolved }) => rules.nonLinear.length <= 1 && unsolved.length === 0,
    );
    const decision = !isEasy
      ? undefined
      : isPlain(setting, source)
        ? ifExact(() => decide(setting, [source], this.seed))
        : exactRoute(setting, source, [], this.seed).decision;
    return { setting, refuted: decision?.verdict === 'refuted' ? decision : undefined };
  }

  /** The limits in which an equation seems to hold, each as a claim for the judge. */
  seriesClaims(equation: string, grounds: Grounds): string[] {
    const { constants, coordinates, functions } = grounds.sheet;
    const variables = [...constants, ...coordinates, ...Object.keys(functions)].filter(
      (name) => !isUnit(name) && name !== SIGN,
    );
    const setting = (): Setting => this.solved(withDomain(grounds, positivity(grounds, [equation])));
    const claims = orReason(() =>
      ifExact(() =>
        withinWork(SOLVING_WORK, () =>
          seriesClaims(setting(), equation, [...variables, ...constants.filter(isUnit)]),
        ),
      ),
    );
    return Array.isArray(claims) ? claims : [];
  }

  /** The terms of a relation that could have any coefficient, under these grounds. */
  idleTerms({ equations }: Premise, grounds: Grounds): string[] {
    const holds = (relation: Relation): boolean =>
      orReason(() => screen(this.solved(grounds), [relation])) === 'holds';
    return equations.map(parseRelation).flatMap((relation) => {
      const isAgainstZero = relation.sides.some((each) => toText(each) === '0');
      const terms = spotsOf(relation).filter(
        ({ role, syntax }) =>
          role === 'term' && toText(syntax) !== '0' && !(isAgainstZero && relation.sides.includes(syntax)),
      );
      return terms
        .filter((spot) =>
          holds({
            ...relation,
            sides: [spot.replace(parseFormula(`2*(${toText(spot.syntax)})`)), relation].map(gapOf),
          }),
        )
        .map(({ syntax }) => toText(syntax));
    });
  }

  /** A `rough` one does not search for signs, which takes most of the time and seldom matters without inequalities. */
  private settingOf({ sheet, isPointwise }: Grounds, rough = true): Setting {
    const isRough = rough && sheet.assume.length > 0 && !sheet.domain.some((text) => /[<>]/.test(text));
    const key = JSON.stringify([sheet, isPointwise, isRough]);
    let setting = this.settings.get(key);
    if (!setting) {
      const declarations = declarationsOf(sheet);
      const algebras = new Algebras(declarations);
      algebras.kernel.searchesForSigns = !isRough;
      setting = new Setting(declarations, algebras, isPointwise ? 'at a point' : 'throughout');
    }
    // The one that has been unused for longest goes first.
    this.settings.delete(key);
    this.settings.set(key, setting);
    if (this.settings.size > MAX_SETTINGS) this.settings.delete(this.settings.keys().next().value as string);
    return setting;
  }

  private solved(grounds: Grounds): Setting {
    const setting = this.settingOf(grounds);
    const { assume } = grounds.sheet;
    const work = /Einstein|Ricci|nabla/.test(assume.join())
      ? FIELD_WORK[grounds.isPointwise ? 'pointwise' : 'throughout']
      : SOLVING_WORK;
    if (assume.length > 0) withinWork(work, () => setting.solutions);
    return setting;
  }

  /** The grounds without their special solutions, or why they are of no use. What is too hard throughout is taken at a point. */
  private workable(plain: Grounds, goal: readonly string[]): Grounds | Unknown {
    const { assume, define, tensors, metric } = plain.sheet;
    if (assume.length === 0) return plain;
    const stated = [...assume, ...goal];
    const grounds = withDomain(plain, nonZero(plain, stated));
    const generic = (tried: Grounds): Grounds => {
      const setting = this.solved(tried);
      const forced = setting.forced.find(
        (text) => FORCES_NUMBER.test(text) && !text.includes('_component') && !stated.includes(text),
      );
      if (forced && !plain.used.some(({ isLocus }) => isLocus)) throw new Contradiction(forced);
      const special = withoutSpecialCases(setting);
      return withDomain(
        tried,
        special.length === 0 && tried.isPointwise ? divisorsOfGeneralCase(setting) : special,
      );
    };
    // Every relation that comes to the same conditions would find them too hard again.
    const heads = Object.keys({ ...define, ...tensors }).filter((head) =>
      [...assume, metric].some((text) => text.includes(nameOfHead(head))),
    );
    const key = JSON.stringify([grounds.sheet, grounds.isPointwise]);
    const known =
      this.workables.get(key) ??
      orReason(() => {
        for (const isPointwise of grounds.isPointwise ? [true] : [false, true]) {
          const conditions = JSON.stringify([assume, metric, heads, isPointwise]);
          try {
            if (!this.tooHard.has(conditions)) return generic({ ...grounds, isPointwise });
          } catch (error) {
            // With no free function to meet it, a condition such as V'(r) = 0 can only pick a place.
            const mayBePlace =
              error instanceof Contradiction &&
              !isPointwise &&
              Object.keys(plain.sheet.functions).every((name) => name.includes('_component'));
            if (error instanceof TooLarge) this.tooHard.add(conditions);
            else if (!mayBePlace) throw error;
          }
        }
        throw new TooLarge(TOO_HARD);
      });
    this.workables.set(key, known);
    return 'kind' in known ? known : { ...known, used: plain.used };
  }

  private look(grounds: Grounds, equations: readonly string[]): QuickLook {
    const setting = this.solved(grounds);
    const [sources, relations] = [asSources(equations), equations.map(parseRelation)];
    // Only the search for a series takes up a remainder whose limit is open.
    if (equations.some((text) => /\bO\(/.test(text)) && grounds.sheet.small.length === 0)
      return { kind: 'fails', grounds };
    const arePlain = sources.every((source) => isPlain(setting, source));
    if (!arePlain && grounds.isPointwise) return { kind: 'unknown', reason: TOO_HARD };
    const integrands = arePlain || relations.length > 1 ? undefined : integrandsOf(relations[0]);
    const impression =
      screen(setting, relations) ??
      (integrands && orReason(() => screen(setting, [integrands])) === 'holds' ? 'holds' : undefined);
    if (impression === 'holds') return { kind: 'holds', grounds };
    const positive = withDomain(grounds, positivity(grounds, equations));
    const isRoot =
      impression === 'fails' &&
      picksRoot(equations, grounds) &&
      !/= -/.test(equations[0]) &&
      screen(setting, [squared(equations[0])]) !== 'fails';
    if (impression === 'positive' || isRoot) return { kind: 'holds', grounds: positive };
    if (impression) return { kind: 'fails', grounds };
    if (arePlain) return { kind: 'unknown', reason: 'its exact form is too large' };
    // With one free function at most, the direct route soon settles what has no exact value.
    const isClosed = grounds.sheet.assume.length === 0 && Object.keys(grounds.sheet.functions).length <= 1;
    const decision = isClosed
      ? this.judge(equations, positive).decision
      : weakest(sources.map((source) => exactRoute(setting, source, [], this.seed).decision));
    return decision.verdict === 'undecided'
      ? { kind: 'unknown', reason: decision.reason }
      : { kind: isPassed(decision) ? 'holds' : 'fails', grounds: isClosed ? positive : grounds };
  }
}
