import { alternately, BIN, inRepository, PYTHON, report, run, showTime } from './measure.js';

async function compare(job, claims, only, name, peer, atLeast) {
  const ours = [process.execPath, BIN, 'check', claims, '--only', only, '--format', 'json'];
  const verdicts = new Set(JSON.parse(run(ours).stdout).claims.map(({ verdict }) => verdict));
  const answer = run(peer).stdout.trim().split('\n').at(-1).trim();
  const [ms, peerMs] = await alternately([ours, peer], 7);
  report(
    job,
    `${showTime(ms)}; ${[...verdicts].join(', ')}`,
    `${name} ${showTime(peerMs)}; ${answer}`,
    peerMs / ms,
    { atLeast },
  );
}

await compare(
  "Kerr's `Ricci = 0`",
  inRepository('examples/claims/kerr.yaml'),
  'vacuum',
  'Maxima',
  [
    'maxima',
    '--very-quiet',
    `--batch-string=batchload(${JSON.stringify(inRepository('bench/peers/kerr.mac'))})$`,
  ],
  8,
);
await compare(
  "The paper's field equations, integrals and Kretschmann scalar",
  'observer-metric',
  'Gww,Gwy,Gyy,Gthth,DivTw,DivTy,Geody,Wsoln,Msoln,rhoOC,KretschOC',
  'SymPy',
  [PYTHON, inRepository('bench/peers/paper.py')],
  2,
);
