// Each output of the solver is corrupted at its source, so the harness's own reference is wrong too.
/** @module-tag slow */
import { expect, it, vi } from 'vitest';
import { EVOLVE_COLUMNS } from '../src/spacetime/evolve.js';
import { INVERT_COLUMNS } from '../src/spacetime/invert.js';
import { ALL_FORWARD_COLUMNS } from '../src/spacetime/observables.js';
import { verify } from './index.js';

const { corruption, corruptible, only } = vi.hoisted(() => {
  const corruption = {};
  const corruptible = (name) => async (original) => {
    const module = await original();
    const changed = (result) =>
      corruption.task === name ? { ...result, ...corruption.change(result) } : result;
    return { ...module, [name]: (...args) => changed(module[name](...args)) };
  };
  const only = (name, wanted) => async (original) => {
    const { [name]: cases } = await original();
    return { [name]: (folder) => cases(folder).filter((each) => wanted.test(each.name)) };
  };
  return { corruption, corruptible, only };
});
vi.mock('../src/spacetime/forward.js', corruptible('forward'));
vi.mock('../src/spacetime/invert.js', corruptible('invert'));
vi.mock('../src/spacetime/evolve.js', corruptible('evolve'));
// Our own pinned output must not be what catches a fault. A few independent cases are enough, and quicker.
vi.mock('../golden/pinned.js', () => ({ pinnedCases: () => [] }));
vi.mock('../golden/reference-models.js', only('referenceCases', /^mixed-curvature/));
vi.mock('../golden/closed-forms.js', only('closedFormCases', /^mattig-open.forward|^milne|^recollapse-at-4/));

async function isOk(task, change, options = { only: ['golden'] }) {
  Object.assign(corruption, { task, change });
  return (await verify({ ...options, jobs: 1 })).ok;
}

it('is green with nothing corrupted', async () => {
  expect(await isOk('forward', () => ({}))).toBe(true);
});

const COLUMNS = { forward: ALL_FORWARD_COLUMNS, invert: INVERT_COLUMNS, evolve: EVOLVE_COLUMNS };

it.each(Object.entries(COLUMNS).flatMap(([task, columns]) => columns.map((column) => [task, column])))(
  'goes red when the last row that %s gives has %s off by 1e-5',
  async (task, column) => {
    const change = ({ [column]: values }) =>
      values && { [column]: values.with(-1, values.at(-1) * (1 + 1e-5)) };
    expect(await isOk(task, change)).toBe(false);
  },
);

const USELESS = [0, 1e-3, Infinity, NaN];

it.each(['forward', 'evolve'].flatMap((task) => USELESS.map((value) => [task, value])))(
  'goes red when %s estimates its error as %d',
  async (task, value) => {
    expect(await isOk(task, ({ error }) => ({ error: error.map(() => value) }))).toBe(false);
  },
);

it.each(['M', 'f', 'a'].flatMap((name) => USELESS.map((value) => [name, value])))(
  'goes red when invert estimates its error in %s as %d, by the tables and by the law',
  async (name, value) => {
    const change = ({ error }) => ({ error: { ...error, [name]: value } });
    expect(await isOk('invert', change)).toBe(false);
    expect(await isOk('invert', change, { law: 'honest-inversion', runs: 3 })).toBe(false);
  },
);
