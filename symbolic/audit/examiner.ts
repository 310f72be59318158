// Puts one relation and some premises before the judge of `check`, and remembers the answer.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation, type Relation } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import { DivisionByZero, ifAffordable, TooLarge, withinWork } from '../algebra/budget.js';
import type { Declarations, Source } from '../claims/declarations.js';
import { declarationsOf, SIGN, type Overrides, type Sheet } from '../guess/sheet.js';
import { isPassed, type Passed, type Refuted } from '../judge/decision.js';
import { spotsOf } from '../judge/edits.js';
import { Contradiction, Setting } from '../judge/setting.js';
import { Algebras } from '../judge/algebras.js';
import { decideClaim } from '../judge/verdict.js';
import { formatRatio } from '../kernel/format.js';
import { groundsOf, type Grounds, type Stage } from './grounds.js';
import type { Premise } from './premise.js';

/** Operations on terms for solving one set of premises. Many sets are tried, so it is far less than `check` allows. */
const SOLVING_WORK = 1.5e6;
const TERM_WORK = 1e6;
const MAX_SETTINGS = 60;
/** A special solution is set aside only if it is as short as "H = 0" or "1 + w = 0". */
const MAX_SPECIAL_LENGTH = 28;
const SIGNED = /^(?:[kKw]|Lambda|Omega_[kK]\w*|epsilon|varepsilon|[Pp](?:hi|si))$/;

export type Outcome =
  | { readonly kind: 'holds'; readonly grounds: Grounds; readonly decision: Passed }
  | { readonly kind: 'fails'; readonly grounds: Grounds; readonly decision: Refuted; readonly setting: Setting }
  | { readonly kind: 'unknown'; readonly reason: string };

const asSources = (texts: readonly string[]): Source[] => texts.map((text) => ({ text, path: [] }));
const withDomain = (grounds: Grounds, more: readonly string[]): Grounds => ({ ...grounds, sheet: { ...grounds.sheet, domain: [...grounds.sheet.domain, ...more] } });

function orReason<T>(action: () => T): T | { kind: 'unknown'; reason: string } {
  try {
    return action();
  } catch (error) {
    if (error instanceof Contradiction) return { kind: 'unknown', reason: 'the equations that it may rest on contradict each other' };
    if (error instanceof DivisionByZero) return { kind: 'unknown', reason: 'it divides by zero' };
    if (error instanceof InputError || error instanceof TooLarge || error instanceof RangeError) return { kind: 'unknown', reason: error.message };
    throw error;
  }
}

/** Authors divide by H without a word. These inequalities leave the one case that is no such special solution. */
function withoutSpecialCases({ solutions: { cases }, algebras: { kernel } }: Setting): string[] {
  const choices = (cases.length > 1 ? cases : []).map((kept) =>
    cases.filter((other) => other !== kept).map(({ rules }) => {
      const differences = rules.list.map(({ equation }) => kernel.ofPolynomial(equation)).filter((value) => !kernel.isZero(kept.rules.reduce(value)));
      return differences.map((value) => formatRatio(kernel, value)).sort((a, b) => a.length - b.length).at(0);
    }),
  );
  const longest = (texts: readonly (string | undefined)[]): number => Math.max(...texts.map((text) => text?.length ?? Infinity));
  const best = choices.sort((a, b) => longest(a) - longest(b)).at(0);
  return best && longest(best) <= MAX_SPECIAL_LENGTH ? [...new Set(best)].map((text) => `${text} != 0`) : [];
}

