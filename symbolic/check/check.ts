// Decides every claim of a file, from its typed equations or from the paper's source.
import { InputError } from '../../src/errors.js';
import { TooLarge } from '../algebra/budget.js';
import type { Claim, ClaimsFile } from '../claims/claims-file.js';
import { equationsIn } from '../claims/interpreter.js';
import { decide } from '../judge/decide.js';
import { isPassed, undecided, type Decision, type Witness } from '../judge/decision.js';
import type { Source } from '../claims/declarations.js';
import { mend, type Suggestion } from '../judge/mend.js';
import { Settings, type Setting } from '../judge/setting.js';
import type { Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/relations.js';
import type { Token } from '../latex/tokens.js';
import { Unreadable } from '../latex/unreadable.js';

export type Verdict = 'proved' | 'confirmed' | 'refuted' | 'undecided';

const DEFAULT_SECONDS = 20;

export interface ClaimResult {
  readonly id: string;
  readonly verdict: Verdict;
  readonly expected: 'holds' | 'refuted';
  /** Whether the verdict is the expected one, and any correction holds. */
  readonly ok: boolean;
  /** What was decided, in the claims language. */
  readonly equations: readonly string[];
  /** The file and line, if the equation was read from the paper's source. */
  readonly source?: string;
  /** How it was proved or confirmed. */
  readonly method?: string;
  /** Each condition that a pass rests on and that the file does not state, with its reason after a colon. */
  readonly provisos: readonly string[];
  /** Why it is undecided. */
  readonly reason?: string;
  readonly witness?: Witness;
  readonly suggestion?: Suggestion;
  readonly correction?: {
    readonly equations: readonly string[];
    readonly verdict: Verdict;
    readonly provisos: readonly string[];
  };
  readonly note?: string;
}

export interface CheckResult {
  readonly title?: string;
  readonly ok: boolean;
  readonly claims: readonly ClaimResult[];
  /** Equations that state a definition or a gauge choice, and so have no verdict. */
  readonly listed: readonly {
    id: string;
    kind: 'definition' | 'gauge';
    equations: readonly string[];
    note?: string;
  }[];
  readonly counts: Readonly<Record<Verdict | 'definition' | 'gauge' | 'readFromSource', number>>;
  /** With a source: the places of displayed relations that no entry cites. */
  readonly uncited?: readonly string[];
}

export interface CheckSettings {
  readonly paper?: Paper;
  readonly seed?: number;
  /** The time allowed for each claim. */
  readonly seconds?: number;
}

const placeOf = ({ file, line }: Token): string => `${file}:${line}`;
const textsOf = (sources: readonly Source[]): string[] => sources.map(({ text }) => text);

type Statement = { sources: readonly Source[]; source?: string; reason?: string };

function statementOf(claim: Claim, setting: Setting, paper: Paper | undefined): Statement {
  const { citation, equations, path } = claim;
  if (!citation?.read || !paper) {
    return {
      sources: equations,
      reason:
        equations.length > 0 ? undefined : "it names only a label, so it needs the paper's source (--tex)",
    };
  }
  let source: string | undefined;
  try {
    const relations = paper.find(citation);
    source = placeOf(relations[0].sign);
    const sources = relations
      .flatMap((relation) => paper.read(relation, claim.declarations))
      .map((text) => ({ text, path }));
    try {
      equationsIn(setting.algebras.numeric, sources);
    } catch (error) {
      throw error instanceof InputError
        ? new Unreadable(`${error.message} of ${textsOf(sources).join('; ')}`)
        : error;
    }
    return { sources, source };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return {
      sources: [],
      source: error.token ? placeOf(error.token) : source,
      reason: `not read from the source: ${error.message}`,
    };
  }
}

const provisosOf = (decision: Decision): readonly string[] => (isPassed(decision) ? decision.provisos : []);

function judge(
  claim: Claim,
  settings: Settings,
  { paper, seed = 1, seconds = DEFAULT_SECONDS }: CheckSettings,
): ClaimResult {
  const { id, expect: expected, note, declarations } = claim;
  const timed = (action: (setting: Setting) => Decision): Decision =>
    settings.within(seconds, declarations, action) ?? undecided('the time allowed for one claim ran out');
  let statement: Statement = { sources: claim.equations };
  const decision = timed((setting) => {
    const { sources, reason } = (statement = statementOf(claim, setting, paper));
    return reason ? undecided(reason) : decide(setting, [...sources, ...claim.also], seed);
  });
  const all = [...statement.sources, ...claim.also];
  const { verdict } = decision;
  const provisos = provisosOf(decision);
  const common = { id, verdict, provisos, expected, equations: textsOf(all), source: statement.source, note };
  if (verdict === 'undecided') return { ...common, ok: false, reason: decision.reason };
  if (verdict !== 'refuted') return { ...common, ok: expected === 'holds', method: decision.method };
  const { witness } = decision;
  if (claim.correction.length === 0) {
    const suggest = (setting: Setting): Suggestion | undefined => mend(setting, all[0], decision, seed);
    const suggestion = all.length === 1 ? settings.within(seconds / 4, declarations, suggest) : undefined;
    return { ...common, ok: expected === 'refuted', witness, suggestion };
  }
  const corrected = timed((setting) => decide(setting, claim.correction, seed));
  const correction = {
    equations: textsOf(claim.correction),
    verdict: corrected.verdict,
    provisos: provisosOf(corrected),
  };
  return { ...common, ok: expected === 'refuted' && isPassed(corrected), witness, correction };
}

function uncitedIn(paper: Paper, claims: readonly Claim[]): string[] {
  const cited = new Set<PrintedRelation>();
  for (const { citation } of claims) {
    try {
      for (const relation of citation ? paper.find(citation) : []) cited.add(relation);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  }
  return paper.equations.flatMap(({ relations }) =>
    relations.filter((each) => !cited.has(each)).map(({ sign }) => placeOf(sign)),
  );
}

export function checkClaimsFile(file: ClaimsFile, options: CheckSettings = {}): CheckResult {
  const settings = new Settings();
  // A definition has no verdict, but the declarations must agree with it as it is printed.
  const open = file.claims.filter(
    ({ kind, citation, equations }) => kind === 'claim' || (citation?.read && equations.length > 0),
  );
  // Every typo is found before any time goes into deciding.
  const isPrepared = open.map(({ declarations, equations, also, correction }) => {
    try {
      return (
        settings.within(options.seconds ?? DEFAULT_SECONDS, declarations, ({ algebras }) =>
          equationsIn(algebras.numeric, [...equations, ...also, ...correction]),
        ) !== undefined
      );
    } catch (error) {
      if (error instanceof TooLarge || error instanceof RangeError) return false;
      throw error;
    }
  });
  const judged = open.map((claim, k): ClaimResult => {
    if (isPrepared[k]) return judge(claim, settings, options);
    const { id, expect: expected, equations } = claim;
    const reason = 'its formulas are too large to set up in the time allowed';
    return {
      id,
      verdict: 'undecided',
      provisos: [],
      expected,
      ok: false,
      equations: textsOf(equations),
      reason,
    };
  });
  const claims = judged.filter(({ ok }, k) => open[k].kind === 'claim' || !ok);
  const listed = file.claims.flatMap(({ id, kind, equations, note }) =>
    kind === 'claim' ? [] : [{ id, kind, equations: textsOf(equations), note }],
  );
  const count = (kind: string): number =>
    claims.filter(({ verdict }) => verdict === kind).length +
    listed.filter((each) => each.kind === kind).length;
  const kinds = ['proved', 'confirmed', 'refuted', 'undecided', 'definition', 'gauge'] as const;
  const counts = Object.fromEntries(kinds.map((kind) => [kind, count(kind)])) as Record<
    (typeof kinds)[number],
    number
  >;
  const readFromSource = claims.filter(({ source, equations }) => source && equations.length > 0).length;
  return {
    title: file.title,
    ok: claims.every(({ ok }) => ok),
    claims,
    listed,
    counts: { ...counts, readFromSource },
    uncited: options.paper && uncitedIn(options.paper, file.claims),
  };
}
