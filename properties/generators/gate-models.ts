// The gate's own models: wide backgrounds, LT models that depart from them, and what is asked of each.
import { BACKGROUND_RANGES, decimalsFor, wideBackground } from './backgrounds.js';
import { perturbed, RANGES } from './cosmologies.js';
import { evenTable, family, type Family, type Scenario } from './family.js';
import { NEIGHBOUR_RANGES, neighboursOf } from './neighbours.js';
import { LIST_RANGES, LONG_LISTS, reachOf, redshiftList, type ListGenes } from './redshifts.js';
import { REDSHIFT_RANGE, type Restrictions } from './restrictions.js';

/** Rows that show a model's zones, where no table is inverted. */
const OUTLINE_ROWS = 48;
/** The odd end keeps rows off the maximum of simple models, where the ends-at-maximum regime puts one on purpose. */
const TABLE = { rows: 1000, end: 0.9973 };

export type Asked = 'list' | 'table' | 'cone';

/** A model with its questions: a `list` of redshifts up to `top`, or a `table` or `cone` up to `depth`. */
export function askedOf(
  model: Scenario['model'],
  asked: Asked,
  { depth, top, ...genes }: ListGenes & { depth: number; top: number; epoch: number },
  restrictions: Restrictions,
): Scenario {
  const end = Math.min(top, 3 + depth / 10);
  if (asked === 'table') return { model, z: evenTable(TABLE.end * end, TABLE.rows), fixedRows: true };
  if (asked === 'cone') return { model, z: evenTable(end), epoch: 1 + genes.epoch / 100 };
  return { model, z: evenTable(end, OUTLINE_ROWS), rows: redshiftList(genes, top, restrictions) };
}

const GENES = {
  ...RANGES,
  ...BACKGROUND_RANGES,
  /** From 1, the bumps take shapes with tanh, sqrt and log. */
  shapes: [0, 3],
  ...LIST_RANGES,
  ...NEIGHBOUR_RANGES,
} as const;

const FULL = { digits: 24 };
const [LONG, THOUSAND, OVER_A_THOUSAND] = LONG_LISTS;

/** The signs are 0, 1 and 2 in the order of CURVATURES and LAMBDAS. */
const HARD_CASES: Partial<Record<keyof typeof GENES, number>>[] = [
  { deep: 3 },
  { lambdaSign: 1, lambda: 70, deep: 3, epoch: 30, length: THOUSAND },
  { curvatureSign: 1, curvature: 100, epoch: -30, hubble: -50, spacing: 5, scatter: 1 },
  { curvatureSign: 2, curvature: 100, epoch: 20, hubble: 49, scatter: 2 },
  { curvatureSign: 2, curvature: 45, lambdaSign: 1, lambda: 130, hubble: -15, scatter: 3, ...FULL },
  { curvatureSign: 1, curvature: 30, lambdaSign: 2, lambda: 100, epoch: 20, length: LONG, scatter: 4 },
  // Flat but for rounding, to each side.
  ...[68, 69, 91, 1].map((lambda, k) => ({
    lambdaSign: 1 + Number(k === 3),
    lambda,
    length: k + 1,
    scatter: k,
  })),
  { lambdaSign: 1, lambda: 98, length: OVER_A_THOUSAND, spacing: 4, scatter: 5, ...FULL },
  ...[0, 1, 3].map((fractions) => ({ special: 1, fractions, scatter: fractions })),
  ...[30, 100].map((curvature) => ({ special: 2, curvature, lambda: 100, scatter: curvature })),
  ...[9, 10, 11, 13, 16, 19].flatMap((flatness, k) =>
    [1, 2].map((curvatureSign) => ({
      curvatureSign,
      flatness,
      lambdaSign: (k + curvatureSign) % 2,
      lambda: 70,
      inhomogeneous: k % 2,
      deep: 3,
      scatter: 2 * k + curvatureSign,
    })),
  ),
  { inhomogeneous: 1, energy: 80, epoch: 25, deep: 3, shapes: 1 },
  { inhomogeneous: 1, energy: -50, mass: 30, epoch: -25, shapes: 2 },
  {
    inhomogeneous: 1,
    lambdaSign: 1,
    lambda: 70,
    mass: 20,
    bang: 15,
    massWidth: 5,
    epoch: 20,
    shapes: 3,
    ...FULL,
  },
  {
    inhomogeneous: 1,
    lambdaSign: 1,
    lambda: 50,
    energy: 30,
    energyShape: 3,
    bang: -10,
    mass: -20,
    epoch: -20,
  },
  {
    inhomogeneous: 1,
    lambdaSign: 2,
    lambda: 40,
    energy: -30,
    energyShape: 4,
    energyWidth: 8,
    bang: 10,
    depth: 20,
  },
];

export function gateModels(asked: Asked, restrictions: Restrictions = {}): Family {
  const { models, zMax = REDSHIFT_RANGE.zMax } = restrictions;
  // Each fixed case changes another number in its neighbours.
  const fixed = HARD_CASES.map((genes, k) => ({
    step: k,
    nudge: k + (k >> 2),
    darkEnergy: k % 3,
    w0: 10,
    wa: -30,
    ...genes,
  }));
  return family(
    'gate',
    GENES,
    (genes) => {
      const isFlrw = models === 'flrw' || (genes.inhomogeneous === 0 && models !== 'lt');
      const base = wideBackground(genes, restrictions, !isFlrw);
      const style = {
        shapes: genes.shapes,
        digits: Math.min(17, Math.max(3, genes.digits)),
        fine: decimalsFor(genes),
      };
      const model = isFlrw ? base : perturbed(base, genes, restrictions, style);
      // Formulas in the areal radius end at the equator, and a varying bang time blueshifts the earliest light.
      const isLevel =
        genes.bang === 0 ||
        restrictions.bang === 'simultaneous' ||
        (genes.bangShape !== 1 && genes.shapes === 0);
      const goesDeep = genes.deep >= 2 && base.Om0 + base.Ode0 < 1.1 && isLevel;
      const top = isFlrw ? reachOf(model, zMax) : goesDeep ? zMax : Math.min(zMax, 3 + genes.depth / 10);
      const scenario = askedOf(model, asked, { ...genes, top }, restrictions);
      return { ...scenario, neighbours: neighboursOf(model, genes, restrictions) };
    },
    fixed,
  );
}
