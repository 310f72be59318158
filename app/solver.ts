// The entry `nullcone/solver`. It uses nothing of Node, so that it can be bundled for a browser.
// Whatever is exported here is kept working in later releases.
export { InputError, ObstacleError, type ObstacleKind } from '../src/errors.js';
export { evolve, type EvolveOptions, type ObserverMetric } from '../src/spacetime/evolve.js';
export { forward, type ForwardOptions } from '../src/spacetime/forward.js';
export { forwardRay, type RayObservables, type RayOptions } from '../src/spacetime/forward-ray.js';
export {
  apparentHorizon,
  distanceMaxima,
  type DistanceMaxima,
  type HorizonLocus,
} from '../src/spacetime/horizon.js';
export {
  shellCrossings,
  type ShellCrossing,
  type ShellCrossingOptions,
  type ShellCrossings,
} from '../src/spacetime/shell-crossings.js';
export { multipoles, type MultipoleOptions, type Multipoles } from '../src/spacetime/sky.js';
export { slices, type SliceOptions, type Slices } from '../src/spacetime/slices.js';
export type { TableDefect } from '../src/spacetime/inversion/defects.js';
export type { Observations } from '../src/spacetime/inversion/rows.js';
export type { InversionError, MeasuredLambda } from '../src/spacetime/inversion/error-estimate.js';
export { invert, type Inversion, type InvertOptions } from '../src/spacetime/invert.js';
export {
  parseModel,
  type Background,
  type DensityModel,
  type FlrwModel,
  type LtModel,
  type Model,
  type TabulatedModel,
  type VoidModel,
} from '../src/spacetime/model.js';
export type { ForwardColumn, Observables, SharedRedshift } from '../src/spacetime/observables.js';
