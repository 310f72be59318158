// Models that differ from one in a single number, as a sampler's next step or a finite difference would.
import type { FlrwModel, LtModel } from '../../src/spacetime/model.js';
import { round } from './family.js';
import { admits, CURVATURES, type Restrictions } from './restrictions.js';

/** The relative size of a step, and of a finite difference. */
export const CHANGES = { step: -0.07, nudge: 1e-4 };
export const NEIGHBOUR_RANGES = { step: [0, 59], nudge: [0, 59] } as const;

function flrwNeighbours(model: FlrwModel, change: number, restrictions: Restrictions): FlrwModel[] {
  const keys = (['H0', 'Om0', 'Ode0', 'Or0', 'w0', 'wa'] as const).filter((key) => model[key]);
  return keys.flatMap((key) => {
    const before = model[key] as number;
    const moved = { ...model, [key]: round(before * (1 + change), 15) };
    // Where the curvature must stay, another density takes up the change.
    const partner = key === 'Om0' ? 'Ode0' : 'Om0';
    const balanced = { ...moved, [partner]: model[partner] + before - (moved[key] as number) };
    return [moved, balanced].filter((each) => each.Om0 > 0 && admits(restrictions, each)).slice(0, 1);
  });
}

function ltNeighbours(model: LtModel, change: number): LtModel[] {
  const factor = 1 + change;
  return [
    ...(['t0', 'lambda'] as const).flatMap((key) =>
      model[key] === 0 ? [] : [{ ...model, [key]: round(model[key] * factor, 15) }],
    ),
    ...(['M', 'f', 'a'] as const).flatMap((key) =>
      model[key] === '0' ? [] : [{ ...model, [key]: `${round(factor)}*(${model[key]})` }],
    ),
  ];
}

/** First a finite difference, and from there a step. */
export function neighboursOf(
  model: FlrwModel | LtModel,
  genes: Record<keyof typeof CHANGES, number>,
  { curvature = CURVATURES, lambda }: Restrictions,
): (FlrwModel | LtModel)[] {
  let last = model;
  return (['nudge', 'step'] as const).flatMap((kind) => {
    const all =
      last.kind === 'flrw'
        ? flrwNeighbours(last, CHANGES[kind], { curvature, lambda })
        : ltNeighbours(last, CHANGES[kind]);
    return all.length > 0 ? [(last = all[genes[kind] % all.length])] : [];
  });
}
