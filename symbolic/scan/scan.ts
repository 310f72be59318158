// Every display of a paper: where it is, how it reads, and what is still undeclared.
import { OutOfTime, withinSeconds } from '../algebra/budget.js';
import { isDeclared, type Declarations } from '../claims/declarations.js';
import { Algebras } from '../judge/algebras.js';
import { fingerprintOf, type Paper, type PrintedDisplay } from '../latex/paper.js';
import { Vocabulary } from '../latex/reader/vocabulary.js';
import { equalitiesOf, readChecked } from '../latex/statement.js';
import { Unreadable } from '../latex/unreadable.js';
import { declarationsOf, lettersOf, type Part } from './guess.js';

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
  displays: readonly PrintedDisplay[],
  declarations: Declarations,
  isKnown: (name: string) => boolean,
): ScannedDisplay[] {
  const algebras = new Algebras(declarations);
  algebras.numeric.validate();
  const vocabulary = new Vocabulary(declarations, paper.macros, algebras);
  return displays.map((display) => {
    const [reads, unread]: [string[], string[]] = [
      [],
      display.relations.length > 0 ? [] : ['it has no relation'],
    ];
    for (const relation of equalitiesOf(display.relations)) {
      try {
        const isBare = relation.left.length === 0;
        const equations = withinSeconds(RELATION_SECONDS, () =>
          readChecked(relation, vocabulary, algebras, isBare ? '0' : undefined),
        );
        reads.push(...equations.map((text) => (isBare ? text.replace(/^0 = /, '') : text)));
      } catch (error) {
        if (!(error instanceof Unreadable || error instanceof OutOfTime)) throw error;
        unread.push(error instanceof OutOfTime ? 'it takes too long to read' : error.message);
      }
    }
    const { uses, tensors } = lettersOf([display], declarations.coordinates);
    const names = [...uses.map(({ name }) => name), ...tensors].filter(
      (name) => !isKnown(name.replace(/^\\/, '')),
    );
    return {
      at: paper.placeOf(display.start),
      labels: [...display.blockLabels, ...display.equations.flatMap(({ labels }) => labels)].map((label) =>
        paper.spelled(label),
      ),
      fingerprint: fingerprintOf(display.relations),
      printed: paper.quote(display.start, display.end),
      reads,
      unread: [...new Set(unread)],
      undeclared: [...new Set(names)],
    };
  });
}

export function scanWith(paper: Paper, declarations: Declarations): ScannedDisplay[] {
  const isKnown = (name: string): boolean =>
    isDeclared(declarations, name) || declarations.tensors.has(name) || name === 'R';
  return scanned(paper, paper.displays, declarations, isKnown).map((display) =>
    display.unread.length > 0 ? display : { ...display, undeclared: [] },
  );
}

export function scanGuessing(paper: Paper, parts: readonly Part[]): ScannedDisplay[] {
  return parts.flatMap(({ guess, displays }) => {
    const inMetric = new Set(guess.metric.match(/\w+/g));
    return scanned(
      paper,
      displays,
      declarationsOf(guess),
      (name) => inMetric.has(name) || (name === 'R' && !guess.functions.R),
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
