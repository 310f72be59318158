import { alternately, BIN, report, showTime } from './measure.js';

const [one, two] = await alternately(
  [1, 2].map((jobs) => [process.execPath, BIN, 'verify', '--jobs', String(jobs)]),
  3,
);
report('`verify` on two threads', showTime(two), `on one, ${showTime(one)}`, one / two, { atLeast: 1.5 });
