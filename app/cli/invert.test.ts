// What `invert` says of its own error, on tables of the published profiles.
import { expect, it } from 'vitest';
import { splineMass } from '../../properties/laws/spline-inversion.js';
import { packageFile } from '../../src/package-root.js';
import { parseCsv, worst } from '../../src/testing/numbers.js';
import { nullcone, scratch } from '../testing/cli.js';

const file = scratch();
const CONCORDANCE_LAMBDA = 3 * 0.7 * (70 / 299792.458) ** 2;

async function roundTrip(example, z, lambda) {
  const { stdout: table } = await nullcone(['forward', packageFile('examples', 'models', example), '--z', z]);
  const { stdout, stderr } = await nullcone(['invert', file('seen.csv', table), '--lambda', String(lambda)]);
  const [truth, found] = [table, stdout].map(parseCsv);
  const [M, , a] = /M (\S+) \(relative\), f (\S+), a (\S+)/
    .exec(stderr)
    .slice(1)
    .map((bound) => (bound === 'unbounded' ? Infinity : Number(bound)));
  const error = { M: worst(found.M, truth.M), a: worst(found.a, truth.a, truth.t[0]) };
  return { truth, error, estimate: { M, a }, stderr };
}

it.each([
  ['aag-void.yaml', '0.12:2:200', 1e-3],
  ['aag-void.yaml', '0.12:1:400', 1e-3],
  ['gbh-void.yaml', '0.2:1:5000', 5e-3],
])('bounds a good result for %s from z = %s, and does not warn', async (example, z, inA) => {
  const { error, estimate, stderr } = await roundTrip(example, z, 0);
  expect(error.M).toBeLessThan(1e-3);
  expect(error.a).toBeLessThan(inA);
  expect(estimate.a).toSatisfy((bound) => bound > error.a && bound < 1);
  expect(stderr).not.toMatch(/warning/);
});

it('does not take a void with a sharp edge for noise', async () => {
  const { truth, error, estimate, stderr } = await roundTrip(
    'swiss-cheese.yaml',
    '0.0025:1:400',
    CONCORDANCE_LAMBDA,
  );
  expect(error.M).toBeLessThan(
    Math.min(3 * worst(splineMass(truth, CONCORDANCE_LAMBDA), truth.M), estimate.M),
  );
  expect(stderr).toMatch(/the density jumps at z = 0.0798.*\n.*jumps at z = 0.0957/);
});

it('names the one function that it cannot bound', async () => {
  const { stderr } = await roundTrip('gbh-void.yaml', '0.3:1:50', 0);
  expect(stderr).toMatch(/warning: .* to bound the error of a\n/);
});

it('says when the result cannot be trusted', async () => {
  const { error, stderr } = await roundTrip('gbh-void.yaml', '0.3:3:10', 0);
  expect(error.M).toBeGreaterThan(0.1);
  expect(stderr).toMatch(/warning: .* for the result to be trusted/);
});
