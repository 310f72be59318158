// The user's own models, in which any number may be a range [low, high].
import { InputError, inputErrorAt, type DocumentPath } from '../../src/errors.js';
import { asNumber } from '../../src/fields.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseModel, type Model } from '../../src/spacetime/model.js';
import { family, round, type Family } from './family.js';
import { askedOf, type Asked } from './gate-models.js';
import { CHANGES, NEIGHBOUR_RANGES } from './neighbours.js';
import { LIST_RANGES, LONG_LISTS, reachOf } from './redshifts.js';
import { REDSHIFT_RANGE, type Restrictions } from './restrictions.js';

const MAX_RANGES = 50;
/** A range is drawn in so many steps to each side of its middle, and then between the steps. */
const STEPS = 50;

interface Range {
  readonly path: DocumentPath;
  readonly low: number;
  readonly high: number;
}

/** Ranges stand at the top of a model, or within `parameters` or `background`. */
function rangesIn(value: unknown, path: DocumentPath = []): Range[] {
  if (typeof value !== 'object' || !value || /^(?:pieces|table)$/i.test(String(path[0]))) return [];
  if (!Array.isArray(value))
    return Object.entries(value).flatMap(([key, item]) => rangesIn(item, [...path, key]));
  try {
    const [low, high] = value.map(asNumber);
    if (value.length === 2 && low <= high) return [{ path, low, high }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw inputErrorAt(path, 'a range is two numbers, [low, high]');
}

function withValue(value: unknown, [key, ...rest]: DocumentPath, number: number): unknown {
  const mapping = value as Record<string, unknown>;
  return key === undefined ? number : { ...mapping, [key]: withValue(mapping[key], rest, number) };
}

/** `share` runs from 0 to 1. A range of more than two decades is even in its logarithm. */
function within({ low, high }: Range, share: number, digits: number): number {
  const exact =
    high / low > 100 || (high / low > 0 && high / low < 0.01)
      ? low * (high / low) ** share
      : low + (high - low) * share;
  for (; digits < 17; digits++)
    if (round(exact, digits) >= low && round(exact, digits) <= high) return round(exact, digits);
  return Math.min(high, Math.max(low, exact));
}

export class ModelTemplate {
  readonly ranges: readonly Range[];
  /** With each range at its middle. */
  readonly middle: Model;

  /** Throws an `InputError` unless it is a model at each end of each range. */
  constructor(readonly written: unknown) {
    this.ranges = rangesIn(Array.isArray(written) ? undefined : written);
    if (this.ranges.length > MAX_RANGES)
      throw new InputError(`it has more than the limit of ${MAX_RANGES} ranges`);
    const middle = this.ranges.map((range) => within(range, 0.5, 17));
    this.middle = this.with(middle);
    this.ranges.forEach(({ low, high }, k) => [low, high].map((end) => this.with(middle.with(k, end))));
  }

  with(numbers: readonly number[]): Model {
    return parseModel(
      this.ranges.reduce((value, { path }, k) => withValue(value, path, numbers[k]), this.written),
    );
  }

  /** The numbers with one of them changed, the other way if its range ends first. */
  moved(numbers: readonly number[], which: number, change: number): number[] {
    const k = which % numbers.length;
    const { low, high } = this.ranges[k];
    const step =
      change *
      (Math.abs(change) < 0.01 ? Math.min(Math.abs(numbers[k]) || Infinity, high - low) : high - low);
    return numbers.with(
      k,
      round([numbers[k] + step, numbers[k] - step].find((x) => x >= low && x <= high) ?? numbers[k], 15),
    );
  }
}

export function ownModels(
  templates: readonly ModelTemplate[],
  asked: Asked,
  restrictions: Restrictions,
): Family {
  const most = Math.max(...templates.map(({ ranges }) => ranges.length));
  const places = Array.from({ length: most }, (_, k) => `range${k}`);
  const ranges: Record<string, readonly [number, number]> = {
    digits: [0, 24],
    fractions: [0, 1e9],
    template: [0, templates.length - 1],
    ...Object.fromEntries(places.map((name) => [name, [-STEPS, STEPS]])),
    depth: [-20, 20],
    epoch: [-20, 20],
    ...LIST_RANGES,
    ...NEIGHBOUR_RANGES,
  };
  // The middle of each model's ranges, and then each range's ends.
  const fixed = [
    ...templates.map((_, template) => ({ template, digits: 2 })),
    ...templates.map((_, template) => ({ template, digits: 24, length: LONG_LISTS[1] })),
    ...templates.flatMap(({ ranges: own }, template) =>
      own.flatMap((_, k) =>
        [-STEPS, STEPS].map((end) => ({
          template,
          [places[k]]: end,
          digits: 24,
          step: k,
          nudge: k,
          scatter: k,
        })),
      ),
    ),
  ];
  return family(
    'own models',
    ranges,
    (genes) => {
      const template = templates[genes.template];
      const random = randomStream(genes.fractions);
      let numbers = template.ranges.map((range, k) => {
        const between = genes.digits > 2 && Math.abs(genes[places[k]]) < STEPS ? random() - 0.5 : 0;
        return within(range, 0.5 + (genes[places[k]] + between) / (2 * STEPS), 1 + genes.digits);
      });
      const model = template.with(numbers);
      const neighbours = (numbers.length > 0 ? (['nudge', 'step'] as const) : []).map((kind) =>
        template.with((numbers = template.moved(numbers, genes[kind], CHANGES[kind]))),
      );
      const top = reachOf(model, restrictions.zMax ?? REDSHIFT_RANGE.zMax);
      const { length, spacing, scatter, depth, epoch } = genes;
      return {
        ...askedOf(model, asked, { length, spacing, scatter, depth, epoch, top }, restrictions),
        neighbours,
      };
    },
    fixed,
  );
}
