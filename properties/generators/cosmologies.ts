// The main generator: FLRW models of every curvature and sign of Lambda, and LT models that depart from them.
import { FlrwProfile } from '../../src/spacetime/profiles/flrw.js';
import type { FlrwModel, LtModel } from '../../src/spacetime/model.js';
import { evenTable, family, round, type Family } from './family.js';
import { allowed, CURVATURES, LAMBDAS, type Restrictions } from './restrictions.js';

/** Each is 1 at most in size, and dies away outwards. The last two change sign. */
const SHAPES: readonly ((q: string) => string)[] = [
  (q) => `exp(-${q}^2)`,
  (q) => `1/(1+${q}^2)^2`,
  (q) => `${q}^2*exp(1-${q}^2)`,
  (q) => `(1-${q}^2)/(1+${q}^2)^3`,
  (q) => `cos(2*${q})*exp(-${q}^2/2)`,
];

/** They take the place of the first three, to bring in other functions. */
const OTHER_SHAPES: readonly ((q: string) => string)[] = [
  (q) => `(1-tanh(${q}^2/2))`,
  (q) => `1/sqrt(1+${q}^2)^3`,
  (q) => `log(1+2/(1+${q}^2)^2)/log(3)`,
];

export const RANGES = {
  inhomogeneous: [0, 3],
  hubble: [-20, 20],
  curvatureSign: [0, 5],
  /** Hundredths of Omega_k. */
  curvature: [1, 60],
  /** From 9 up, Omega_k is instead 10^(7 - this): a nearly parabolic model. */
  flatness: [0, 19],
  lambdaSign: [0, 5],
  lambda: [1, 80],
  mass: [-40, 60],
  massShape: [0, 2],
  massWidth: [-5, 15],
  /** Hundredths of H0^2 r^2. At 150 the centre of a flat model is half as dense as its far field. */
  energy: [-90, 260],
  energyShape: [0, 5],
  energyWidth: [-5, 15],
  bang: [-20, 30],
  bangShape: [0, 2],
  bangWidth: [-5, 15],
  depth: [-20, 20],
  deep: [0, 3],
  epoch: [-40, 40],
} as const;

export type CosmologyGenes = Record<keyof typeof RANGES, number>;

