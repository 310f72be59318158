// Takes out of a source what is not read as TeX: comments, listings, addresses and drawings.
import { InputError } from '../../../src/errors.js';

const MAX_NESTING = 100;
const LISTINGS = [
  '[BLS]?[vV]erbatim\\w*',
  'comment',
  'lstlisting',
  'minted',
  'filecontents',
  'alltt',
  'luacode',
  'py(?:code|block|console)',
  'tcblisting',
  'sage\\w+',
];
const DRAWINGS = ['tikzpicture', 'tikzcd', 'pgfpicture', 'pspicture', 'circuitikz', 'asy'];
const OWN_LISTING =
  /\\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting|excludecomment)\s*\{(\w+)\}|\\newminted\s*(?:\[(\w+)\])?\s*\{(\w+)\}/g;
/** Stands where something was taken out, so that an equation around it is not read as whole. */
const TAKEN_OUT = '\\nullconeUnread ';

/** The environments that a source declares to be listings. */
export function ownListings(source: string): string[] {
  return [...source.matchAll(OWN_LISTING)].map(
    ([, name, minted, language]) => name ?? minted ?? `${language}code`,
  );
}

function patternFor(listings: readonly string[]): RegExp {
  const braced = String.raw`\{(?:[^{}\n]|\{[^{}\n]*\})*\}`;
  const options = String.raw`(?:\[[^\]\n]*\])?`;
  const parts = [
    String.raw`\\begin\s*\{(?<listing>(?:${[...LISTINGS, ...listings].join('|')})\*?)\}[^]*?(?:\\end\s*\{\k<listing>\}|$)`,
    // A macro's definition may open a drawing and leave it open.
    String.raw`\\begin\s*\{(?<drawing>${DRAWINGS.join('|')})\}(?!\s*\})(?:(?!\\begin\s*\{\k<drawing>\})[^])*?\\end\s*\{\k<drawing>\}`,
    String.raw`\\(?:url|href|path|nolinkurl)\s*${options}${braced}`,
    String.raw`\\(?:lstinline${options}|mint(?:inline)?${options}\{[\w+#-]*\})${braced}`,
    String.raw`\\(?:(?:verb|Verb)\*?|lstinline${options}|url|mint(?:inline)?${options}\{[\w+#-]*\})(?<mark>[^a-zA-Z\s*{}\\[]).*?\k<mark>`,
    String.raw`\\(?:verb|lstinline|mint(?:inline)?)(?![a-zA-Z])`,
    String.raw`\\[^]|%.*|[{}$]`,
  ];
  return new RegExp(parts.join('|'), 'g');
}

/** Braces may be opened in one macro's definition and closed in another's, with a drawing between them. */
function bracesLeftBy(drawing: string): string {
  let left = '';
  for (const [mark] of drawing.matchAll(/\\[^]|%.*|[{}]/g)) {
    if (mark === '}' && left.endsWith('{')) left = left.slice(0, -1);
    else if (mark.length === 1 && mark !== '%') left += mark;
  }
  return left;
}

/**
 * Leaves the parser only balanced braces to match, and every line where it was. It backtracks over each
 * environment, dollar or brace that is not closed, which takes exponential time; macro definitions are full of those.
 */
export function defuse(source: string, file: string, listings: readonly string[]): string {
  const open: number[] = [];
  const fault = (offset: number, message: string): InputError =>
    new InputError(`${file}:${source.slice(0, offset).split('\n').length}: ${message}`);
  const count = (brace: string, offset: number): void => {
    if (brace === '{' && open.push(offset) > MAX_NESTING)
      throw fault(offset, `braces are nested more than ${MAX_NESTING} deep`);
    if (brace === '}' && open.pop() === undefined) throw fault(offset, 'this "}" closes nothing');
  };
  const replace = (
    match: string,
    _listing: unknown,
    drawing: unknown,
    _mark: unknown,
    offset: number,
  ): string => {
    count(match, offset);
    if (match === '$') return '\\nullconeDollar ';
    if (/^\\[[\]()]$/.test(match))
      return { '[': '\\begin{displaymath}', ']': '\\end{displaymath}' }[match[1]] ?? '\\nullconeInline ';
    if (match.startsWith('%')) return '';
    if (match.length <= 2) return match;
    const braces = drawing ? bracesLeftBy(match) : '';
    for (const brace of braces) count(brace, offset);
    return TAKEN_OUT + braces + match.replace(/[^\n]+/g, '');
  };
  const text = source.replace(patternFor(listings), replace);
  if (open.length > 0) throw fault(open[open.length - 1], 'this "{" is never closed');
  return text.replace(/\\\\|\\(begin|end)(?![a-zA-Z])/g, (match, word?: string) =>
    word ? `\\nullcone${word}` : match,
  );
}
