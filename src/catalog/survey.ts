// Draws sources from a model. Each block of rows has its own random stream, so a row depends only on
// the seed and its id, however the work is split.
import { InputError } from '../errors.js';
import { linspace, zeroColumns } from '../numerics/arrays.js';
import { GridDistribution, interpolate } from '../numerics/grid.js';
import { randomStream } from '../numerics/random.js';
import { forward } from '../spacetime/forward.js';
import type { Model } from '../spacetime/model.js';
import { distanceModulus, luminosityDistance, SPEED_OF_LIGHT } from '../spacetime/units.js';
import { checkedInZ, completenessOf, parseCatalogOptions, type CatalogOptions } from './options.js';

const BLOCK_ROWS = 8192;
const GRID_STEPS = 8192;
const MAGNITUDE_STEPS = 2000;
/** The luminosity function spans this many magnitudes on each side of mStar. */
const MAGNITUDE_REACH = 5;
const DEGREES = 180 / Math.PI;
export const ARCSECONDS = 3600 * DEGREES;

/** In Astropy's spelling. Masses are in Mpc, since G = c = 1. */
export const CATALOG_UNITS: Readonly<Partial<Record<string, string>>> = {
  ...{ ra: 'deg', dec: 'deg', distmod: 'mag', distmod_err: 'mag', mass: 'Mpc', distmod_true: 'mag' },
  ...{ absmag: 'mag', appmag: 'mag', diameter: 'kpc', angular_diameter: 'arcsec' },
};

export class Survey {
  readonly options: CatalogOptions & { seed: number };
  readonly columns: readonly string[];
  private readonly step: number;
  private readonly redshifts: GridDistribution;
  /** dL / (x (1 + z)), which is smooth and finite at the origin. */
  private readonly distances: number[];
  private readonly magnitudes?: GridDistribution;
  private readonly massShape: (z: number) => number;
  private readonly massScale: number;

  constructor(model: Model, options: CatalogOptions) {
    const {
      count,
      zMax,
      skyFraction = 1,
      luminosityFunction,
      diameter,
      ...rest
    } = (this.options = parseCatalogOptions(options));
    const x = linspace(0, Math.log1p(zMax), GRID_STEPS + 1);
    const { z, dA, mun, H, distmod } = forward(model, x.map(Math.expm1).with(GRID_STEPS, zMax));
    this.step = x[1];
    this.distances = x.map((at, i) => (i === 0 ? 1 / H[0] : (dA[i] * (1 + z[i])) / at));
    this.massShape = checkedInZ(
      'massEvolution',
      rest.massEvolution ?? 1,
      'positive',
      (value) => value > 0 && value < Infinity,
    );
    if (luminosityFunction) {
      const luminosities = linspace(MAGNITUDE_REACH, -MAGNITUDE_REACH, MAGNITUDE_STEPS + 1).map(
        (brighter) => 10 ** (0.4 * brighter),
      );
      this.magnitudes = new GridDistribution(
        luminosities.map((L) => L ** (luminosityFunction.alpha + 1) * Math.exp(-L)),
      );
    }
    const completeness = completenessOf(rest.completeness);
    if (this.visibleShare(distmod[GRID_STEPS]) === 0)
      throw new InputError(
        'no source is bright enough to be seen at the largest redshift; lower it, or raise the magnitude limit',
      );
    this.redshifts = new GridDistribution(
      z.map(
        (at, i) =>
          (mun[i] * (1 + at) * completeness(at) * this.visibleShare(distmod[i])) / this.massShape(at),
      ),
    );
    if (!(this.redshifts.total > 0)) throw new InputError('there is no matter to draw sources from');
    this.massScale = (4 * Math.PI * skyFraction * this.redshifts.total * this.step) / count;
    this.columns = [
      ...['id', 'ra', 'dec', 'z', 'distmod', 'distmod_err', 'mass', 'z_true', 'distmod_true'],
      ...(rest.sigmaZ || rest.sigmaVelocity ? ['z_err'] : []),
      ...(luminosityFunction ? ['absmag', 'appmag'] : []),
      ...(diameter ? ['diameter', 'angular_diameter'] : []),
    ];
  }

  /** The rows from `first` up to but not including `end`, counted from 0, in pieces that each lie in one block. */
  static *pieces(first: number, end: number): Generator<[number, number]> {
    for (let next; first < end; first = next)
      yield [first, (next = Math.min(end, (Math.floor(first / BLOCK_ROWS) + 1) * BLOCK_ROWS))];
  }

