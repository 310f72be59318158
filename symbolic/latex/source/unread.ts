// The parts of a source that are not read as TeX: listings, addresses and drawings.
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

/** The environments that a source declares to be listings. */
export function ownListings(source: string): string[] {
  return [...source.matchAll(OWN_LISTING)].map(
    ([, name, minted, language]) => name ?? minted ?? `${language}code`,
  );
}

/** A regular expression that matches one such part. The group `drawing` is set for a drawing. */
export function unreadPattern(listings: readonly string[]): string {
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
  ];
  return parts.join('|');
}

/** Braces may be opened in one macro's definition and closed in another's, with a drawing between them. */
export function bracesLeftBy(drawing: string): string {
  let left = '';
  for (const [mark] of drawing.matchAll(/\\[^]|%.*|[{}]/g)) {
    if (mark === '}' && left.endsWith('{')) left = left.slice(0, -1);
    else if (mark.length === 1 && mark !== '%') left += mark;
  }
  return left;
}
