// `scan` of a thesis against unified-latex's own parse of it. THESIS names a real one, as a single file.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN, inRepository, report, showTime, whole } from './measure.js';

const PAGES = 200;
const PROSE = 'The field $\\Phi$ is small, as in \\eqref{force}, and so we keep its first order alone.\n';

function madeUpThesis() {
  const [preamble, body] = readFileSync(inRepository('examples/claims/newtonian-gauge.tex'), 'utf8').split(
    /\\(?:begin|end)\{document\}/,
  );
  // A line element in each chapter of twenty pages, and the other displays on every page.
  const page = (number) => (number % 20 === 0 ? body : body.replace(/\\\[.*\\\]/, '')) + PROSE.repeat(25);
  return `${preamble}\\begin{document}${Array.from({ length: PAGES }, (_, number) => page(number)).join('\n')}\\end{document}`;
}

const folder = mkdtempSync(join(tmpdir(), 'nullcone-'));
const path = process.env.THESIS ?? join(folder, 'thesis.tex');
if (!process.env.THESIS) writeFileSync(path, madeUpThesis());
const ours = whole([process.execPath, BIN, 'scan', path], 3).ms;
const peer = whole([process.execPath, inRepository('bench/peers/parse.js'), path], 3).ms;
rmSync(folder, { recursive: true });
report(`\`scan\` of ${PAGES} pages`, showTime(ours), `unified-latex's parse ${showTime(peer)}`, peer / ours, {
  atLeast: 5,
});
