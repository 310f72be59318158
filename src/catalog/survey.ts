// Draws sources from a model. Each block of rows has its own random stream, so a row depends only on
// the seed and its id, however the work is split.
import { brief, InputError, naming } from '../errors.js';
import { linspace, zeroColumns } from '../numerics/arrays.js';
import { GridDistribution, interpolate } from '../numerics/grid.js';
import { gaussian, poisson, randomStream } from '../numerics/random.js';
import type { Model } from '../spacetime/model.js';
import { ARCSECONDS, DEGREES, distanceModulus, DOPPLER, exp10, SPEED_OF_LIGHT } from '../spacetime/units.js';
import { Magnitudes } from './magnitudes.js';
import {
  checkedInZ,
  completenessOf,
  footprintOf,
  MAX_SOURCES,
  parseCatalogOptions,
  skyShareOf,
  type CatalogOptions,
  type CheckedCatalogOptions,
} from './options.js';
import { centralSightline, offCentreSightlines, type Sightline } from './sightlines.js';

const BLOCK_ROWS = 8192;
/** A random stream for each, so that switching one on leaves the others' draws as they were. */
const EFFECTS = ['place', 'modulus', 'redshift', 'velocity', 'size', 'magnitude', 'catastrophe'] as const;

type EffectStreams = Record<(typeof EFFECTS)[number], () => number>;
type Block = Record<string, number[]>;

const noise = (sigma: number | undefined, uniform: () => number): number =>
  sigma ? gaussian(uniform, sigma) : 0;

/** One of the two lines beside a place, by its share of the density there. */
function lineNear(weights: readonly number[], across: number, chance: number): number {
  const j = Math.min(Math.floor(across), weights.length - 2);
  const [before, after] = [(j + 1 - across) * weights[j], (across - j) * weights[j + 1]];
  return chance * (before + after) < after ? j + 1 : j;
}

/** In Astropy's spelling. Masses are in Mpc, since G = c = 1. */
export const CATALOG_UNITS: Readonly<Partial<Record<string, string>>> = {
  ...{ ra: 'deg', dec: 'deg', distmod: 'mag', distmod_err: 'mag', mass: 'Mpc', distmod_true: 'mag' },
  ...{ absmag: 'mag', appmag: 'mag', diameter: 'kpc', angular_diameter: 'arcsec' },
};

export class Survey {
  readonly options: CheckedCatalogOptions;
  readonly columns: readonly string[];
  /** The number of rows. */
  readonly count: number;
  /** The grid is even in x = ln(1 + z). */
  private readonly start: number;
  private readonly step: number;
  private readonly lines: readonly Sightline[];
  /** Along each line. */
  private readonly redshifts: readonly GridDistribution[];
  /** The angles from outwards of the first line and the last. */
  private readonly alpha: readonly [number, number];
  /** How the sources are spread over the lines, if there are several. */
  private readonly angles?: { readonly weights: readonly number[]; readonly distribution: GridDistribution };
  private readonly magnitudes?: Magnitudes;
  private readonly massShape: (z: number) => number;
  private readonly massScale: number;
  /** Over c. */
  private readonly velocity: number;

