// Follows a whole paper, part by part.
import { inputErrorAt } from '../../src/errors.js';
import { parseFormula } from '../../src/expression/parse.js';
import { lexiconOf } from '../guess/lexicon.js';
import type { PaperStep } from '../guess/narrative.js';
import type { Overrides, OwnEquation } from '../guess/overrides.js';
import { partsOf, type Part } from '../guess/parts.js';
import { nameOfHead } from '../guess/sheet.js';
import { Transcriber } from '../guess/transcriber.js';
import type { Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { Unreadable } from '../latex/unreadable.js';
import { carriedBy, isAnsatzOf, MAX_CARRIED } from './carry.js';
import { showsConvention, withBestConvention } from './conventions.js';
import { Examiner } from './examiner.js';
import { Follower, type Tools } from './follower.js';
import type { Stage } from './grounds.js';
import { namesIn, premiseOf, type Premise } from './premise.js';
import type { Ruling } from './ruling.js';

export interface Course {
  readonly own: Overrides;
  /** What the user's file cites as the metric, and as premises. */
  readonly cited: {
    readonly metric?: readonly PrintedRelation[];
    readonly premises: readonly PrintedRelation[];
  };
  readonly seconds: number;
  readonly seed: number;
  readonly onProgress?: (done: number, total: number, step: PaperStep) => void;
}

export interface FollowedPart {
  readonly part: Part;
  readonly stage: Stage;
  readonly rulings: ReadonlyMap<PaperStep, Ruling>;
  /** The premises that are in force at its end. */
  readonly given: readonly PaperStep[];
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

export function followPaper(paper: Paper, { own, cited, seconds, seed, onProgress }: Course): FollowedPart[] {
  const done = new Set<PaperStep>();
  const followed: FollowedPart[] = [];
  let carried: PaperStep[] = [];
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
    let [metric, fault]: (string | undefined)[] = [own.metric];
    const reader = (): Transcriber =>
      Object.assign((transcriber ??= new Transcriber(lexicon, paper.macros, own)), { metric });
    try {
      metric ??= part.lineElement && reader().metricOf(part.lineElement);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      fault = `it was not read: ${error.message}`;
    }
    const premises = own.equations.length > 0 ? ownPremises(own, reader(), faults) : [];
    const stageFor = (text?: string, lineElement?: PaperStep): Stage => ({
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
      onStep: (step) => onProgress?.(done.add(step).size, paper.relationCount, step),
    };
    const follow = (): Follower => new Follower(part, tools).run(carried);
    const follower = withBestConvention(follow(), examiner, follow, isSettled);
    const { rulings, ledger } = follower;
    signs = examiner.signs;
    isSettled ||= showsConvention(follower);
    followed.push({ part, stage, rulings, fault, given: ledger.given.flatMap(({ step }) => step ?? []) });
    const ending = part.next && !part.next.resumedAt ? rulings.get(part.next.step) : undefined;
    const isStillUsed = parts[k + 1] && isAnsatzOf(followed[k], parts[k + 1]);
    carried = carriedBy(followed[k], ledger.given, ending?.read !== undefined || isStillUsed);
  }
  for (const [{ path }, fault] of faults) if (fault) throw inputErrorAt(path, fault);
  return followed;
}
