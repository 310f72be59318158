// Puts one relation and some premises before the judge of `check`, and remembers the answer.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { DivisionByZero, ifAffordable, TooLarge, withinWork } from '../algebra/budget.js';
import type { Case } from '../cases/case.js';
import type { Declarations, Source } from '../claims/declarations.js';
import { declarationsOf, nameOfHead, SIGN } from '../guess/sheet.js';
import { isPassed, undecided, weakest, type Decision } from '../judge/decision.js';
import { spotsOf } from '../judge/edits.js';
import { Contradiction, Setting } from '../judge/setting.js';
import { Algebras } from '../judge/algebras.js';
import { decide } from '../judge/decide.js';
import { exactRoute, ifExact } from '../calculus/exact-route.js';
import { decideClaim, isPlain } from '../judge/verdict.js';
import { formatRatio } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';
import { equationsIn } from '../claims/formulas.js';
import type { Equation } from '../claims/relations.js';
import { groundsOf, type Grounds, type Stage } from './grounds.js';
import type { Premise } from './premise.js';

/** Operations on terms for solving one set of premises. Many sets are tried, so it is far less than `check` allows. */
const SOLVING_WORK = 1.5e6;
const POINT_WORK = 8e6;
const JUDGING_WORK = 2e7;
const TERM_WORK = 1e6;
const MAX_SETTINGS = 60;
/** A special solution is set aside only if it is as short as "H = 0" or "1 + w = 0". */
const MAX_SPECIAL_LENGTH = 28;
const MAX_CASES = 12;
const IRRATIONAL = /\b(?!diff|exp|sin\((?:var)?theta\)|cos\((?:var)?theta\))[a-z]+\(|\^[(a-zA-Z]/;
const FORCES_NUMBER = /(?:^| or )[\w(),]+ = -?[\d/]+(?:$| or | and )/;
const SIGNED = /^(?:[kKw]|Lambda|Omega_[kK]\w*|epsilon|varepsilon|[Pp](?:hi|si))$/;

interface Unknown {
  readonly kind: 'unknown';
  readonly reason: string;
}

export type Outcome =
  | { readonly kind: 'holds'; readonly grounds: Grounds }
  | { readonly kind: 'fails'; readonly grounds: Grounds; readonly setting: Setting; readonly refute: () => Decision | undefined }
  | Unknown;

const asSources = (texts: readonly string[]): Source[] => texts.map((text) => ({ text, path: [] }));
const withDomain = (grounds: Grounds, more: readonly string[]): Grounds => ({ ...grounds, sheet: { ...grounds.sheet, domain: [...grounds.sheet.domain, ...more] } });

function orReason<T>(action: () => T): T | Unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof Contradiction) return { kind: 'unknown', reason: 'the equations that it may rest on contradict each other' };
    if (error instanceof DivisionByZero) return { kind: 'unknown', reason: 'it divides by zero' };
    if (error instanceof InputError || error instanceof TooLarge || error instanceof RangeError) return { kind: 'unknown', reason: error.message };
    throw error;
  }
}

/** What the premises leave of the difference of the sides. Undefined if that does not settle it. */
function residualOf(setting: Setting, sources: readonly Source[]): 'zero' | 'rational' | undefined {
  const { exact, kernel } = setting.algebras;
  const first = (): string => {
    for (const { left, right } of equationsIn(exact, sources))
      for (const { rules } of setting.solutions.cases) {
        const residual = unified(kernel, rules.reduce(kernel.sub(left(), right())));
        if (!kernel.isZero(residual)) return formatRatio(kernel, residual);
      }
    return '0';
  };
  const text = ifExact(() => ifAffordable(JUDGING_WORK, first));
  return text === '0' ? 'zero' : text === undefined || IRRATIONAL.test(text) ? undefined : 'rational';
}

