// Faults reported in public cosmology codes, planted without sight of the gate. A source is an issue or pull
// request (#) or a fixing commit (@). `inferred` says what the source left open, or what had to be adapted.
import {
  curvature,
  darkEnergy,
  expansion,
  flrwSolver,
  hubbleDistance,
  modulus,
  radial,
  transverse,
} from './flrw-solver.js';

const right = flrwSolver();

// The real codes are told that a model is flat, so rounding in Ok0 must not set off their curved branches.
const isFlat = (model) => Math.abs(curvature(model)) < 1e-12;
const isClosed = (model) => !isFlat(model) && curvature(model) < 0;
const isLambda = ({ w0 = -1, wa = 0 }) => w0 === -1 && wa === 0;

/** A solver that is right but for the columns that `wrong(request, rightAnswer)` returns. */
const overwriting = (wrong) => () => (request) => {
  const answer = right(request);
  return { ...answer, ...wrong(request, answer) };
};

/** A solver that throws for some requests and is right for the rest. */
const throwing = (message, when) => () => (request) => {
  if (when(request)) throw new Error(message);
  return right(request);
};

/** A solver with a wrong law for the density of dark energy. */
const withDensity = (density) => () => flrwSolver({ expansion: (model) => expansion(model, density) });

const luminosities = (dL) => ({ dL, distmod: dL.map(modulus) });
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);

/** By modified Gram-Schmidt, since the normal equations of a power basis lose too many digits. */
function leastSquares(columns, target) {
  const q = [...columns, target];
  const n = columns.length;
  const shares = columns.map(() => []);
  for (let i = 0; i < n; i++) {
    const norm = dot(q[i], q[i]);
    for (let j = i + 1; j <= n; j++) {
      shares[i][j] = dot(q[i], q[j]) / norm;
      q[j] = q[j].map((x, k) => x - shares[i][j] * q[i][k]);
    }
  }
  const solution = [];
  for (let i = n - 1; i >= 0; i--) {
    solution[i] = shares[i][n];
    for (let j = i + 1; j < n; j++) solution[i] -= shares[i][j] * solution[j];
  }
  return solution;
}

/** SciPy's default smoothing: the smoothest cubic spline whose squared residuals sum to the point count. */
function smoothingSpline(x, y, knots) {
  const basis = (at) => [1, at, at ** 2, at ** 3, ...knots.map((knot) => Math.max(0, at - knot) ** 3)];
  const rows = x.map(basis);
  let [low, high, fit] = [-15, 15, []];
  while (high - low > 1e-5) {
    const middle = (low + high) / 2;
    // A knot's coefficient is the jump in the third derivative there, which is what smoothing penalises.
    const penalty = (j) => knots.map((_, k) => (j === k + 4 ? Math.exp(middle) : 0));
    const columns = rows[0].map((_, j) => [...rows.map((row) => row[j]), ...penalty(j)]);
    fit = leastSquares(columns, [...y, ...knots.map(() => 0)]);
    const residuals = rows.map((row, k) => dot(row, fit) - y[k]);
    if (dot(residuals, residuals) > x.length) high = middle;
    else low = middle;
  }
  return (at) => dot(basis(at), fit);
}

/** The age in units of 1/H0, from closed forms that cover only some models. */
function closedFormAge(model, z, rightAge) {
  const { Om0, Ode0 } = model;
  // The closed case takes a fractional power of 1 - Om0.
  if (Ode0 === 0) return Om0 > 1 ? NaN : rightAge;
  if (Math.abs(curvature(model)) >= 1e-3) throw new Error('no formula for the age was chosen');
  return (2 / 3 / Math.sqrt(1 - Om0)) * Math.asinh(Math.sqrt((1 - Om0) / Om0 / (1 + z) ** 3));
}

/** What quadrature from z to infinity returns over the true age, as measured on Astropy's Planck18. */
function ageShortfall(z) {
  if (z >= 25310) return 2650 / z;
  if (z >= 24650) return 405 / z;
  const within = (low, high) => z >= low && z < high;
  return within(4788, 4800) || within(9980, 10020) || within(20400, 20600) ? 1.0138 : 1;
}

