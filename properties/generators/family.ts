import fc from 'fast-check';
import type { RayOptions } from '../../src/spacetime/forward-ray.js';
import type { Model } from '../../src/spacetime/model.js';

/** A model, and what is asked about it. */
export interface Scenario {
  /** What the solver is asked about. */
  readonly model: Model;
  /** The redshifts of a table to invert. */
  readonly z: number[];
  /** Further redshifts, for the forward problem alone. */
  readonly extra?: number[];
  /** For the forward problem, just these redshifts in this order. */
  readonly rows?: number[];
  /** The observer and the line of sight, if the question is about one ray. */
  readonly sight?: RayOptions;
  /** Models that are asked about next, in turn, with the same questions. */
  readonly neighbours?: Model[];
  /** The age at the vertex of another cone, over today's. */
  readonly epoch?: number;
  /** The table is rounded to this many significant digits. */
  readonly digits?: number;
  /** The table keeps its rows even where they do not resolve the model. */
  readonly fixedRows?: boolean;
  /** Where in r the model has a narrow wall or shell. */
  readonly feature?: { readonly at: number; readonly width: number };
}

/** Whole numbers throughout: they shrink to short, readable models, and any of them can be a start for shrinking. */
export type Genes = Readonly<Record<string, number>>;

/** A generator of models. */
export interface Family {
  /** For reports. */
  readonly name: string;
  /** The random numbers that a model is built from, and which fast-check shrinks. */
  readonly genes: fc.Arbitrary<Genes>;
  /** Tried before any random ones. */
  readonly fixed: readonly Genes[];
  /** The same genes always give the same scenario. */
  build(genes: Genes): Scenario;
}

/** Each gene is uniform in its range, and shrinks towards zero or the end nearest to it. */
export function family<Name extends string>(
  name: string,
  ranges: Record<Name, readonly [number, number]>,
  build: (genes: Record<NoInfer<Name>, number>) => Scenario,
  fixed: readonly Partial<Record<NoInfer<Name>, number>>[] = [],
): Family {
  const entries = Object.entries<readonly [number, number]>(ranges);
  const simplest = Object.fromEntries(
    entries.map(([key, [min, max]]) => [key, Math.min(max, Math.max(min, 0))]),
  );
  return {
    name,
    genes: fc.record(
      Object.fromEntries(entries.map(([key, [min, max]]) => [key, fc.integer({ min, max })])),
      { noNullPrototype: true },
    ),
    fixed: fixed.map((genes) => ({ ...simplest, ...genes })),
    build,
  };
}

/** Drops the noise of arithmetic from a generated number. */
export function round(value: number, digits = 13): number {
  return Number(value.toPrecision(digits));
}

/** `rows` evenly spaced redshifts, from one step above zero. */
export function evenTable(zMax: number, rows = 600): number[] {
  return Array.from({ length: rows }, (_, row) => round((zMax * (row + 1)) / rows));
}