/** Under roots, authors take their symbols to be positive. */
function positivity({ sheet, free }: Grounds, { equations }: Premise): string[] {
  const texts = [...equations, ...sheet.assume, ...Object.values(sheet.define)];
  if (!texts.some((text) => /\b(?:sqrt|abs|log|ln)\(|\^[(a-zA-Z]/.test(text))) return [];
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
  private readonly soundness = new Map<string, boolean>();
  signs?: Declarations['signs'];

  constructor(
    readonly stage: Stage,
    private readonly own: Overrides,
    private readonly seed: number,
  ) {}

  /** After the time has run out, when what is cached may be half made. */
  forget(): void {
    this.settings.clear();
    this.outcomes.clear();
  }

  /** Whether the premises can hold together, and without making something vanish that none of them sets to zero. */
  areCompatible(definitions: readonly Premise[], conditions: readonly Premise[]): boolean {
    const names = new Set(conditions.flatMap((each) => [...each.names]));
    const grounds = this.groundsFor([...definitions, ...conditions], { names, needsMetric: false });
    if (!grounds) return false;
    const key = JSON.stringify(grounds.sheet);
    if (!this.soundness.has(key)) this.soundness.set(key, !('kind' in orReason(() => this.generic(grounds))));
    return this.soundness.get(key) as boolean;
  }

  examine(goal: Premise, premises: readonly Premise[]): Outcome {
    const grounds = this.groundsFor(premises, goal);
    if (!grounds) return { kind: 'unknown', reason: 'it has a tensor of high rank that nothing defines' };
    const key = JSON.stringify([grounds.sheet, grounds.locus, goal.equations]);
    const outcome = this.outcomes.get(key) ?? orReason(() => {
      const generic = this.generic(grounds, goal);
      const plain = this.decide(generic, goal);
      const positive = plain.kind === 'holds' ? [] : positivity(generic, goal);
      const second = positive.length > 0 ? orReason(() => this.decide(withDomain(generic, positive), goal)) : plain;
      return second.kind === 'unknown' ? plain : second;
    });
    // A refutation keeps its whole setting alive.
    if (outcome.kind !== 'fails') this.outcomes.set(key, outcome);
    return outcome.kind === 'unknown' ? outcome : { ...outcome, grounds: { ...outcome.grounds, used: grounds.used } };
  }

  /** The terms of a relation that could have any coefficient, under these grounds. */
  idleTerms({ equations }: Premise, { sheet }: Grounds): string[] {
    const setting = this.settingOf(sheet);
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

  private settingOf(sheet: Sheet): Setting {
    const key = JSON.stringify(sheet);
    let setting = this.settings.get(key);
    if (!setting) {
      const declarations = declarationsOf(sheet, this.own);
      setting = new Setting(declarations, new Algebras(declarations));
    }
    // The one that has been unused for longest goes first.
    this.settings.delete(key);
    this.settings.set(key, setting);
    if (this.settings.size > MAX_SETTINGS) this.settings.delete(this.settings.keys().next().value as string);
    return setting;
  }

  /** Throws if the premises are contradictory, degenerate or too hard. */
  private generic(grounds: Grounds, goal?: Premise): Grounds {
    const setting = this.settingOf(grounds.sheet);
    if (setting.declarations.assume.length === 0) return grounds;
    return withinWork(SOLVING_WORK, () => {
      const stated = [...grounds.sheet.assume, ...(goal?.equations ?? [])];
      const forced = setting.forced.filter((text) => /(?:^| or )[\w(),]+ = -?[\d/]+(?:$| or | and )/.test(text) && !/_component/.test(text) && !stated.includes(text));
      if (forced.length > 0) throw new Contradiction(forced[0]);
      return withDomain(grounds, withoutSpecialCases(setting));
    });
  }

  private decide(grounds: Grounds, { equations }: Premise): Outcome {
    const setting = this.settingOf(grounds.sheet);
    if (setting.declarations.assume.length > 0) withinWork(SOLVING_WORK, () => setting.solutions);
    const decision = decideClaim(setting, asSources(equations), { locus: asSources(grounds.locus), seed: this.seed });
    if (isPassed(decision)) return { kind: 'holds', grounds, decision };
    return decision.verdict === 'refuted' ? { kind: 'fails', grounds, decision, setting } : { kind: 'unknown', reason: decision.reason };
  }
}
