// Vectors of three components. A point of a shell is a unit vector n, with theta and phi as its polar angles.

export type Vector = readonly [number, number, number];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const times = (k: number, a: Vector): Vector => [k * a[0], k * a[1], k * a[2]];
export const unit = (a: Vector): Vector => times(1 / norm(a), a);

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** j a + k b. */
export const combine = (j: number, a: Vector, k: number, b: Vector): Vector => [
  j * a[0] + k * b[0],
  j * a[1] + k * b[1],
  j * a[2] + k * b[2],
];

/** The cosine and sine of an angle in degrees. They are exact at right angles, so that a ray can be aimed at the centre. */
function cosSin(degrees: number): [number, number] {
  const quarters = Math.round(degrees / 90);
  const rest = ((degrees - 90 * quarters) * Math.PI) / 180;
  const cycle = [Math.cos(rest), -Math.sin(rest), -Math.cos(rest), Math.sin(rest)];
  const k = ((quarters % 4) + 4) % 4;
  return [cycle[k], cycle[(k + 3) % 4]];
}

/** The unit vector at these angles from a pole, and those in which the two angles grow. `axes` are the pole and two more. */
export function frameAt(
  polar: number,
  azimuth: number,
  axes: readonly Vector[] = [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ],
): Vector[] {
  const [[cosPolar, sinPolar], [cos, sin]] = [cosSin(polar), cosSin(azimuth)];
  const [pole, first, second] = axes;
  const level = combine(cos, first, sin, second);
  return [
    combine(cosPolar, pole, sinPolar, level),
    combine(-sinPolar, pole, cosPolar, level),
    combine(-sin, first, cos, second),
  ];
}

/** In degrees, with the azimuth in [0, 360). */
export function anglesOf([x, y, z]: Vector): [polar: number, azimuth: number] {
  const azimuth = (Math.atan2(y, x) * 180) / Math.PI;
  // An azimuth that rounding has put just below 0 is 0, and not 360.
  return [
    (Math.atan2(Math.hypot(x, y), z) * 180) / Math.PI,
    azimuth < -1e-12 ? azimuth + 360 : Math.max(azimuth, 0),
  ];
}