  constructor(model: Model, given: CatalogOptions) {
    const options = (this.options = parseCatalogOptions(given));
    const { zMin = 0, zMax, luminosityFunction, massEvolution, sigmaDistmod = 0 } = options;
    const { top, height } = footprintOf(options);
    const alpha = (this.alpha = [
      DEGREES * Math.acos(top),
      DEGREES * Math.acos(Math.max(-1, top - height)),
    ] as const);
    const { z, lines, rho } = options.observer
      ? offCentreSightlines(model, options.observer, zMin, zMax, alpha)
      : centralSightline(model, zMin, zMax);
    this.lines = lines;
    this.start = Math.log1p(zMin);
    this.step = (Math.log1p(zMax) - this.start) / (z.length - 1);
    this.massShape =
      massEvolution === undefined
        ? () => 1
        : checkedInZ('massEvolution', massEvolution, 'positive', (value) => value > 0 && value < Infinity);
    this.velocity = (options.sigmaVelocity ?? 0) / SPEED_OF_LIGHT;
    this.magnitudes =
      luminosityFunction &&
      new Magnitudes(
        luminosityFunction,
        options.magnitudeLimit,
        Math.hypot(sigmaDistmod, DOPPLER * this.velocity),
      );
    const completeness = z.map(completenessOf(options.completeness));
    const shapes = z.map(this.massShape);
    this.redshifts = lines.map(({ distmod, mass }) => {
      const visible = distmod.map((modulus) => this.magnitudes?.visibleShare(modulus) ?? 1);
      if (visible.at(-1) === 0)
        throw new InputError(
          'no source is bright enough to be seen at the largest redshift; lower it, or raise the magnitude limit',
        );
      return new GridDistribution(mass.map((each, i) => (each * completeness[i] * visible[i]) / shapes[i]));
    });
    let perSteradian = this.redshifts[0].total;
    if (lines.length > 1) {
      const sines = linspace(...alpha, lines.length).map((angle) => Math.sin(angle / DEGREES));
      const weights = sines.map((sine, j) => sine * this.redshifts[j].total);
      this.angles = { weights, distribution: new GridDistribution(weights) };
      perSteradian = this.angles.distribution.total / new GridDistribution(sines).total;
    }
    if (!(perSteradian > 0)) throw new InputError('there is no matter to draw sources from');
    const total = 4 * Math.PI * skyShareOf(options) * perSteradian * this.step;
    const { count, density = NaN, seed } = options;
    this.massScale = count ? total / count : rho / (density * this.massShape(0));
    const expected = total / this.massScale;
    if (!count && !(expected <= MAX_SOURCES))
      throw new InputError(
        `this density gives ${brief(expected, 2)} sources, and the limit is ${MAX_SOURCES}`,
      );
    this.count = count ?? poisson(expected, randomStream(seed));
    this.columns = [
      ...['id', 'ra', 'dec', 'z', 'distmod', 'distmod_err', 'mass', 'z_true', 'distmod_true'],
      ...(options.sigmaZ || options.sigmaVelocity ? ['z_err'] : []),
      ...(luminosityFunction ? ['absmag', 'appmag'] : []),
      ...(options.diameter ? ['diameter', 'angular_diameter'] : []),
      ...(options.observer ? ['shear_true'] : []),
    ];
  }

  /** The rows from `first` up to but not including `end`, counted from 0, in pieces that each lie in one block. */
  static *pieces(first: number, end: number): Generator<[number, number]> {
    for (let next; first < end; first = next)
      yield [first, (next = Math.min(end, (Math.floor(first / BLOCK_ROWS) + 1) * BLOCK_ROWS))];
  }

  /** One of `pieces`. */
  draw(first: number, end: number): Block {
    const block = Math.floor(first / BLOCK_ROWS);
    const streams = Object.fromEntries(
      EFFECTS.map((effect, k) => [effect, randomStream(this.options.seed, block, k)]),
    ) as EffectStreams;
    const out = zeroColumns(this.columns, end - block * BLOCK_ROWS);
    this.place(out, block * BLOCK_ROWS, streams.place);
    this.observe(out, streams);
    const skipped = first - block * BLOCK_ROWS;
    return skipped === 0
      ? out
      : Object.fromEntries(this.columns.map((name) => [name, out[name].slice(skipped)]));
  }