/** The signs are 0, 1 and 2 in the order of CURVATURES and LAMBDAS. */
const HARD_CASES: Partial<CosmologyGenes>[] = [
  { deep: 3 },
  { lambdaSign: 1, lambda: 70, deep: 3, epoch: 30 },
  { curvatureSign: 1, curvature: 60, deep: 3, epoch: -30 },
  { curvatureSign: 2, curvature: 60, deep: 3, epoch: 40 },
  { curvatureSign: 2, curvature: 30, lambdaSign: 1, lambda: 80, hubble: -15 },
  { curvatureSign: 1, curvature: 30, lambdaSign: 2, lambda: 60, hubble: 12, epoch: 20 },
  ...[9, 10, 11, 13, 16, 19].flatMap((flatness, k) =>
    [1, 2].map((curvatureSign) => ({
      curvatureSign,
      flatness,
      lambdaSign: (k + curvatureSign) % 2,
      lambda: 70,
      inhomogeneous: k % 2,
    })),
  ),
  { inhomogeneous: 1, energy: 80, epoch: 25, deep: 3 },
  { inhomogeneous: 1, energy: -50, mass: 30, epoch: -25 },
  { inhomogeneous: 1, lambdaSign: 1, lambda: 70, mass: 20, bang: 15, massWidth: 5, epoch: 20 },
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

export function background(genes: CosmologyGenes, { curvature, lambda }: Restrictions = {}): FlrwModel {
  const size =
    genes.flatness >= 9 && (genes.flatness < 14 || genes.flatness % 3 === 1)
      ? 10 ** (7 - genes.flatness)
      : genes.curvature / 100;
  const Ok0 = size * { flat: 0, open: 1, closed: -1 }[allowed(CURVATURES, genes.curvatureSign, curvature)];
  const wanted =
    (genes.lambda / 100) * { zero: 0, positive: 1, negative: -1 }[allowed(LAMBDAS, genes.lambdaSign, lambda)];
  // At least a tenth is matter.
  const Ode0 = Math.min(wanted, round(0.9 - Math.max(0, Ok0), 2));
  return { kind: 'flrw', H0: 70 + genes.hubble, Om0: round(1 - Ode0 - Ok0, 14), Ode0 };
}

/** A sum of terms with their factors, without the zero ones. */
function sum(terms: readonly [number, string][], print: (value: number) => string): string {
  const text = terms.flatMap(([factor, rest]) =>
    factor === 0 ? [] : [`${factor < 0 ? '-' : '+'}${print(Math.abs(factor))}${rest && `*${rest}`}`],
  );
  return text.join('').replace(/^\+/, '') || '0';
}

/** How a model's formulas are written. */
interface FormulaStyle {
  /** 0 for the usual shapes, and from 1 for the others. */
  readonly shapes: number;
  readonly digits: number;
  /** Adds decimals to a gene. */
  fine(whole: number): number;
}

/** The same model as formulas, with today's areal radius for r, and with bumps in M, f and a. */
export function perturbed(
  base: FlrwModel,
  genes: CosmologyGenes,
  { curvature = CURVATURES, bang }: Restrictions = {},
  style: FormulaStyle = { shapes: 0, digits: 3, fine: (whole) => whole },
): LtModel {
  const { mass, energy, lambda, t0, hubble, Ok0 } = new FlrwProfile(base);
  const short = (value: number): string => round(value, style.digits).toExponential();
  const plain = (value: number): string => String(round(value, 15));
  const shape = (which: number, width: number): string =>
    (style.shapes > 0 && which < 3 ? OTHER_SHAPES[(which + style.shapes) % 3] : SHAPES[which])(
      `(r/${plain(2000 + 100 * style.fine(width))})`,
    );
  const size = (gene: number): number =>
    genes.inhomogeneous > 0 && gene !== 0 ? Math.sign(gene) * style.fine(Math.abs(gene)) : 0;
  // A solver for one sign of f must not meet the other.
  const isFree = curvature.includes('open') && curvature.includes('closed');
  const bump = isFree ? genes.energy : Math.abs(genes.energy) * (Math.abs(Ok0) < 1e-15 ? 0 : Math.sign(Ok0));
  const energyShape = isFree
    ? Math.min(genes.energyShape, 3 + (genes.energyShape % 2))
    : genes.energyShape % 3;
  const massBump = sum(
    [
      [1, ''],
      [size(genes.mass) / 100, shape(genes.massShape, genes.massWidth)],
    ],
    plain,
  );
  return {
    kind: 'lt',
    M: `${short(mass)}*r^3${massBump === '1' ? '' : `*(${massBump})`}`,
    f: sum(
      [
        [Math.abs(Ok0) < 1e-15 ? 0 : energy, 'r^2'],
        [(size(bump) * hubble * hubble) / 100, `r^2*${shape(energyShape, genes.energyWidth)}`],
      ],
      short,
    ),
    a: sum(
      [[bang === 'simultaneous' ? 0 : size(genes.bang) * 4, shape(genes.bangShape, genes.bangWidth)]],
      plain,
    ),
    lambda: round(lambda, style.digits),
    t0: round(t0, style.digits + 1),
  };
}

export function cosmologies(restrictions: Restrictions = {}): Family {
  const { models, zMax = Infinity } = restrictions;
  return family(
    'cosmologies',
    RANGES,
    (genes) => {
      const base = background(genes, restrictions);
      const isFlrw = models === 'flrw' || (genes.inhomogeneous === 0 && models !== 'lt');
      // Formulas in the areal radius end at the equator, and a varying bang time blueshifts the earliest light.
      const goesDeep =
        genes.deep === 3 &&
        (isFlrw || (base.Om0 + base.Ode0 < 1.1 && (genes.bang === 0 || genes.bangShape !== 1)));
      return {
        model: isFlrw ? base : perturbed(base, genes, restrictions),
        z: evenTable(Math.min(zMax, 3 + genes.depth / 10)),
        extra: [1e-4, 1e-3, ...(goesDeep ? [6, 10, 30, 100, 300, 1100] : [])].filter((z) => z <= zMax),
        epoch: 1 + genes.epoch / 100,
      };
    },
    HARD_CASES,
  );
}
