import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { forwardRay, parseModel } from '../dist/app/solver.js';
import {
  alternately,
  BIN,
  inRepository,
  inTurns,
  PYTHON,
  report,
  serve,
  showTime,
  timerOf,
  worst,
} from './measure.js';

const path = inRepository('golden/independent/off-centre.ray-model.json');
const model = parseModel(JSON.parse(readFileSync(path, 'utf8')));
const z = [0.1, 0.5, 1, 2];

const peer = serve([PYTHON, inRepository('bench/peers/ray.py')]);
for (const alpha of [60, 150]) {
  const own = () => forwardRay(model, z, { observer: [300, 90, 0], direction: [alpha, 0] });
  const theirs = () => peer.ask({ observer: 300, alpha, z, rtol: 1e-13 });
  const apart = worst((await theirs()).dA, own().dA);
  if (!(apart < 1e-10)) throw new Error(`the peer's ray differs by ${apart}`);
  const [ours, other] = await inTurns([timerOf(own), async () => (await theirs()).ms], 15);
  report(
    `A ray to z = 2, at ${alpha} degrees`,
    showTime(ours),
    `SciPy ${showTime(other)}, ${apart.toExponential(0)} apart`,
    other / ours,
    { atLeast: 30 },
  );
}
peer.end();

const folder = mkdtempSync(join(tmpdir(), 'nullcone-bench-'));
const nullcone = (name, ...args) => [
  process.execPath,
  BIN,
  name,
  path,
  ...args,
  '--out',
  join(folder, 'out.csv'),
];
try {
  const sky = (count) =>
    nullcone('forward', '--z', '2', '--observer', '300,90,0', '--sky', count, '--jobs', '2');
  const [few, many] = await alternately([sky('1000'), sky('10000')], 1);
  report('10,000 directions on two threads', showTime(many), `1000, ${showTime(few)}`, many / few, {
    atMost: 10,
  });
  const draw = (...args) => nullcone('catalog', '--count', '1000000', '--z-max', '2', ...args);
  const [central, offCentre] = await alternately([draw(), draw('--observer', '300,90,0')], 3);
  report(
    'A million sources off the centre',
    showTime(offCentre),
    `at the centre, ${showTime(central)}`,
    offCentre / central,
    { atMost: 3 },
  );
} finally {
  rmSync(folder, { recursive: true });
}
