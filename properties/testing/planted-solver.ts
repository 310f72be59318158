// A small solver that shares no numerics with the product, with faults that can be switched on inside it.
import { differentiator } from '../../src/expression/differentiate.js';
import { Graph } from '../../src/expression/graph.js';
import { Tape } from '../../src/expression/tape.js';
import { gaussRule } from '../../src/numerics/gauss.js';
import { namesOf } from '../../src/spacetime/model.js';

export const FAULTS = {
  forward: [
    'speed of light rounded',
    'luminosity distance for dA',
    'comoving distance for dA',
    'reciprocity as printed',
    'sin and sinh swapped',
    'curvature left out of the distance',
    'sinh for closed models',
    'Lambda ignored',
    'size of Lambda for Lambda',
    'radiation included',
    'coarse quadrature',
    'H0 biased by 1e-5',
    'nearly flat taken as flat',
    'redshift capped at 1000',
    'W left out',
    'bang gradient left out',
    'bang gradient reversed',
    'Lambda for Lambda/3',
    'f taken as the energy E',
    'parabolic near f = 0',
    'counts over the whole sky',
    'counts per unit ln(1+z)',
    'loose step control',
    'started off the centre',
  ],
  invert: [
    'kappa = 4 pi',
    'mixed gauges',
    'wrong branch past the maximum',
    'Lambda left out of the cone',
    'Lambda left out of the age',
    'E returned for f',
    'sign of a',
    'linear interpolation',
    'integrals start at the first row',
    'rest mass for M',
    'closed shells aged as open',
    'parabolic age near f = 0',
    'counts biased by 1e-5',
    'distances taken as dL by the printed reciprocity',
  ],
  evolve: ['A inverted', 'B without W', 'always the present cone', 'outgoing cone', 'bang gradient left out'],
};

const [COARSE, FINE] = [96, 640].map((count) => gaussRule(count));

