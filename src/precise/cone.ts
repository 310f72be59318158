// A past null cone in decimal.js: `tyDE` and the redshift, stepped outwards in r by extrapolation.
import type { Decimal } from 'decimal.js';
import type { Cone } from '../spacetime/cone.js';
import { advance, type Rates } from './extrapolation.js';
import type { PreciseProfile } from './profile.js';
import { centreOf } from './profiles/radial.js';
import { shellState, type PreciseShell, type PreciseState } from './shell.js';

export type PrecisePoint = PreciseShell & PreciseState & Record<'r' | 'x' | 'age' | 'drift', Decimal>;

export class PreciseCone {
  private r: Decimal;
  /** The age of the shell, x = ln(1 + z), and the drift over 1 + z. */
  private state: Decimal[];
  private readonly stops: Decimal[];

  /** `guide` is the fast path's cone. It says where kinks are, and how long steps can be. */
  constructor(
    private readonly profile: PreciseProfile,
    t: Decimal,
    guide: Cone,
  ) {
    const { Digits } = profile;
    this.r = centreOf(Digits);
    this.state = [t.minus(profile.shell(this.r).a), new Digits(0), new Digits(0)];
    // Other breaks are passed by: one may be an equator, where the equations are 0/0.
    this.stops = guide.pieces.flatMap(({ start, width, end }) => [
      ...[0.2, 0.51, 0.81].map((part) => new Digits(start.r + part * width)),
      ...[profile.kinkNear(end.r) ?? []].flat(),
    ]);
  }

  /** Shells must be visited from the centre outwards. */
  atShell(r: Decimal): PrecisePoint {
    while (this.stops.length > 0 && this.stops[0].lt(r)) this.moveTo(this.stops.shift() as Decimal);
    if (r.gt(0)) this.moveTo(r);
    const [age, x, drift] = this.state;
    const shell = this.profile.shell(this.r);
    return {
      ...shell,
      ...shellState(this.profile, shell, age),
      r: this.r,
      x,
      age,
      drift: drift.times(x.exp()),
    };
  }

  /** Newton's method in r, from the fast path's answer. */
  atRedshift(x: Decimal, guess: number): PrecisePoint {
    let point = this.atShell(new this.profile.Digits(guess));
    for (let digits = 10; digits < this.profile.digits && x.gt(0); digits *= 2) {
      point = this.atShell(point.r.plus(x.minus(point.x).div(point.Bdot)));
    }
    return point;
  }

  private moveTo(r: Decimal): void {
    const { profile } = this;
    const rates: Rates = (at, [age, x]) => {
      const shell = profile.shell(at);
      const { R, B, Bdot } = shellState(profile, shell, age);
      const tide = shell.M.times(2).div(R.pow(3)).plus(profile.lambda.div(3));
      const Bddot = tide.times(B).minus(shell.dM.div(R.pow(2)));
      return [B.plus(shell.da.times(shell.W)).neg(), Bdot, Bddot.div(x.exp())];
    };
    const [, before] = this.state;
    const scales = ([age, x]: readonly Decimal[]): Decimal[] => {
      const stretch = x.abs().plus(before.abs());
      return [age, stretch, stretch.div(age)];
    };
    this.state = advance(rates, this.r, r, this.state, { digits: profile.digits, scales });
    this.r = r;
  }
}
