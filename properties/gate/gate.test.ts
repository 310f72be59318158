import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { gate, invert } from '../../app/index.js';
import { packageFile } from '../../src/package-root.js';
import { BIN, nullcone, scratch } from '../../app/testing/cli.js';
import { referenceSolver } from '../solvers/reference-solver.js';
import { plantedSolver } from '../testing/planted-solver.js';
import { convergenceSection } from './convergence.js';

const file = scratch();
let count = 0;

/** A solver process that runs `reply` with the right answer in `answer`, and `say` to print a line. */
function solver(reply, before = '') {
  const source = `import { createInterface } from 'node:readline';
    import { referenceSolver } from '${pathToFileURL(packageFile('dist', 'properties', 'solvers', 'reference-solver.js'))}';
    const say = (value) => console.log(typeof value === 'string' ? value : JSON.stringify(value));
    console.error('warming up');
    ${before}
    for await (const line of createInterface({ input: process.stdin })) {
      const request = JSON.parse(line), answer = { id: request.id, ...referenceSolver(request) };
      ${reply}
    }`;
  return ['--', process.execPath, file(`solver ${++count}.mjs`, source)];
}

const gated = (args, command) =>
  nullcone(['gate', ...args.split(' '), '--save', file('case.json'), ...command]);

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // An orphan may wait a while to be reaped.
    return !existsSync(`/proc/${pid}/stat`) || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

it.each(['forward', 'invert', 'evolve'])('passes our own solver at %s, by the same path', async (task) => {
  const { status, stdout } = await gated(`--task ${task} --runs 6 --jobs 2 --tolerance 1e-10`, [
    '--',
    process.execPath,
    BIN,
    'serve',
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/worst error .*\n +origin .*\n +maximum .*\n +near-parabolic .*\n +closed /);
});

it.each(['W', 't', 'y'])('fails an inversion whose %s is wrong', async (column) => {
  const wrong = (request) => ({ ...referenceSolver(request), [column]: request.z.map(() => 42) });
  expect((await gate(wrong, { task: 'invert', runs: 1 })).text).toContain(`first off: ${column} at`);
});

it('serves the protocol, and declines what is not of it', async () => {
  const { stdout } = await nullcone('serve', {
    input: 'nonsense\n{"id":7,"task":"forward","model":{},"z":[1]}\n',
  });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ id: null }, { id: 7, error: expect.stringMatching(/kind/) }]);
});

it('shrinks a failure, saves it, and replays it', async () => {
  const wrong = solver(
    'say({ id: answer.id, dA: answer.dA.map((d, i) => d * (request.model.Ode0 > 0.4 ? 1 + request.z[i] : 1)) })',
  );
  const { status, stdout } = await gated(
    `--task forward --models flrw --runs 5 --html ${file('gate.html')}`,
    wrong,
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /first off: dA at z = 1e-4: expected .*\n.*factor of \(1\+z\)\^1\n.*"H0":70,"Om0":0.3,"Ode0":0.7\}\n +replay: nullcone gate --replay .* '.*solver \d+.mjs'/,
  );
  expect(readFileSync(file('gate.html'), 'utf8')).toContain('The counterexample');
  const replay = (command) => nullcone(['gate', '--replay', file('case.json'), ...command]);
  expect([(await replay(wrong)).status, (await replay(solver('say(answer)'))).status]).toEqual([1, 0]);
});

it('says that a solver has state if a fresh process answers rightly', { tags: 'slow' }, async () => {
  const cached = solver(
    'const key = JSON.stringify([request.model.H0.toFixed(1), request.model.Om0.toFixed(2), request.model.Ode0.toFixed(2), request.z]); say({ ...(cache[key] ??= answer), id: answer.id })',
    'const cache = {};',
  );
  const { stdout } = await gated('--task forward --models flrw --runs 1', cached);
  expect(stdout).toMatch(/likely cause: the solver has state.*\n.*\n.*asked just after its neighbour/);
  expect((await nullcone(['gate', '--replay', file('case.json'), ...cached])).status).toBe(1);
});

it("takes a user's own models, and tolerances by column", async () => {
  const model = packageFile('examples', 'gate', 'lambda-ltb-ranges.yaml');
  const late = solver(
    'say({ id: answer.id, dA: answer.dA, t: answer.t.map((t) => t * 1.0001), DL: answer.dL })',
  );
  const { status, stdout, stderr } = await gated(
    `--task forward --model ${model} --runs 1 --tolerance 1e-9,t=1e-3`,
    late,
  );
  expect(stdout).toMatch(/covered: .*kmax 1.75, L 1600/);
  expect(stderr).toMatch(/warning: the column "DL" is unknown, and was not checked; the nearest is dL/);
  expect(status).toBe(0);
  const reversed = file('reversed.yaml', 'kind: flrw\nH0: [80, 60]\nOm0: 1\nOde0: 0');
  expect((await gated(`--task forward --model ${reversed}`, late)).stderr).toMatch(
    /reversed.yaml:2: H0: a range is two numbers/,
  );
});

it('records answers, and notices when they change', { tags: 'slow' }, async () => {
  const recording = file('answers.jsonl');
  expect((await gated(`--task evolve --runs 3 --record ${recording}`, solver('say(answer)'))).status).toBe(0);
  const compare = (command) => gated(`--compare ${recording} --tolerance 1e-12`, command);
  expect((await compare(solver('say(answer)'))).stdout).toMatch(/all 9 answers are as recorded/);
  expect(await compare(solver('answer.C[2] *= 1 + 1e-10; say(answer)'))).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/9 of 9 answers have changed; worst is C/),
  });
  file('answers.jsonl', readFileSync(recording, 'utf8').split('\n').slice(0, 3).join('\n'));
  expect((await compare(solver('say(answer)'))).stderr).toMatch(/incomplete/);
});

