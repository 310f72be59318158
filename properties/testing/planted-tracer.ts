// A small ray tracer with faults that can be switched on inside it. It has its own integrator, but takes the shells
// and the form of the equations from the product. So it tests the gate, and the golden files test the equations.
import { Worldline } from '../../src/spacetime/history/worldline.js';
import { Space } from '../../src/spacetime/rays/space.js';

export const RAY_FAULTS = {
  'off-centre': [
    'observer kept at the centre',
    'alpha from inwards',
    'beta reversed',
    'angles taken as radians',
    'latitude for theta',
    'direction in coordinate components',
    'redshift by the radial rate',
    'redshift by the mean rate',
    'no Weyl focusing',
    'Weyl doubled',
    'mean density for the local one',
    'one power of 1 + z in the focusing',
    'Lambda focuses',
    'W left out',
    'no bending by shear',
    'areal radius for dA',
    'larger half-axis for dA',
    'shear as a ratio of axes',
    'loose step control',
  ],
  szekeres: [
    'dipole ignored',
    'dipole reversed',
    'P and Q swapped',
    'no dipole in the density',
    'shells do not rotate',
    'dipole not divided by S',
    'screen turns on the way',
  ],
};

const DEGREE = Math.PI / 180;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const sum = (...terms) => terms[0][1].map((_, i) => terms.reduce((total, [k, v]) => total + k * v[i], 0));
const unit = (a) => sum([1 / Math.hypot(...a), a]);

function triad(
  polar,
  azimuth,
  [pole, first, second] = [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ],
) {
  const level = sum([Math.cos(azimuth), first], [Math.sin(azimuth), second]);
  return [
    sum([Math.cos(polar), pole], [Math.sin(polar), level]),
    sum([-Math.sin(polar), pole], [Math.cos(polar), level]),
    sum([-Math.sin(azimuth), first], [Math.cos(azimuth), second]),
  ];
}