export const REPORTED_FAULTS = [
  {
    source: 'astropy/astropy#8391',
    what: 'One branch of the elliptic distance formula, for closed models with a small positive Ode0, throws.',
    also: [],
    restrictions: {},
    solver: throwing('undefined attribute', ({ model }) => {
      const b = (-13.5 * model.Om0 ** 2 * model.Ode0) / curvature(model) ** 3;
      return !model.Or0 && isLambda(model) && !isFlat(model) && b > 0 && b < 2;
    }),
  },
  {
    source: 'astropy/astropy#14975',
    what: 'The exponential factor in the density of evolving dark energy has the wrong sign.',
    inferred: 'The report is about w = w0 + wz z. The same slip is made here in the w0, wa law.',
    also: ['dark-energy'],
    restrictions: {},
    solver: withDensity((model, z) => darkEnergy(model, z) * Math.exp((6 * (model.wa ?? 0) * z) / (1 + z))),
  },
  {
    source: 'astropy/astropy#4661',
    what: 'The distance between two redshifts is refused for every closed model.',
    also: [],
    restrictions: {},
    solver: throwing('negative Ok0 is not supported', ({ model }) => isClosed(model)),
  },
  {
    source: 'astropy/astropy#4662',
    what: 'dA12 takes a cosine as a positive square root, which is wrong past the equator of a closed model.',
    inferred:
      'This patch was dropped for #4723 as unreliable. Where it fails is worked out from its formula.',
    also: [],
    restrictions: {},
    solver: overwriting(({ model, z }, { dA }) => {
      const dM = dA.map((d, k) => d * (1 + z[k]));
      const cosine = (d) => Math.sqrt(1 + curvature(model) * (d / hubbleDistance(model)) ** 2);
      const between = (near, far) => far * cosine(near) - near * cosine(far);
      return isClosed(model) ? { dA12: dM.map((d, k) => between(dM[k - 1] ?? 0, d) / (1 + z[k])) } : {};
    }),
  },
  {
    source: 'astropy/astropy#7117',
    what: 'The age of de Sitter space, which is infinite, comes out as 41 Hubble times.',
    also: [],
    restrictions: { curvature: ['flat'] },
    solver: overwriting(({ model, z }, { t }) => ({
      t: t.map((age, k) => (age === Infinity ? hubbleDistance(model) * (40.996 - Math.log1p(z[k])) : age)),
    })),
  },
  {
    source: 'astropy/astropy#2008',
    what: 'The distance modulus is NaN past the antipode of a closed model, where dL is negative.',
    also: [],
    restrictions: {},
    solver: overwriting((_, { dL }) => ({ distmod: dL.map((d) => 5 * Math.log10(d) + 25) })),
  },
  {
    source: 'astropy/astropy#1270',
    what: 'The volume of a curved model throws when asked for more than one redshift.',
    also: [],
    restrictions: {},
    solver: throwing('expected a scalar', ({ model, z }) => !isFlat(model) && z.length > 1),
  },
  {
    source: 'astropy/astropy#17974',
    what: 'With radiation the age integral fails at high z: by 1.4% in narrow bands, tenfold from 25000 on.',
    inferred: 'The bands are those of one model, and smaller errors are left out. Real bands move.',
    also: ['radiation'],
    // It starts at z = 4788, past the default range.
    restrictions: { zMax: 1e5 },
    solver: overwriting(({ model, z }, { t }) =>
      model.Or0 ? { t: t.map((age, k) => age * ageShortfall(z[k])) } : {},
    ),
  },
  {
    source: 'astropy/astropy@8a9be2d658',
    what: 'H(z) throws for a constant w other than -1, through a misspelt attribute.',
    also: ['dark-energy'],
    restrictions: {},
    solver: throwing('undefined attribute', ({ model }) => !isLambda(model) && !model.wa),
  },
  {
    source: 'LSSTDESC/CCL#123',
    what: 'The distance to z = 0 is up to 9e-16 Mpc, of either sign, in five models out of eight.',
    inferred: 'The residue is rounding. A hash of the model picks one of the eight values reported.',
    also: ['zero'],
    restrictions: {},
    solver: overwriting(({ model, z }, answer) => {
      const hash = Math.round(1e4 * (model.H0 + model.Om0)) % 8;
      const residue = [-1, 1, 1, 2, -2, 0, 0, 0][hash] * 2 ** -51;
      const shifted = (column) => column.map((d, k) => (z[k] === 0 ? residue : d));
      return { r: shifted(answer.r), dA: shifted(answer.dA), dL: shifted(answer.dL) };
    }),
  },
  {
    source: 'LSSTDESC/CCL#154',
    what: 'dL comes from the line-of-sight distance, so it is wrong in curved models.',
    also: [],
    restrictions: {},
    solver: overwriting(({ z }, { r }) => luminosities(r.map((d, k) => d * (1 + z[k])))),
  },
  {
    source: 'LSSTDESC/CCL#265',
    what: 'The tables end at a = 0.1, so H and the distances throw above z = 9.',
    also: [],
    restrictions: {},
    solver: throwing('outside the spline', ({ z }) => z.some((x) => x > 9)),
  },
  {
    source: 'LSSTDESC/CLMM#507',
    what: 'One back end throws on dA12 to a nearer redshift, where the others give a negative distance.',
    also: ['unsorted'],
    restrictions: {},
    solver: throwing('scale factors out of order', ({ z }) => z.some((x, k) => x < z[k - 1])),
  },
  {
    source: 'icecube/FIRESONG#72',
    what: 'For over 1000 redshifts dL comes from a smoothing spline, off by megaparsecs and negative near 0.',
    inferred: "The knots are those SciPy chooses for the report's model. It chooses others for some models.",
    also: [],
    restrictions: { zMax: 10 },
    solver: overwriting(({ model, z }) => {
      if (z.length <= 1000) return {};
      const grid = Array.from({ length: 500 }, (_, k) => (10 * k) / 499);
      const knots = [32, 63, 94, 125, 188, 250, 313, 375].map((k) => grid[k]);
      return { dL: z.map(smoothingSpline(grid, right({ model, z: grid }).dL, knots)) };
    }),
  },
  {
    source: 'nikosarcevic/CosmOracle#6',
    what: 'The transverse distance uses sin for open models and sinh for closed ones.',
    also: [],
    restrictions: {},
    solver: () => flrwSolver({ transverse: (Ok0, chi) => transverse(-Ok0, chi) }),
  },
  {
    source: 'nikosarcevic/CosmOracle@ff384d1',
    what: 'A redshift that is an integer fails a type check.',
    inferred: 'Assumes one call for each redshift, with a whole number in JSON read as a Python int.',
    also: [],
    restrictions: {},
    solver: throwing('expected a float', ({ z }) => z.some(Number.isInteger)),
  },
  {
    source: 'JuliaAstro/Cosmology.jl#44',
    what: 'The constant for the Hubble time is 2.2e-5 too large, and so is every age.',
    also: [],
    restrictions: {},
    solver: overwriting((_, { t }) => ({ t: t.map((age) => (age * 9.77814) / 9.777922216807891) })),
  },
  {
    source: 'GabrielaCR/AGNfitter#43',
    what: 'The integrand of the age is frozen at its lower limit, which makes the universe 15000 Gyr old.',
    also: [],
    restrictions: { curvature: ['flat'], lambda: ['positive'] },
    solver: overwriting(({ z }, { H }) => ({ t: z.map((x, k) => (1089 - x) / (1 + x) / H[k]) })),
  },
  {
    source: 'DifferentiableUniverseInitiative/jax_cosmo#94',
    what: 'Distances are interpolated linearly between 256 scale factors, too few at low z.',
    also: [],
    restrictions: { zMax: 999 },
    solver: () => {
      const a = Array.from({ length: 256 }, (_, k) => 10 ** ((-3 * k) / 255));
      const grid = a.map((x) => 1 / x - 1);
      return flrwSolver({
        radial: (E, z) => {
          const table = radial(E, grid);
          return z.map((x) => {
            const k = Math.min(254, Math.floor(85 * Math.log10(1 + x)));
            return table[k] + ((table[k + 1] - table[k]) * (1 / (1 + x) - a[k])) / (a[k + 1] - a[k]);
          });
        },
      });
    },
  },
  {
    source: 'fastpm/fastpm#82',
    what: 'The exponent in the density of dark energy lacks its factor of 3.',
    also: ['dark-energy'],
    restrictions: { curvature: ['flat'] },
    solver: withDensity((model, z) => Math.cbrt(darkEnergy(model, z))),
  },
  {
    source: 'pigimonaco/Pinocchio#28',
    what: 'H and the distances leave out radiation, while the curvature and the age count it.',
    also: ['radiation'],
    restrictions: {},
    solver: () => {
      const solve = flrwSolver({
        expansion: (model) => (z) => {
          const x = 1 + z;
          return Math.sqrt((model.Om0 * x + curvature(model)) * x * x + model.Ode0 * darkEnergy(model, z));
        },
      });
      return (request) => ({ ...solve(request), t: right(request).t });
    },
  },
  {
    source: 'igmhub/picca#605',
    what: 'Radiation is left out and Lambda fills its share, which lengthens distances by 2e-4 at z = 3.',
    inferred: 'The report offers radiation and neutrinos as the likely cause.',
    also: ['radiation'],
    restrictions: { curvature: ['flat'] },
    solver:
      () =>
      ({ model, z }) =>
        right({ model: { ...model, Ode0: model.Ode0 + (model.Or0 ?? 0), Or0: 0 }, z }),
  },
  {
    source: 'cloe-org/cloelib#10',
    what: 'Curvature enters H(z), but the transverse distance has no sin or sinh.',
    also: [],
    restrictions: {},
    solver: () => flrwSolver({ transverse: (_, chi) => chi }),
  },
  {
    source: 'yt-project/yt#1714',
    what: 'The age treats |Ok0| < 1e-3 as flat, throws for other curved models with Lambda, and is NaN for Om0 > 1.',
    inferred: 'The report says only that some models were unsupported. The cases are those of the old code.',
    also: [],
    restrictions: {},
    solver: overwriting(({ model, z }, { t }) => {
      const dH = hubbleDistance(model);
      return { t: z.map((x, k) => dH * closedFormAge(model, x, t[k] / dH)) };
    }),
  },
  {
    source: 'yt-project/yt@a04320a5d',
    what: 'The curvature term of H(z) grows as the square root of 1 + z, not its square.',
    also: [],
    restrictions: {},
    solver: () =>
      flrwSolver({
        expansion: (model) => {
          const [E, Ok0] = [expansion(model), curvature(model)];
          return (z) => Math.sqrt(E(z) ** 2 + Ok0 * (Math.sqrt(1 + z) - (1 + z) ** 2));
        },
      }),
  },
  {
    source: 'FarrOutLab/GWInferno#70',
    what: 'The table of distances and volumes is cached by unit alone, so later models get those of the first.',
    inferred: 'A review found this in the code before it was merged, and gave no example.',
    also: [],
    restrictions: { curvature: ['flat'] },
    solver: () => {
      let first;
      return (request) => {
        first ??= { ...request.model };
        const { H, t } = right(request);
        return { ...right({ ...request, model: first }), H, t };
      };
    },
  },
  {
    source: 'synthesizer-project/synthesizer#1014',
    what: 'dL stands in for dA, which is then too large by (1 + z) squared.',
    also: [],
    restrictions: {},
    solver: overwriting((_, { dL }) => ({ dA: [...dL] })),
  },
  {
    source: 'manodeep/Corrfunc#85',
    what: 'The table of distances has a fixed end at z = 1.',
    inferred: 'The report does not say what happens past the end. It is taken to be an interpolation error.',
    also: [],
    restrictions: { curvature: ['flat'], lambda: ['positive'] },
    solver: throwing('interpolation error', ({ z }) => z.some((x) => x > 1)),
  },
];

