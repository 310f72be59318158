import { compareColumns, observe, recoverable, RECOVERY, type Law, type Tolerances } from './law.js';

export function roundTrip(tolerances: Tolerances = RECOVERY): Law {
  return {
    name: 'round-trip',
    statement: 'inverting the observables recovers M, f and a',
    prepare: (specimen) => specimen.table,
    async check(specimen, ask) {
      const { table } = await observe(specimen, ask);
      const recovered = await ask({ task: 'invert', lambda: specimen.lambda, ...table });
      return compareColumns(recoverable(specimen), recovered, 'z', specimen.age, tolerances);
    },
  };
}
