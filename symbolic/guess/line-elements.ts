// Finds the line elements of a paper, and the coordinates of each.
import type { PrintedDisplay } from '../latex/paper.js';
import { allAtoms, keyOf, type Atom } from '../latex/reader/atoms.js';
import { EQUALS, type PrintedRelation } from '../latex/source/relations.js';
import type { Token } from '../latex/source/tokens.js';
import { atomsIn, loneMention, mentionsIn, type Mention, mentionsOf, mentionsOfBoth } from './mentions.js';
import { headOf, type PaperStep } from './narrative.js';
import { isOperator, latexOfAtoms, lettersIn, plainName, stemName } from './spelling.js';

const LABEL = String.raw`(?: _ (?:\S+|\{ .* \}))?`;
const INTERVAL = new RegExp(String.raw`^(?:\( )?d (?:\\(?:tilde|bar|hat) )?[sS](?: \))?${LABEL} \^ 2$`);
const PROPER_TIME = /^(- )?(?:c \^ 2 )?d \\tau \^ 2$/;
const TENSOR = /^(?:\\\w+ )?g$|^g _ \{ \S+ \S+ \} d x \^ \S+ (?:\\otimes )?d x \^ \S+$/;
const COMPONENTS = /^(?:\( )?g _ \{ [^\d\s]+ [^\d\s]+ \}(?: \))?$/;
const SPHERE = /^Omega(?:_(?:2|II|S2|S))?$/;
/** The usual order, which digits as indices rely on. */
const ORDER = [/^(?:t|tau|eta|T)(?:_|$)/, /^[uvwUV](?:_|$)/, /^(?!(?:var)?(?:theta|phi))/, /theta/, /phi/];
/** How many relations away a part of a line element may be defined. */
const REACH = 8;
const MAX_RESUMABLE = 12;

export interface LineElement {
  readonly step: PaperStep;
  /** As they are printed. None if they cannot be told. */
  readonly coordinates: readonly string[];
  /** `matrix` for components, and `time` for the square of proper time. */
  readonly form: 'interval' | 'time' | 'matrix';
  /** Its symbols, and those of the forms that it is made of. */
  readonly mentions: readonly Mention[];
  /** The ways in which it spells the metric of the unit sphere. */
  readonly spheres: readonly string[];
  /** The relations that define a part of it, as d\Omega^2 = ... does. The innermost comes first. */
  readonly pieces: readonly PaperStep[];
  /** The relations before it that already use its coordinates. */
  readonly preludes: readonly PaperStep[];
  /** Where the paper comes back to it, after another one. */
  readonly resumedAt?: PaperStep;
}

/** A macro for differentials may put braces around s^2. */
const headKey = (left: readonly Token[]): string =>
  keyOf(atomsIn(left)).replace(/d \{ (\S+ \^ \S+) \}/g, 'd $1');
const isSphere = (mention: Mention): boolean => mention.isDifferential && SPHERE.test(plainName(mention));

/** dx^i and d\vec x stand for three. */
function differentialsOf(mention: Mention): string[] {
  const name = plainName(mention);
  const isSpace =
    /^[xr]_(?:vec|bf|bm|symbol)$/.test(name) ||
    (name === 'x' && /^[ijk]$/.test(keyOf(mention.scripts.at(-1)?.contents ?? [])));
  const isAbstract =
    stemName(mention.stem) === 'x' && mention.scripts.some(({ contents }) => !/^\d$/.test(keyOf(contents)));
  return !mention.isDifferential || isSphere(mention) ? [] : isSpace ? [...'xyz'] : isAbstract ? [] : [name];
}

