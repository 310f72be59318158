// The result of one claim: its verdict, and for a refuted one what would mend it.
import { InputError } from '../../src/errors.js';
import type { Claim } from '../claims/claims-file.js';
import type { Declarations, Source } from '../claims/declarations.js';
import type { Algebras } from '../judge/algebras.js';
import { FORCED, isPassed, undecided, type Decision, type Refuted, type Witness } from '../judge/decision.js';
import { mend, type Suggestion } from '../judge/mend.js';
import type { Setting, Settings } from '../judge/setting.js';
import { decideClaim, isPlain } from '../judge/verdict.js';
import type { Statement } from '../latex/statement.js';

/** Exactly zero; zero at random points to 60 digits; not zero at some point; or none of those, which counts as a failure. */
export type Verdict = 'proved' | 'confirmed' | 'refuted' | 'undecided';

/** One claim, as it was read and judged. */
export interface ClaimResult extends Statement {
  /** As given, or else its label or its place. */
  readonly id: string;
  /** What was found. */
  readonly verdict: Verdict;
  /** What the file expects. */
  readonly expected: 'holds' | 'refuted';
  /** Whether the verdict is the expected one, and any correction holds. */
  readonly ok: boolean;
  /** How it was proved or confirmed. */
  readonly method?: string;
  /** Each condition that a pass rests on and that the file does not state, with its reason after a colon. */
  readonly provisos: readonly string[];
  /** Where a refuted claim fails. */
  readonly witness?: Witness;
  /** A small change under which it holds. */
  readonly suggestion?: Suggestion;
  /** The declaration of signs under which a refuted claim holds. */
  readonly convention?: string;
  /** The verdict on what the file says should have been printed. */
  readonly correction?: {
    readonly equations: readonly string[];
    readonly verdict: Verdict;
    readonly provisos: readonly string[];
  };
  /** As the claims file gives it. */
  readonly note?: string;
  /** What it is judged under, as formulas. */
  readonly declared?: {
    readonly metric: string;
    readonly define: readonly string[];
    readonly assume: readonly string[];
    readonly domain: readonly string[];
  };
}

export interface Court {
  readonly settings: Settings;
  readonly seed: number;
  /** The time allowed for each claim. */
  readonly seconds: number;
  /** Absent without the paper's source. */
  readonly read?: (claim: Claim, algebras: Algebras) => Statement;
}

export const textsOf = (sources: readonly Source[]): string[] => sources.map(({ text }) => text);

function declaredFor({
  declarations: { metric, define, tensors, assume, initial, domain },
  locus,
}: Claim): ClaimResult['declared'] {
  const formulas = [...tensors.values()].flatMap(({ head, body }) =>
    typeof body === 'string' ? `${head.text} = ${body}` : [],
  );
  return {
    metric: metric.text.trim(),
    define: [...[...define].map(([name, { text }]) => `${name} = ${text}`), ...formulas],
    assume: textsOf([...assume, ...initial, ...locus]),
    domain: textsOf(domain),
  };
}

const provisosOf = (decision: Decision): readonly string[] => (isPassed(decision) ? decision.provisos : []);

