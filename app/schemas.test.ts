import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { packageFile } from '../src/package-root.js';
import { parseModel } from '../src/spacetime/model.js';
import { lt } from '../src/testing/numbers.js';
import { parseClaims } from '../symbolic/claims/claims-file.js';

const read = (...path) => parse(readFileSync(packageFile(...path), 'utf8'));
const [model, claims] = ['model', 'claims'].map((name) => read('schemas', `${name}.schema.json`));
const ajv = new Ajv({ strictTypes: false });
const faultsOf = (schema, value) => (ajv.validate(schema, value) ? [] : ajv.errors);
const filesIn = (folder) =>
  readdirSync(packageFile(folder))
    .filter((name) => /\.(yaml|json)$/.test(name))
    .map((name) => `${folder}/${name}`);

it.each([
  ...[
    ...filesIn('examples/models'),
    'examples/gate/lambda-ltb-ranges.yaml',
    'app/testing/stored/tabulated.v2.json',
  ].map((path) => [path, model]),
  ...[...filesIn('examples/claims'), ...filesIn('symbolic/paper')].map((path) => [path, claims]),
])('accepts %s', (path, schema) => {
  expect(faultsOf(schema, read(path))).toEqual([]);
});

const FILE = { coordinates: ['x'], metric: 'dx^2', claims: [{ equation: 'x = x' }] };
const ofKind = (kind) => model.allOf.find((each) => each.if.properties.kind.const === kind).then;

it.each([
  ['an FLRW model', ofKind('flrw'), (extra) => ({ kind: 'flrw', H0: 70, Om0: 1, Ode0: 0, ...extra })],
  ['an LT model', ofKind('lt'), (extra) => lt(extra)],
  ['a void', ofKind('void'), (extra) => ({ kind: 'void', H0: 70, Om0: 1, ...extra })],
  ['a density', ofKind('density'), (extra) => ({ kind: 'density', rho: 1e-8, t0: 3000, ...extra })],
  ['a claims file', claims, (extra) => ({ ...FILE, ...extra })],
  ['a claim', claims.definitions.claim, (extra) => ({ ...FILE, claims: [{ equation: 'x = x', ...extra }] })],
  ['its notation', claims.definitions.tex, (extra) => ({ ...FILE, tex: extra })],
])('has the keys of %s that the reader has, and refuses others', (_, part, make) => {
  const wrong = make({ misspelt: 1 });
  const [schema, reader] = wrong.kind ? [model, parseModel] : [claims, parseClaims];
  expect(faultsOf(schema, wrong)).not.toEqual([]);
  let keys;
  try {
    reader(wrong);
  } catch (error) {
    keys = error.message.split('the keys are ')[1].split(', ');
  }
  const withoutNotes = (list) =>
    [...new Set(list)]
      .filter((key) => !['name', 'title', 'description', 'comment', '$schema'].includes(key))
      .sort();
  expect(withoutNotes(Object.keys(part.properties))).toEqual(withoutNotes(keys));
});
