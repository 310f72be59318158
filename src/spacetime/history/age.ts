// The age of a shell, the paper's `tau`. After C = R u^2 the integrand is smooth and even in u for
// f of any sign, and a Gauss rule settles it, or two that agree. Where they disagree (turnaround, loitering,
// a nearly empty shell) the shell's history is followed from its bang instead.
import { gaussRule } from '../../numerics/gauss.js';
import { Worldline } from './worldline.js';

/** The finer rule has half as many points again, so its error is about this to the power 1.5. */
const AGREEMENT = 1e-11;

function evenRule(points: number): { squares: number[]; weights: number[] } {
  const { nodes, weights } = gaussRule(2 * points);
  const squares = nodes.slice(0, points).map((u) => u * u);
  return { squares, weights: squares.map((square, i) => 2 * square * weights[i]) };
}

const COARSE = evenRule(16);
const FINE = evenRule(24);
/**
 * Where curvature and Lambda add at most `gain` times the matter's part of V^2, and take away at most `loss` times
 * it, the zeros of V^2 are so far from the range of u that this rule alone reaches rounding.
 */
const SURE = [
  { rule: evenRule(12), gain: 0.3, loss: 0.25 },
  { rule: FINE, gain: 3, loss: 0.6 },
];

function quadrature(
  { squares, weights }: typeof FINE,
  matter: number,
  curvature: number,
  vacuum: number,
): number {
  let sum = 0;
  for (let i = 0; i < squares.length; i++) {
    const q = squares[i];
    sum += weights[i] / Math.sqrt(matter + q * (curvature + vacuum * q * q));
  }
  return sum;
}

/** From the zeros of V^2 over the radius q, in units of R: a bang needs none in q < 1, and turnaround one beyond. */
function fateOf(matter: number, curvature: number, vacuum: number): 'no bang' | 'recollapses' | 'expands' {
  if (matter < 0 || (matter === 0 && curvature <= 0)) return 'no bang';
  if (vacuum <= 0 || curvature >= 0) return vacuum < 0 || curvature < 0 ? 'recollapses' : 'expands';
  const slowest = Math.sqrt(-curvature / (3 * vacuum));
  if (matter + (2 / 3) * curvature * slowest > 0) return 'expands';
  return slowest > 1 ? 'recollapses' : 'no bang';
}

/** The time since the bang of a shell of mass M with radius R and speed V; Infinity if it had none. */
export function shellAge(R: number, V: number, M: number, lambda: number): number {
  const matter = (2 * M) / R;
  const vacuum = (lambda * R * R) / 3;
  const f = V * V - matter - vacuum;
  const gain = (Math.max(f, 0) + Math.max(vacuum, 0)) / matter;
  const loss = (Math.max(-f, 0) + Math.max(-vacuum, 0)) / matter;
  for (let k = 0; V > 0 && matter > 0 && k < SURE.length; k++)
    if (gain <= SURE[k].gain && loss <= SURE[k].loss) return R * quadrature(SURE[k].rule, matter, f, vacuum);
  // Within rounding of de Sitter space, the age is rounding too.
  if (matter === 0 && f < 1e-10 * vacuum) return Infinity;
  const fate = fateOf(matter, f, vacuum);
  if (fate === 'no bang' || (fate === 'expands' && V <= 0)) return Infinity;
  if (matter < 1e-20 * f) {
    const rate = Math.sqrt(Math.abs(vacuum));
    if (rate === 0) return R / V;
    return (R / rate) * (vacuum > 0 ? Math.asinh(rate / Math.sqrt(f)) : Math.atan2(rate, V));
  }
  // A small mass bends the integrand too near u = 0 for either rule to notice.
  if (V > 0 && matter > 0.01 * f) {
    const fine = quadrature(FINE, matter, f, vacuum);
    if (Math.abs(fine - quadrature(COARSE, matter, f, vacuum)) < AGREEMENT * fine) return R * fine;
  }
  const typicalAge = R / Math.sqrt(V * V + matter + Math.abs(vacuum));
  const shell = { M, f, a: 0, W: 1, dM: 0, df: 0, da: 0 };
  return new Worldline(shell, lambda, typicalAge).ageAt(R, V, fate === 'recollapses');
}
