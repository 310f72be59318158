// Every display of a paper: where it is, how it reads, and what is still undeclared.
import { OutOfTime, withinSeconds } from '../algebra/budget.js';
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

function scanned(
  paper: Paper,
  display: PrintedDisplay,
  read: (relation: PrintedRelation) => readonly string[],
  undeclared: readonly string[],
): ScannedDisplay {
  const [reads, unread]: [string[], string[]] = [
    [],
    display.relations.length > 0 ? [] : ['it has no relation'],
  ];
  for (const relation of equalitiesOf(display.relations)) {
    try {
      const isBare = relation.left.length === 0;
      const whole = isBare ? { ...relation, left: [{ ...relation.sign, text: '0' }] } : relation;
      const equations = withinSeconds(RELATION_SECONDS, () => read(whole));
      reads.push(...equations.map((text) => (isBare ? text.replace(/^0 = /, '') : text)));
    } catch (error) {
      if (!(error instanceof Unreadable || error instanceof OutOfTime)) throw error;
      unread.push(error instanceof OutOfTime ? 'it takes too long to read' : error.message);
    }
  }
  return {
    at: paper.placeOf(display.start),
    labels: [...display.blockLabels, ...display.equations.flatMap(({ labels }) => labels)].map((label) =>
      paper.spelled(label),
    ),
    fingerprint: fingerprintOf(display.relations),
    printed: paper.quote(display.start, display.end),
    reads,
    unread: [...new Set(unread)],
    undeclared: [...new Set(undeclared)],
  };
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
  return paper.displays.map((display) => {
    const result = scanned(
      paper,
      display,
      (relation) => readChecked(relation, vocabulary, algebras),
      symbolsOf(display, census).filter((name) => !isKnown(name)),
    );
    return result.unread.length > 0 ? result : { ...result, undeclared: [] };
  });
}

export function scanGuessing(paper: Paper): ScannedDisplay[] {
  return partsOf(paper).flatMap((part) => {
    const lexicon = lexiconOf(part);
    const { census, scalars, tensors } = lexicon;
    const transcriber = new Transcriber(lexicon, paper.macros, NO_OVERRIDES);
    const isUndeclared = (name: string): boolean =>
      !census.isInMetric(name) && (scalars.has(name) || tensors.has(name));
    return part.displays.map((display) => {
      const symbols = display === part.lineElement?.step.display ? transcriber.differentials : undefined;
      return scanned(
        paper,
        display,
        (relation) => transcriber.read(relation, symbols)[0].equations,
        symbolsOf(display, census).filter(isUndeclared),
      );
    });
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
