import { observe, RECOVERY, type Law } from './law.js';

/** For FLRW models only. */
export const homogeneity: Law = {
  name: 'homogeneity',
  statement: 'FLRW data give constant a and constant f/M^(2/3)',
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { table } = await observe(specimen, ask);
    const { M, f, a } = await ask({ task: 'invert', lambda: specimen.lambda, ...table });
    const ratio = f.map((value, row) => value / Math.cbrt(M[row]) ** 2);
    const common = { axis: 'z', at: table.z, tolerance: RECOVERY.a };
    return [
      { ...common, quantity: 'a', expected: a.map(() => 0), actual: a, scale: () => specimen.age },
      // A shell's V^2 is about (M / age)^(2/3), which is what f counts against.
      {
        ...common,
        quantity: 'f/M^(2/3)',
        expected: ratio.map(() => ratio[ratio.length >> 1]),
        actual: ratio,
        scale: () => specimen.age ** (-2 / 3),
      },
    ];
  },
};