export function plantedSolver(fault) {
  const bug = (name) => name === fault;

  /** The age of a shell at radius R, and the integral that gives R'. */
  function integrals(R, M, f, lambda, dM = 0, df = 0) {
    if (bug('parabolic near f = 0') && Math.abs(f) * R < 1e-3 * M) f = df = 0;
    let [age, variation] = [0, 0];
    // Near the f at which a shell would hang for ever, and after many e-folds, the integrand has a sharp peak.
    const hanging = -f / Math.cbrt(9 * M * M * lambda);
    const { nodes, weights } =
      lambda * R ** 3 > 300 * M || (lambda > 0 && hanging > 0.7 && hanging < 1.5) ? FINE : COARSE;
    for (let i = 0; i < nodes.length / 2; i++) {
      const q = nodes[i] ** 2;
      const speed2 = (2 * M) / R + f * q + (lambda * R * R * q * q * q) / 3;
      const term = (2 * R * q * weights[i]) / Math.sqrt(speed2);
      age += term;
      variation += (term * (dM / R + (df * q) / 2)) / speed2;
    }
    return { age, variation };
  }

  function shellsOf(model) {
    if (model.kind === 'lt') {
      const graph = new Graph();
      const formulas = [model.M, bug('f taken as the energy E') ? `2*(${model.f})` : model.f, model.a].map(
        (text) => namesOf(model).formula(graph, text, new Map([['r', graph.symbol('r')]])),
      );
      const tape = new Tape(
        [...formulas, ...formulas.map(differentiator(graph, () => graph.one))],
        [graph.symbol('r')],
      );
      const lambda = bug('Lambda for Lambda/3') ? 3 * model.lambda : model.lambda;
      const at = (r) => {
        tape.set(0, r);
        tape.run();
        return [0, 1, 2, 3, 4, 5].map((k) => tape.value(k)).concat(Math.sqrt(1 + tape.value(1)));
      };
      return { lambda, at };
    }
    const h2 = (model.H0 / 299792.458) ** 2;
    const [m, k] = [(model.Om0 * h2) / 2, (1 - model.Om0 - model.Ode0) * h2];
    const root = Math.sqrt(Math.abs(k));
    const at = (r) => {
      const [S, W] =
        k > 0
          ? [Math.sinh(root * r) / root, Math.cosh(root * r)]
          : k < 0
            ? [Math.sin(root * r) / root, Math.cos(root * r)]
            : [r, 1];
      return [m * S ** 3, k * S * S, 0, 3 * m * S * S * W, 2 * k * S * W, 0, W];
    };
    return { lambda: 3 * model.Ode0 * h2, at };
  }

  /** The state of the shell at (r, t), by Newton's method on the age. */
  function state({ lambda, at }, r, t) {
    r = Math.max(r, 1e-9);
    const [M, f, a, dM, df, slope, W] = at(r);
    const da = bug('bang gradient left out') ? 0 : bug('bang gradient reversed') ? -slope : slope;
    const speed = (R) => Math.sqrt((2 * M) / R + f + (lambda * R * R) / 3);
    let [low, high, R] = [0, Infinity, Math.cbrt(4.5 * M * (t - a) ** 2)];
    for (let step = 0; step < 100; step++) {
      const excess = integrals(R, M, f, lambda).age - (t - a);
      if (Math.abs(excess) < 1e-13 * (t - a)) break;
      if (excess < 0 && speed(R) > 0) low = R;
      else high = R;
      const next = R - excess * speed(R);
      R = next > low && next < high ? next : (low + high) / 2;
    }
    const V = speed(R);
    const Rr = V * (integrals(R, M, f, lambda, dM, df).variation - da);
    const Vr = (dM / R + df / 2 + ((lambda * R) / 3 - M / (R * R)) * Rr) / V;
    const tilt = bug('W left out') ? 1 : W;
    return { R, Rr, B: Rr / tilt, Bdot: Vr / tilt, M, f, a, dust: dM / W };
  }

  /** Runge-Kutta with step doubling, stopping at each target. */
  function integrate(rates, start, y, targets, floors) {
    const move = (v, k, h) => v.map((value, i) => value + h * k[i]);
    const step = (x, v, h) => {
      const k1 = rates(x, v);
      const k2 = rates(x + h / 2, move(v, k1, h / 2));
      const k3 = rates(x + h / 2, move(v, k2, h / 2));
      const k4 = rates(x + h, move(v, k3, h));
      return v.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
    };
    let [x, h, steps] = [start, targets[0] - start, 0];
    return targets.map((target) => {
      while (x < target) {
        if (steps++ > 3000) throw new Error('too many steps');
        const width = Math.min(h, target - x);
        const [coarse, fine] = [step(x, y, width), step(x + width / 2, step(x, y, width / 2), width / 2)];
        const error = Math.max(
          ...fine.map((value, i) => Math.abs(value - coarse[i]) / (Math.abs(value) + floors[i])),
        );
        const allowed = bug('loose step control') ? 1e-3 : 1e-9;
        if (error <= allowed)
          [x, y] = [width < h ? target : x + width, fine.map((value, i) => value + (value - coarse[i]) / 15)];
        if (!(error <= allowed) || width === h)
          h = width * Math.min(3, Math.max(0.2, 0.8 * (allowed / error) ** 0.2 || 0.2));
      }
      return y;
    });
  }

  function flrwDistance({ H0, Om0, Ode0 }, z) {
    const length =
      (bug('speed of light rounded') ? 3e5 : 299792.458) / (bug('H0 biased by 1e-5') ? H0 * 1.00001 : H0);
    const vacuum = bug('Lambda ignored') ? 0 : bug('size of Lambda for Lambda') ? Math.abs(Ode0) : Ode0;
    const radiation = bug('radiation included') ? 8e-5 : 0;
    const Ok0 = 1 - Om0 - vacuum - radiation;
    const steps = bug('coarse quadrature') ? 16 : 1000;
    const h = Math.log1p(bug('redshift capped at 1000') ? Math.min(z, 1000) : z) / steps;
    let chi = 0;
    for (let i = 0; i <= steps; i++) {
      const e = Math.exp(i * h);
      chi +=
        ((i % steps === 0 ? 1 : 2 + 2 * (i % 2)) * h * e) /
        (3 * Math.sqrt(((radiation * e + Om0) * e + Ok0) * e * e + vacuum));
    }
    const k = Math.sqrt(Math.abs(Ok0));
    const isFlat =
      k === 0 ||
      bug('curvature left out of the distance') ||
      (bug('nearly flat taken as flat') && k * k < 2e-4);
    const isOpen = bug('sinh for closed models') || Ok0 > 0 !== bug('sin and sinh swapped');
    const comoving = length * (isFlat ? chi : (isOpen ? Math.sinh(k * chi) : Math.sin(k * chi)) / k);
    return bug('luminosity distance for dA')
      ? comoving * (1 + z)
      : bug('comoving distance for dA')
        ? comoving
        : comoving / (1 + z);
  }

  function forward({ model, z }) {
    const luminosity = (dA) =>
      dA.map((value, i) => value * (1 + z[i]) ** (bug('reciprocity as printed') ? -2 : 2));
    if (model.kind === 'flrw') {
      const dA = z.map((at) => flrwDistance(model, at));
      return { dA, dL: luminosity(dA) };
    }
    const shells = shellsOf(model);
    // The second unknown is the age, which stays accurate towards the bang.
    const stateAt = ([r, age]) => state(shells, r, age + shells.at(r)[2]);
    const rates = (_, y) => {
      const { B, Bdot } = stateAt(y);
      return [1 / Bdot, -(B + shells.at(y[0])[5]) / Bdot];
    };
    const path = integrate(
      rates,
      0,
      [bug('started off the centre') ? 1e-3 : 0, model.t0 - shells.at(0)[2]],
      z.map(Math.log1p),
      [0, 0],
    );
    const states = path.map(stateAt);
    const solidAngle = bug('counts over the whole sky') ? 1 : 4 * Math.PI;
    const dA = states.map(({ R }) => R);
    const mun = states.map(
      ({ dust, Bdot }, i) => dust / (solidAngle * Bdot * (bug('counts per unit ln(1+z)') ? 1 : 1 + z[i])),
    );
    return { dA, dL: luminosity(dA), mun, M: states.map(({ M }) => M) };
  }

  function evolve({ model, w, y }) {
    const shells = shellsOf(model);
    const rates = (r, [t]) => {
      const { B, Bdot } = state(shells, r, t);
      return [bug('outgoing cone') ? B : -B, Bdot];
    };
    const path = integrate(rates, 0, [bug('always the present cone') ? (model.t0 ?? w) : w, 0], y, [
      w / 100,
      1e-3,
    ]);
    const states = path.map(([t], i) => state(shells, y[i], t));
    return {
      t: path.map(([t]) => t),
      A: path.map(([, x]) => Math.exp(bug('A inverted') ? x : -x)),
      B: states.map(({ B, Rr }) => (bug('B without W') ? Rr : B)),
      C: states.map(({ R }) => R),
    };
  }

  function invert({ z, dA, mun, lambda }) {
    const order = bug('linear interpolation') ? 2 : 10;
    const firstOf = (row) => Math.max(0, Math.min(row - (order >> 1), z.length - order));
    const lagrange = (first, x) =>
      Array.from({ length: order }, (_, j) => {
        let weight = 1;
        for (let k = 0; k < order; k++)
          if (k !== j) weight *= (x - z[first + k]) / (z[first + j] - z[first + k]);
        return weight;
      });
    const through = (values, first, basis) =>
      basis.reduce((sum, weight, j) => sum + weight * values[first + j], 0);
    const rule = gaussRule(4);
    const panels = z.map((end, row) => {
      const width = end - (z[row - 1] ?? 0);
      return rule.nodes.map((node, g) => {
        const x = end - (width * (1 + node)) / 2;
        return { x, weight: (width * rule.weights[g]) / 2, basis: lagrange(firstOf(row), x) };
      });
    });
    const integral = (values, power) => {
      const scaled = values.map((value, i) => value / z[i] ** power);
      let total = 0;
      return panels.map((panel, row) => {
        if (row === 0 && bug('integrals start at the first row')) return 1e-30;
        return (total += panel.reduce(
          (sum, { x, weight, basis }) => sum + weight * x ** power * through(scaled, firstOf(row), basis),
          0,
        ));
      });
    };
    const C = bug('distances taken as dL by the printed reciprocity')
      ? dA.map((value, i) => value * (1 + z[i]) ** 4)
      : dA;
    const s = mun.map(
      (value) =>
        (bug('kappa = 4 pi') ? 4 : 8) * Math.PI * value * (bug('counts biased by 1e-5') ? 1.00001 : 1),
    );
    const D = C.map((value, i) => value / z[i]);
    const h = (z[1] - z[0]) / 100;
    const near = (row, steps) => through(D, firstOf(row), lagrange(firstOf(row), z[row] + steps * h));
    const slope = z.map(
      (at, i) => D[i] + (at * (8 * (near(i, 1) - near(i, -1)) - near(i, 2) + near(i, -2))) / (12 * h),
    );
    const Q = integral(
      s.map((value, i) => ((1 + z[i]) * value) / (2 * C[i])),
      1,
    );
    const P = Q.map((value) => (bug('wrong branch past the maximum') ? Math.abs(1 - value) : 1 - value));
    const b = z.map((at, i) => ((1 + at) * slope[i]) / (1 - Q[i]));
    // The row nearest the maximum is 0/0, and is interpolated from its neighbours.
    const peak = Q.findIndex((value, i) => Math.abs(1 - value) < Math.abs(value - Q[i - 1]) / 2);
    if (peak > 2 && peak < z.length - 3)
      b[peak] = [15, -6, 1].reduce(
        (sum, weight, k) => sum + (weight * (b[peak - k - 1] + b[peak + k + 1])) / 20,
        0,
      );
    const onCone = bug('Lambda left out of the cone') ? 0 : lambda;
    const N = integral(
      z.map(
        (at, i) =>
          (b[i] / (2 * (1 + at))) * (1 - (P[i] / (1 + at)) ** 2 - onCone * C[i] ** 2) +
          (P[i] * C[i]) / (1 + at) ** 3,
      ),
      1,
    );
    const V = z.map((at, i) => ((1 + at) * N[i]) / C[i]);
    const M = integral(
      s.map((value, i) => (value * (bug('rest mass for M') ? 1 : V[i] + P[i] / (1 + z[i]))) / 2),
      2,
    );
    const f = V.map((value, i) => value * value - (2 * M[i]) / C[i] - (onCone * C[i] ** 2) / 3);
    const lookback = integral(bug('mixed gauges') ? b.map((value, i) => value * (1 + z[i])) : b, 0);
    const age = (R, mass, energy) => {
      if (bug('closed shells aged as open')) energy = Math.abs(energy);
      if (bug('parabolic age near f = 0') && Math.abs(energy) * R < 1e-3 * mass) energy = 0;
      return integrals(R, mass, energy, bug('Lambda left out of the age') ? 0 : lambda).age;
    };
    const [R0, M0] = [D, s.map((value, i) => value / (6 * z[i] ** 2))].map((values) =>
      through(values, 0, lagrange(0, 0)),
    );
    const t0 = age(R0, M0, 1 - (2 * M0) / R0 - (lambda * R0 * R0) / 3);
    const a = z.map((_, i) => (bug('sign of a') ? -1 : 1) * (t0 - lookback[i] - age(C[i], M[i], f[i])));
    return { M, f: bug('E returned for f') ? f.map((value) => value / 2) : f, a };
  }

  return (request) => ({ forward, invert, evolve })[request.task](request);
}
