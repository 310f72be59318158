// Written against the first release. It prints what it gets as JSON; expected.json is what that release printed.
import { fileURLToPath } from 'node:url';
import * as nullcone from 'nullcone';

const { catalog, check, evolve, evolvePrecise, fit, forward, forwardPrecise, gate, invert, parseModel, verify } = nullcone;
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const model = parseModel({ kind: 'lt', M: '2e-8*r^3', f: '3e-8*r^2*exp(-(r/1800)^2)', a: '0', lambda: 0, t0: 3700 });
const flrw = { kind: 'flrw', H0: 70, Om0: 0.3, Ode0: 0.7 };
const seen = forward(model, Array.from({ length: 200 }, (_, row) => (row + 1) / 100));
const recovered = invert(seen, model);
const [block] = catalog(flrw, { count: 2, zMax: 1, sigmaDistmod: 0.1, sigmaZ: 0.01, diameter: 20 });
const fitted = async (name, more) => {
  const { Om0, Om0_err, H0, chi2, dof, sets } = await fit({ catalog: beside(name), family: 'flat-flrw', ...more });
  return { Om0, Om0_err, H0, chi2, dof, sets };
};
let obstacle;
try {
  forward({ ...flrw, Ode0: 1.7 }, [5]);
} catch (error) {
  obstacle = [error instanceof nullcone.ObstacleError, error instanceof nullcone.InputError, error.kind];
}

console.log(
  JSON.stringify({
    exports: Object.fromEntries(Object.entries(nullcone).map(([name, value]) => [name, typeof value])),
    forward: { ...forward(model, [1]), error: undefined },
    invert: [recovered.M[99], recovered.maximum.z, recovered.t0, recovered.error.M < 1e-6],
    evolve: evolve(recovered.model, { w: [3000], y: [500] }).C,
    precise: [forwardPrecise(flrw, ['1'], 20).dA, evolvePrecise(flrw, { w: [3000], y: [500] }, 20).C],
    block,
    fits: [await fitted('sources.v1.csv.gz', { skyFraction: 0.5 }), await fitted('sources.v1.parquet'), await fitted('sources.v1.ecsv')],
    check: (await check(beside('claims.yaml'))).claims.map(({ id, verdict }) => [id, verdict]),
    gate: (await gate((request) => invert(request, request), { task: 'invert', runs: 2 })).ok,
    verify: (await verify({ law: 'round-trip', runs: 2 })).ok,
    obstacle,
  }),
);
