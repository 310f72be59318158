import { expect, it } from 'vitest';
import { runCampaign } from './campaign.js';
import { REGIMES } from './generators/regimes.js';
import { refereeEvolve, refereeForward } from './laws/honest-errors.js';
import { FORWARD_AGREEMENT } from './laws/law.js';
import { asking } from './protocol.js';
import { referenceSolver } from './reference-solver.js';

// These differ from the rest only in their tables, which `verify` inverts against the known model.
const ABOUT_TABLES = ['ends-at-maximum', 'starts-at-zero', 'starts-late', 'uneven', 'rounded'];

it.each(Object.keys(REGIMES).filter((name) => !ABOUT_TABLES.includes(name)))(
  'agrees with the decimal path in the regime %s',
  async (name) => {
    const law = (name === 'turnaround' ? refereeEvolve : refereeForward)(FORWARD_AGREEMENT);
    const tally = await runCampaign({ law, family: REGIMES[name], seed: 5 }, [0], [asking(referenceSolver)]);
    expect(tally.failure).toBeUndefined();
    expect(tally.cases).toBe(1);
  },
);