/** With what the nearby relations define it by, if that has differentials: d\Omega^2 = ..., or a one-form. */
function withParts(mentions: readonly Mention[], near: readonly PaperStep[], pieces: PaperStep[]): Mention[] {
  return mentions.flatMap((mention) => {
    const definition = near.find(({ relation: { left, right } }) => {
      const [subject, ...others] = mentionsOf(left);
      const isForm = subject?.isDifferential
        ? subject.scripts.some(({ up }) => up) || isSphere(subject)
        : loneMention(atomsIn(left));
      return (
        isForm &&
        others.length === 0 &&
        !right.some(({ text }) => text === '\\int') &&
        subject.isDifferential === mention.isDifferential &&
        plainName(subject) === plainName(mention) &&
        mentionsOf(right).some(({ isDifferential }) => isDifferential)
      );
    });
    if (!definition) return [mention];
    const parts = withParts(
      mentionsOf(definition.relation.right),
      near.filter((step) => step !== definition),
      pieces,
    );
    if (mention.isDifferential && !pieces.includes(definition)) pieces.push(definition);
    return mention.isDifferential && !isSphere(mention) ? parts : [mention, ...parts];
  });
}

function matrixCoordinates(atoms: readonly Atom[]): string[] | undefined {
  const array = allAtoms(atoms).find(
    ({ text }, k, all) => /^\\begin\{(?:\w?matrix|array)/.test(text) || /diag$/.test(all[k - 1]?.text ?? ''),
  );
  const size = array?.inner?.filter(({ text }) => text === ',' || text === '&').length;
  if (size !== 3 && size !== 12) return undefined;
  const names = mentionsIn(atoms).map(plainName);
  return names.includes('theta')
    ? ['t', 'r', 'theta', 'phi']
    : names.includes('r')
      ? []
      : ['t', 'x', 'y', 'z'];
}

function lineElementAt(
  steps: readonly PaperStep[],
  k: number,
  last?: LineElement,
): Omit<LineElement, 'preludes'> | undefined {
  const step = steps[k];
  const { sign, right } = step.relation;
  const { left } = headOf(step).relation;
  if (left.length > 40 || !EQUALS.has(sign.text)) return undefined;
  const [head, atoms] = [headKey(left), atomsIn(right)];
  if (COMPONENTS.test(head)) {
    const coordinates = matrixCoordinates(atoms);
    return (
      coordinates && {
        step,
        coordinates,
        form: 'matrix',
        mentions: mentionsIn(atoms),
        spheres: [],
        pieces: [],
      }
    );
  }
  const time = PROPER_TIME.exec(head);
  if (!INTERVAL.test(head) && !TENSOR.test(head) && !time) return undefined;
  const near = steps.slice(Math.max(0, k - REACH), k + REACH).filter((each) => headOf(each) !== headOf(step));
  const pieces: PaperStep[] = [];
  const mentions = withParts(mentionsIn(atoms), [...near, ...(last?.pieces ?? [])], pieces);
  const named = [...new Set(mentions.flatMap(differentialsOf))];
  const spheres = mentions.filter(isSphere);
  const angles = spheres.length > 0 && !named.some((name) => name.includes('theta')) ? ['theta', 'phi'] : [];
  const place = (name: string): number => ORDER.findIndex((pattern) => pattern.test(name));
  const coordinates = [...new Set([...named, ...angles])].sort((a, b) => place(a) - place(b));
  if (named.length === 0 || coordinates.length < 2) return undefined;
  return {
    step,
    coordinates:
      named.some((name) => /^(?:Omega|Sigma|sigma|ell|l|s)(?:_|$)/.test(name)) && coordinates.length < 4
        ? []
        : coordinates,
    form: time && !time[1] ? 'time' : 'interval',
    mentions,
    pieces,
    spheres: spheres.map(
      ({ stem, scripts }) => `d${latexOfAtoms([...stem, ...scripts.flatMap((script) => script.atoms)])}`,
    ),
  };
}

function preludesOf(
  before: readonly PaperStep[],
  { coordinates, pieces }: Omit<LineElement, 'preludes'>,
  last?: LineElement,
): PaperStep[] {
  const old = last?.coordinates ?? [];
  return before.slice(last ? before.indexOf(last.step) + 1 : 0).filter((step) => {
    const mentions = mentionsOfBoth(step.relation);
    const varied = mentions.flatMap((each) =>
      isOperator(each) ? each.scripts.flatMap(lettersIn) : differentialsOf(each),
    );
    const isOld = [...varied, ...mentions.map(plainName)].some(
      (name) => old.includes(name) && !coordinates.includes(name),
    );
    return (
      pieces.includes(step) ||
      (last && !isOld && varied.some((name) => coordinates.includes(name) && !old.includes(name)))
    );
  });
}

/** The letters that a display treats as coordinates: in indices, in derivatives and in lists of arguments. */
function axesIn({ relations }: PrintedDisplay): string[] {
  return relations.flatMap(mentionsOfBoth).flatMap((mention) => {
    const { stem, scripts, arguments: list = [] } = mention;
    const letters = scripts.flatMap(lettersIn);
    const isIndexed =
      isOperator(mention) ||
      (/^(?:[gRGT]|\\Gamma)$/.test(stem[0].text) && letters.length > 1) ||
      scripts.some(({ contents }) => contents[0].text === ',');
    return [...(isIndexed ? letters : []), ...(list.length > 2 ? list.map(plainName) : [])];
  });
}

/** An earlier line element that the words before a display cite, or whose coordinates alone it fits. */
function resumedBy(
  { display, references }: PaperStep,
  found: readonly LineElement[],
): LineElement | undefined {
  const [last, recent] = [found.at(-1), found.slice(-MAX_RESUMABLE)];
  const isCited = ({ step }: LineElement): boolean =>
    step.display?.equations.some(({ labels }) => labels.some((label) => references.includes(label))) === true;
  if (
    !last ||
    !display ||
    isCited(last) ||
    display.relations.some(({ left }) => INTERVAL.test(headKey(left)))
  )
    return undefined;
  const axes = axesIn(display).filter(
    (letter) => recent.some(({ coordinates }) => coordinates.includes(letter)) && !/phi|rho|tau/.test(letter),
  );
  const fits = ({ coordinates }: LineElement): boolean =>
    coordinates.length > 0 && axes.every((letter) => coordinates.includes(letter));
  return recent.findLast(
    (each) =>
      each.step !== last.step &&
      fits(each) &&
      (isCited(each) || (axes.length > 0 && last.coordinates.length > 0 && !fits(last))),
  );
}

/** Those that set a new metric. One that only leaves out some coordinates of the one in force does not. */
export function lineElementsIn(steps: readonly PaperStep[]): LineElement[] {
  const found: LineElement[] = [];
  steps.forEach((step, k) => {
    const [element, last] = [lineElementAt(steps, k, found.at(-1)), found.at(-1)];
    if (!element) {
      const earlier =
        step.display && step.display !== steps[k - 1]?.display ? resumedBy(step, found) : undefined;
      // The display may as well lead up to a new line element.
      const isPrelude = (): boolean =>
        steps
          .slice(k, k + REACH)
          .some(
            (_, ahead) => lineElementAt(steps, k + ahead)?.coordinates.join() === earlier?.coordinates.join(),
          );
      if (earlier && !isPrelude()) found.push({ ...earlier, preludes: [], resumedAt: step });
      return;
    }
    const { coordinates, form, mentions } = element;
    const isSlice =
      last &&
      coordinates.length > 0 &&
      coordinates.length < last.coordinates.length &&
      coordinates.every((name) => last.coordinates.includes(name));
    const isRestated =
      last &&
      form !== 'interval' &&
      last.form === 'interval' &&
      (form === 'time' || coordinates.length === last.coordinates.length);
    const isInPassing =
      !step.display &&
      (last !== undefined ||
        mentions.every((each) => coordinates.includes(plainName(each)) || plainName(each) === 'c'));
    if (
      !isSlice &&
      !isRestated &&
      !isInPassing &&
      !(last && headOf(last.step) === headOf(step) && last.coordinates.length > 0)
    )
      found.push({ ...element, preludes: preludesOf(steps.slice(Math.max(0, k - REACH), k), element, last) });
  });
  return found;
}

/** The line element among some relations that the user has cited. */
export function citedLineElement(
  steps: readonly PaperStep[],
  cited: readonly PrintedRelation[],
): LineElement[] {
  const found = steps.flatMap((step, k) =>
    cited.includes(step.relation) ? (lineElementAt(steps, k) ?? []) : [],
  );
  return found.slice(0, 1).map((element) => ({ ...element, preludes: [] }));
}
