import { BIN, inRepository, PYTHON, report, showTime, whole } from './measure.js';

function ours(claims, only) {
  const { ms, stdout } = whole(
    [process.execPath, BIN, 'check', claims, '--only', only, '--format', 'json'],
    9,
  );
  return { ms, verdict: [...new Set(JSON.parse(stdout).claims.map(({ verdict }) => verdict))].join(', ') };
}

function compare(job, own, name, command) {
  const { ms, stdout } = whole(command, 3);
  report(
    job,
    `${showTime(own.ms)}; ${own.verdict}`,
    `${name} ${showTime(ms)}; ${stdout.trim().split('\n').at(-1).trim()}`,
    ms / own.ms,
    { atLeast: 3 },
  );
}

compare("Kerr's `Ricci = 0`", ours(inRepository('examples/claims/kerr.yaml'), 'vacuum'), 'Maxima', [
  'maxima',
  '--very-quiet',
  `--batch-string=batchload(${JSON.stringify(inRepository('bench/peers/kerr.mac'))})$`,
]);
compare(
  "The paper's field equations, integrals and Kretschmann scalar",
  ours('observer-metric', 'Gww,Gwy,Gyy,Gthth,DivTw,DivTy,Geody,Wsoln,Msoln,rhoOC,KretschOC'),
  'SymPy',
  [PYTHON, inRepository('bench/peers/paper.py')],
);
