// The prose between two displays, as sentences with their inline mathematics.
import { Input, textOf } from '../latex/source/input.js';
import type { Macros } from '../latex/source/macros.js';
import type { Token } from '../latex/source/tokens.js';
import { Unreadable } from '../latex/unreadable.js';

/** Stands for each inline formula in the words of a sentence. */
export const FORMULA = '$';

const ASIDE = /^\\begin\{(?:figure|wrapfigure|table|tabular|deluxetable|abstract|thebibliography)\*?\}$/;
const WITH_ASIDE = /^\\(?:footnote|caption|cite[a-z]*|abstract|title|index)$/;
const HEADING = /^\\(?:chapter|(?:sub)*section|problem)$/;
const LIST = /^\\(begin|end)\{(?:itemize|description)\}$/;
const ABBREVIATION = /\b(?:eqn?s?|refs?|figs?|secs?|cf|e|g|i|al|vs|resp)$/;

export interface InlineFormula {
  /** With the author's macros expanded. */
  readonly tokens: readonly Token[];
  /** Of its mark in the words. */
  readonly offset: number;
}

export interface Sentence {
  /** In lower case, with single spaces. */
  words: string;
  readonly formulas: InlineFormula[];
  /** What stands in braces after a command, as the label in \eqref{label} does. */
  readonly references: string[];
  /** Whether a heading comes before it. */
  startsSection: boolean;
  /** Whether it is in a list, whose items are often alternatives. */
  readonly isListed: boolean;
  start?: Token;
}

function expanded(tokens: readonly Token[], macros: Macros): Token[] {
  try {
    macros.reset();
    return macros.expandAll(tokens);
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

/** The first sentence goes on from the display before, and the last leads to the next. Either may be empty. */
export function sentencesOf(tokens: readonly Token[], macros: Macros): Sentence[] {
  const input = new Input(tokens.slice(tokens.findLastIndex(({ text }) => text === '\\begin{document}') + 1));
  const sentences: Sentence[] = [];
  let lists = 0;
  const begin = (startsSection = false): Sentence =>
    sentences[
      sentences.push({ words: '', formulas: [], references: [], startsSection, isListed: lists > 0 }) - 1
    ];
  let sentence = begin();
  for (let token; (token = input.next());) {
    const { text } = token;
    if (text.length === 1 && text !== '$') {
      sentence.start ??= token;
      if (token.spaced || text === '~') sentence.words = `${sentence.words.trimEnd()} `;
      if (
        /[.?!]/.test(text) &&
        !ABBREVIATION.test(sentence.words.slice(-6)) &&
        !/\d/.test(input.peek() ?? '')
      )
        sentence = begin();
      else if (!'{}~'.includes(text)) sentence.words += text.toLowerCase();
    } else if (text === '$' || text === '\\(') {
      const formula = expanded(input.until(text === '$' ? text : '\\)'), macros);
      sentence.words = `${sentence.words.trimEnd()} ${FORMULA}`;
      sentence.formulas.push({ tokens: formula, offset: sentence.words.length - 1 });
    } else if (ASIDE.test(text)) input.until(text.replace('\\begin', '\\end'));
    else if (WITH_ASIDE.test(text) || HEADING.test(text)) {
      input.skip('*');
      input.optionalArgument();
      if (input.peek() === '{') input.argument();
      if (HEADING.test(text)) sentence = begin(true);
    } else if (LIST.test(text) || text === '\\item') {
      lists += text === '\\item' ? 0 : text.startsWith('\\begin') ? 1 : -1;
      sentence = begin();
    } else if (/ref$|^\\eq/i.test(text) && input.peek() === '{') {
      sentence.references.push(
        ...textOf(input.argument())
          .replace(/^\\ref\{(.*)\}$/, '$1')
          .split(','),
      );
      sentence.words += ' #';
    } else if (token.spaced) sentence.words = `${sentence.words.trimEnd()} `;
  }
  return sentences;
}
