// What an audit has found, as a claims file. It cites the paper wherever `check` would read the same.
import { Document, isMap, isScalar, visit } from 'yaml';
import { InputError } from '../../src/errors.js';
import { OutOfTime, TooLarge, withinSeconds } from '../algebra/budget.js';
import { parseClaims } from '../claims/claims-file.js';
import { checkClaimsFile } from '../check/check.js';
import { documentOf, sheetOf } from '../guess/sheet.js';
import { Algebras } from '../judge/algebras.js';
import { CitedDeclarations } from '../latex/cited-declarations.js';
import { unmatchedKeys } from '../latex/coverage.js';
import { fingerprintOf, relationsAt, type Paper, type PrintedDisplay } from '../latex/paper.js';
import { statementOf } from '../latex/statement.js';
import type { PaperStep } from '../guess/narrative.js';
import type { FinishedAudit } from './audit.js';
import type { Grounds } from './grounds.js';
import type { Premise } from './premise.js';
import { rulingsOf } from './result.js';
import type { Ruling } from './ruling.js';

type Entries = Record<string, unknown>;

/** For trying out an entry whose verdict the audit has not had from `check` itself. */
const TRIAL_SECONDS = 10;
const GUESSES: Entries = {
  coordinates: 'from the differentials of the line element',
  metric: 'read from the source',
  constants: 'these do not vary',
  functions: 'what these depend on',
  small: 'claims hold to first order in these',
  domain: 'the paper takes these for granted',
  tex: 'how the notation is read',
};
const HEADINGS = {
  found:
    ' The equations that follow, each with the premises that it needs. Run: nullcone check THIS-FILE --tex PAPER',
  draft:
    ' Confirm each line marked "guess", and take the mark away.\n An equation that is refuted may lack a premise: add that under "assume" or "define", or delete the equation.',
};

/** By its label if that names it alone, since a label outlives edits. */
function citationOf(paper: Paper, { relation, display }: PaperStep): Entries {
  const { start, equations } = display as PrintedDisplay;
  const label = equations.find(({ relations }) => relations.includes(relation))?.labels.at(0);
  const isUnique =
    label !== undefined &&
    paper.displays.flatMap((each) => each.equations).filter(({ labels }) => labels.includes(label)).length ===
      1;
  const line = relationsAt(display as PrintedDisplay, relation.sign.line).includes(relation)
    ? relation.sign.line
    : start.line;
  const cited = isUnique
    ? paper.find({ label, offset: 0, read: true }).relations
    : relationsAt(display as PrintedDisplay, line);
  return {
    ...(isUnique
      ? { label: paper.spelled(label) }
      : { at: paper.placeOf({ file: start.file, line }), fingerprint: fingerprintOf(cited) }),
    ...(cited.length > 1 && { relation: cited.indexOf(relation) + 1 }),
  };
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return withinSeconds(2 * TRIAL_SECONDS, action);
  } catch (error) {
    if (error instanceof InputError || error instanceof TooLarge || error instanceof OutOfTime)
      return undefined;
    throw error;
  }
}

/** The declarations of some grounds, with every premise cited that reads the same under them. */
function declarationsFor(paper: Paper, goal: Premise, grounds: Grounds): { typed: Entries; cited: Entries } {
  const { sheet, used, stage, needsMetric, isPointwise } = grounds;
  const words = new Set(JSON.stringify([sheet, goal.equations]).match(/\p{L}[\p{L}\d_]*/gu));
  const isNeeded = (meanings: string | string[]): boolean =>
    [meanings].flat().some((each) => words.has(each.split('[')[0]));
  const entries = Object.entries(stage.lexicon.symbols).filter(([, meanings]) => isNeeded(meanings));
  const unmatched = unmatchedKeys(
    paper,
    entries.map(([key]) => key),
  );
  const symbols = entries.filter(([key]) => !unmatched.includes(key));
  const tex = Object.assign(
    {},
    ...used.map((each) => each.tex),
    goal.tex,
    symbols.length > 0 && { symbols: Object.fromEntries(symbols) },
  ) as Entries;
  const isUsed = (letter: string): boolean =>
    new RegExp(`[_^]${letter}\\b`).test(
      JSON.stringify([sheet.metric, sheet.define, sheet.tensors, sheet.assume, goal.equations]),
    );
  const plain = {
    ...sheet,
    indices: sheet.indices.filter(isUsed),
    spatial: sheet.spatial.filter(isUsed),
    assume: isPointwise ? [] : sheet.assume,
  };
  const typed = { ...documentOf(plain), ...(Object.keys(tex).length > 0 && { tex }) };
  let cited: Entries = typed;
  const tryCiting = (change: Entries): void => {
    const resolved = unlessRefused(() => new CitedDeclarations(paper).resolve({ ...cited, ...change }));
    if (JSON.stringify(resolved) === JSON.stringify(typed)) cited = { ...cited, ...change };
  };
  if (needsMetric && stage.lineElement?.display) tryCiting({ metric: citationOf(paper, stage.lineElement) });
  for (const { step, form, equations } of used.filter((each) => each.step?.display)) {
    const citation = citationOf(paper, step as PaperStep);
    if (form && form.subject in sheet.define)
      tryCiting({ define: { ...(cited.define as Entries), [form.subject]: citation } });
    if (plain.assume.includes(equations[0]))
      tryCiting({
        assume: (cited.assume as unknown[]).flatMap((each) =>
          each === equations[0] ? [citation] : equations.includes(each as string) ? [] : [each],
        ),
      });
  }
  return { typed, cited };
}

