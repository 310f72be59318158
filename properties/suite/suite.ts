// The laws that `verify` puts to the solver. To add one, add an entry.
import type { Trial } from '../campaign/campaign.js';
import { coarseTables } from '../generators/coarse-tables.js';
import { cosmologies } from '../generators/cosmologies.js';
import { narrowFeatures } from '../generators/narrow-features.js';
import { REGIMES, type RegimeName } from '../generators/regimes.js';
import { sighted } from '../generators/sights.js';
import { beatsSpline } from '../laws/beats-spline.js';
import { driftRoundTrip } from '../laws/drift-round-trip.js';
import { fieldEquations } from '../laws/field-equations.js';
import { gaugesAgree } from '../laws/gauges-agree.js';
import { homogeneity } from '../laws/homogeneity.js';
import { honestInversion, refereeForward } from '../laws/honest-errors.js';
import { horizon } from '../laws/horizon.js';
import { lengthUnit, relabelling } from '../laws/invariance.js';
import { FORWARD_AGREEMENT, RECOVERY, type Law } from '../laws/law.js';
import { nothingBetween } from '../laws/narrow-features.js';
import { centralLimit, reciprocity, szekeresFlrw, turning } from '../laws/rays.js';
import { anyLambda, dataToMetric } from '../laws/recovered-model.js';
import { roundTrip } from '../laws/round-trip.js';

export interface SuiteEntry extends Omit<Trial, 'seed'> {
  readonly name: string;
  /** Its number of cases for each round trip of the main generator. */
  readonly share: number;
}

/** W is (1 + z) / C times an integral whose terms cancel, so rounding in the data grows as z^2. */
const AT_HIGH_REDSHIFT = { ...RECOVERY, M: 1e-8, f: 1e-6, W: 1e-6 };

/** The shares of tables that may be refused as inadequate, or get a useless estimate: about twice what is measured. */
const RARELY = 0.01;
const WHEN_COARSE = 0.02;
const WHEN_LATE = 0.1;

/**
 * The laws of each regime that are not just the round trip. Where the table lacks what the inversion
 * needs (digits, the origin, a sharp edge), no one tolerance suits every model, and it must own up instead.
 */
const REGIME_LAWS: Partial<Record<RegimeName, Law[]>> = {
  'high-redshift': [roundTrip(AT_HIGH_REDSHIFT), honestInversion(RARELY)],
  'near-bang': [roundTrip(AT_HIGH_REDSHIFT), honestInversion(RARELY)],
  rounded: [honestInversion(RARELY)],
  'starts-late': [honestInversion(WHEN_LATE)],
  'compact-void': [honestInversion(RARELY)],
};

const all = cosmologies();
const random = { ...all, fixed: [] };
const rays = sighted({ ...cosmologies({ models: 'lt' }), fixed: [] }, true);
const entry = (law: Law, share: number, family = random as typeof all): SuiteEntry => ({
  name: law.name,
  law,
  family,
  share,
});

export const SUITE: readonly SuiteEntry[] = [
  entry(roundTrip(), 1, all),
  entry(driftRoundTrip, 0.1),
  entry(gaugesAgree, 0.1),
  entry(relabelling, 0.2),
  entry(lengthUnit, 0.1),
  entry(homogeneity, 0.2, cosmologies({ models: 'flrw' })),
  entry(horizon, 0.2),
  entry(anyLambda, 0.1),
  entry(dataToMetric, 0.1),
  entry(fieldEquations, 0.1),
  entry(honestInversion(RARELY), 0.2),
  entry(refereeForward(FORWARD_AGREEMENT), 0.005),
  ...[reciprocity, szekeresFlrw, turning, centralLimit].map((law) => entry(law, 0.015, rays)),
  entry(nothingBetween, 0.02, narrowFeatures),
  entry(beatsSpline, 0.015, coarseTables),
  { ...entry(honestInversion(WHEN_COARSE), 0.015, coarseTables), name: 'honest-inversion/coarse' },
  ...Object.entries(REGIMES).flatMap(([regime, family]): SuiteEntry[] => {
    const laws = REGIME_LAWS[regime as RegimeName] ?? [roundTrip()];
    return laws.map((law) => ({ name: `${law.name}/${regime}`, law, family, share: 0.015 }));
  }),
];
