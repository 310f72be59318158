// Puts random claims to the judge: `try-claims.js false|true FIRST COUNT [operators]`. Prints a tally, and each
// claim that went wrong.
import { InputError } from '../../dist/src/errors.js';
import { build } from '../../dist/src/expression/build.js';
import { decimalEvaluator, decimals } from '../../dist/src/expression/decimal.js';
import { Graph } from '../../dist/src/expression/graph.js';
import { parseRelation } from '../../dist/src/expression/parse.js';
import { parseClaims } from '../../dist/symbolic/claims/claims-file.js';
import { Settings } from '../../dist/symbolic/judge/setting.js';
import { decideClaim } from '../../dist/symbolic/judge/verdict.js';
import { operatorClaim } from './random-operators.js';
import { falseClaim, trueClaim } from './random-claims.js';

const SECONDS = 20;
const SHARE_TO_PASS = 0.95;

/** By plain decimal arithmetic, which shares nothing with the judge but the parser. */
function holdsAt(text, point, digits = 50) {
  const graph = new Graph();
  const Digits = decimals(digits);
  const value = decimalEvaluator(Digits, (name) => new Digits(point[name]));
  const { sides, comparisons } = parseRelation(text);
  const values = sides.map((side) =>
    value(
      build(graph, side, ({ name }) =>
        name === 'diff' ? graph.zero : name in point ? graph.symbol(name) : undefined,
      ),
    ),
  );
  return comparisons.every((comparison, k) => {
    const gap = values[k].minus(values[k + 1]);
    const sign = gap.abs().lt(`1e${10 - digits}`) ? 0 : gap.s;
    return (
      { '=': sign === 0, '!=': sign !== 0, '<': sign < 0, '>': sign > 0, '>=': sign >= 0 }[comparison] &&
      !gap.isNaN()
    );
  });
}

function excludes(proviso, point) {
  const alternatives = proviso.split(':')[0].split(' or ');
  return !alternatives.some((each) => each.split(' and ').every((condition) => holdsAt(condition, point)));
}

function isWitnessed({ file, failing, point, kind }) {
  const isDeep = kind === 'tail' || kind === 'series';
  const digits = isDeep ? 400 : 50;
  const negated = failing.replace('=', '!=');
  return [...file.domain, ...file.assume, negated].every((text) => holdsAt(text, point, digits));
}

function verdictOn({ file }) {
  const [{ declarations, equations, locus }] = parseClaims(file).claims;
  try {
    const decision = new Settings().within(SECONDS, declarations, (setting) =>
      decideClaim(setting, equations, { locus, seed: 1 }),
    );
    return decision ?? { verdict: 'undecided', reason: 'time' };
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'error', reason: error.message };
    throw error;
  }
}

const [truth, first, count, withOperators] = process.argv.slice(2);
const tally = { proved: 0, confirmed: 0, refuted: 0, undecided: 0, error: 0, wrong: 0 };
for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
  const claim = withOperators
    ? operatorClaim(seed, truth === 'true')
    : (truth === 'true' ? trueClaim : falseClaim)(seed);
  const { verdict, provisos, reason, witness } = verdictOn(claim);
  const isWrong =
    verdict === 'error' ||
    (truth === 'true'
      ? verdict === 'refuted'
      : withOperators
        ? provisos?.every((proviso) => !proviso.startsWith(claim.excuse))
        : !isWitnessed(claim) || (provisos?.every((proviso) => !excludes(proviso, claim.point)) ?? false));
  tally[verdict]++;
  if (isWrong) tally.wrong++;
  if (isWrong || verdict === 'undecided' || (provisos && truth !== 'true')) {
    const { domain, assume, claims } = claim.file;
    console.error(
      JSON.stringify({ isWrong, seed, verdict, domain, assume, ...claims[0], provisos, reason, witness }),
    );
  }
}
console.log(JSON.stringify(tally));
const passed = (tally.proved + tally.confirmed) / Number(count);
process.exitCode = Number(tally.wrong > 0 || (truth === 'true' && passed < SHARE_TO_PASS));
