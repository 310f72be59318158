// Follows a whole paper: its parts in order, what each leaves to the next, and its sign conventions.
import { parseFormula } from '../../src/expression/parse.js';
import type { Declarations } from '../claims/declarations.js';
import { lexiconOf, type Lexicon } from '../guess/lexicon.js';
import type { Step } from '../guess/narrative.js';
import { partsOf, type Part } from '../guess/parts.js';
import type { Overrides } from '../guess/sheet.js';
import { Transcriber } from '../guess/transcriber.js';
import { plainName } from '../guess/spelling.js';
import type { LineElement } from '../guess/line-elements.js';
import { mentionsIn, mentionsOfBoth, type Mention } from '../guess/mentions.js';
import type { Paper } from '../latex/paper.js';
import { Unreadable } from '../latex/unreadable.js';
import { Examiner } from './examiner.js';
import { Follower, type Ruling, type Tools } from './follower.js';
import type { Stage } from './grounds.js';
import { spanOf } from './ledger.js';
import { namesIn, type Premise } from './premise.js';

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
  readonly seconds: number;
  readonly seed: number;
  readonly onProgress?: (done: number, total: number) => void;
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

function stageOf(lexicon: Lexicon, metric: string | undefined, lineElement: Step | undefined, own: Overrides): Stage {
  const formulas = [...Object.values(own.define ?? {}), ...(own.assume ?? []), ...(own.domain ?? []), ...Object.values(own.functions ?? {}).flat(), JSON.stringify(own.tensors ?? {})];
  const ownNames = new Set(formulas.flatMap((text) => text.match(/\p{L}[\p{L}\d_]*/gu) ?? []).filter((name) => lexicon.scalars.has(name) || lexicon.tensors.has(name)));
  return { lexicon, metric, lineElement, metricNames: namesIn(metric ? [parseFormula(metric)] : [], lexicon), ownNames };
}

/** Whether an earlier metric has free functions that a later one lacks, and the later part still speaks of them. */
function isAnsatzOf({ stage, part: { lineElement } }: FollowedPart, { lineElement: later, steps }: Part): boolean {
  const inLater = new Set(namesOf(later));
  const functions = [...stage.metricNames].filter((name) => stage.lexicon.scalars.get(name)?.length && !inLater.has(name));
  const isUsed = ({ relation }: Step): boolean => withPowers(mentionsOfBoth(relation)).some((name) => functions.includes(name));
  return lineElement?.coordinates.join() === later?.coordinates.join() && steps.some(isUsed);
}

const withPowers = (mentions: readonly Mention[]): string[] =>
  mentions.flatMap((each) => [each, ...each.scripts.flatMap(({ up, contents }) => (up ? mentionsIn(contents) : []))]).map(plainName);
const namesOf = (element?: LineElement): string[] => withPowers(element?.mentions ?? []);

/** A premise outlives a line element unless it speaks of that metric, or of coordinates that are gone. */
function carriedBy({ part, stage }: FollowedPart, premises: readonly Premise[], isSameMetric: boolean): Step[] {
  const { next, steps } = part;
  const { coordinates } = stage.lexicon;
  const inNext = new Set(namesOf(next));
  const isSameChart = coordinates.join().replace(/_coordinate|var/g, '') === next?.coordinates.join().replace(/var/g, '');
  const isKept = (premise: Premise): boolean => {
    const { step, names, form, needsMetric, equations, tex } = premise;
    if (stage.metric && spanOf(premise) !== 'paper') return false;
    if (form && inNext.has(form.subject) && !isSameMetric) return steps.slice(-NEAR).includes(step as Step);
    if (!stage.metric || (isSameMetric && isSameChart)) return true;
    if (next?.resumedAt && premise.isFresh && steps.slice(-NEAR).includes(step as Step)) return true;
    const hasOwn = [...names].some((name) => (coordinates.includes(name) ? !next?.coordinates.includes(name) : stage.metricNames.has(name) && !inNext.has(name)));
    const isCovariant = needsMetric && names.size > 0 && (form !== undefined || equations[0].includes('['));
    const isConstant = [...names].every((name) => stage.lexicon.scalars.get(name)?.length === 0) && form !== undefined;
    const keepsMarks = [tex.dot, tex.prime].every((name) => name === undefined || next?.coordinates.includes(name as string));
    return !hasOwn && keepsMarks && (isCovariant || isConstant || (!needsMetric && (isSameChart || isSameMetric)));
  };
  return premises.filter((premise) => premise.step && isKept(premise)).map(({ step }) => step as Step).slice(-MAX_CARRIED);
}

const passesIn = ({ rulings }: Follower): number => [...rulings.values()].filter(({ status }) => status === 'follows').length;

