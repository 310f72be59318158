import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const BIN = inRepository('app/cli/nullcone.js');
/** Debian's own interpreter, which sees Debian's packages. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
export const REFERENCE_MODELS = ['lcdm', 'void', 'bang-wave', 'mixed-curvature'];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

// These pin OpenBLAS to an old kernel on some machines, which would slow the peer.
const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
// Loading certificates can double the time of `node -e 0`, which would flatter ratios to it.
delete env.NODE_EXTRA_CA_CERTS;

export function run(command) {
  const { status, stdout, stderr, error } = spawnSync(command[0], command.slice(1), {
    env,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

/** A peer that answers each line of JSON with one. */
export function serve(command) {
  const child = spawn(command[0], command.slice(1), { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async ask(question) {
      child.stdin.write(`${JSON.stringify(question)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${command.join(' ')} stopped`);
      return JSON.parse(value);
    },
    end: () => child.stdin.end(),
  };
}

/** Warms an action up for a second, and returns a function that times it, in milliseconds a call. */
export function timerOf(action) {
  let calls = 0;
  for (const start = performance.now(); performance.now() - start < 1000; calls++) action();
  const batch = Math.ceil(calls / 20);
  return () => {
    const start = performance.now();
    for (let k = 0; k < batch; k++) action();
    return (performance.now() - start) / batch;
  };
}

/** The median of each timer. They take turns, so that a slow spell of the machine falls on all. */
export async function inTurns(timers, rounds = 41) {
  const times = timers.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [k, timer] of timers.entries()) times[k].push(await timer());
  return times.map(median);
}

/** The median milliseconds of a whole process, and its last output. */
export function whole(command, repeats = 5) {
  let output;
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    output = run(command);
    return performance.now() - start;
  });
  return { ms: median(times), ...output };
}

/** The same for several commands, which take turns. */
export const alternately = (commands, rounds) =>
  inTurns(
    commands.map((command) => () => whole(command, 1).ms),
    rounds,
  );

export function reference(name) {
  const read = (ending) => readFileSync(inRepository(`golden/independent/${name}.${ending}`), 'utf8');
  const table = (kind) => {
    const [names, ...rows] = read(`${kind}.csv`)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return Object.fromEntries(names.map((column, k) => [column, rows.map((row) => Number(row[k]))]));
  };
  return { model: JSON.parse(read('model.json')), ...table('observables'), ...table('truth') };
}

export const worst = (actual, expected, scale) =>
  Math.max(...expected.map((value, i) => Math.abs((actual[i] - value) / (scale ?? value))));

export const showTime = (ms) => (ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toPrecision(3)} s`);

/** One row of the report. A target is `atLeast` or `atMost`. */
export function report(job, ours, peer, ratio, { atLeast, atMost } = {}) {
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : 'none';
  const missed = ratio < atLeast || ratio > atMost;
  console.log(
    `| ${job} | ${ours} | ${peer} | ${ratio.toPrecision(3)} | ${target}${missed ? ': missed' : ''} |`,
  );
}