  /** The true values of the rows that follow `before` others. */
  private place(
    { id, ra, dec, mass, z_true, distmod_true, shear_true }: Block,
    before: number,
    uniform: () => number,
  ): void {
    const { west, width, top, height } = footprintOf(this.options);
    const { zMin = 0, zMax } = this.options;
    const { angles, alpha, lines } = this;
    for (let row = 0; row < id.length; row++) {
      const across = angles?.distribution.quantile(uniform()) ?? 0;
      const position = this.redshifts[angles ? lineNear(angles.weights, across, uniform()) : 0].quantile(
        1 - uniform(),
      );
      const x = this.start + position * this.step;
      const z = (z_true[row] = Math.max(zMin, Math.min(Math.expm1(x), zMax)));
      distmod_true[row] = distanceModulus(x * (1 + z) * this.valueAt('distance', across, position));
      id[row] = before + row + 1;
      const east = west + width * uniform();
      ra[row] = east < 0 ? east + 360 : east < 360 ? east : east - 360;
      dec[row] = angles
        ? 90 - alpha[0] - ((alpha[1] - alpha[0]) * across) / (lines.length - 1)
        : DEGREES * Math.asin(top - height * uniform());
      if (angles) shear_true[row] = Math.max(0, this.valueAt('shear', across, position));
      // A row also stands for the sources that are too faint to be seen.
      mass[row] =
        (this.massScale * this.massShape(z)) / (this.magnitudes?.visibleShare(distmod_true[row]) ?? 1);
    }
  }

  /** Both places are counted in steps of their grids. */
  private valueAt(name: keyof Sightline, across: number, along: number): number {
    const { lines } = this;
    if (lines.length === 1) return interpolate(lines[0][name], along);
    const first = Math.max(0, Math.min(Math.floor(across) - 1, lines.length - 4));
    return interpolate(
      [0, 1, 2, 3].map((k) => interpolate(lines[first + k][name], along)),
      across - first,
    );
  }

  private observe(out: Block, streams: EffectStreams): void {
    const {
      sigmaDistmod = 0,
      sigmaZ = 0,
      catastrophic,
      zMin = 0,
      zMax,
      diameter,
      sigmaDiameter,
    } = this.options;
    const { magnitudes, velocity } = this;
    const { z, distmod, distmod_err, z_true, distmod_true } = out;
    const redshiftError = Math.hypot(sigmaZ, velocity);
    for (let row = 0; row < z.length; row++) {
      const stretch = 1 + z_true[row];
      const envelope = magnitudes?.envelope(distmod_true[row]);
      const lean = envelope?.slope ?? 0;
      let doppler, scatter;
      do {
        doppler = noise(velocity, streams.velocity) - lean * DOPPLER * velocity * velocity;
        scatter = noise(sigmaDistmod, streams.modulus) - lean * sigmaDistmod * sigmaDistmod;
        // A source's own motion leaves its diameter distance alone, so dL follows (1 + z)^2.
        distmod[row] = distmod_true[row] + scatter + (doppler === 0 ? 0 : 10 * Math.log10(1 + doppler));
      } while (envelope && streams.magnitude() >= envelope.kept(distmod[row] - distmod_true[row]));
      distmod_err[row] = sigmaDistmod;
      z[row] = z_true[row] + stretch * (doppler + noise(sigmaZ, streams.redshift));
      if (catastrophic && streams.catastrophe() < catastrophic)
        z[row] = zMax - (zMax - zMin) * streams.catastrophe();
      if (redshiftError > 0) out.z_err[row] = redshiftError * (1 + z[row]);
      if (magnitudes) {
        out.absmag[row] = magnitudes.absolute(distmod[row], 1 - streams.magnitude());
        out.appmag[row] = out.absmag[row] + distmod[row];
      }
      if (diameter) {
        out.diameter[row] = diameter * exp10(noise(sigmaDiameter, streams.size));
        out.angular_diameter[row] =
          (ARCSECONDS * 1e-3 * out.diameter[row] * stretch * stretch) /
          exp10((distmod_true[row] + scatter - 25) / 5);
      }
    }
  }
}

/** A synthetic catalogue, a few thousand rows at a time. Each block has an array for each column. */
export function* catalog(model: Model, options: CatalogOptions): Generator<Record<string, number[]>> {
  const survey = naming(() => new Survey(model, options));
  for (const [first, end] of Survey.pieces(0, survey.count)) yield survey.draw(first, end);
}
