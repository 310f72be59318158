// Follows a whole paper: its parts in order, what each leaves to the next, and its sign conventions.
import { inputErrorAt } from '../../src/errors.js';
import { parseFormula } from '../../src/expression/parse.js';
import type { Declarations } from '../claims/declarations.js';
import { lexiconOf, type Lexicon } from '../guess/lexicon.js';
import type { Step } from '../guess/narrative.js';
import { partsOf, type Part } from '../guess/parts.js';
import type { Overrides, OwnEquation } from '../guess/overrides.js';
import { nameOfHead } from '../guess/sheet.js';
import { Transcriber } from '../guess/transcriber.js';
import { plainName } from '../guess/spelling.js';
import type { LineElement } from '../guess/line-elements.js';
import { mentionsIn, mentionsOfBoth, type Mention } from '../guess/mentions.js';
import type { Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { Unreadable } from '../latex/unreadable.js';
import { Examiner } from './examiner.js';
import { Follower, type Ruling, type Tools } from './follower.js';
import type { Stage } from './grounds.js';
import { spanOf } from './ledger.js';
import { namesIn, premiseOf, type Premise } from './premise.js';

const MAX_CARRIED = 40;
/** How many relations before a line element a form of its symbols may stand. */
const NEAR = 6;
const CONVENTIONS = [
  { Riemann: 1, Ricci: 1 },
  { Riemann: -1, Ricci: -1 },
  { Riemann: 1, Ricci: -1 },
  { Riemann: -1, Ricci: 1 },
];
const SIGNED = /\b(?:Riemann|Ricci|RicciScalar|Einstein|Weyl)\b/;

export interface Course {
  readonly own: Overrides;
  /** What the user's file cites as the metric, and as premises. */
  readonly cited: {
    readonly metric?: readonly PrintedRelation[];
    readonly premises: readonly PrintedRelation[];
  };
  readonly seconds: number;
  readonly seed: number;
  readonly onProgress?: (done: number, total: number, step: Step) => void;
}

export interface FollowedPart {
  readonly part: Part;
  readonly stage: Stage;
  readonly rulings: ReadonlyMap<Step, Ruling>;
  /** The premises that are in force at its end. */
  readonly given: readonly Step[];
  /** Why its line element gives no metric. */
  readonly fault?: string;
}

/** The user's equations, in a part that has all their symbols. */
function ownPremises(
  { equations }: Overrides,
  transcriber: Transcriber,
  faults: Map<OwnEquation, string | undefined>,
): Premise[] {
  return equations.flatMap((equation) => {
    const { text, components } = equation;
    const fault = components ? undefined : transcriber.faultIn(text);
    if (!fault || !faults.has(equation)) faults.set(equation, fault);
    if (fault) return [];
    const premise = premiseOf({ equations: [text], tex: {} }, transcriber.lexicon, () => false);
    const form = components
      ? { ...components, subject: nameOfHead(components.head), isDirect: true }
      : premise.form;
    return [{ ...premise, form, origin: `from the claims file: ${components ? components.head : text}` }];
  });
}

/** Whether an earlier metric has free functions that a later one lacks, and the later part still speaks of them. */
function isAnsatzOf(
  { stage, part: { lineElement } }: FollowedPart,
  { lineElement: later, steps }: Part,
): boolean {
  const inLater = new Set(namesOf(later));
  const functions = [...stage.metricNames].filter(
    (name) => stage.lexicon.scalars.get(name)?.length && !inLater.has(name),
  );
  const isUsed = ({ relation }: Step): boolean =>
    withPowers(mentionsOfBoth(relation)).some((name) => functions.includes(name));
  return lineElement?.coordinates.join() === later?.coordinates.join() && steps.some(isUsed);
}

const withPowers = (mentions: readonly Mention[]): string[] =>
  mentions
    .flatMap((each) => [
      each,
      ...each.scripts.flatMap(({ up, contents }) => (up ? mentionsIn(contents) : [])),
    ])
    .map(plainName);
const namesOf = (element?: LineElement): string[] => withPowers(element?.mentions ?? []);

/** A premise outlives a line element unless it speaks of that metric, or of coordinates that are gone. */
function carriedBy(
  { part, stage }: FollowedPart,
  premises: readonly Premise[],
  isSameMetric: boolean,
): Step[] {
  const { next, steps } = part;
  const { coordinates } = stage.lexicon;
  const inNext = new Set(namesOf(next));
  const isSameChart =
    coordinates.join().replace(/_coordinate|var/g, '') === next?.coordinates.join().replace(/var/g, '');
  const isKept = (premise: Premise): boolean => {
    const { step, names, form, needsMetric, equations, tex } = premise;
    if (stage.metric && spanOf(premise) !== 'paper') return false;
    if (form && inNext.has(form.subject) && !isSameMetric) return steps.slice(-NEAR).includes(step as Step);
    if (!stage.metric || (isSameMetric && isSameChart)) return true;
    if (next?.resumedAt && premise.isFresh && steps.slice(-NEAR).includes(step as Step)) return true;
    const hasOwn = [...names].some((name) =>
      coordinates.includes(name)
        ? !next?.coordinates.includes(name)
        : stage.metricNames.has(name) && !inNext.has(name),
    );
    const isCovariant = needsMetric && names.size > 0 && (form !== undefined || equations[0].includes('['));
    const isConstant =
      [...names].every((name) => stage.lexicon.scalars.get(name)?.length === 0) && form !== undefined;
    const keepsMarks = [tex.dot, tex.prime].every(
      (name) => name === undefined || next?.coordinates.includes(name as string),
    );
    return (
      !hasOwn && keepsMarks && (isCovariant || isConstant || (!needsMetric && (isSameChart || isSameMetric)))
    );
  };
  return premises
    .filter((premise) => premise.step && isKept(premise))
    .map(({ step }) => step as Step)
    .slice(-MAX_CARRIED);
}

const passesIn = ({ rulings }: Follower): number =>
  [...rulings.values()].filter(({ status }) => status === 'follows').length;

/**
 * The sign conventions under which most follows. One equation does not decide that, since it may have the slip;
 * but it is then no suspect either.
 */
function withBestConvention(
  first: Follower,
  examiner: Examiner,
  again: () => Follower,
  isSettled: boolean,
): Follower {
  const usual = examiner.signs;
  const doubtful = [...first.rulings.values()].filter(
    ({ status, read }) => status !== 'follows' && read?.equations.some((text) => SIGNED.test(text)),
  );
  const helps = (signs: Declarations['signs']): boolean => {
    examiner.signs = signs;
    return doubtful.some(({ read, tried, proof }) =>
      first.inTime(
        () => examiner.examine(read as Premise, (tried ?? proof?.grounds)?.used ?? []).kind === 'holds',
      ),
    );
  };
  const hasRiemann = doubtful.some(({ read }) => /Riemann|Weyl/.test(read?.equations.join() ?? ''));
  let best = { follower: first, signs: usual, margin: 0 };
  for (const signs of isSettled ? [] : CONVENTIONS.slice(0, hasRiemann ? 4 : 2)) {
    if (JSON.stringify(signs) === JSON.stringify(usual ?? CONVENTIONS[0]) || !helps(signs)) continue;
    const follower = again();
    if (passesIn(follower) - passesIn(first) > best.margin)
      best = { follower, signs, margin: passesIn(follower) - passesIn(first) };
  }
  examiner.signs = best.margin > 1 ? best.signs : usual;
  if (best.margin !== 1) return best.follower;
  for (const { step, read, status } of doubtful)
    if (status === 'suspect' && best.follower.rulings.get(step)?.status === 'follows')
      first.rulings.set(step, {
        step,
        read,
        status: 'open',
        reason:
          'it would follow with the other sign convention for curvature, and nothing else shows which is meant',
      });
  return first;
}

export function followPaper(paper: Paper, { own, cited, seconds, seed, onProgress }: Course): FollowedPart[] {
  const total = paper.displays.reduce((sum, { relations }) => sum + relations.length, 0);
  const done = new Set<Step>();
  const followed: FollowedPart[] = [];
  let carried: Step[] = [];
  let ansatz: FollowedPart | undefined;
  let signs = own.signs;
  let isSettled = signs !== undefined;
  const faults = new Map<OwnEquation, string | undefined>();
  const parts = partsOf(paper, own.metric === undefined ? cited.metric : []);
  const pinned = parts
    .flatMap(({ steps }) => steps)
    .filter(({ relation }) => cited.premises.includes(relation));
  for (const [k, part] of parts.entries()) {
    const resumed =
      part.lineElement?.resumedAt &&
      followed.findLast((each) => each.stage.lineElement === part.lineElement?.step);
    if (resumed) carried = [...new Set([...resumed.given.slice(-MAX_CARRIED), ...carried])];
    carried = [...new Set([...pinned.filter((step) => !part.steps.includes(step)), ...carried])];
    const earlier = followed.length > 1 ? followed.at(-1) : undefined;
    ansatz = [earlier, ansatz].find((each) => each && isAnsatzOf(each, part));
    const lexicon = lexiconOf(
      part,
      [...(ansatz?.stage.lineElement ? [ansatz.stage.lineElement] : []), ...carried],
      own,
      earlier?.stage.lexicon,
    );
    let transcriber: Transcriber | undefined;
    const reader = (): Transcriber => (transcriber ??= new Transcriber(lexicon, paper.macros, own));
    let [metric, fault]: (string | undefined)[] = [own.metric];
    try {
      metric ??= part.lineElement && reader().metricOf(part.lineElement);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      fault = `it was not read: ${error.message}`;
    }
    const premises = own.equations.length > 0 ? ownPremises(own, reader(), faults) : [];
    const stageFor = (text?: string, lineElement?: Step): Stage => ({
      lexicon,
      metric: text,
      lineElement,
      metricNames: namesIn(text ? [parseFormula(text)] : [], lexicon),
      own: premises,
      domain: own.domain,
    });
    const stage = stageFor(metric, part.lineElement?.step);
    const unknown = own.metric && reader().faultIn(`LineElement = ${own.metric}`);
    if (unknown) throw inputErrorAt(['metric'], unknown);
    const examiner = new Examiner(stage, seed);
    const former =
      ansatz && ansatz.stage.lexicon.coordinates.join() === lexicon.coordinates.join()
        ? new Examiner(stageFor(ansatz.stage.metric, ansatz.stage.lineElement), seed)
        : undefined;
    examiner.signs = signs;
    if (former) former.signs = signs;
    const tools: Tools = {
      transcriber: reader,
      examiner,
      former,
      pinned,
      seconds,
      reset() {
        transcriber = undefined;
        examiner.forget();
        former?.forget();
      },
      onStep: (step) => onProgress?.(done.add(step).size, total, step),
    };
    const follow = (): Follower => new Follower(part, tools).run(carried);
    const follower = withBestConvention(follow(), examiner, follow, isSettled);
    const { rulings, ledger } = follower;
    signs = examiner.signs;
    isSettled ||=
      [...rulings.values()].filter(
        ({ status, read }) =>
          status === 'follows' && read?.equations.some((text) => SIGNED.test(text) && !text.endsWith('= 0')),
      ).length > 1;
    followed.push({ part, stage, rulings, fault, given: ledger.given.flatMap(({ step }) => step ?? []) });
    const ending = part.next && !part.next.resumedAt ? rulings.get(part.next.step) : undefined;
    const isStillUsed = parts[k + 1] && isAnsatzOf(followed[k], parts[k + 1]);
    carried = carriedBy(followed[k], ledger.given, ending?.read !== undefined || isStillUsed);
  }
  for (const [{ path }, fault] of faults) if (fault) throw inputErrorAt(path, fault);
  return followed;
}
