// One model of the named regime, against the decimal path.
import { runCampaign } from '../../dist/properties/campaign/campaign.js';
import { REGIMES } from '../../dist/properties/generators/regimes.js';
import { refereeEvolve, refereeForward } from '../../dist/properties/laws/honest-errors.js';
import { FORWARD_AGREEMENT } from '../../dist/properties/laws/law.js';
import { asking } from '../../dist/properties/solvers/protocol.js';
import { referenceSolver } from '../../dist/properties/solvers/reference-solver.js';

const name = process.argv[2];
const law = (name === 'turnaround' ? refereeEvolve : refereeForward)(FORWARD_AGREEMENT);
const tally = await runCampaign({ law, family: REGIMES[name], seed: 5 }, [0], [asking(referenceSolver)]);
console.log(JSON.stringify(tally));
