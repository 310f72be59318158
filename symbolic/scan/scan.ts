// Every display of a paper: where it is, how it reads, and what is still undeclared.
import { eachWithinSeconds, OutOfTime } from '../algebra/budget.js';
import { isDeclared, type Declarations } from '../claims/declarations.js';
import { Algebras } from '../judge/algebras.js';
import { fingerprintOf, type Paper, type PrintedDisplay } from '../latex/paper.js';
import { Vocabulary } from '../latex/reader/vocabulary.js';
import { equalitiesOf, readChecked } from '../latex/statement.js';
import { Unreadable } from '../latex/unreadable.js';
import { SymbolCensus } from '../guess/census.js';
import { lexiconOf } from '../guess/lexicon.js';
import { atomsIn } from '../guess/mentions.js';
import { NO_OVERRIDES } from '../guess/overrides.js';
import { partsOf } from '../guess/parts.js';
import { Transcriber } from '../guess/transcriber.js';
import type { PrintedRelation } from '../latex/source/relations.js';

const RELATION_SECONDS = 10;

export interface ScannedDisplay {
  readonly at: string;
  readonly labels: readonly string[];
  readonly fingerprint: string;
  /** The author's own lines. */
  readonly printed: string;
  /** The equations that its relations read as. */
  readonly reads: readonly string[];
  /** Why the others are not read. */
  readonly unread: readonly string[];
  /** Its symbols that the claims file does not declare. Without one, those that the line element does not have. */
  readonly undeclared: readonly string[];
}

type DisplayReader = (relation: PrintedRelation, display: PrintedDisplay) => readonly string[];

/** The equations that a relation reads as, or why it is not read. */
function readingOf(
  relation: PrintedRelation,
  display: PrintedDisplay,
  read: DisplayReader,
): readonly string[] | string {
  try {
    if (relation.left.length > 0) return read(relation, display);
    const whole = { ...relation, left: [{ ...relation.sign, text: '0' }] };
    return read(whole, display).map((text) => text.replace(/^0 = /, ''));
  } catch (error) {
    if (error instanceof Unreadable) return error.message;
    throw error;
  }
}

function scanned(
  paper: Paper,
  displays: readonly PrintedDisplay[],
  read: DisplayReader,
  undeclaredIn: (display: PrintedDisplay) => readonly string[],
): ScannedDisplay[] {
  const groups = displays.map((display) =>
    equalitiesOf(display.relations).map((relation) => ({ relation, display })),
  );
  const readings = eachWithinSeconds(RELATION_SECONDS, groups.flat(), ({ relation, display }) =>
    readingOf(relation, display, read),
  ).map((reading) => (reading instanceof OutOfTime ? 'it takes too long to read' : reading));
  let start = 0;
  return displays.map((display, k) => {
    const own = readings.slice(start, (start += groups[k].length));
    const reasons = own.filter((each) => typeof each === 'string');
    return {
      at: paper.placeOf(display.start),
      labels: [...display.blockLabels, ...display.equations.flatMap(({ labels }) => labels)].map((label) =>
        paper.spelled(label),
      ),
      fingerprint: fingerprintOf(display.relations),
      printed: paper.quote(display.start, display.end),
      reads: own.filter((each) => typeof each !== 'string').flat(),
      unread: display.relations.length > 0 ? [...new Set(reasons)] : ['it has no relation'],
      undeclared: [...new Set(undeclaredIn(display))],
    };
  });
}

function symbolsOf({ relations }: PrintedDisplay, census: SymbolCensus): string[] {
  const names = relations.flatMap(({ left, right }) =>
    [left, right].flatMap((side) => census.namesIn(atomsIn(side))),
  );
  return names.filter(
    (name) => !census.coordinates.includes(name) && (census.scalars.has(name) || census.tensors.has(name)),
  );
}

export function scanWith(paper: Paper, declarations: Declarations): ScannedDisplay[] {
  const algebras = new Algebras(declarations);
  algebras.numeric.validate();
  const vocabulary = new Vocabulary(declarations, paper.macros, algebras);
  const census = new SymbolCensus(
    paper.displays.flatMap(({ relations }) => relations),
    declarations.coordinates,
  );
  const isKnown = (name: string): boolean =>
    isDeclared(declarations, name) || declarations.tensors.has(name) || name === 'R';
  return scanned(
    paper,
    paper.displays,
    (relation) => readChecked(relation, vocabulary, algebras),
    (display) => symbolsOf(display, census).filter((name) => !isKnown(name)),
  ).map((display) => (display.unread.length > 0 ? display : { ...display, undeclared: [] }));
}

export function scanGuessing(paper: Paper): ScannedDisplay[] {
  return partsOf(paper).flatMap((part) => {
    const lexicon = lexiconOf(part);
    const { census, scalars, tensors } = lexicon;
    const transcriber = new Transcriber(lexicon, paper.macros, NO_OVERRIDES);
    const isUndeclared = (name: string): boolean =>
      !census.isInMetric(name) && (scalars.has(name) || tensors.has(name));
    const symbolsIn = (display: PrintedDisplay): Record<string, string> | undefined =>
      display === part.lineElement?.step.display ? transcriber.differentials : undefined;
    return scanned(
      paper,
      part.displays,
      (relation, display) => transcriber.read(relation, symbolsIn(display))[0].equations,
      (display) => symbolsOf(display, census).filter(isUndeclared),
    );
  });
}

export function scanText(displays: readonly ScannedDisplay[], isGuessed: boolean): string {
  const blocks = displays.map(({ at, labels, printed, reads, unread, undeclared }) =>
    [
      [at, ...labels].join('  '),
      `  printed: ${printed}`,
      ...reads.map((text) => `  reads: ${text}`),
      ...unread.map((reason) => `  not read: ${reason}`),
      ...(undeclared.length > 0 ? [`  undeclared: ${undeclared.join(', ')}`] : []),
    ].join('\n'),
  );
  const whole = displays.filter(({ unread }) => unread.length === 0).length;
  return `${[...blocks, `${displays.length} displays; ${whole} are read whole${isGuessed ? ', with every declaration guessed' : ''}`].join('\n\n')}\n`;
}
