import { afterEach, describe, expect, it, vi } from 'vitest';
import { worst } from '../../testing/numbers.js';
import { shellAge } from './age.js';
import { Bddot, scaled } from '../shell.js';
import { TaylorStep } from './step.js';
import { integralTo, ORDER, slopeAt, valueAt } from './taylor.js';
import { stateAt, Worldline } from './worldline.js';

afterEach(() => vi.restoreAllMocks());

const shell = (M, f, more) => ({ M, f, a: 0, W: 1, dM: 0, df: 0, da: 0, ...more });

/** The parametric solutions without Lambda. */
function parametric(M, f, eta) {
  const k = Math.abs(f);
  const [bend, sine] =
    f < 0 ? [2 * Math.sin(eta / 2) ** 2, Math.sin(eta)] : [2 * Math.sinh(eta / 2) ** 2, Math.sinh(eta)];
  return { R: (M / k) * bend, V: (Math.sqrt(k) * sine) / bend, t: (M / k ** 1.5) * Math.abs(eta - sine) };
}

const EVENTS = [
  [-0.3, 0.5],
  [-0.3, 2.4],
  [-0.3, 3.1],
  [-0.3, Math.PI],
  [-0.3, 3.2],
  [-0.3, 5.5],
  [0.3, 0.5],
  [0.3, 4],
  [0.3, 12],
  [0.3, 24],
  [0.3, 27],
  [0.3, 30],
];

describe.each(EVENTS)('a shell with f = %f at eta = %f', (f, eta) => {
  const { R, V, t } = parametric(7, f, eta);

  it('has the parametric radius and speed', () => {
    const line = stateAt(shell(7, f), 0, t);
    expect(Math.abs(line.R / R - 1) + Math.abs(line.V - V)).toBeLessThan(1e-13);
  });

  it('has the parametric age', () => {
    expect(Math.abs(shellAge(R, V, 7, 0) / t - 1)).toBeLessThan(1e-13);
  });
});

it.each([
  [5, -0.2, 1e-4, 60],
  [5, 0.2, -1e-3, 90],
  [5, 0, 1e-2, 150],
  [0, 0.3, 0, 40],
  [0, 0.3, 1e-3, 40],
  [0, 0.3, -1e-3, 120],
])('gives B as the change between neighbouring shells (M = %f, f = %f, Lambda = %f)', (M, f, lambda, t) => {
  const [dM, df, da, h] = [0.3 * M, 0.05, 4, 1e-5];
  const at = (s, later = 0) =>
    stateAt(shell(M + s * dM, f + s * df, { dM, df, da }), lambda, t - s * da + later);
  const [below, here, above] = [at(-h), at(0), at(h)];
  expect(
    worst([here.B, here.Bdot], [(above.R - below.R) / (2 * h), (above.V - below.V) / (2 * h)]),
  ).toBeLessThan(1e-7);
  const bend = (at(0, 1e-3).Bdot - at(0, -1e-3).Bdot) / 2e-3;
  expect(Math.abs(Bddot(shell(M, f, { dM }), lambda, here) - bend)).toBeLessThan(
    1e-7 * Math.abs(bend) + 1e-12,
  );
  expect(((2 * M) / here.R + f + (lambda * here.R ** 2) / 3) / here.V ** 2).toBeCloseTo(1, 12);
  // The age depends on f, of which V^2 keeps fewer digits as it grows.
  expect(Math.abs(shellAge(here.R, here.V, M, lambda) / t - 1)).toBeLessThan(1e-13 * (1 + here.V ** 2));
});

it('has the age to rounding on both sides of the limits of each Gauss rule', () => {
  const shares = [-0.7, -0.6, -0.3, -0.25, -0.1, 0, 0.15, 0.3, 0.5, 1.5, 3, 6];
  for (const [f, vacuum] of shares.flatMap((one) => shares.map((other) => [one, other]))) {
    if (1 + f + vacuum < 0.1) continue;
    const age = shellAge(1, Math.sqrt(1 + f + vacuum), 0.5, 3 * vacuum);
    expect(Math.abs(stateAt(shell(0.5, f), 3 * vacuum, age).R - 1), `${f}, ${vacuum}`).toBeLessThan(1e-14);
  }
});

