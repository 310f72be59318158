// Decides every claim of a file, from its typed equations or from the paper's source.
import { stopwatch, type OnStep } from '../../src/report/steps.js';
import { TooLarge } from '../algebra/budget.js';
import { Unsettled } from '../claims/calculus.js';
import type { Claim, ClaimsFile } from '../claims/claims-file.js';
import { equationsIn } from '../claims/formulas.js';
import { Settings } from '../judge/setting.js';
import type { PaperSurvey } from '../latex/coverage.js';
import { judgeClaim, textsOf, type ClaimResult, type Court, type Verdict } from './judge-claim.js';

const DEFAULT_SECONDS = 20;

/** With the paper's source it also says how much of the paper is covered. */
export interface CheckResult extends Partial<PaperSurvey> {
  /** As the claims file gives it. */
  readonly title?: string;
  /** Whether every claim has its expected verdict. */
  readonly ok: boolean;
  /** In the order of the file. */
  readonly claims: readonly ClaimResult[];
  /** Equations that state a definition or a gauge choice, and so have no verdict. */
  readonly listed: readonly {
    id: string;
    kind: 'definition' | 'gauge';
    equations: readonly string[];
    note?: string;
  }[];
  /** What the file says that had no part in any verdict. Absent with `only`. */
  readonly unused?: readonly string[];
  /** How many there are of each. */
  readonly counts: Readonly<Record<Verdict | 'definition' | 'gauge' | 'readFromSource', number>>;
}

/** A definition has no verdict, but the declarations must agree with it as it is printed. */
export function claimsToJudge({ claims }: ClaimsFile): Claim[] {
  return claims.filter(
    ({ kind, citation, equations }) => kind === 'claim' || (citation?.read && equations.length > 0),
  );
}

export function checkClaimsFile(
  file: ClaimsFile,
  { read, seed = 1, seconds = DEFAULT_SECONDS }: Partial<Omit<Court, 'settings'>> = {},
  onStep?: OnStep,
): CheckResult {
  const lap = stopwatch(onStep);
  const settings = new Settings();
  const open = claimsToJudge(file);
  // Every typo is found before any time goes into deciding.
  const isPrepared = open.map(({ declarations, equations, also, correction, locus }) => {
    try {
      return (
        settings.within(seconds, declarations, ({ algebras }) =>
          [...equations, ...also, ...correction, ...locus].map((source) => {
            try {
              return equationsIn(algebras.written, [source]);
            } catch (error) {
              // That is a verdict, and no fault of the file.
              if (error instanceof Unsettled) return [];
              throw error;
            }
          }),
        ) !== undefined
      );
    } catch (error) {
      if (error instanceof TooLarge || error instanceof RangeError) return false;
      throw error;
    }
  });
  const resultOf = (claim: Claim, k: number): ClaimResult => {
    if (isPrepared[k]) return judgeClaim(claim, { settings, seed, seconds, read });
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
  };
  const judged = open.map((claim, k) => {
    const result = resultOf(claim, k);
    lap(claim.id);
    return result;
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
  };
}