  /** One of `pieces`. */
  draw(first: number, end: number): Record<string, number[]> {
    const {
      seed,
      skyFraction = 1,
      sigmaDistmod = 0,
      sigmaZ = 0,
      sigmaVelocity = 0,
      sigmaDiameter = 0,
      luminosityFunction,
      diameter,
    } = this.options;
    const block = Math.floor(first / BLOCK_ROWS);
    const rows = end - block * BLOCK_ROWS;
    // A stream for each effect, so that switching one on leaves the others' draws as they were.
    const [place, ...streams] = [0, 1, 2, 3, 4, 5].map((effect) => randomStream(seed, block, effect));
    const [modulusNoise, redshiftNoise, velocityNoise, sizeNoise] = [
      sigmaDistmod,
      sigmaZ,
      sigmaVelocity / SPEED_OF_LIGHT,
      sigmaDiameter,
    ].map(
      (sigma, k) => (): number =>
        sigma === 0
          ? 0
          : sigma * Math.sqrt(-2 * Math.log(1 - streams[k]())) * Math.cos(2 * Math.PI * streams[k]()),
    );
    const out = zeroColumns(this.columns, rows);
    const { id, ra, dec, z, distmod, distmod_err, mass, z_true, distmod_true } = out;
    const redshiftError = Math.hypot(sigmaZ, sigmaVelocity / SPEED_OF_LIGHT);
    for (let row = 0; row < rows; row++) {
      const position = this.redshifts.quantile(1 - place());
      const x = position * this.step;
      const trueZ = (z_true[row] = Math.min(Math.expm1(x), this.options.zMax));
      const modulus = (distmod_true[row] = distanceModulus(
        x * (1 + trueZ) * interpolate(this.distances, position),
      ));
      const doppler = velocityNoise();
      const scatter = modulusNoise();
      const visible = this.visibleShare(modulus);
      id[row] = block * BLOCK_ROWS + row + 1;
      ra[row] = 360 * place();
      dec[row] = DEGREES * Math.asin(1 - 2 * skyFraction * place());
      z[row] = trueZ + (1 + trueZ) * (doppler + redshiftNoise());
      // A source's own motion leaves its diameter distance alone, so dL follows (1 + z)^2.
      distmod[row] = modulus + scatter + (doppler === 0 ? 0 : 10 * Math.log10(1 + doppler));
      distmod_err[row] = sigmaDistmod;
      // A row also stands for the sources that are too faint to be seen.
      mass[row] = (this.massScale * this.massShape(trueZ)) / visible;
      if (redshiftError > 0) out.z_err[row] = redshiftError * (1 + z[row]);
      if (this.magnitudes && luminosityFunction) {
        const along = this.magnitudes.quantile(visible * (1 - streams[4]())) / MAGNITUDE_STEPS;
        out.absmag[row] = luminosityFunction.mStar + MAGNITUDE_REACH * (2 * along - 1);
        out.appmag[row] = out.absmag[row] + distmod[row];
      }
      if (diameter) {
        out.diameter[row] = diameter * 10 ** sizeNoise();
        out.angular_diameter[row] =
          (ARCSECONDS * 1e-3 * out.diameter[row] * (1 + trueZ) ** 2) / luminosityDistance(modulus + scatter);
      }
    }
    const skipped = first - block * BLOCK_ROWS;
    return skipped === 0
      ? out
      : Object.fromEntries(this.columns.map((name) => [name, out[name].slice(skipped)]));
  }

  /** The share of sources that are within the magnitude limit at a distance modulus. */
  private visibleShare(modulus: number): number {
    const { magnitudeLimit, luminosityFunction } = this.options;
    if (magnitudeLimit === undefined || !this.magnitudes || !luminosityFunction) return 1;
    return this.magnitudes.shareBelow(
      (MAGNITUDE_STEPS * (magnitudeLimit - modulus - luminosityFunction.mStar + MAGNITUDE_REACH)) /
        (2 * MAGNITUDE_REACH),
    );
  }
}

/** A synthetic catalogue, a few thousand rows at a time. */
export function* catalog(model: Model, options: CatalogOptions): Generator<Record<string, number[]>> {
  const survey = new Survey(model, options);
  for (const [first, end] of Survey.pieces(0, survey.options.count)) yield survey.draw(first, end);
}