it('gives the same state however it gets there', () => {
  const make = () => new Worldline(shell(5, -0.1, { dM: 1, df: 0.02, da: 2 }), 1e-3, 100);
  const state = (line, ...ages) => Object.values(ages.map((age) => line.at(age)).at(-1));
  for (const path of [
    [300, 1e-3, 80],
    [80.5, 80],
    [80 * (1 + 2e-9), 80],
    [80 * (1 + 1e-6), 80],
    [95, 80],
  ]) {
    expect(worst(state(make(), ...path), state(make(), 80))).toBeLessThan(2e-14);
  }
  expect(worst(state(make(), 300, 1e-6), state(make(), 1e-6))).toBeLessThan(1e-14);
});

it('knows the age at the crunch', () => {
  for (const [M, f, lambda, crunch] of [
    [7, -0.3, 0, (2 * Math.PI * 7) / 0.3 ** 1.5],
    [0, 0.3, -3e-4, 100 * Math.PI],
    [7, 0, -3e-4, (200 * Math.PI) / 3],
  ]) {
    const line = new Worldline(shell(M, f), lambda, 100);
    expect([0.999, 1.001, 2.2].map((share) => Boolean(line.at(share * crunch)))).toEqual([
      true,
      false,
      false,
    ]);
    expect(line.crunchBefore(0.999 * crunch)).toBe(Infinity);
    expect(line.crunchBefore(2.2 * crunch) / crunch).toBeCloseTo(1, 12);
  }
});

it('ages a loitering shell before, at and after its slowest', () => {
  const [M, f, lambda] = [1, -1, 1.001 / 9];
  for (const t of [5, 12, 17, 20, 25, 40]) {
    const line = stateAt(shell(M, f), lambda, t);
    expect(shellAge(line.R, line.V, M, lambda) / t).toBeCloseTo(1, 10);
  }
});

it.each([
  ['de Sitter space', 1, 1, 0, 3],
  ['nearly de Sitter space', 1, 1 + 1e-13, 0, 3],
  ['closed de Sitter space', 1, 0.5, 0, 3],
  ['a bounce', 1, 1, 0.05, 6],
  ['an empty shell at rest', 1, 0, 0, 0],
  ['a fall from infinity', 1, -2, 1, 0],
  ['a parabolic fall', 1, -2, 2, 0],
  ['negative mass', 1, 1, -0.1, 0],
])('finds no bang for %s', (_, R, V, M, lambda) => {
  expect(shellAge(R, V, M, lambda)).toBe(Infinity);
});

const VARIED = { dM: 1, df: 0.02, da: 2 };
const HISTORIES = [
  [5, -0.1, 0, 700],
  [5, -0.1, 1e-3, 400],
  [5, 0, 1e-3, 30],
  [5, 0.3, 0, 1e5],
  [5, 0.3, -1e-3, 100],
];

it.each(HISTORIES)('does not depend on its units (M = %f, f = %f, Lambda = %f)', (M, f, lambda, t) => {
  const state = (unit, typical) => {
    const resized = shell(M * unit, f, { dM: 1, df: 0.02 / unit, da: 2 });
    const line = new Worldline(resized, lambda / unit ** 2, typical * t * unit).at(t * unit);
    return [line.R / unit, line.V, line.B, line.Bdot * unit];
  };
  for (const unit of [1e-30, 1, 1e30])
    for (const typical of [0.3, 3]) expect(worst(state(unit, typical), state(1, 1))).toBeLessThan(1e-12);
});

it.each(HISTORIES)('needs few steps and corrections (M = %f, f = %f, Lambda = %f)', (M, f, lambda, t) => {
  const line = new Worldline(shell(M, f, VARIED), lambda, t);
  const [series, times] = [vi.spyOn(TaylorStep.prototype, 'from'), vi.spyOn(TaylorStep.prototype, 'timeAt')];
  line.at(t);
  const steps = series.mock.calls.length;
  expect(steps).toBeLessThan(lambda !== 0 && t >= 100 ? 60 : 10);
  expect(times.mock.calls.length - 2 * steps).toBeLessThanOrEqual(6);
  for (const [change, corrections] of [
    [1e-4, 4],
    [1e-10, 0],
  ]) {
    times.mockClear();
    line.at(t * (1 - 1e-4) * (1 + (change < 1e-8 ? change : 0)));
    expect(times.mock.calls.length).toBeLessThanOrEqual(corrections);
  }
  expect(series).toHaveBeenCalledTimes(steps);
});

