import { expect, it } from 'vitest';
import { conversion, knownUnit, parseUnit } from './units.js';

// The factors are Astropy's.
it.each([
  ['km / (Mpc s)', 'km/s/Mpc', 1],
  ['km.s^-1.Mpc^-1', 'km/s/Mpc', 1],
  ['1 / Gyr', 'km s-1 Mpc-1', 977.7922216807891],
  ['10**3 pc', 'kpc', 1],
  ['1e+06 lyr', 'Mpc', 0.3066013937855506],
  ['cm', 'MPC', 3.240779289444365e-25],
  ['erg / (cm2 s)', 'W/m2', 1e-3],
  ['mmag', 'mag', 1e-3],
  ['deg', 'arcsec', 3600],
])('converts %s to %s', (from, to, factor) => {
  expect(conversion(parseUnit(from), knownUnit(to)) / factor).toBeCloseTo(1, 13);
});

it('takes a mass for a length only with G = c = 1', () => {
  const [sun, metre] = ['solMass', 'm'].map(knownUnit);
  expect([conversion(sun, metre), conversion(sun, metre, true)]).toEqual([
    undefined,
    expect.closeTo(1476.625038, 5),
  ]);
});

it.each(['Mpc/q', 'furlong', '(km/s', 'km)'])('does not know %s', (text) => {
  expect(parseUnit(text)).toBeUndefined();
});
