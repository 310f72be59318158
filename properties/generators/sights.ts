// Adds an observer off the centre and a line of sight to the models of any generator, and perhaps a Szekeres dipole.
import fc from 'fast-check';
import { forward } from '../../src/spacetime/forward.js';
import { isSzekeres, withoutDipole, type Model } from '../../src/spacetime/model.js';
import { round, type Family, type Genes } from './family.js';

/** Angles are in steps of five degrees from a right angle, or from 0 for an azimuth. So the simplest ray is in the equator. */
const RANGES = {
  /** The redshift at which the centre sees the observer's shell, on a logarithmic scale. 0 is z = 0.1. */
  remoteness: [-15, 8],
  latitude: [-17, 17],
  longitude: [0, 71],
  /** At -18 and 18 the ray is radial. */
  elevation: [-18, 18],
  azimuth: [0, 71],
  /** From 1, the angles have decimals. */
  askew: [0, 3],
  /** Hundredths, in ln S, P and Q. */
  dipoleS: [-30, 30],
  dipoleP: [-30, 30],
  dipoleQ: [-30, 30],
  dipoleWidth: [-5, 10],
} as const;

type SightGenes = Record<keyof typeof RANGES, number>;

/** Outwards, through the centre, just past it, across the shells, and through each pole. */
const HARD_SIGHTS: Partial<SightGenes>[] = [
  { elevation: -18, dipoleS: 20 },
  { elevation: 18, dipoleP: 20 },
  { elevation: 17, azimuth: 18, remoteness: -10, dipoleQ: 20 },
  { azimuth: 18, dipoleS: -10, dipoleP: 15, dipoleQ: -20 },
  { azimuth: 36, elevation: 6, latitude: -9, dipoleS: 25 },
  { elevation: 6, latitude: 9, longitude: 40, dipoleS: -25 },
  { elevation: 7, azimuth: 50, latitude: 5, longitude: 70, askew: 1, dipoleP: -20, dipoleQ: 10 },
];

/** `length` is a typical r. With all three genes at 0 the model stays as it is. */
function withDipole(
  model: Model,
  { dipoleS, dipoleP, dipoleQ, dipoleWidth }: SightGenes,
  length: number,
): Model {
  if (model.kind !== 'lt' || isSzekeres(model) || (dipoleS === 0 && dipoleP === 0 && dipoleQ === 0))
    return model;
  const x = `r/${round(length * (1 + dipoleWidth / 10), 2)}`;
  const term = (gene: number, shape: string): string => (gene === 0 ? '0' : `${gene / 100}*${shape}`);
  return {
    ...model,
    S: dipoleS === 0 ? '1' : `exp(${term(dipoleS, `tanh(${x})`)})`,
    P: term(dipoleP, `tanh(${x})^2`),
    Q: term(dipoleQ, `(1-exp(-${x}))`),
  };
}

export function sighted(base: Family, hasDipole: boolean): Family {
  const own = fc.record(
    Object.fromEntries(Object.entries(RANGES).map(([name, [min, max]]) => [name, fc.integer({ min, max })])),
    { noNullPrototype: true },
  );
  const simplest = Object.fromEntries(Object.keys(RANGES).map((name) => [name, 0]));
  return {
    name: `${base.name}, off the centre`,
    genes: fc.tuple(base.genes, own).map(
      ([first, second]) => ({ ...first, ...second }),
      // A fixed case can then be shrunk too.
      (genes) =>
        [false, true].map((isOwn) =>
          Object.fromEntries(Object.entries(genes as Genes).filter(([name]) => name in RANGES === isOwn)),
        ) as [Genes, Genes],
    ),
    fixed: base.fixed.map((genes, k) => ({ ...genes, ...simplest, ...HARD_SIGHTS[k % HARD_SIGHTS.length] })),
    build(all: Genes) {
      const [scenario, genes] = [base.build(all), all as SightGenes];
      const deepest = Math.max(...scenario.z);
      const shells = [0.1 * 10 ** (genes.remoteness / 10), 0.4].map((z) => Math.min(z, deepest / 2));
      const [r, length] = forward(withoutDipole(scenario.model), shells).r;
      const angle = (start: number, steps: number, most: number): number =>
        round(Math.min(most, start + 5 * steps + (genes.askew * ((steps * steps + 3) % 7)) / 7), 6);
      const shaped = (model: Model): Model => (hasDipole ? withDipole(model, genes, length) : model);
      return {
        ...scenario,
        model: shaped(scenario.model),
        neighbours: scenario.neighbours?.map(shaped),
        sight: {
          observer: [round(r, 3), angle(90, genes.latitude, 180), angle(0, genes.longitude, 360)],
          direction: [angle(90, genes.elevation, 180), angle(0, genes.azimuth, 360)],
        },
      };
    },
  };
}