it('follows a bouncing model both ways from its anchor', () => {
  const [M, lambda, R, V] = [0.05, 6, 2, 2.6];
  const f = V * V - (2 * M) / R - (lambda * R * R) / 3;
  const line = new Worldline(
    shell(M, f, { dM: (3 * M) / R, df: (2 * f) / R, anchor: { R, V } }),
    lambda,
    0.7,
  );
  for (const age of [0.7, -0.2, -2.5, 0.1, 0]) {
    const then = line.at(age);
    expect(Math.sign(then.V)).toBe(age < -2 ? -1 : 1);
    const expected = [then.R / R, then.V / R, (2 * M) / then.R + f + (lambda * then.R ** 2) / 3];
    expect(worst([then.B, then.Bdot, then.V ** 2], expected)).toBeLessThan(1e-11);
  }
  expect(worst([line.at(0).R, line.at(0).V], [R, V])).toBeLessThan(1e-12);
  expect(line.crunchBefore(3)).toBe(Infinity);
});

it('gives no age for a radius that the shell never has, and no crunch to one that expands for ever', () => {
  expect(new Worldline(shell(7, -0.3), 0, 100).ageAt(47, 1, false)).toBe(Infinity);
  for (const [M, lambda] of [
    [0, 0],
    [0, 1e-3],
    [7, 0],
  ])
    expect(new Worldline(shell(M, 0.3), lambda, 100).crunchBefore(1e3)).toBe(Infinity);
});

it.each([
  [1e-25, 0],
  [1e-25, 1e-3],
  [1e-25, -1e-3],
  [1e-9, 1e-3],
  [1e-9, -1e-3],
])('ages a nearly empty shell like an empty one (M = %f, Lambda = %f)', (M, lambda) => {
  const rate = Math.sqrt(Math.abs(lambda) / 3) || 1e-12;
  const [sine, cosine] = lambda > 0 ? [Math.sinh, Math.cosh] : [Math.sin, Math.cos];
  for (const t of [20, 120]) {
    const [R, V] = [(0.5 * sine(rate * t)) / rate, 0.5 * cosine(rate * t)];
    expect(Math.abs(shellAge(R, V, M, lambda) / t - 1)).toBeLessThan(1e-13 + 100 * M);
  }
});

it('ages ordinary shells by quadrature, and follows only the others from their bang', () => {
  const follows = vi.spyOn(Worldline.prototype, 'ageAt');
  for (const [f, eta, times] of [
    [-0.3, 1, 0],
    [0.3, 1, 0],
    [0.3, 2.5, 0],
    [-0.3, 3.1, 1],
    [-0.3, 5, 1],
    [0.3, 12, 1],
  ]) {
    for (const M of [1e-8, 1e8]) {
      follows.mockClear();
      const { R, V } = parametric(M, f, eta);
      shellAge(R, V, M, 0);
      expect(follows, `f = ${f}, eta = ${eta}`).toHaveBeenCalledTimes(times);
    }
  }
});

it('finds the bang just where the speed stays real all the way down to the centre', () => {
  // With M = 1 and Lambda = 1/9, V^2 touches zero at R = 3 for f = -1.
  const age = (R, f, sign = 1) => shellAge(R, sign * Math.sqrt(2 / R + f + R ** 2 / 27), 1, 1 / 9);
  const finite = (...cases) => cases.map((each) => Number.isFinite(age(...each)));
  expect(finite([4, -0.99], [2, -0.99], [2, -1.01], [2, -1.01, -1])).toEqual([true, true, true, true]);
  expect(finite([4, -1.01], [4, -1.01, -1], [4, -0.99, -1], [2, -0.99, -1], [2, 0.5, -1])).toEqual(
    Array(5).fill(false),
  );
});

it('follows closed and open de Sitter space from an anchor, and stops where it ends', () => {
  const H = 0.25;
  const anchored = (f, R, V) => new Worldline(shell(0, f, { anchor: { R, V } }), 3 * H * H, 5);
  const closed = anchored(-9, (3 * Math.cosh(1)) / H, 3 * Math.sinh(1));
  const open = anchored(9, (3 * Math.sinh(1)) / H, 3 * Math.cosh(1));
  for (const age of [-3, 0.5, 9]) {
    const [cosh, sinh] = [Math.cosh(1 + H * age), Math.sinh(1 + H * age)];
    const [one, other] = [closed.at(age), open.at(age)];
    const expected = [
      (3 * cosh) / H,
      3 * sinh,
      (3 * sinh) / H,
      3 * cosh,
      cosh / Math.cosh(1),
      (H * sinh) / Math.cosh(1),
    ];
    expect(worst([one.R, one.V, other.R, other.V, one.B, one.Bdot], expected)).toBeLessThan(1e-13);
  }
  expect([open.at(-5), closed.at(1e4)]).toEqual([undefined, undefined]);
});