export function plantedTracer(fault) {
  const bug = (name) => name === fault;

  function eventAt(space, t, position) {
    const r = Math.hypot(...position);
    space.cellAt(r, true);
    const [n, shell] = [unit(position), space.profile.shell(r)];
    const {
      R,
      V,
      B: radial,
      Bdot,
    } = new Worldline(shell, space.profile.lambda, t - shell.a).at(t - shell.a) ?? {};
    const [W, given] = [shell.W, space.dipole(r)];
    const size = bug('dipole ignored')
      ? 0
      : bug('dipole reversed')
        ? -1
        : bug('dipole not divided by S')
          ? (space.shape?.valuesAt(r)[0] ?? 1)
          : 1;
    const nu = sum([size, bug('P and Q swapped') ? [given[1], given[0], given[2]] : given]);
    const shift = dot(nu, n) / W;
    const [B, mean] = [radial + R * shift, (3 * shell.M) / R ** 3];
    const matter = bug('no dipole in the density')
      ? shell.dM / (R * R * radial)
      : (shell.dM + 3 * shell.M * shift) / (R * R * B);
    return {
      r,
      n,
      nu,
      R,
      W,
      B: bug('W left out') ? B * W : B,
      Hpar: (Bdot + V * shift) / B,
      Hperp: V / R,
      matter,
      mean,
    };
  }

  /** By x = ln(1 + z). The state is t, the position, the direction, an axis of the screen, the Jacobi matrix and its rate. */
  function rates(space, x, y) {
    const [position, D, axis, J, rate] = [
      y.slice(1, 4),
      unit(y.slice(4, 7)),
      y.slice(7, 10),
      y.slice(10, 14),
      y.slice(14),
    ];
    const { r, n, nu, R, W, B, Hpar, Hperp, matter, mean } = eventAt(space, y[0], position);
    const mu = dot(D, n);
    const H = bug('redshift by the radial rate')
      ? Hpar
      : Hperp + (bug('redshift by the mean rate') ? 1 / 3 : mu * mu) * (Hpar - Hperp);
    const twist = bug('shells do not rotate') ? [0, 0, 0] : [-nu[1], nu[0], 0];
    const spin = sum(
      [(1 - W) / R - (bug('no bending by shear') ? 0 : (Hpar - Hperp) * mu), cross(n, D)],
      [((1 / W - 1) * mu) / B, cross(n, nu)],
      [mu / B, twist],
    );
    const velocity = sum(
      [mu / B - (r * mu) / R + (r * mu * dot(nu, n)) / B, n],
      [r / R, D],
      [(-r * mu) / B, nu],
      [(r * mu) / B, cross(twist, n)],
    );
    const screen = [unit(cross(cross(D, axis), D)), unit(cross(D, axis))];
    const tide = (bug('no Weyl focusing') ? 0 : bug('Weyl doubled') ? 2 : 1) * (matter - mean);
    const ricci =
      (bug('mean density for the local one') ? mean : matter) +
      (bug('Lambda focuses') ? space.profile.lambda / 2 : 0);
    const T = (a, b) =>
      (a === b ? tide * (1 - mu * mu) - ricci : 0) - 2 * tide * dot(n, screen[a]) * dot(n, screen[b]);
    const stretch = bug('one power of 1 + z in the focusing') ? 1 : Math.exp(x);
    return [
      -1,
      ...velocity,
      ...cross(spin, D),
      ...(bug('screen turns on the way') ? cross(D, screen[0]).map((part) => H * part) : cross(spin, axis)),
      ...rate.map((each) => each / Math.exp(x)),
      ...[0, 1, 2, 3].map((k) => stretch * (T(k >> 1, 0) * J[k & 1] + T(k >> 1, 1) * J[2 + (k & 1)])),
    ].map((each) => each / H);
  }

  function rungeKutta(space, x, y, h) {
    const k1 = rates(space, x, y);
    const k2 = rates(space, x + h / 2, sum([1, y], [h / 2, k1]));
    const k3 = rates(space, x + h / 2, sum([1, y], [h / 2, k2]));
    const k4 = rates(space, x + h, sum([1, y], [h, k3]));
    return sum([1, y], [h / 6, k1], [h / 3, k2], [h / 3, k3], [h / 6, k4]);
  }

  function rowOf(space, y) {
    const { r, n, R, matter } = eventAt(space, y[0], y.slice(1, 4));
    const [a, b, c, d] = y.slice(10, 14);
    const [round, stretched] = [Math.hypot(a + d, b - c) / 2, Math.hypot(a - d, b + c) / 2];
    const [wide, narrow] = [round + stretched, round - stretched];
    const phi = Math.atan2(n[1], n[0]) / DEGREE;
    return {
      dA: bug('areal radius for dA') ? R : bug('larger half-axis for dA') ? wide : Math.sqrt(wide * narrow),
      shear: bug('shear as a ratio of axes') ? wide / narrow - 1 : stretched / round,
      t: y[0],
      r,
      theta: Math.atan2(Math.hypot(n[0], n[1]), n[2]) / DEGREE,
      phi: phi < 0 ? phi + 360 : phi,
      rho: matter / (4 * Math.PI),
    };
  }

  return ({ model, z, observer: [r, theta, phi], direction: [alpha, beta] }) => {
    const space = new Space(model);
    const perUnit = bug('angles taken as radians') ? 1 : DEGREE;
    const axes = triad((bug('latitude for theta') ? 90 - theta : theta) * DEGREE, phi * DEGREE);
    const position = sum([bug('observer kept at the centre') ? 1e-6 : r, axes[0]]);
    let polar = (bug('alpha from inwards') ? 180 - alpha : alpha) * perUnit;
    const { R, B } = eventAt(space, space.profile.t0, position);
    if (bug('direction in coordinate components'))
      polar = Math.atan2((R / r) * Math.sin(polar), B * Math.cos(polar));
    const [direction, axis] = triad(polar, (bug('beta reversed') ? -beta : beta) * perUnit, axes);
    let [x, h, steps, y] = [
      0,
      1e-3,
      0,
      [space.profile.t0, ...position, ...direction, ...axis, 0, 0, 0, 0, 1, 0, 0, 1],
    ];
    const rows = z.map((redshift) => {
      for (const goal = Math.log1p(redshift); x < goal;) {
        if (steps++ > 20_000) throw new Error('too many steps');
        // A step that is short against r cannot pass over a wall.
        const step = Math.min(h, goal - x, bug('loose step control') ? 1 : 0.002 + 0.03 * x);
        const [whole, halves] = [
          rungeKutta(space, x, y, step),
          rungeKutta(space, x + step / 2, rungeKutta(space, x, y, step / 2), step / 2),
        ];
        const length = Math.hypot(...halves.slice(10, 14));
        const sizeOf = (i) =>
          i === 0 ? Math.abs(y[0]) : i < 4 ? r + length : i >= 10 && i < 14 ? length : 1 + Math.abs(y[i]);
        const error =
          Math.max(...whole.map((value, i) => Math.abs(value - halves[i]) / sizeOf(i))) /
          (bug('loose step control') ? 1e-3 : 1e-10);
        if (error <= 1) [x, y] = [x + step, sum([16 / 15, halves], [-1 / 15, whole])];
        if (!(error <= 1) || step === h) h = step * Math.min(3, Math.max(0.2, 0.9 * error ** -0.2 || 0));
      }
      return rowOf(space, y);
    });
    return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
  };
}