/**
 * The sign conventions under which most follows. One equation does not decide that, since it may have the slip;
 * but it is then no suspect either.
 */
function withBestConvention(first: Follower, examiner: Examiner, again: () => Follower, isSettled: boolean): Follower {
  const usual = examiner.signs;
  const doubtful = [...first.rulings.values()].filter(({ status, read }) => status !== 'follows' && read?.equations.some((text) => SIGNED.test(text)));
  const helps = (signs: Declarations['signs']): boolean => {
    examiner.signs = signs;
    return doubtful.some(({ read, tried, proof }) => first.inTime(() => examiner.examine(read as Premise, (tried ?? proof?.grounds)?.used ?? []).kind === 'holds'));
  };
  const hasRiemann = doubtful.some(({ read }) => /Riemann|Weyl/.test(read?.equations.join() ?? ''));
  let best = { follower: first, signs: usual, margin: 0 };
  for (const signs of isSettled ? [] : CONVENTIONS.slice(0, hasRiemann ? 4 : 2)) {
    if (JSON.stringify(signs) === JSON.stringify(usual ?? CONVENTIONS[0]) || !helps(signs)) continue;
    const follower = again();
    if (passesIn(follower) - passesIn(first) > best.margin) best = { follower, signs, margin: passesIn(follower) - passesIn(first) };
  }
  examiner.signs = best.margin > 1 ? best.signs : usual;
  if (best.margin !== 1) return best.follower;
  for (const { step, read, status } of doubtful)
    if (status === 'suspect' && best.follower.rulings.get(step)?.status === 'follows')
      first.rulings.set(step, { step, read, status: 'open', reason: 'it would follow with the other sign convention for curvature, and nothing else shows which is meant' });
  return first;
}

export function followPaper(paper: Paper, { own, seconds, seed, onProgress }: Course): FollowedPart[] {
  const total = paper.displays.reduce((sum, { relations }) => sum + relations.length, 0);
  const done = new Set<Step>();
  const followed: FollowedPart[] = [];
  let carried: Step[] = [];
  let ansatz: FollowedPart | undefined;
  let signs = own.signs;
  let isSettled = signs !== undefined;
  const parts = partsOf(paper, own.metric !== undefined);
  for (const [k, part] of parts.entries()) {
    const resumed = part.lineElement?.resumedAt && followed.findLast((each) => each.stage.lineElement === part.lineElement?.step);
    if (resumed) carried = [...new Set([...resumed.given.slice(-MAX_CARRIED), ...carried])];
    const earlier = followed.length > 1 ? followed.at(-1) : undefined;
    ansatz = [earlier, ansatz].find((each) => each && isAnsatzOf(each, part));
    const lexicon = lexiconOf(part, [...(ansatz?.stage.lineElement ? [ansatz.stage.lineElement] : []), ...carried], own, earlier?.stage.lexicon);
    let transcriber: Transcriber | undefined;
    const reader = (): Transcriber => (transcriber ??= new Transcriber(lexicon, paper.macros, own));
    let [metric, fault]: (string | undefined)[] = [own.metric];
    try {
      metric ??= part.lineElement && reader().metricOf(part.lineElement);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      fault = `it was not read: ${error.message}`;
    }
    const stage = stageOf(lexicon, metric, part.lineElement?.step, own);
    const examiner = new Examiner(stage, own, seed);
    const former = ansatz && ansatz.stage.lexicon.coordinates.join() === lexicon.coordinates.join() ? new Examiner(stageOf(lexicon, ansatz.stage.metric, ansatz.stage.lineElement, own), own, seed) : undefined;
    examiner.signs = signs;
    if (former) former.signs = signs;
    const tools: Tools = {
      transcriber: reader,
      examiner,
      former,
      seconds,
      reset() {
        transcriber = undefined;
        examiner.forget();
        former?.forget();
      },
      onStep: (step) => onProgress?.(done.add(step).size, total),
    };
    const follow = (): Follower => new Follower(part, tools).run(carried);
    const follower = withBestConvention(follow(), examiner, follow, isSettled);
    const { rulings, ledger } = follower;
    signs = examiner.signs;
    isSettled ||= [...rulings.values()].filter(({ status, read }) => status === 'follows' && read?.equations.some((text) => SIGNED.test(text) && !text.endsWith('= 0'))).length > 1;
    followed.push({ part, stage, rulings, fault, given: ledger.given.flatMap(({ step }) => step ?? []) });
    const ending = part.next && !part.next.resumedAt ? rulings.get(part.next.step) : undefined;
    const isStillUsed = parts[k + 1] && isAnsatzOf(followed[k], parts[k + 1]);
    carried = carriedBy(followed[k], ledger.given, ending?.read !== undefined || isStillUsed);
  }
  return followed;
}