it('has no empty shell before its bang or after its crunch', () => {
  expect(new Worldline(shell(0, 0.3), 0, 10).at(-1)).toBeUndefined();
  expect(new Worldline(shell(0, 0.3), -3e-4, 7).crunchBefore(1e3) / (100 * Math.PI)).toBeCloseTo(1, 13);
});

it.each([0, 2e-5, -1e-3])(
  'ages a recollapsing shell all through its life, in any units (Lambda = %f)',
  (lambda) => {
    const follow = (typical) => new Worldline(shell(7, -0.3), lambda, typical);
    const line = follow(100);
    const life = line.crunchBefore(1e4);
    for (const share of [1e-6, 0.01, 0.2, 0.4, 0.5 - 1e-7, 0.5, 0.5 + 1e-7, 0.7, 0.99, 1 - 1e-6]) {
      const { R, V } = line.at(share * life);
      for (const typical of [0.01, 1, 100])
        expect(follow(typical * life).ageAt(R, V, true) / (share * life)).toBeCloseTo(1, 11);
    }
  },
);

it('finds a radius just short of turnaround within the step that passes it', () => {
  const { R, V, t } = parametric(7, -0.3, 3.1);
  for (const typical of [20, 50, 100, 300])
    expect(new Worldline(shell(7, -0.3), 0, typical).ageAt(R, V, false) / t).toBeCloseTo(1, 11);
});

it('steps back a little without starting again, and gives up on an age that is out of reach', () => {
  const line = new Worldline(shell(5, -0.1), 1e-3, 400);
  const steps = vi.spyOn(TaylorStep.prototype, 'from');
  line.at(400);
  const { start, end } = steps.mock.results.at(-1).value;
  steps.mockClear();
  expect(line.at((start.t - 0.1 * (end - start.t)) * 400).R).toBeGreaterThan(0);
  expect(steps).not.toHaveBeenCalled();
  expect([line.at(1e9), line.crunchBefore(1e9)]).toEqual([undefined, Infinity]);
});

it('finds an age from a far guess, even beside the bang or the crunch', () => {
  const line = new Worldline(shell(7, -0.3), 0, 1e4);
  for (const eta of [1e-3, 0.04, 1e-4, 6.2, 2 * Math.PI - 0.02, 6.1]) {
    const { R, t } = parametric(7, -0.3, eta);
    expect(line.at(t).R / R).toBeCloseTo(1, 5);
  }
});

it.each([0, 3])('finds eta from any guess in step %i, by bisection where Newton leaves it', (later) => {
  let step = TaylorStep.first(scaled(shell(7, -0.3), 0, 100));
  for (let k = 0; k < later && !step.endsInCrunch; k++) step = step.from(step.reach);
  const corrections = vi.spyOn(step, 'timeAt');
  for (const share of [0.01, 0.4, 0.99]) {
    for (const guess of [1e-9, 0.5, 1 - 1e-9]) {
      const t = step.timeAt(share * step.reach);
      corrections.mockClear();
      expect(step.etaAt(t, guess * step.reach) / step.reach).toBeCloseTo(share, 9);
      expect(corrections.mock.calls.length).toBeLessThan(22);
      expect(corrections.mock.calls.every(([eta]) => Math.abs(eta) <= step.reach && (later || eta > 0))).toBe(
        true,
      );
    }
  }
});

it('ages by quadrature with Lambda too, in any units, but not a shell with little mass', () => {
  const follows = vi.spyOn(Worldline.prototype, 'ageAt');
  for (const unit of [1e-9, 1, 1e9]) {
    // Flat, with the age (2 / 3H) asinh of the root of vacuum over matter. The unit scales all speeds.
    const age = shellAge(1, unit * Math.sqrt(3), unit ** 2, 3 * unit ** 2);
    expect((age * unit) / ((2 / 3) * Math.asinh(Math.SQRT1_2))).toBeCloseTo(1, 14);
  }
  expect(follows).not.toHaveBeenCalled();
  for (const f of [1e-12, 1, 1e12]) {
    const { R, V, t } = parametric(7, f, 16);
    expect(Math.abs(shellAge(R, V, 7, 0) / t - 1)).toBeLessThan(1e-13);
    const line = parametric(7, f, 6.5);
    follows.mockClear();
    shellAge(line.R, line.V, 7, 0);
    expect(follows).toHaveBeenCalledTimes(1);
  }
});