/** A hint that two integrals are equal, which the direct route takes seconds to confirm. */
function haveEqualIntegrands(setting: Setting, equations: readonly string[]): boolean {
  const bare = (side: Syntax): Syntax => rewrite(side, (part) => (part.kind === 'call' && part.name === 'integral' ? part.args[0] : undefined));
  const relations = equations.map(parseRelation);
  if (!relations.every(({ sides }) => sides.every((side) => toText(bare(side)) !== toText(side)))) return false;
  const texts = relations.map((relation) => relationTo(toText, { ...relation, sides: relation.sides.map(bare) }));
  return orReason(() => residualOf(setting, asSources(texts))) === 'zero';
}

/**
 * Authors divide by H without a word. These inequalities leave the one case that is no such special solution: the
 * case whose equation is far longer than those of all the others. Where two are alike, neither is set aside.
 */
function withoutSpecialCases({ solutions: { cases }, algebras: { kernel } }: Setting): string[] {
  const shortest = (own: Case, other: Case): string | undefined =>
    own.rules.list
      .map(({ equation }) => kernel.ofPolynomial(equation))
      .filter((value) => !kernel.isZero(other.rules.reduce(value)))
      .map((value) => formatRatio(kernel, value))
      .sort((a, b) => a.length - b.length)[0];
  for (const kept of cases.length > 1 && cases.length <= MAX_CASES ? cases : []) {
    const specials = cases.filter((other) => other !== kept).map((other) => {
      const [special, own] = [shortest(other, kept), shortest(kept, other)];
      const isSpecial = special !== undefined && special.length <= MAX_SPECIAL_LENGTH && (own === undefined || own.length > 2 * special.length);
      return isSpecial && !special.includes('_component') ? `${special} != 0` : undefined;
    });
    if (specials.every((text) => text !== undefined)) return [...new Set(specials)];
  }
  return [];
}

