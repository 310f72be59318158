import { expect, it } from 'vitest';
import { closedDust, mattig } from '../../golden/closed-forms.js';
import { decimals, pi } from '../expression/decimal.js';
import { flrw, lt, reference } from '../testing/numbers.js';
import { evolvePrecise } from './evolve.js';
import { forwardPrecise } from './forward.js';

const Digits = decimals(60);
const digitsOf = (text, exact) => -Math.log10(new Digits(text).div(exact).minus(1).abs().toNumber());

it.each([0.25, 1.5])("gives Mattig's relation to 40 digits for Om0 = %f", (Om0) => {
  const result = forwardPrecise(flrw(Om0, 0), ['1100', '0.1'], 41);
  [1100, 0.1].forEach((z, row) => {
    for (const [name, exact] of Object.entries(mattig(Digits, Om0, z)))
      expect(digitsOf(result[name][row], exact), name).toBeGreaterThan(40);
  });
});

it('gives Einstein-de Sitter space to 30 digits down the cone, under a label that hides it', () => {
  const { dA, t, rho } = forwardPrecise(lt({ M: '2e-8*(r+r^2/9000)^3' }), [0.44, 0], 31);
  // At z = 0.44 the root of 1 + z is 1.2.
  const time = new Digits(3500).div('1.728');
  expect(digitsOf(t[0], time)).toBeGreaterThan(30);
  expect(digitsOf(dA[0], new Digits(1750).div('1.44'))).toBeGreaterThan(30);
  expect(digitsOf(rho[0], time.pow(-2).div(pi(Digits)).div(6))).toBeGreaterThan(30);
  expect([dA[1], t[1]]).toEqual(['0', '3500']);
});

it('follows a recollapsing model to 20 digits', { tags: 'slow' }, () => {
  const exact = closedDust(Digits, 2, 4, 0.05);
  const result = evolvePrecise(flrw(2, 0), { w: [exact.w.toString()], y: [exact.y.toString()] }, 21);
  for (const name of ['t', 'A', 'B', 'C', 'rho', 'kretschmann'])
    expect(digitsOf(result[name][0], exact[name]), name).toBeGreaterThan(20);
});

it('agrees with an independent table to its last digit', { tags: 'slow' }, () => {
  const { model, observables } = reference('mixed-curvature');
  const { dA, mun } = forwardPrecise(model, [observables.z[49]], 20);
  expect(
    Math.min(digitsOf(dA[0], observables.dA[49]), digitsOf(mun[0], observables.mun[49])),
  ).toBeGreaterThan(15.5);
});

it('refuses what it cannot give', () => {
  expect(() => forwardPrecise(lt({}), [1], 0)).toThrow(/digits must be/);
  expect(() => evolvePrecise(flrw(0, 1), { w: [0], y: [1] }, 20)).toThrow(/no bang/);
});