export const INEXPRESSIBLE = [
  {
    source: 'astropy/astropy#1815',
    what: 'An array of integer redshifts truncates the density of massive neutrinos.',
    why: 'The model has no massive neutrinos.',
  },
  {
    source: 'astropy/astropy#10979',
    what: 'The closed-form distances throw on a list, or on arrays that need broadcasting.',
    why: 'The protocol has one kind of container.',
  },
  {
    source: 'cmbant/CAMB#187',
    what: 'Redshift from distance returns mostly zeros for a two-dimensional array.',
    why: 'The protocol has neither the inverse function nor arrays of two dimensions.',
  },
  {
    source: 'cosmodesi/pyrecon#14',
    what: 'Redshift from an integer distance is truncated to an integer.',
    why: 'The protocol has no inverse function.',
  },
  {
    source: 'sambit-giri/tools21cm#38',
    what: 'Redshift from distance relies on a table made for the default model.',
    why: 'The protocol has no inverse function.',
  },
  {
    source: 'cosmosis-developers/cosmosis-standard-library#58',
    what: 'The transverse comoving distance held the line-of-sight one in curved models.',
    why: 'That distance is not a column, and dA and dL were right.',
  },
  {
    source: 'JuliaAstro/Cosmology.jl#20',
    what: 'The volume element called a method that did not exist.',
    why: 'The volume element is not a column.',
  },
  {
    source: 'bccp/classylss#16',
    what: 'Distances were measured from the end of the integration, not from today.',
    why: 'It needs a setting that carries the integration into the future.',
  },
  {
    source: 'Ciela-Institute/caustics#93',
    what: 'The distance between equal redshifts in single and double precision is not zero.',
    why: 'The protocol has one type of number.',
  },
  {
    source: 'RickKessler/SNANA#1246',
    what: 'The factor 1 + z in dL used the Hubble-flow redshift, not the heliocentric one.',
    why: 'A row has only one redshift.',
  },
  {
    source: 'yt-project/yt#1258',
    what: 'A comoving distance is labelled as proper, and gains a factor 1 + z when converted.',
    why: 'The number is right, and columns carry no units.',
  },
  {
    source: 'igmhub/picca#54',
    what: 'The speed of light has a stray last digit.',
    why: 'The error, 1e-9, is within the tolerance.',
  },
  {
    source: 'LSSTDESC/CCL#176',
    what: 'The distance to z = 1090 differs from that of CLASS by 1e-3.',
    why: 'Neither the cause nor the range affected is known, so there is nothing definite to plant.',
  },
];
