// The columns beyond the usual ones, the error column and the times of FLRW models, against closed forms.
import { afterEach, expect, it, vi } from 'vitest';
import { flrw, lt, thrownBy, worst } from '../testing/numbers.js';
import { forward } from './forward.js';
import { Friedmann } from './friedmann.js';
import { FORWARD_COLUMNS } from './observables.js';

const LENGTH = 299792.458 / 70;
const z = [0.2, 1, 3];
const comoving = z.map((each) => 2 * LENGTH * (1 - (1 + each) ** -0.5));
const flat = lt({ M: `r^3/(2*${LENGTH}^2)`, t0: (2 * LENGTH) / 3 });
const EINSTEIN_DE_SITTER = {
  drift: z.map((each) => (1 + each - (1 + each) ** 1.5) / LENGTH),
  Hperp: z.map((each) => (1 + each) ** 1.5 / LENGTH),
  volume: comoving.map((r) => (4 * Math.PI * r ** 3) / 3),
  dA12: comoving.map((r, row) => (r - (comoving[row - 1] ?? 0)) / (1 + z[row])),
};

afterEach(() => vi.restoreAllMocks());

it.each([
  ...Object.keys(EINSTEIN_DE_SITTER).map((column) => [column, flrw(1, 0)]),
  ...['drift', 'Hperp'].map((column) => [column, flat]),
])('gives %s on request, and only then (%#)', (column, model) => {
  const seen = forward(model, z, { columns: [column] });
  expect(worst(seen[column], EINSTEIN_DE_SITTER[column])).toBeLessThan(1e-13);
  expect(Object.keys(forward(model, z))).toEqual([...FORWARD_COLUMNS, 'error']);
  expect(() => forward(model, z, { columns: ['age'] })).toThrow(/no column "age"/);
});

it("gives r in the model's own label", () => {
  const { r, M } = forward(lt({ M: 'r', t0: flat.t0 }), z);
  expect(worst(r, M)).toBeLessThan(1e-14);
});

it('has no columns of dust in a model with radiation', () => {
  const seen = forward({ ...flrw(0.3, 0.7), Or0: 1e-4 }, z);
  expect(Object.keys(seen)).toEqual(['z', 'dA', 'dL', 'distmod', 'H', 'r', 't', 'error']);
  expect(() => seen.rho).toThrow(/rho means something only for dust/);
});

it('gives the centre exactly', () => {
  const centre = forward(lt({ f: '1e-8*r^2', a: '1e-3*r', t0: 3500.1 }), [0]);
  expect([centre.t, centre.a, centre.mun, centre.M, centre.f]).toEqual([[3500.1], [0], [0], [0], [0]]);
});

it.each([
  [{ Om0: 1 }, 2 / 3, 1.5],
  [{ Or0: 1 }, 1 / 2, 2],
  [{ Ode0: 1, w0: 0 }, 2 / 3, 1.5],
  [{ Ode0: 1, w0: -0.9 }, 1 / 0.15, 0.15],
  [{ Ode0: 1, w0: -0.99 }, 1 / 0.015, 0.015],
])('keeps the relative accuracy of the age towards the bang of %j', (more, today, power) => {
  const deep = [0, 0.1, 5, 1e3, 1e6];
  const expected = deep.map((each) => today * LENGTH * (1 + each) ** -power);
  expect(worst(forward({ ...flrw(0, 0), ...more }, deep).t, expected)).toBeLessThan(
    1e-13 / Math.min(power, 1) ** 2,
  );
});

it.each([
  ['a bounce', { Om0: 0.02, Ode0: 1.6, Or0: 1e-5 }],
  ['a bounce long before the last row', { Om0: 0, Ode0: 1 + 1e-7, Or0: 1e-20 }],
  ['phantom energy', { Om0: 0, Ode0: 1, w0: -1.2 }],
])('counts time back from today before %s', (_, more) => {
  const { t, H } = forward({ ...flrw(0, 0), ...more }, [0, 1e-9, 0.1]);
  expect(t[0]).toBe(0);
  expect(t[1] * H[0] * 1e9).toBeCloseTo(-1, 7);
  expect(t[2]).toBeLessThan(t[1]);
});

it('counts time back from today over many pieces', () => {
  const { t } = forward({ ...flrw(0, 1), w0: -1.2 }, [1000]);
  expect(worst(t, [(LENGTH * (1 - 1001 ** 0.3)) / 0.3])).toBeLessThan(1e-13);
});

it('estimates an error of some roundings a piece, magnified as curvature magnifies one in r', () => {
  const roundings = (model, at) => forward(model, [at]).error[0] / Number.EPSILON;
  expect(roundings(flrw(0, 1), 0)).toBe(16);
  expect(roundings(flrw(0, 1), 1)).toBeCloseTo(32, 12);
  expect(roundings(flrw(0, 1), 10)).toBeCloseTo(64, 12);
  // In Milne's model r = ln(1 + z) and R = sinh r, in Hubble lengths.
  expect(roundings(flrw(0, 0), 1)).toBeCloseTo(16 * (1 + Math.LN2 / Math.tanh(Math.LN2)), 10);
});

it.each([
  [flrw(0.3, 0.7), 1, 3],
  [flrw(0.3, 0.7), 1e6, 16],
  [flrw(0.3, 1.6), 3, 20],
  [{ ...flrw(0.3, 0.7), Or0: 1e-4 }, 1, 40],
])('needs few pieces for %j up to z = %f', (model, zMax, pieces) => {
  const rates = vi.spyOn(Friedmann.prototype, 'condition');
  expect(forward(model, [zMax]).error[0]).toBeLessThan(1e-11);
  expect(rates.mock.calls.length / 32).toBeLessThanOrEqual(pieces);
});

it('says at which redshift the antipode lies', () => {
  const { place } = thrownBy(() => forward(flrw(0.3, 1.7), [5]));
  expect(forward(flrw(0.3, 1.7), [place.z * (1 - 1e-9)]).r[0] / place.r).toBeCloseTo(1, 7);
});

it('says which parameters are past the range of doubles', () => {
  expect(() => forward({ ...flrw(0.3, 0.7), wa: 300 }, [1e6])).toThrow('the parameters are out of range');
});
