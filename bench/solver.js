import { forward, forwardPrecise, invert } from '../dist/app/index.js';
import { Resolution } from '../dist/src/spacetime/radial/resolution.js';
import {
  alternately,
  BIN,
  inRepository,
  inTurns,
  PYTHON,
  reference,
  REFERENCE_MODELS,
  report,
  serve,
  showTime,
  timerOf,
  worst,
} from './measure.js';

const references = REFERENCE_MODELS.map(reference);
const { z } = references[0];
const peer = serve([PYTHON, inRepository('bench/peers/solver.py')]);
const theirs = await peer.ask(references);
const beside = (action, job) => inTurns([timerOf(action), () => peer.ask(job)]);
const side = (ms, errors) =>
  `${showTime(ms)}; error ${errors.map((error) => error.toExponential(0)).join(', ')}`;

const flrw = () => ({ kind: 'flrw', H0: 70, Om0: 0.3, Ode0: 0.7 });
const some = (column) => column.filter((_, row) => row % 20 === 0);
const exact = forwardPrecise(flrw(), some(z), 20).dA.map(Number);
const [flrwTime, astropyTime] = await beside(() => forward(flrw(), z), 'flrw');
report(
  'FLRW distances at 600 redshifts',
  side(flrwTime, [worst(some(forward(flrw(), z).dA), exact)]),
  `Astropy ${side(astropyTime, [worst(some(theirs.flrw), exact)])}`,
  astropyTime / flrwTime,
  { atLeast: 3 },
);

/** The mean time over the reference models, and the worst errors in M, f and a. */
async function compare(job, solve, peerJob, target) {
  const errors = (results) =>
    ['M', 'f', 'a'].map((name) =>
      Math.max(
        ...references.map((truth, k) =>
          worst(results[k][name], truth[name], { f: 1, a: truth.model.t0 }[name]),
        ),
      ),
    );
  const times = await beside(() => references.map(solve), peerJob);
  const [ms, peerMs] = times.map((time) => time / references.length);
  report(
    job,
    side(ms, errors(references.map(solve))),
    `SciPy ${side(peerMs, errors(theirs[peerJob]))}`,
    peerMs / ms,
    target,
  );
}

const inverted = (table) => invert(table, { lambda: table.model.lambda });
await compare('Inversion of 600 rows', inverted, 'invert');
await compare('The same, reading the error estimate too', (table) => ({ ...inverted(table) }), 'invert', {
  atLeast: 5,
});
await compare(
  'LT round trip',
  ({ model }) => invert(forward({ ...model }, z), { lambda: model.lambda }),
  'roundTrip',
  { atLeast: 15 },
);
peer.end();

const { firstDoubt } = Resolution.prototype;
const [without, withGuarantee] = await inTurns(
  [() => undefined, firstDoubt].map((doubt) =>
    timerOf(() => {
      Resolution.prototype.firstDoubt = doubt;
      references.map(({ model }) => forward({ ...model }, z));
    }),
  ),
);
report(
  '`forward` with its bounds between the points',
  showTime(withGuarantee / references.length),
  `itself without, ${showTime(without / references.length)}`,
  withGuarantee / without,
  { atMost: 1.33 },
);

const { model } = references[1];
const [short, long, longest] = [6000, 60_000, 600_000].map((rows) =>
  forward(
    model,
    Array.from({ length: rows }, (_, row) => (3 * (row + 1)) / rows),
  ),
);
for (const [job, action] of Object.entries({
  forward: (table) => forward(model, table.z),
  invert: (table) => invert(table, { lambda: 0 }),
})) {
  for (const [few, many] of [
    [references[1], short],
    [short, long],
    [long, longest],
  ]) {
    const [small, large] = await inTurns(
      [few, many].map((table) => timerOf(() => action(table))),
      15,
    );
    report(
      `${job}: ${many.z.length} rows against ${few.z.length}`,
      showTime(large),
      `itself, ${showTime(small)}`,
      large / small,
      { atMost: 12 },
    );
  }
}

const [bare, started] = await alternately(
  [
    [process.execPath, '-e', '0'],
    [process.execPath, BIN, 'forward', inRepository('examples/models/void.json'), '--z', '1'],
  ],
  41,
);
report('`forward` as a whole process', showTime(started), `\`node -e 0\` ${showTime(bare)}`, started / bare, {
  atMost: 3,
});