/** Under roots, authors take their symbols to be positive. */
function positivity({ sheet, free }: Grounds, { equations }: Premise): string[] {
  const texts = [...equations, ...sheet.assume, ...Object.values(sheet.define)];
  if (!texts.some((text) => /\b(?:sqrt|abs|log|ln)\(|[\w)]\^(?!\(-\d+\))[(a-zA-Z]/.test(text))) return [];
  const words = new Set([...texts, sheet.metric].flatMap((text) => text.match(/\w+/g) ?? []));
  const names = [...free.filter((name) => sheet.constants.includes(name) || name in sheet.functions), ...sheet.coordinates.filter((name) => words.has(name))];
  const [left, right] = parseRelation(equations[0]).sides;
  const isRoot = equations.length === 1 && /sqrt\(|\/2\)/.test(toText(right)) && !partsIn(left).some(({ kind }) => kind === 'sum') && !toText(left).includes('[_');
  return [
    ...names.filter((name) => !SIGNED.test(name) && name !== SIGN).map((name) => (name.includes('theta') ? `0 < ${name} < pi` : `${name} > 0`)),
    ...(isRoot && !names.includes(toText(left)) ? [`${toText(left)} > 0`] : []),
  ];
}

export class Examiner {
  private readonly settings = new Map<string, Setting>();
  private readonly outcomes = new Map<string, Outcome>();
  private readonly tooHard = new Set<string>();
  private readonly domains = new Map<string, Pick<Grounds, 'sheet' | 'isPointwise'> | Unknown>();
  signs?: Declarations['signs'];

  constructor(
    readonly stage: Stage,
    private readonly seed: number,
  ) {}

  /** After the time has run out, when what is cached may be half made. */
  forget(): void {
    this.settings.clear();
    this.outcomes.clear();
  }

  /** Whether the conditions can hold together, and without making something vanish that none of them sets to zero. */
  areCompatible(definitions: readonly Premise[], conditions: readonly Premise[]): boolean {
    const names = new Set(conditions.flatMap((each) => [...each.names]));
    const grounds = this.groundsFor([...definitions, ...conditions], { names, needsMetric: false });
    return grounds !== undefined && !('kind' in this.workable(grounds));
  }

  /** By exact algebra alone, which is enough to give a try up. */
  examine(goal: Premise, premises: readonly Premise[], isPointwise = false): Outcome {
    const plain = this.groundsFor(premises, goal);
    if (!plain) return { kind: 'unknown', reason: 'it has a tensor of high rank that nothing defines' };
    const grounds = isPointwise && plain.sheet.assume.length > 0 ? { ...plain, isPointwise } : plain;
    const key = JSON.stringify([grounds.sheet, grounds.isPointwise, goal.equations]);
    const outcome = this.outcomes.get(key) ?? orReason((): Outcome => {
      const generic = this.workable(grounds, goal);
      if ('kind' in generic) return generic;
      const first = this.decide(generic, goal);
      const positive = first.kind === 'holds' ? [] : positivity(generic, goal);
      const second = positive.length > 0 ? orReason(() => this.decide(withDomain(generic, positive), goal)) : first;
      return second.kind === 'unknown' ? first : second;
    });
    // A refutation keeps its whole setting alive.
    if (outcome.kind !== 'fails') this.outcomes.set(key, outcome);
    return outcome.kind === 'unknown' ? outcome : { ...outcome, grounds: { ...outcome.grounds, used: grounds.used } };
  }

  /** The same grounds without our own inequalities, if the goal needs none of them. */
  unrestricted(goal: Premise, grounds: Grounds): Grounds | undefined {
    const domain = grounds.sheet.domain.filter((text) => this.stage.domain.includes(text));
    const wider = { ...grounds, sheet: { ...grounds.sheet, domain } };
    return domain.length < grounds.sheet.domain.length && !grounds.isPointwise && orReason(() => this.decide(wider, goal)).kind === 'holds' ? wider : undefined;
  }

  /** The verdict of both routes, as `check` would give it. */
  judge({ equations }: Premise, grounds: Grounds): Decision {
    const decision = orReason(() => decideClaim(this.settingOf(grounds, false), asSources(equations), { seed: this.seed }));
    return 'kind' in decision ? undecided(decision.reason) : decision;
  }

  /** The terms of a relation that could have any coefficient, under these grounds. */
  idleTerms({ equations }: Premise, grounds: Grounds): string[] {
    const setting = this.settingOf(grounds);
    const { exact, kernel } = setting.algebras;
    const holds = (relation: Relation): boolean =>
      orReason(() => ifAffordable(TERM_WORK, () => exact.equations(relation).every(({ left, right }) => kernel.isZero(setting.reduced(kernel.sub(left(), right())))))) === true;
    return equations.map(parseRelation).flatMap((relation) => {
      const isAlone = (side: unknown): boolean => relation.sides.includes(side as never) && relation.sides.some((each) => toText(each) === '0');
      const terms = spotsOf(relation).filter(({ role, syntax }) => role === 'term' && toText(syntax) !== '0' && !isAlone(syntax));
      return terms.filter((spot) => holds(spot.replace(parseFormula(`2*(${toText(spot.syntax)})`)))).map(({ syntax }) => toText(syntax));
    });
  }

  groundsFor(premises: readonly Premise[], goal: Pick<Premise, 'names' | 'needsMetric'>): Grounds | undefined {
    const grounds = groundsOf(this.stage, premises, goal);
    return grounds?.needsMetric ? { ...grounds, sheet: { ...grounds.sheet, signs: this.signs } } : grounds;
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

  private directly(grounds: Grounds, sources: readonly Source[], exact?: Decision): Outcome {
    const setting = this.settingOf(grounds);
    const decision = exact && isPassed(exact) ? exact : decideClaim(setting, sources, { seed: this.seed });
    if (isPassed(decision)) return { kind: 'holds', grounds };
    return decision.verdict === 'refuted' ? { kind: 'fails', grounds, setting, refute: () => decision } : { kind: 'unknown', reason: decision.reason };
  }

  /** The grounds without their special solutions, or why they are of no use. */
  private workable(plain: Grounds, goal?: Premise): Grounds | Unknown {
    const { assume, constants, functions, small, define, tensors, metric } = plain.sheet;
    if (assume.length === 0) return plain;
    const stated = [...assume, ...(goal?.equations ?? [])];
    const canVanish = (name: string): boolean => small.includes(name) || stated.includes(`${name} = 0`);
    const grounds = withDomain(plain, plain.free.filter((name) => (constants.includes(name) || name in functions) && !canVanish(name)).map((name) => `${name} != 0`));
    const generic = (tried: Grounds): Grounds => withinWork(tried.isPointwise ? POINT_WORK : SOLVING_WORK, () => {
      const setting = this.settingOf(tried);
      const forced = setting.forced.filter((text) => FORCES_NUMBER.test(text) && !/_component/.test(text) && !stated.includes(text));
      if (forced.length > 0 && !plain.used.some(({ isLocus }) => isLocus)) throw new Contradiction(forced[0]);
      return withDomain(tried, withoutSpecialCases(setting));
    });
    // Every relation that comes to the same conditions would find them too hard again.
    const key = JSON.stringify([assume, metric, Object.keys({ ...define, ...tensors }).filter((name) => [...assume, metric].some((text) => text.includes(nameOfHead(name))))]);
    const whole = JSON.stringify([grounds.sheet, grounds.isPointwise]);
    const known = this.domains.get(whole) ?? orReason(() => {
      for (const isPointwise of grounds.isPointwise ? [true] : [false, true]) {
        if (this.tooHard.has(`${key}${isPointwise}`)) continue;
        try {
          return generic({ ...grounds, isPointwise });
        } catch (error) {
          (globalThis as any).COMPAT?.(grounds, {reason: isPointwise + ' ' + error}, 0);
          if (!(error instanceof TooLarge)) throw error;
          this.tooHard.add(`${key}${isPointwise}`);
        }
      }
      throw new TooLarge('the equations that it may rest on are too hard to solve');
    });
    this.domains.set(whole, known);
    return 'kind' in known ? known : { ...grounds, sheet: known.sheet, isPointwise: known.isPointwise };
  }

  private decide(grounds: Grounds, { equations }: Premise): Outcome {
    const setting = this.settingOf(grounds);
    if (setting.declarations.assume.length > 0) withinWork(grounds.isPointwise ? POINT_WORK : SOLVING_WORK, () => setting.solutions);
    const sources = asSources(equations);
    const arePlain = sources.every((source) => isPlain(setting, source));
    if (!arePlain && grounds.isPointwise) return { kind: 'unknown', reason: 'the equations that it may rest on are too hard to solve' };
    const exactly = (): Decision | undefined =>
      withinWork(JUDGING_WORK, () =>
        arePlain
          ? ifExact(() => decide(setting, sources, this.seed))
          : weakest(sources.map((source) => exactRoute(setting, source, [], this.seed).decision)),
      );
    const residual = arePlain ? residualOf(setting, sources) : undefined;
    if (residual === 'zero') return { kind: 'holds', grounds };
    if (residual === 'rational') return { kind: 'fails', grounds, setting, refute: exactly };
    if (!arePlain && haveEqualIntegrands(setting, equations)) return { kind: 'holds', grounds };
    const decision = exactly();
    if (decision?.verdict === 'refuted') return { kind: 'fails', grounds, setting, refute: () => decision };
    // With few premises, the direct route may still confirm what has no exact value.
    const mayHold = decision && isPassed(decision) || (!arePlain && grounds.sheet.assume.length === 0 && Object.keys(grounds.sheet.functions).length === 0);
    return mayHold ? this.directly(grounds, sources, decision) : { kind: 'unknown', reason: decision?.verdict === 'undecided' ? decision.reason : 'it has no exact value' };
  }
}
