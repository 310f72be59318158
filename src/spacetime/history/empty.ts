// `LTev` without mass. The bang is then at eta = -infinity, out of a series' reach, but there are closed forms.
import type { ScaledShell, ShellState } from '../shell.js';

/** Below this, in the shell's own units, mass has no effect that a double can hold. */
const NEGLIGIBLE_MASS = 1e-22;

export function isEmpty({ mass }: ScaledShell): boolean {
  return Math.abs(mass) < NEGLIGIBLE_MASS;
}

/** De Sitter space, as a growing and a decaying exponential. */
function fromAnchor(
  f: number,
  anchor: { R: number; V: number },
  H: number,
  age: number,
): ShellState | undefined {
  const growing = (anchor.R + anchor.V / H) / 2;
  const up = growing * Math.exp(H * age);
  const down = (-f / (4 * H * H * growing)) * Math.exp(-H * age);
  const [R, V] = [up + down, H * (up - down)];
  const B = R / anchor.R;
  return B > 0 && B < Infinity ? { R, V, B, Bdot: V / anchor.R } : undefined;
}

/** Undefined before the bang and after the crunch. */
export function emptyState({ shell, time, vacuum }: ScaledShell, age: number): ShellState | undefined {
  const { f, df, da, anchor } = shell;
  const H = Math.sqrt(Math.abs(vacuum)) / time;
  if (anchor) return fromAnchor(f, anchor, H, age);
  const [sine, cosine] = vacuum < 0 ? [Math.sin, Math.cos] : [Math.sinh, Math.cosh];
  const R = Math.sqrt(f) * (H === 0 ? age : sine(H * age) / H);
  const V = Math.sqrt(f) * cosine(H * age);
  if (!(R > 0 && (vacuum >= 0 || H * age < Math.PI))) return undefined;
  return { R, V, B: (R * df) / (2 * f) - V * da, Bdot: (V * df) / (2 * f) - (vacuum / time ** 2) * R * da };
}

export function emptyCrunchAge({ time, vacuum }: ScaledShell): number {
  return vacuum < 0 ? (Math.PI * time) / Math.sqrt(-vacuum) : Infinity;
}
