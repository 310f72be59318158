// A correct FLRW solver to plant faults in. It shares no code with the product, so no mistake either.

const C = 299792.458;

export const curvature = ({ Om0, Ode0, Or0 = 0 }) => 1 - Om0 - Ode0 - Or0;
export const hubbleDistance = ({ H0 }) => C / H0;

/** The density of dark energy at z over today's. */
export const darkEnergy = ({ w0 = -1, wa = 0 }, z) =>
  w0 === -1 && wa === 0 ? 1 : Math.exp(3 * ((1 + w0 + wa) * Math.log1p(z) - (wa * z) / (1 + z)));

/** H/H0 as a function of z. */
export function expansion(model, density = darkEnergy) {
  const { Om0, Ode0, Or0 = 0 } = model;
  const Ok0 = curvature(model);
  return (z) => {
    const x = 1 + z;
    return Math.sqrt(((Or0 * x + Om0) * x + Ok0) * x * x + Ode0 * density(model, z));
  };
}

const GAUSS = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((inner) =>
    [-1, 1].map((side) => [
      (side * Math.sqrt(5 - 2 * inner * Math.sqrt(10 / 7))) / 3,
      (322 + 13 * inner * Math.sqrt(70)) / 900,
    ]),
  ),
];

function gauss(f, start, width) {
  let sum = 0;
  for (let k = 0; k < GAUSS.length; k++) sum += GAUSS[k][1] * f(start + (width * (1 + GAUSS[k][0])) / 2);
  return (sum * width) / 2;
}

function integrate(f, start, width, whole = gauss(f, start, width), depth = 0) {
  const half = width / 2;
  const left = gauss(f, start, half);
  const right = gauss(f, start + half, half);
  // Negated so that NaN ends the bisection too.
  if (depth === 20 || !(Math.abs(left + right - whole) > 1e-11 * Math.abs(whole))) return left + right;
  return integrate(f, start, half, left, depth + 1) + integrate(f, start + half, half, right, depth + 1);
}

/** The integral of f(z) d ln(1 + z). The width comes from to - from, so close redshifts keep their digits. */
function overRedshift(f, from, to) {
  const [low, high, sign] = from <= to ? [from, to, 1] : [to, from, -1];
  return sign * integrate((x) => f(Math.expm1(x)), Math.log1p(low), Math.log1p((high - low) / (1 + low)));
}

const ascending = (z) => z.map((_, k) => k).sort((i, j) => z[i] - z[j]);

/** The line-of-sight distance from one redshift to another, in units of c/H0. */
const separation = (E, from, to) => overRedshift((z) => (1 + z) / E(z), from, to);

/** The line-of-sight distance to each z, in units of c/H0. */
export function radial(E, z) {
  const distances = z.map(() => 0);
  let [last, sum] = [0, 0];
  for (const k of ascending(z)) {
    distances[k] = sum += separation(E, last, z[k]);
    last = z[k];
  }
  return distances;
}

/** The age at each z, in units of 1/H0, summed from the big bang so that nothing cancels. */
function ages(E, z) {
  const times = z.map(() => 0);
  const order = ascending(z).reverse();
  let last = 1e15 * (1 + z[order[0]]);
  // If H does not grow towards the past, as in de Sitter space, there was no big bang.
  let sum = E(last) <= E(last / 2) ? Infinity : 0;
  for (const k of order) {
    times[k] = sum += overRedshift((x) => 1 / E(x), z[k], last);
    last = z[k];
  }
  return times;
}

/** The transverse distance for the line-of-sight distance chi, both in units of c/H0. */
export function transverse(Ok0, chi) {
  const root = Math.sqrt(Math.abs(Ok0));
  return Ok0 === 0 ? chi : (Ok0 > 0 ? Math.sinh : Math.sin)(root * chi) / root;
}

function volumeWithin(Ok0, chi) {
  const u = 4 * Ok0 * chi * chi;
  if (Math.abs(u) > 1) return (Math.PI * (transverse(Ok0, 2 * chi) - 2 * chi)) / Ok0;
  // The closed form cancels for small u, and its series does not.
  let [term, sum] = [1 / 6, 0];
  for (let n = 4; n < 24; n += 2) {
    sum += term;
    term *= u / (n * (n + 1));
  }
  return 8 * Math.PI * chi ** 3 * sum;
}

/** Past the antipode of a closed model dL is negative, and the flux depends only on its size. */
export const modulus = (dL) => 5 * Math.log10(Math.abs(dL)) + 25;

/** The right solver, or one with `expansion`, `radial` or `transverse` replaced. */
export function flrwSolver(replaced = {}) {
  const parts = { expansion, radial, transverse, ...replaced };
  return ({ model, z }) => {
    const [dH, Ok0, E] = [hubbleDistance(model), curvature(model), parts.expansion(model)];
    const chi = parts.radial(E, z);
    const dM = chi.map((x) => dH * parts.transverse(Ok0, x));
    const dL = dM.map((d, k) => d * (1 + z[k]));
    const steps = chi.map((x, k) => {
      if (k === 0) return x;
      const step = x - chi[k - 1];
      // The difference loses digits when the two rows are close.
      return Math.abs(step) < 1e-5 * x ? separation(E, z[k - 1], z[k]) : step;
    });
    return {
      dA: dM.map((d, k) => d / (1 + z[k])),
      dL,
      distmod: dL.map(modulus),
      r: chi.map((x) => dH * x),
      H: z.map((x) => E(x) / dH),
      t: ages(E, z).map((age) => dH * age),
      volume: chi.map((x) => dH ** 3 * volumeWithin(Ok0, x)),
      dA12: steps.map((x, k) => (dH * parts.transverse(Ok0, x)) / (1 + z[k])),
    };
  };
}
