// Nothing physical depends on how shells are labelled, or on the unit of length.
import type { LtModel, Model } from '../../src/spacetime/model.js';
import { FlrwProfile } from '../../src/spacetime/profiles/flrw.js';
import { compareColumns, FORWARD_AGREEMENT, observe, RECOVERY, type Law } from './law.js';

const PHYSICAL = Object.fromEntries(
  ['dA', 'mun', 'H', 't', 'M', 'f', 'a', 'rho'].map((name) => [name, FORWARD_AGREEMENT]),
);

/** An FLRW model goes through the general solver this way, which shares no integral with its own. */
function asFormulas(model: Model): LtModel {
  if (model.kind === 'lt') return model;
  if (model.kind !== 'flrw') throw new TypeError(`a ${model.kind} model has no formulas for M, f and a`);
  const { mass, energy, lambda, t0 } = new FlrwProfile(model);
  const radius = 1 / Math.sqrt(Math.abs(energy));
  if (energy >= 0) return { kind: 'lt', M: `${mass}*r^3`, f: `${energy}*r^2`, a: '0', lambda, t0 };
  return {
    kind: 'lt',
    M: `${mass}*(${radius}*sin(r/${radius}))^3`,
    f: `-sin(r/${radius})^2`,
    a: '0',
    lambda,
    t0,
  };
}

function withLabel(model: LtModel, label: string): LtModel {
  const [M, f, a] = [model.M, model.f, model.a].map((formula) => formula.replace(/\br\b/g, `(${label})`));
  return { ...model, M, f, a };
}

export const relabelling: Law = {
  name: 'relabelling',
  statement: 'relabelling r changes nothing physical',
  prepare: (specimen) => specimen.sparse,
  async check({ model, sparse: { z }, age }, ask) {
    const before = await ask({ task: 'forward', model, z });
    const after = await ask({
      task: 'forward',
      model: withLabel(asFormulas(model), '1500*r*(1+r/7)+400*sin(r)'),
      z,
    });
    return compareColumns({ ...before, z }, after, 'z', age, PHYSICAL);
  },
};

/** Mpc to megalight-years: not a power of two, so every rounding changes. */
const FACTOR = 3.2615637771674333;
const DIMENSIONS: Readonly<Record<string, number>> = {
  dA: 1,
  mun: 1,
  H: -1,
  t: 1,
  M: 1,
  f: 0,
  a: 1,
  rho: -2,
  W: 0,
  y: 1,
};

function inLargerNumbers(model: Model): Model {
  if (model.kind === 'flrw') return { ...model, H0: model.H0 / FACTOR };
  const { M, f, a, lambda, t0 } = withLabel(asFormulas(model), `r/${FACTOR}`);
  return {
    kind: 'lt',
    M: `${FACTOR}*(${M})`,
    f,
    a: `${FACTOR}*(${a})`,
    lambda: lambda / FACTOR ** 2,
    t0: t0 * FACTOR,
  };
}

export const lengthUnit: Law = {
  name: 'length-unit',
  statement: 'changing the unit of length changes nothing physical',
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { model, lambda, age } = specimen;
    const scaled = (columns: Readonly<Record<string, number[]>>): Record<string, number[]> =>
      Object.fromEntries(
        Object.entries(columns).map(([name, column]) => [
          name,
          column.map((value) => value * FACTOR ** (DIMENSIONS[name] ?? 0)),
        ]),
      );
    const { seen, table } = await observe(specimen, ask);
    const { z } = table;
    const other = await ask({ task: 'forward', model: inLargerNumbers(model), z });
    const recovered = await ask({ task: 'invert', lambda, ...table });
    const otherRecovered = await ask({
      task: 'invert',
      lambda: lambda / FACTOR ** 2,
      z,
      dA: other.dA,
      mun: other.mun,
    });
    const inverted = compareColumns({ ...scaled(recovered), z }, otherRecovered, 'z', age * FACTOR, RECOVERY);
    return [
      ...compareColumns({ ...scaled(seen), z }, other, 'z', age * FACTOR, PHYSICAL),
      ...inverted.map((each) => ({ ...each, quantity: `recovered ${each.quantity}` })),
    ];
  },
};