function groupFor(paper: Paper, ruling: Ruling, grounds: Grounds, isDraft: boolean): Entries | undefined {
  const { step, corrected, change } = ruling;
  const read = ruling.read as Premise;
  const { typed, cited } = declarationsFor(paper, read, grounds);
  const citation = citationOf(paper, step);
  const reads = unlessRefused(() => {
    const [claim] = parseClaims({ ...typed, claims: [citation] }).claims;
    return statementOf(claim, paper, new Algebras(claim.declarations)).equations;
  });
  const more = {
    ...(grounds.isPointwise && { locus: grounds.sheet.assume }),
    ...(corrected &&
      !isDraft && {
        expect: 'refuted',
        correction: corrected.equations,
        note: `it follows if you ${change}`,
      }),
  };
  const isSure = isDraft || (!corrected && !grounds.isPointwise);
  const holds = (): boolean =>
    checkClaimsFile(parseClaims({ ...typed, claims: [{ equation: read.equations, ...more }] }), {
      seconds: TRIAL_SECONDS,
    }).ok;
  if (!isSure && !unlessRefused(holds)) return undefined;
  const statement = reads?.join() === read.equations.join() ? citation : { equation: read.equations };
  return {
    ...cited,
    claims: [{ id: citation.label ?? paper.placeOf(step.relation.sign), ...statement, ...more }],
  };
}

/** `draft` has every display, and need not pass. Otherwise it has what follows, and the suspects as refuted. */
export function claimsText({ paper, parts, own }: FinishedAudit, kind: keyof typeof HEADINGS): string {
  const rulings = rulingsOf(parts);
  const groups: (Entries & { claims: Entries[] })[] = [];
  const ids = new Map<unknown, number>();
  for (const relation of paper.displays.flatMap(({ relations }) => relations)) {
    const ruling = rulings.get(relation) as Ruling;
    const { step, status, read, proof, tried, reason } = ruling;
    const grounds = proof?.grounds ?? (kind === 'draft' && status === 'open' ? tried : undefined);
    const found = read && grounds && groupFor(paper, ruling, grounds, kind === 'draft');
    if (!found && kind !== 'draft') continue;
    const citation = citationOf(paper, step);
    const listed = {
      id: citation.label ?? paper.placeOf(relation.sign),
      ...citation,
      kind: 'definition',
      ...(reason && { note: reason }),
    };
    const {
      claims: [claim],
      ...declarations
    } = (found ?? { claims: [listed] }) as (typeof groups)[number];
    ids.set(claim.id, (ids.get(claim.id) ?? 0) + 1);
    if (ids.get(claim.id) !== 1) claim.id = `${claim.id as string} (${ids.get(claim.id)})`;
    const last = groups.at(-1);
    const isAlike =
      last &&
      (!found || JSON.stringify({ ...last, claims: [] }) === JSON.stringify({ ...declarations, claims: [] }));
    if (isAlike) last.claims.push(claim);
    else
      groups.push({
        ...(found ? declarations : documentOf(sheetOf(parts[0].stage.lexicon, []))),
        claims: [claim],
      });
  }
  if (!groups.some(({ claims }) => claims.some((claim) => !claim.kind)))
    groups.push({
      ...documentOf(sheetOf(parts[0].stage.lexicon, [])),
      claims: [{ id: 'nothing follows yet', equation: '0 = 0' }],
    });
  const [first, ...later] = groups;
  const macros = own.tex.macros && { tex: { ...(first.tex as Entries), macros: own.tex.macros } };
  const { claims, ...top } = first;
  // A group with coordinates of its own starts afresh, but for the signs.
  const inner = later.map((group) =>
    top.signs && !group.signs ? { signs: { Riemann: 1, Ricci: 1 }, ...group } : group,
  );
  const document = new Document(
    { ...top, ...(macros as Entries), claims: [...claims, ...inner] },
    { aliasDuplicateObjects: false },
  );
  document.commentBefore = HEADINGS[kind];
  visit(document, {
    Map(_, map) {
      map.flow = map.has('fingerprint') || (map.has('label') && !map.has('correction'));
      for (const { key } of kind === 'draft' && map.has('coordinates') ? map.items : [])
        if (isScalar(key) && Object.hasOwn(GUESSES, String(key.value)))
          key.commentBefore = ` guess: ${GUESSES[String(key.value)] as string}`;
    },
    Seq(_, list) {
      list.flow = !list.items.some(isMap);
    },
  });
  return document.toString({ lineWidth: 0 });
}
