import { afterEach, expect, it, vi } from 'vitest';
import { evaluate, NODES, POINTS, tail, toSeries } from '../numerics/chebyshev.js';
import { worst } from '../testing/numbers.js';
import { isUsable, solvePiece, timeScale } from './cone-piece.js';
import { Worldline } from './history/worldline.js';

/** Einstein-de Sitter space, with R = r (t / unit)^(2/3). On the cone t = unit (1 - r / (3 unit))^3. */
const flat = (unit) => (r) => ({
  ...{ M: (2 * r ** 3) / (9 * unit ** 2), dM: (2 * r ** 2) / (3 * unit ** 2) },
  ...{ f: 0, a: 0, W: 1, df: 0, da: 0 },
});

afterEach(() => vi.restoreAllMocks());

function pieceOf(shell, from, width, unit = 1) {
  const moves = vi.spyOn(Worldline.prototype, 'at');
  const left = 1 - from / 3;
  const start = { r: from * unit, x: -2 * Math.log(left), age: unit * left ** 3, descent: left ** 2 };
  return {
    ...solvePiece({ lambda: 0, shell }, start, width * unit),
    visits: moves.mock.calls.length / POINTS,
  };
}

it.each([
  [0, 0.3, 3],
  [0.6, 0.3, 3],
  [0.6, 1.5, 4],
])('follows the Einstein-de Sitter cone from r = %f for %f, in at most %i passes', (from, width, passes) => {
  const piece = pieceOf(flat(1), from, width);
  for (const u of [0.3, 1]) {
    const left = 1 - (from + u * width) / 3;
    const found = ['age', 'scale', 'B', 'Bdot'].map((name) => evaluate(piece[name], u));
    expect(worst(found, [left ** 3, left ** 2, left ** 2, 2 / (3 * left)])).toBeLessThan(1e-13);
  }
  const left = 1 - (from + width) / 3;
  expect(worst([piece.end.x, piece.end.age], [-2 * Math.log(left), left ** 3])).toBeLessThan(1e-14);
  expect(piece.end.descent / left ** 2).toBeCloseTo(1, 2);
  expect(evaluate(piece.dust, 0.5) - 2 / 3).toBeCloseTo((1e-10 * 2) / 9, 13);
  expect(piece.tail).toBeLessThan(1e-14);
  expect(piece.end.r).toBe(from + width);
  const lefts = NODES.map((u) => 1 - (from + u * width) / 3);
  expect(
    worst(
      piece.Hperp,
      lefts.map((each) => 2 / (3 * each ** 3)),
    ),
  ).toBeLessThan(1e-13);
  expect(
    worst(
      piece.Bddot,
      lefts.map((each) => -2 / (9 * each ** 4)),
    ),
  ).toBeLessThan(1e-13);
  expect(piece.outermost.B).toBeCloseTo(lefts[POINTS - 1] ** 2, 13);
  expect(piece.visits).toBeLessThanOrEqual(passes + 1);
});

it.each([1e-4, 1, 1e4])('gives the tail of its roughest series, in a unit of %f', (unit) => {
  const [from, width] = [0.5, 2.1];
  const rates = NODES.map((u) => 1 / (1 - (from + u * width) / 3));
  const expected = tail(toSeries(rates)) / rates[POINTS - 1];
  expect(expected).toBeGreaterThan(1e-11);
  expect(pieceOf(flat(unit), from, width, unit).tail / expected).toBeCloseTo(1, 2);
});

it('says why and where it fails', () => {
  const beyond = (changes) => (r) => ({ ...flat(1)(r), ...(r > 0.5 ? changes : {}) });
  const first = NODES.find((u) => u > 0.5);
  expect(pieceOf(beyond({ f: NaN, df: NaN }), 0, 1)).toMatchObject({ cause: 'undefined', u: first });
  expect(pieceOf(beyond({ f: -1 }), 0, 1)).toMatchObject({ cause: 'crunch', u: first });
  expect(pieceOf(beyond({ da: 1e3 }), 0, 1).cause).toBe('bang');
});

it('uses only shells that are finite and have no negative mass', () => {
  const shell = flat(1)(1);
  expect([shell, { ...shell, M: 0 }, { ...shell, M: -1e-30 }].map(isUsable)).toEqual([true, true, false]);
  for (const name of ['M', 'W', 'a', 'dM', 'df', 'da'])
    expect(isUsable({ ...shell, [name]: Infinity }), name).toBe(false);
});

it('counts time against the age, or against the Hubble time where there is no bang', () => {
  expect([timeScale({}, 7), timeScale({ anchor: { R: 6, V: -2 } }, 7)]).toEqual([7, 3]);
});

it('gives up on a shell that is out of reach, and on corrections that never settle', () => {
  const start = { r: 0, x: 0, age: 1, descent: 1 };
  const { at } = Worldline.prototype;
  const solved = (changed) => {
    const visited = [];
    vi.spyOn(Worldline.prototype, 'at').mockImplementation(function (age) {
      const pass = Math.floor(visited.length / POINTS) + 1;
      const state = at.call(this, age);
      return (visited.push(this) - 1) % POINTS === 5 ? changed(state, pass) : state;
    });
    const result = solvePiece({ lambda: 0, shell: flat(1) }, start, 1);
    expect(new Set(visited).size).toBeLessThanOrEqual(POINTS);
    return result;
  };
  for (const failing of [1, 2])
    expect(solved((state, pass) => (pass === failing ? undefined : state))).toEqual({
      cause: 'unresolved',
      u: NODES[5],
    });
  expect(solved((state, pass) => ({ ...state, B: state.B + 1e-6 * pass * pass }))).toEqual({
    cause: 'unresolved',
    u: 1,
  });
});

it('counts a later bang in the fall of the age', () => {
  // The bang is at t = r / 10. Here W is not that of f, so that it shows.
  const piece = pieceOf((r) => ({ ...flat(1)(r), W: 2, da: 0.05 }), 0, 0.2);
  expect(piece.end.descent - piece.outermost.B).toBeCloseTo(0.1, 14);
});
