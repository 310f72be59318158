// The paper's part of `verify`.
import type { Finding, Section } from '../../src/report/report.js';
import { stopwatch, type OnStep } from '../../src/report/steps.js';
import { checkClaimsFile, claimsToJudge, type CheckResult } from '../check/check.js';
import type { ClaimsFile } from '../claims/claims-file.js';
import { NerdamerDerivation } from '../nerdamer/derivation.js';
import { claimCheck, countsLine } from '../check/report.js';

/** What nerdamer derives as well: the field equations, the geodesics, the first integrals and what they give. */
export const CORE_CLAIMS = [
  ...['Gww', 'Gwy', 'Gyy', 'Gthth', 'Gthth.3', 'DivTw', 'DivTy', 'DivTy.3'],
  ...['ka+1.2', 'yGeodEq.2', 'yGeodEq.3', 'Geody', 'Ww', 'Wsoln', 'Msoln', 'rhoOC', 'KretschOC'],
];

/** Each core claim passes only if nerdamer and the other routes all find that it holds. */
function withNerdamer(file: ClaimsFile, result: CheckResult, onStep?: OnStep): Finding[] {
  const [derivation, lap] = [new NerdamerDerivation(), stopwatch(onStep)];
  return result.claims.map((claim) => {
    const check = claimCheck(claim);
    const stated = CORE_CLAIMS.includes(claim.id) ? file.claims.find(({ id }) => id === claim.id) : undefined;
    if (!stated) return check;
    let holds: boolean;
    try {
      holds = derivation.holds(stated);
    } catch (error) {
      return {
        ...check,
        status: 'fail',
        summary: `${check.summary}; nerdamer could not decide: ${(error as Error).message}`,
      };
    } finally {
      lap(claim.id);
    }
    return {
      ...check,
      status: holds ? check.status : 'fail',
      summary: `${check.summary}; nerdamer ${holds ? 'derives it' : 'leaves a remainder'}`,
    };
  });
}

/** How many steps `paperSection` reports. */
export function paperSteps(audit: ClaimsFile, regularForm: ClaimsFile): number {
  return claimsToJudge(audit).length + claimsToJudge(regularForm).length + CORE_CLAIMS.length;
}

export function paperSection(
  audit: ClaimsFile,
  regularForm: ClaimsFile,
  onStep?: OnStep,
): { section: Section; results: CheckResult[] } {
  const [result, regular] = [audit, regularForm].map((file) => checkClaimsFile(file, {}, onStep));
  const missing = CORE_CLAIMS.filter((id) => !result.claims.some((claim) => claim.id === id));
  const errata = result.claims.filter(({ ok, verdict }) => ok && verdict === 'refuted').map(({ id }) => id);
  const checks = [
    ...withNerdamer(audit, result, onStep),
    ...missing.map((name): Finding => ({ name, status: 'fail', summary: 'the audit has no such claim' })),
    ...regular.claims.map(claimCheck),
  ];
  const notes = [
    countsLine(result),
    `${CORE_CLAIMS.length} of them are derived with nerdamer too; the known errata are ${errata.join(', ')}`,
    `the solver's regular form against the printed one: ${countsLine(regular)}`,
  ];
  return { section: { name: 'paper', checks, notes }, results: [result, regular] };
}
