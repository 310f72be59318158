// `audit` of a generated paper against `verify`, and against a paper ten times as long.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomStream } from '../dist/src/numerics/random.js';
import { randomPaper } from '../symbolic/testing/random-papers.js';
import { BIN, report, showTime, whole } from './measure.js';

const PAGES = 30;
/** Each section has eight displays. */
const PAGES_A_SECTION = 2;
const PROSE = 'The field $\\Phi$ is small, as in \\eqref{force}, and so we keep its first order alone.\n';

const folder = mkdtempSync(join(tmpdir(), 'nullcone-'));
function timeOf(pages) {
  const [path, random] = [join(folder, 'paper.tex'), randomStream(1)];
  const section = () =>
    `\\section{A model}\n${randomPaper(random).text}\n${PROSE.repeat(25 * PAGES_A_SECTION)}`;
  writeFileSync(path, Array.from({ length: pages / PAGES_A_SECTION }, section).join('\n'));
  return whole([process.execPath, BIN, 'audit', path], 1).ms;
}

const [short, long] = [PAGES, 10 * PAGES].map(timeOf);
rmSync(folder, { recursive: true });
const peer = whole([process.execPath, BIN, 'verify'], 1).ms;
report(`\`audit\` of ${PAGES} pages`, showTime(short), `\`verify\` ${showTime(peer)}`, short / peer, {
  atMost: 5,
});
report(`\`audit\` of ${10 * PAGES} pages`, showTime(long), `of ${PAGES}, ${showTime(short)}`, long / short, {
  atMost: 15,
});
