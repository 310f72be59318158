// The premises that are in force at a place in the paper, and those of them that bear on a relation.
import type { PaperStep } from '../guess/narrative.js';
import { SIGN } from '../guess/sheet.js';
import { isLasting, isNamed, isStipulated } from './cues.js';
import { definitionsAmong, reach, type Stage } from './grounds.js';
import { hasRemainder, isApproximate, isNonLocal, isValue, premiseOf, type Premise } from './premise.js';

/** So that the work for each relation does not grow with the paper. */
const MAX_IN_FORCE = 150;
const MAX_CONDITIONS = 7;
const UNITS = /^(?:[Gc]|hbar|k_B|kappa|G_N|[Mm]_[Pp]l?)$/;

export const isUnit = (name: string): boolean => UNITS.test(name);

/**
 * A display holds until it is replaced, and so does an inline definition or a choice of units. What the prose
 * stipulates holds in its section, and what it says in passing holds for the next display.
 */
export function spanOf(premise: Premise): 'paper' | 'section' | 'display' {
  const { step, form, names, isLocus, equations } = premise;
  if (!step) return 'paper';
  if (isLocus) return equations[0].includes('theta') ? 'section' : 'display';
  if (step.display || isLasting(step) || (isLaw(premise) && names.size > 0) || [...names].every(isUnit))
    return 'paper';
  const isDefinition = (form && !isValue(premise)) || /\bd\(/.test(equations[0]);
  if (isDefinition && (step.explains || isStipulated(step) || isNamed(step) || premise.isFresh))
    return 'paper';
  return step.explains || isStipulated(step) || isNamed(step) || /nabla/.test(equations[0])
    ? 'section'
    : 'display';
}

/** Field equations are printed early and used late. What the paper does not print at all counts as one too. */
export const isLaw = ({ equations, step }: Premise): boolean =>
  !step || /Einstein\[|Ricci\[/.test(equations[0]);

/** Whether it picks a component, which means something else in other coordinates. */
export const hasComponent = ({ equations }: Premise, coordinates: readonly string[]): boolean =>
  coordinates.some((name) => new RegExp(`[_^]${name}[,\\]]`).test(equations[0]));

interface LedgerEntry {
  readonly premise: Premise;
  /** What it follows from. Absent for one that is given. */
  readonly restsOn?: readonly Premise[];
  readonly replaces: readonly Premise[];
  /** How many displays came before it. */
  readonly count: number;
}

export class Ledger {
  private entries: LedgerEntry[] = [];
  private display?: PaperStep['display'];
  private count = 0;
  private readonly seen = new Set<string>();

  constructor(private readonly stage: Stage) {}

  /** Whether neither a premise nor the metric has spoken of a symbol. */
  readonly isNew = (name: string): boolean =>
    name !== SIGN &&
    !this.seen.has(name) &&
    !this.stage.metricNames.has(name) &&
    !this.stage.own.some(({ names }) => names.has(name)) &&
    !this.stage.lexicon.coordinates.includes(name);

  /** Those that are given and not replaced, the oldest first. */
  get given(): Premise[] {
    const replaced = new Set(this.entries.flatMap(({ replaces }) => replaces));
    return this.entries
      .filter(({ premise, restsOn }) => !restsOn && !replaced.has(premise))
      .map(({ premise }) => premise);
  }

  /** The same with those that follow from them. */
  get standing(): Premise[] {
    const standing = new Set(this.given);
    for (const { premise, restsOn } of this.entries)
      if (restsOn?.every((each) => standing.has(each))) standing.add(premise);
    return this.all.filter((premise) => standing.has(premise));
  }

  get all(): Premise[] {
    return this.entries.map(({ premise }) => premise);
  }

  add(premise: Premise, restsOn?: readonly Premise[]): void {
    if (premise.hasBranches && !restsOn) {
      for (const text of premise.equations)
        this.add(
          premiseOf({ tex: premise.tex, equations: [text] }, this.stage.lexicon, this.isNew, premise.step),
        );
      return;
    }
    for (const name of premise.names) this.seen.add(name);
    // The differential of a constant, as in a first law, has a meaning only in a claim.
    const varied = premise.equations.flatMap((text) => [...text.matchAll(/\bd\((\w+)\)/g)]);
    if (
      hasRemainder(premise) ||
      varied.some(([, name]) => this.stage.lexicon.scalars.get(name)?.length === 0)
    )
      return;
    const replaces = restsOn ? [] : this.given.filter((older) => this.isReplacedBy(older, premise));
    this.entries = [...this.entries, { premise, restsOn, replaces, count: this.count }];
    if (this.entries.length > MAX_IN_FORCE)
      this.drop(this.entries.find((entry) => entry.restsOn || !entry.premise.form) ?? this.entries[0]);
  }

  /** Goes on with a corrected form in the place of the printed one. */
  correct(printed: Premise, corrected: Premise): void {
    this.entries = this.entries.map((entry) =>
      entry.premise === printed ? { ...entry, premise: corrected } : entry,
    );
  }

  /** For a new form that could not be read. */
  withdraw(subject?: string): void {
    for (const entry of this.entries.filter(
      ({ premise }) => premise.form?.subject === subject && this.isExplicit(premise),
    ))
      this.drop(entry);
  }

  /** Inline mathematics holds for as long as its words suggest. */
  moveTo(step: PaperStep): void {
    if (step.display && step.display !== this.display)
      [this.display, this.count] = [step.display, this.count + 1];
    this.entries = this.entries.filter(({ premise, count }) => {
      const span = spanOf(premise);
      return (
        span === 'paper' ||
        (premise.step?.section === step.section && (span === 'section' || this.count - count <= 1))
      );
    });
  }

  /** The definitions among some premises, and the conditions that share symbols with a relation, the nearest first. */
  bearingOn(
    goal: Premise,
    premises: readonly Premise[],
    stage: Stage,
  ): { definitions: Premise[]; conditions: Premise[] } {
    const definitions = definitionsAmong(premises, stage);
    const isShared = (name: string): boolean =>
      !isUnit(name) && name !== SIGN && !stage.lexicon.coordinates.includes(name);
    const symbolsOf = (premise: Premise): string[] =>
      [...reach([premise], definitions, stage).names].filter(isShared);
    const symbols = new Map(
      premises
        .filter(
          (each) => definitions.get(each.form?.subject ?? '') !== each && !each.isLocus && !isNonLocal(each),
        )
        .map((each) => [each, symbolsOf(each)]),
    );
    const wanted = new Set(symbolsOf(goal));
    const linked = new Set(wanted);
    let conditions: Premise[] = [];
    for (let round = 0; round < 2; round++) {
      const next = [...symbols]
        .filter(
          ([each, names]) =>
            !conditions.includes(each) && (names.length === 0 || names.some((name) => linked.has(name))),
        )
        .toReversed();
      conditions.push(...next.map(([each]) => each));
      for (const [, names] of next) for (const name of names) linked.add(name);
    }
    // A condition with a field that nothing else has only says what that field is.
    for (let count = 0; count !== (count = conditions.length);) {
      const isSpare = (premise: Premise, name: string): boolean =>
        !wanted.has(name) &&
        !definitions.has(name) &&
        Boolean(stage.lexicon.scalars.get(name)?.length) &&
        premise.equations.length === 1 &&
        !premise.equations[0].includes('[') &&
        !conditions.some((other) => other !== premise && symbols.get(other)?.includes(name));
      conditions = conditions.filter(
        (premise) => !symbols.get(premise)?.some((name) => isSpare(premise, name)),
      );
    }
    const chosen = new Set(
      [...conditions.filter(isLaw).slice(0, 2), ...conditions]
        .filter((each, k, all) => all.indexOf(each) === k)
        .slice(0, MAX_CONDITIONS),
    );
    return {
      definitions: premises.filter((each) => definitions.get(each.form?.subject ?? '') === each),
      conditions: conditions.filter((each) => chosen.has(each)),
    };
  }

  private drop(entry: LedgerEntry): void {
    this.entries = this.entries.filter((each) => each !== entry && !entry.replaces.includes(each.premise));
  }

  /** All the components of curvature, against those of T. */
  isFieldEquation(premise: Premise): boolean {
    return (
      isLaw(premise) &&
      /\bT(?:_tensor)?\[/.test(premise.equations[0]) &&
      !hasComponent(premise, this.stage.lexicon.coordinates)
    );
  }

  /** A formula such as 1 - 2M/r, and no definition by derivatives or curvature. */
  private isExplicit({ form, needsMetric, equations }: Premise): boolean {
    return form?.isDirect === true && !needsMetric && !/\b(?:diff|d|partial|integral)[([]/.test(equations[0]);
  }

  /** H = a'/a and H = 2/(3t) hold together, but a second formula in the same variables replaces the first. */
  private isReplacedBy(older: Premise, newer: Premise): boolean {
    const { scalars, tensors } = this.stage.lexicon;
    if (isApproximate(newer) && !isApproximate(older)) return false;
    if (older.equations.join() === newer.equations.join()) return true;
    if (this.isFieldEquation(older) && this.isFieldEquation(newer)) return true;
    if (older.isLocus && newer.isLocus)
      return older.equations[0].split('=')[0] === newer.equations[0].split('=')[0];
    if (!newer.form?.isDirect || !older.form?.isDirect || older.form.subject !== newer.form.subject)
      return false;
    if (tensors.has(newer.form.subject)) return true;
    const isDefinition = ({ step }: Premise): boolean =>
      step !== undefined && (step.explains !== undefined || isStipulated(step));
    const fields = [...newer.names].filter((name) => scalars.get(name)?.length);
    const isAlike =
      this.isExplicit(newer) === this.isExplicit(older) && fields.every((name) => older.names.has(name));
    return (
      isValue(older) ||
      (isAlike && this.isExplicit(older)) ||
      (!isValue(newer) &&
        isDefinition(newer) &&
        isDefinition(older) &&
        (isAlike || newer.step?.relation.sign.text !== '='))
    );
  }
}
