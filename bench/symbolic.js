import { alternately, BIN, inRepository, PYTHON, report, run, showTime } from './measure.js';

const checking = (claims, only) => [
  process.execPath,
  BIN,
  'check',
  claims,
  '--only',
  only,
  '--format',
  'json',
];

async function compare(job, claims, only, name, peer, atLeast, rounds = 7) {
  const ours = checking(claims, only);
  const verdicts = new Set(JSON.parse(run(ours).stdout).claims.map(({ verdict }) => verdict));
  const answer = run(peer).stdout.trim().split('\n').at(-1).trim();
  const [ms, peerMs] = await alternately([ours, peer], rounds);
  report(
    job,
    `${showTime(ms)}; ${[...verdicts].join(', ')}`,
    `${name} ${showTime(peerMs)}; ${answer}`,
    peerMs / ms,
    { atLeast },
  );
}

const maxima = (name) => [
  'maxima',
  '--very-quiet',
  `--batch-string=batchload(${JSON.stringify(inRepository(`bench/peers/${name}.mac`))})$`,
];
const KERR = inRepository('examples/claims/kerr.yaml');
const ROTATING = inRepository('bench/claims/rotating.yaml');
const OPERATORS = inRepository('bench/claims/operators.yaml');

await compare("Kerr's `Ricci = 0`", KERR, 'vacuum', 'Maxima', maxima('kerr'), 8);
await compare('Kerr-de Sitter', ROTATING, 'kerr-de-sitter', 'Maxima', maxima('kerr-de-sitter'), undefined, 1);
await compare('Myers-Perry', ROTATING, 'myers-perry', 'Maxima', maxima('myers-perry'), undefined, 1);
await compare(
  "The paper's field equations, integrals and Kretschmann scalar",
  'observer-metric',
  'Gww,Gwy,Gyy,Gthth,DivTw,DivTy,Geody,Wsoln,Msoln,rhoOC,KretschOC',
  'SymPy',
  [PYTHON, inRepository('bench/peers/paper.py')],
  2,
);

const ids = JSON.parse(
  run([process.execPath, BIN, 'check', OPERATORS, '--format', 'json']).stdout,
).claims.map(({ id }) => id);
const [kerrMs, ...times] = await alternately(
  [checking(KERR, 'vacuum'), ...ids.map((id) => checking(OPERATORS, id))],
  3,
);
times.sort((a, b) => a - b);
const typical = times[times.length >> 1];
report(
  `One integral or limit, the median of ${times.length}`,
  `${showTime(typical)}; the slowest ${showTime(times.at(-1))}`,
  `Kerr's \`Ricci = 0\` ${showTime(kerrMs)}`,
  typical / kerrMs,
  { atMost: 5 },
);
