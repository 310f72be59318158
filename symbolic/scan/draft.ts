// A claims file to start from. It runs as it is, and every guess in it is marked.
import { Document, isMap, isScalar, isSeq, visit, type YAMLMap } from 'yaml';
import { fingerprintOf, relationsAt, type Paper, type PrintedDisplay } from '../latex/paper.js';
import type { Guess, Part } from './guess.js';

const ADVICE = ` Confirm each line marked "guess", and take the mark away.
 An equation that needs a field equation or a definition is refuted until you add that under "assume" or "define".
 Give "kind: definition" to those that only define, and delete those that do not follow from the metric.`;

const GUESSES: Record<keyof Guess, string> = {
  coordinates: 'from the differentials of the line element, in their order',
  metric: 'read from the source',
  constants: 'these do not vary',
  functions: 'with the arguments that are printed, or else with all',
  indices: 'letters that run over all coordinates',
  spatial: 'letters that skip the first coordinate',
  small: 'claims hold to first order in these',
  tex: 'what a dot and a prime differentiate by',
};

/** One claim for each equation of a display, where each has lines of its own. */
function claimsFor(
  paper: Paper,
  display: PrintedDisplay,
): { id?: string; at: string; fingerprint: string }[] {
  const { start, equations } = display;
  const own = equations
    .filter(({ relations }) => relations.length > 0)
    .map((equation) => ({ ...equation, line: equation.relations[0].sign.line }));
  const isApart =
    own.length > 1 &&
    own.every(
      ({ relations, line }) => fingerprintOf(relationsAt(display, line)) === fingerprintOf(relations),
    );
  return (isApart ? own : [{ labels: equations.flatMap(({ labels }) => labels), line: start.line }]).map(
    ({ labels, line }) => ({
      id: labels.length > 0 ? paper.spelled(labels[0]) : undefined,
      at: paper.placeOf({ file: start.file, line }),
      fingerprint: fingerprintOf(relationsAt(display, line)),
    }),
  );
}

function marked(group: YAMLMap, paper: Paper, { lineElement }: Part): void {
  for (const { key } of group.items) {
    if (!isScalar(key) || !Object.hasOwn(GUESSES, String(key.value))) continue;
    const isGeometry = key.value === 'metric' || key.value === 'coordinates';
    const place = lineElement && key.value === 'metric' ? ` at ${paper.placeOf(lineElement.start)}` : '';
    key.commentBefore = ` guess: ${isGeometry && !lineElement ? 'no line element was read, so this is flat spacetime' : GUESSES[key.value as keyof Guess] + place}`;
  }
}

export function draftOf(paper: Paper, parts: readonly Part[]): string {
  const ids = new Map<string, number>();
  const groups = parts.map(({ guess, displays }) => {
    const claims = displays
      .flatMap((display) => claimsFor(paper, display))
      .map((claim) => {
        const name = claim.id ?? claim.at;
        const count = (ids.get(name) ?? 0) + 1;
        ids.set(name, count);
        return count > 1 ? { ...claim, id: `${name} (${count})` } : claim;
      });
    const { symbols, ...tex } = guess.tex;
    const entries = Object.entries({ ...guess, tex: Object.keys(symbols).length > 0 ? guess.tex : tex });
    return { ...Object.fromEntries(entries.filter(([, value]) => Object.keys(value).length > 0)), claims };
  });
  const [first, ...later] = groups;
  const document = new Document(
    { ...first, claims: [...first.claims, ...later] },
    { aliasDuplicateObjects: false },
  );
  document.commentBefore = ADVICE;
  let count = 0;
  visit(document, {
    Map(_, map) {
      if (map.has('coordinates') && isSeq(map.get('claims', true))) marked(map, paper, parts[count++]);
      else map.flow = map.has('fingerprint');
    },
    Seq(_, list) {
      list.flow = !list.items.some(isMap);
    },
  });
  return document.toString({ lineWidth: 0 });
}
