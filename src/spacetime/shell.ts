// One shell of dust: its LT functions, its state at some time, and the units in which its history is worked out.

/** The LT functions on one shell. `dM`, `df` and `da` are r derivatives over W, finite at an equator. */
export interface Shell {
  readonly M: number;
  readonly f: number;
  readonly a: number;
  readonly W: number;
  readonly dM: number;
  readonly df: number;
  readonly da: number;
  /** Only for a homogeneous model without a bang: R and dR/dt at t = a, where B = 1. */
  readonly anchor?: { readonly R: number; readonly V: number };
}

/** The areal radius, dR/dt, B = R'/W and dB/dt. */
export interface ShellState {
  readonly R: number;
  readonly V: number;
  readonly B: number;
  readonly Bdot: number;
}

/** A shell in units of `length` and `time` that make its numbers of order one. `LTev` is V^2 = 2 mass / R + energy + vacuum R^2. */
export interface ScaledShell {
  readonly shell: Shell;
  readonly length: number;
  readonly time: number;
  readonly mass: number;
  readonly energy: number;
  readonly vacuum: number;
}

export function scaled(shell: Shell, lambda: number, time: number): ScaledShell {
  const { M, f, anchor } = shell;
  const length = anchor ? Math.abs(anchor.R) : Math.cbrt(M * time * time) + Math.sqrt(Math.abs(f)) * time;
  const speed = length / time;
  const [mass, energy, vacuum] = [
    M / (length * speed * speed),
    f / (speed * speed),
    (lambda * time * time) / 3,
  ];
  return { shell, length, time, mass, energy, vacuum };
}

/** d^2B/dt^2, from the r derivative of the equation of motion. */
export function Bddot({ M, dM }: Shell, lambda: number, { R, B }: ShellState): number {
  return (lambda / 3 + (2 * M) / (R * R * R)) * B - dM / (R * R);
}