describe('a badly behaved solver', () => {
  it.concurrent.each([
    ['crashes', 'process.exit(3)', /exited with status 3 before it answered/],
    ['leaves early', 'say(answer); process.exit(0)', /exited with status 0 before it answered request 2/],
    ['is killed', 'process.kill(process.pid, "SIGKILL")', /killed by SIGKILL/],
    ['hangs', 'for (;;);', /no answer within 3 s; it may hang/],
    ['chatters', 'say("step 1 done"); say(answer)', /no JSON object: "step 1 done"/],
    ['does not flush', 'process.on("beforeExit", () => (say(answer), process.exit()))', /must flush/],
    ['forgets the newline', 'process.stdout.write(JSON.stringify(answer))', /and no newline/],
    [
      'prints NaN',
      'say(JSON.stringify(answer).replace(/"dA":\\[[^,]*/, `"dA":[NaN`))',
      /"dA" is not a finite number at z = 0.0001: the solver gave NaN/,
    ],
    ['gives null', 'answer.dA[1] = null; say(answer)', /the solver gave null/],
    ['gives text', 'answer.dA = answer.dA.map(String); say(answer)', /"dA" is not a finite number/],
    ['gives short lists', 'answer.mun.pop(); say(answer)', /"mun" has \d+ entries, and z has/],
    ['leaves dA out', 'say({ id: answer.id })', /has no "dA"/],
    ['gives a wrong id', 'say({ ...answer, id: 99 })', /has the id 99/],
    ['declines', 'say({ id: answer.id, error: "not today" })', /declined: "not today"/],
    [
      'never ends its line',
      'for (;;) await new Promise((go) => process.stdout.write("1".repeat(1e6), go))',
      /line longer than the limit/,
    ],
    [
      'talks on afterwards',
      'say(answer); if (request.id === 1) process.on("exit", () => say("bye"))',
      /after its last answer the solver printed "bye"/,
    ],
  ])('fails if it %s', { tags: 'slow' }, async (_, reply, message) => {
    const { status, stdout } = await gated(
      `--task forward --runs 2 --timeout ${/hang|flush|newline/.test(_) ? 3 : 60}`,
      solver(reply),
    );
    expect(stdout).toMatch(message);
    expect(stdout).toContain('| warming up');
    expect(status).toBe(1);
  });

  it('is bad usage if it cannot be started, and no shell reads its command', async () => {
    expect(await gated('--task forward', ['--', `touch ${file('made')}`])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no shell is used/),
    });
    expect(existsSync(file('made'))).toBe(false);
  });

  it.each(['finish', 'SIGINT', 'SIGTERM'])(
    'leaves no child behind on %s',
    { tags: 'slow' },
    async (ending) => {
      const pids = file(`${ending}.pids`);
      const before = `const { pid } = (await import('node:child_process')).spawn(process.execPath, ['-e', 'setInterval(() => {}, 1e3)'], { stdio: 'ignore' });
      (await import('node:fs')).writeFileSync(${JSON.stringify(pids)}, JSON.stringify([process.pid, pid]));`;
      const child = spawn(
        process.execPath,
        [
          BIN,
          'gate',
          '--task',
          'forward',
          '--runs',
          '1',
          ...solver(ending === 'finish' ? 'say(answer)' : '', before),
        ],
        { stdio: 'ignore' },
      );
      const ended = new Promise((resolve) =>
        child.once('exit', (status, signal) => resolve(signal ?? status)),
      );
      const started = await vi.waitFor(() => JSON.parse(readFileSync(pids, 'utf8')), { timeout: 30_000 });
      if (ending !== 'finish') child.kill(ending);
      expect(await ended).toBe(ending === 'finish' ? 0 : ending);
      await sleep(200);
      expect(started.filter(isAlive)).toEqual([]);
    },
  );
});

it('draws a progress bar on a terminal only', { tags: 'slow' }, async () => {
  const args = ['gate', '--task', 'forward', '--runs', '2', ...solver('say(answer)')];
  expect((await nullcone(args, { isTTY: true })).stderr).toMatch(/\[#+\.+\] 1\/2 cases/);
  expect((await nullcone(args)).stderr).toBe('');
});

it('measures the order of convergence', { tags: 'slow' }, async () => {
  const outcome = async (solve, order) =>
    (await convergenceSection({ task: 'invert' }, order, solve)).checks.filter(({ name }) =>
      name.endsWith('f'),
    );
  const linear = await outcome(plantedSolver('linear interpolation'), 4);
  expect(linear.map(({ status }) => status)).toEqual(['fail', 'fail', 'fail']);
  const secondOrder = (request) => ({
    ...referenceSolver(request),
    f: invert(request, request).f.map((f) => f + 10 * request.z[0] ** 2),
  });
  expect((await outcome(secondOrder, 2))[0]).toMatchObject({
    status: 'pass',
    summary: expect.stringMatching(/^order 2.00/),
  });
  expect((await outcome(secondOrder, 3))[0].status).toBe('fail');
  expect((await gated('--task invert --order 6', solver('say(answer)'))).status).toBe(0);
});

it('judges a function in this process, which cannot tamper with its question', async () => {
  const tampering = (request) => (request.z.fill(1), referenceSolver(request));
  expect((await gate(tampering, { task: 'forward', runs: 1 })).ok).toBe(false);
  expect((await gate(() => JSON.parse(''), { task: 'forward', runs: 1 })).text).toMatch(
    /the solver threw: SyntaxError/,
  );
  expect((await gate(referenceSolver, { task: 'evolve', regime: 'turnaround', runs: 1 })).ok).toBe(true);
  await expect(gate(referenceSolver, { task: 'forward', runs: 0 })).rejects.toThrow(/whole number from 1/);
});
