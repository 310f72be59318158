// The gate's FLRW models: any numbers that a user might give, and those at which codes switch branch.
import { randomStream } from '../../src/numerics/random.js';
import type { FlrwModel } from '../../src/spacetime/model.js';
import { round } from './family.js';
import { admits, allowed, CURVATURES, LAMBDAS, type Restrictions } from './restrictions.js';

/** H0 and Om0 of flat models, as in Astropy's realisations and the Millennium run. */
const PUBLISHED = [
  [67.66, 0.30966], // Planck 2018
  [67.74, 0.3075], // Planck 2015
  [67.77, 0.30712], // Planck 2013
  [69.32, 0.2865], // WMAP 9
  [70.4, 0.272], // WMAP 7
  [70.2, 0.277], // WMAP 5
  [73, 0.25], // Millennium
];
const LEAST_MATTER = 0.01;
const MOST_MATTER = 3;

export const BACKGROUND_RANGES = {
  /** Up to 2, numbers are round. Each further one gives them a decimal more, to the last bit. */
  digits: [0, 24],
  fractions: [0, 1e9],
  /** 1 is a published model, and 2 one that recollapses though Lambda is positive. */
  special: [0, 11],
  hubble: [-50, 49],
  /** Hundredths of the room that the other densities leave. */
  curvature: [1, 100],
  /** Hundredths of Ode0. */
  lambda: [1, 130],
  radiation: [0, 30],
  /** 0 is Lambda, and 1 a constant w. */
  darkEnergy: [0, 4],
  w0: [-50, 49],
  wa: [-100, 39],
} as const;

type BackgroundGenes = Record<
  keyof typeof BACKGROUND_RANGES | 'curvatureSign' | 'lambdaSign' | 'flatness',
  number
>;

/** Adds decimals to whole numbers, as many as the genes say. */
export function decimalsFor({
  digits,
  fractions,
}: Pick<BackgroundGenes, 'digits' | 'fractions'>): (whole: number) => number {
  const random = randomStream(fractions);
  const scale = 10 ** Math.min(17, Math.max(0, digits - 2));
  return (whole) => whole + Math.floor(random() * scale) / scale;
}

/** The Ode0 below which a model of this Om0 > 1 recollapses. The roots of its Friedmann equation change their nature there. */
function criticalVacuum(Om0: number): number {
  return 4 * Om0 * Math.cos(Math.acos((1 - Om0) / Om0) / 3 + (4 * Math.PI) / 3) ** 3;
}

function densities(
  genes: BackgroundGenes,
  Or0: number,
  restrictions: Restrictions,
  fine: (whole: number) => number,
): [number, number] {
  // Rounded as a person would type it, a flat model is flat but for the last bit.
  const tidy = (value: number): number => (Math.abs(round(value) - value) < 4e-16 ? round(value) : value);
  const shape = allowed(CURVATURES, genes.curvatureSign, restrictions.curvature);
  const size = -fine(-genes.lambda) / 100;
  const room = 1 - Or0 - 2 * LEAST_MATTER;
  const Ode0 = tidy(
    {
      zero: 0,
      positive: shape === 'closed' || size <= room ? size : size - 0.33,
      negative: size > 1 ? 0.3 - size : -size,
    }[allowed(LAMBDAS, genes.lambdaSign, restrictions.lambda)],
  );
  const flat = 1 - Ode0 - Or0;
  if (shape === 'flat') return [tidy(flat), Ode0];
  const share = -fine(-genes.curvature) / 100;
  const sign = shape === 'open' ? -1 : 1;
  const isNearlyFlat =
    genes.flatness >= 9 && (genes.flatness < 14 || genes.flatness % 3 === 1) && flat > 2 * LEAST_MATTER;
  if (isNearlyFlat) return [tidy(flat + sign * (0.1 + 0.09 * fine(9)) * 10 ** (7 - genes.flatness)), Ode0];
  // The square puts more closed models near the flat ones, where most are used.
  const start = Math.max(flat, LEAST_MATTER);
  const gap = shape === 'open' ? (flat - LEAST_MATTER) * share : (MOST_MATTER - start) * share * share;
  const unit = 10 ** -Math.max(2, genes.digits);
  const moved = start + sign * Math.max(unit, Math.round(gap / unit) * unit);
  return [tidy(Math.min(MOST_MATTER, Math.max(LEAST_MATTER, moved))), Ode0];
}

/** `isDust` leaves out the radiation and dark energy that the restrictions ask for. */
export function wideBackground(
  genes: BackgroundGenes,
  restrictions: Restrictions,
  isDust: boolean,
): FlrwModel {
  const also = isDust ? [] : (restrictions.also ?? []);
  const fine = decimalsFor(genes);
  const H0 = round(fine(70 + genes.hubble), genes.digits < 14 ? 14 : 17);
  const radiation = also.includes('radiation')
    ? { Or0: round(fine(2 + genes.radiation) * 1e-5, 15) }
    : { Or0: undefined };
  const { Or0 = 0 } = radiation;
  const w0 = round(fine(genes.w0 - 100) / 100, 15);
  const darkEnergy = [{}, { w0, wa: 0 }].at(genes.darkEnergy) ?? { w0, wa: round(fine(genes.wa) / 100, 15) };
  const model = ([Om0, Ode0]: number[], hubble = H0): FlrwModel => ({
    kind: 'flrw',
    H0: hubble,
    Om0,
    Ode0,
    ...(Or0 > 0 ? radiation : {}),
    ...(also.includes('dark-energy') && Ode0 !== 0 ? darkEnergy : {}),
  });
  const [hubble, Om0] = PUBLISHED[genes.fractions % PUBLISHED.length];
  const heavy = round(1.5 + (fine(genes.lambda) / 131) * 1.5, 2 + Math.min(15, genes.digits));
  const special = [
    model([Om0, round(1 - Om0 - Or0, 16)], hubble),
    model([heavy, (criticalVacuum(heavy) * genes.curvature) / 100]),
  ].at(genes.special === 0 ? 2 : genes.special - 1);
  return special && admits(restrictions, special)
    ? special
    : model(densities(genes, Or0, restrictions, fine));
}