it('tells the history whether the shell recollapses, and gives it units near its age', () => {
  const follows = vi.spyOn(Worldline.prototype, 'ageAt');
  const asked = (R, f, lambda, M = 1) => {
    follows.mockClear();
    const age = shellAge(R, Math.sqrt((2 * M) / R + f + (lambda * R * R) / 3), M, lambda);
    if (age < Infinity)
      expect(Math.abs(Math.log10(follows.mock.contexts[0].own.time / age))).toBeLessThan(1.3);
    return follows.mock.calls.map(([, , recollapses]) => recollapses);
  };
  expect([asked(2.6, -1.01, 1 / 9), asked(4, -0.999, 1 / 9), asked(4, -1.01, 1 / 9)]).toEqual([
    [true],
    [false],
    [],
  ]);
  expect([asked(1e7, 1e4, 0), asked(1e7, 1e-4, 0), asked(1e4, 0, 1), asked(1, 0, -5.999)]).toEqual([
    [false],
    [false],
    [false],
    [true],
  ]);
  expect([asked(1, -1, 6, 0), asked(1, 0, 6, 0)]).toEqual([[], []]);
});

it('follows an empty shell for ever unless Lambda is negative, and not at its bang', () => {
  expect(stateAt(shell(0, 0.25), 3, 4).R).toBeCloseTo(0.5 * Math.sinh(4), 12);
  expect(new Worldline(shell(0, 0.25), 0, 1).at(0)).toBeUndefined();
});

it('finds the crunch in any units, and no state there', () => {
  const crunch = (2 * Math.PI * 7) / 0.3 ** 1.5;
  for (const typical of [1e-3, 1e3]) {
    const line = new Worldline(shell(7, -0.3), 0, typical);
    const found = line.crunchBefore(1.01 * crunch);
    expect([found / crunch, line.crunchBefore(found)]).toEqual([expect.closeTo(1, 12), found]);
  }
});

it('gives up after a bounded number of steps, or at once where the series are not finite', () => {
  const steps = vi.spyOn(TaylorStep.prototype, 'from');
  expect(stateAt(shell(5, 0.1), 1e-3, 100)).toBeDefined();
  expect(stateAt(shell(5, NaN), 0, 1)).toBeUndefined();
  steps.mockClear();
  expect(new Worldline(shell(5, 0.1), 1e-3, 100).at(1e9)).toBeUndefined();
  expect(steps.mock.calls.length).toBeLessThanOrEqual(5000);
});

it('ages a shell by its speed from the bang on, and by its radius where it does not recollapse', () => {
  const { R, V, t } = parametric(7, -0.3, 2.2);
  expect(new Worldline(shell(7, -0.3), 0, t / 10).ageAt(R, V, true) / t).toBeCloseTo(1, 12);
  const early = parametric(7, -0.3, 0.3);
  // The clock that is not used may be wrong.
  expect(new Worldline(shell(7, -0.3), 0, t).ageAt(early.R, 2 * early.V, true) / early.t).toBeCloseTo(1, 12);
  expect(new Worldline(shell(7, -0.3), 0, t).ageAt(R, 0, false) / t).toBeCloseTo(1, 12);
});

it('sums each series to its last term', () => {
  const last = Array.from({ length: ORDER + 1 }, (_, k) => Number(k === ORDER));
  expect([valueAt(last, 2), slopeAt(last, 2), integralTo(last, 2)]).toEqual([
    2 ** 24,
    24 * 2 ** 23,
    expect.closeTo(2 ** 25 / 25, 6),
  ]);
  // Without Lambda, R = (M / f) (cosh(eta sqrt(f)) - 1).
  const own = scaled(shell(7, 0.3), 0, 100);
  const factorial = last.reduce((product, _, k) => product * (k || 1), 1);
  const { R } = TaylorStep.first(own);
  expect([R.length, (R[ORDER] * factorial) / (own.mass * own.energy ** 11)]).toEqual([
    ORDER + 1,
    expect.closeTo(1, 12),
  ]);
});

it('guesses eta within the step, and near enough', () => {
  const first = TaylorStep.first(scaled(shell(7, 0.3), 0, 100));
  for (const step of [first, first.from(first.reach)]) {
    for (const share of [0.05, 0.5, 0.9])
      expect(Math.abs(step.guessEta(step.timeAt(share * step.reach)) / step.reach - share)).toBeLessThan(
        0.25,
      );
    expect(step.guessEta(step.end)).toBeCloseTo(step.reach, 12);
  }
});

it('takes steps of one length however large the variation is', () => {
  const reaches = (size) => {
    let step = TaylorStep.first(scaled(shell(5, -0.1, { dM: size, df: -40 * size }), 1e-3, 100));
    return [0, 1, 2, 3].map(() => (step = step.from(step.reach)).reach);
  };
  expect(worst(reaches(1e12), reaches(1e-12))).toBeLessThan(1e-9);
});