/** The signs that differ from the declared ones and make the equations hold, if any do. */
function otherConvention(
  { declarations, locus }: Claim,
  sources: readonly Source[],
  { settings, seconds, seed }: Court,
): string | undefined {
  const { signs, define, tensors, assume } = declarations;
  const text = JSON.stringify([sources, assume, [...define.values()], [...tensors.values()]]);
  const options = (family: keyof typeof signs, names: RegExp): number[] =>
    names.test(text) ? [signs[family], -signs[family]] : [signs[family]];
  const others = options('Riemann', /\b(?:Riemann|Weyl)\b/).flatMap((Riemann) =>
    options('Ricci', /\b(?:Ricci|RicciScalar|Einstein)\b/).map((Ricci) => ({ Riemann, Ricci })),
  );
  const holds = (other: Declarations['signs']): boolean => {
    const changed = { ...declarations, signs: other };
    try {
      const decision = settings.within(seconds / 4, changed, (setting) =>
        decideClaim(setting, sources, { locus, seed }),
      );
      return (
        decision !== undefined &&
        isPassed(decision) &&
        !decision.provisos.some((each) => each.endsWith(FORCED))
      );
    } catch (error) {
      // The assumptions may contradict each other under the other signs.
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const found = others.slice(1).find(holds);
  return found && `signs: { Riemann: ${found.Riemann}, Ricci: ${found.Ricci} }`;
}

/** Only where one of the equations is at fault. */
function suggestionFor(
  { declarations, locus }: Claim,
  sources: readonly Source[],
  { settings, seconds, seed }: Court,
  whole: Refuted,
): Suggestion | undefined {
  return settings.within(seconds / 4, declarations, (setting) => {
    if (locus.length > 0 || !sources.every((source) => isPlain(setting, source))) return undefined;
    const decisions =
      sources.length === 1 ? [whole] : sources.map((source) => decideClaim(setting, [source], { seed }));
    const failing = decisions.flatMap((decision, k) =>
      isPassed(decision) ? [] : [{ decision, source: sources[k] }],
    );
    if (failing.length !== 1) return undefined;
    const [{ decision, source }] = failing;
    return decision.verdict === 'refuted' ? mend(setting, source, decision, seed) : undefined;
  });
}

export function judgeClaim(claim: Claim, court: Court): ClaimResult {
  const { settings, seconds, seed, read } = court;
  const { id, expect: expected, note, declarations, locus, path } = claim;
  const timed = (action: (setting: Setting) => Decision): Decision =>
    settings.within(seconds, declarations, action) ?? undecided('the time allowed for one claim ran out');
  const isRead = claim.citation?.read === true && read !== undefined;
  let statement: Statement = { equations: textsOf(claim.equations) };
  let sources = [...claim.equations, ...claim.also];
  const decision = timed((setting) => {
    if (isRead) {
      statement = read(claim, setting.algebras);
      sources = [...statement.equations.map((text) => ({ text, path })), ...claim.also];
    }
    if (statement.equations.length === 0)
      return undecided(
        statement.reason ?? "it names only a label or a place, so it needs the paper's source (--tex)",
      );
    try {
      return decideClaim(setting, sources, { locus, seed });
    } catch (error) {
      // What is wrong with an equation of the paper is no fault of the file.
      if (isRead && error instanceof InputError && error.path === path)
        return undecided(`not read from the source: ${error.message}`);
      throw error;
    }
  });
  const { verdict } = decision;
  const { source, printed, latex, remarks } = statement;
  const common = {
    declared: declaredFor(claim),
    id,
    verdict,
    provisos: provisosOf(decision),
    expected,
    equations: textsOf(sources),
    source,
    printed,
    latex,
    remarks,
    note,
  };
  if (verdict === 'undecided') return { ...common, ok: false, reason: decision.reason };
  if (verdict !== 'refuted') {
    const scope =
      declarations.small.length > 0
        ? `, to order ${declarations.order} in ${declarations.small.join(', ')}`
        : '';
    return {
      ...common,
      ok: expected === 'holds',
      method: decision.method + scope + (locus.length > 0 ? `, at ${textsOf(locus).join(' and ')}` : ''),
    };
  }
  const { witness } = decision;
  if (claim.correction.length === 0) {
    const suggestion = suggestionFor(claim, sources, court, decision);
    return {
      ...common,
      ok: expected === 'refuted',
      witness,
      suggestion,
      convention: otherConvention(claim, sources, court),
    };
  }
  const corrected = timed((setting) => decideClaim(setting, claim.correction, { locus, seed }));
  const correction = {
    equations: textsOf(claim.correction),
    verdict: corrected.verdict,
    provisos: provisosOf(corrected),
  };
  return { ...common, ok: expected === 'refuted' && isPassed(corrected), witness, correction };
}
