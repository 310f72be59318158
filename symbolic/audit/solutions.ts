// A formula with constants of integration cannot follow from its differential equation, but it can be put back into it.
import type { PaperStep } from '../guess/narrative.js';
import { isCalledSolution } from './cues.js';
import type { Derivation } from './derivation.js';
import { definitionsAmong } from './grounds.js';
import type { Ledger } from './ledger.js';
import { isApproximate, isNonLocal, type Premise } from './premise.js';
import type { Assessment } from './ruling.js';
import { slipInDefinition } from './slips.js';

/** How many of the latest equations for its subject are tried. */
const MAX_EQUATIONS = 2;

/** Undefined unless it solves a recent equation, or is called a solution and would be one after a small change. */
export function asSolution(read: Premise, ledger: Ledger, derivation: Derivation): Assessment | undefined {
  const { examiner } = derivation;
  const { subject, head, isDirect } = read.form ?? {};
  if (!isDirect || head !== subject || read.needsMetric || /\bd(?:iff)?\(/.test(read.equations[0]))
    return undefined;
  const others = ledger.given.filter(
    (each) =>
      each.form &&
      each.form.subject !== subject &&
      !isNonLocal(each) &&
      !isApproximate(each) &&
      !each.needsMetric,
  );
  const definitions = definitionsAmong([read, ...others], examiner.stage);
  const hasRate = ({ equations }: Premise): boolean => equations[0].includes(`diff(${subject},`);
  const rates = [...definitions].filter(([, each]) => hasRate(each)).map(([name]) => name);
  const equations = ledger.standing
    .filter(
      (each) =>
        each.step?.display &&
        each.equations.length === 1 &&
        !each.needsMetric &&
        !isNonLocal(each) &&
        !each.isFresh,
    )
    .filter((each) => hasRate(each) || rates.some((name) => each.names.has(name)))
    .slice(-MAX_EQUATIONS)
    .toReversed();
  const tries = equations.map((equation) => {
    const premises = [...definitions.values()].filter((each) => each !== equation);
    return { equation, premises, outcome: examiner.examine(equation, premises) };
  });
  for (const { equation, outcome } of tries) {
    const proof = outcome.kind === 'holds' ? derivation.proofFrom(equation, outcome.grounds) : undefined;
    if (typeof proof === 'object' && proof.grounds.used.includes(read))
      return { status: 'given', read, isAdmitted: true, solves: equation.step };
  }
  const [latest] = isCalledSolution(read.step as PaperStep) ? tries : [];
  if (latest?.outcome.kind !== 'fails') return undefined;
  const slip = slipInDefinition(
    latest.equation,
    { premises: latest.premises, grounds: latest.outcome.grounds },
    read,
    derivation,
  );
  return (
    slip && {
      status: 'suspect',
      read,
      change: slip.change,
      corrected: slip.corrected,
      kept: slip.corrected,
      solves: latest.equation.step,
    }
  );
}
