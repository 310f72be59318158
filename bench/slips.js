// npm run test:slips -- [PAPER.tex...]. Plants one slip at a time in the relations that follow, and audits again.
// Without papers it takes generated ones. SLIPS is the number for each paper.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomStream } from '../dist/src/numerics/random.js';
import { auditOf } from '../dist/symbolic/audit/audit.js';
import { Paper, readPaper } from '../dist/symbolic/latex/paper.js';
import { randomPaper } from '../symbolic/testing/random-papers.js';

const COUNT = Number(process.env.SLIPS ?? 8);
/** How many displays after a slip are read, to see whether it draws a second alarm. */
const AFTER = 5;
const random = randomStream(Number(process.env.SEED ?? 1));
const pick = (items) => items[Math.floor(random() * items.length)];

/** Each is a token of the right side, and the texts that take its place. Subscripts and indices are left alone. */
function slipsIn({ right }) {
  const slips = [];
  let skipped = 0;
  right.forEach((token, k) => {
    const [before, after] = [right[k - 1]?.text, right[k + 1]?.text];
    if (skipped > 0 || before === '_')
      return void (skipped += token.text === '{' ? 1 : token.text === '}' ? -1 : 0);
    const isIndex = right[k - 2]?.text === '\\Gamma' || (/^[_{]$/.test(after ?? '') && before === '^');
    if (/^[+-]$/.test(token.text))
      slips.push({ kind: 'sign', token, texts: [token.text === '+' ? '-' : '+'] });
    if (/^[1-8]$/.test(token.text) && !isIndex)
      slips.push({
        kind: before === '^' ? 'power' : 'number',
        token,
        texts: [String(Number(token.text) + 1)],
      });
    if (/^[rMaH]$/.test(token.text) && /^[-+\d}]$/.test(before ?? '') && !/^[_^'(]$/.test(after ?? ''))
      slips.push({ kind: 'factor', token, texts: [token.text, '^', '2'] });
  });
  return slips;
}

function withSlip({ sources, displays }, display, { token, texts }) {
  const end = displays[displays.indexOf(display) + AFTER + 1]?.start;
  const cut = end ? sources.tokens.indexOf(end) : -1;
  const tokens = sources.tokens.slice(0, cut < 0 ? undefined : cut);
  return new Paper(
    {
      ...sources,
      tokens: tokens.flatMap((each) => (each === token ? texts.map((text) => ({ ...token, text })) : each)),
    },
    {},
  );
}

const tally = { planted: 0, suspect: 0, follows: 0, 'second alarm': 0 };

async function plantIn(path) {
  const paper = await readPaper(path);
  const clean = auditOf(paper, {}).result.equations;
  const own = new Set(paper.sources.tokens);
  const sites = paper.displays
    .flatMap((display) => display.relations.map((relation) => ({ display, relation })))
    .map((site, k) => ({ ...site, k, slips: slipsIn(site.relation).filter(({ token }) => own.has(token)) }))
    .filter(({ k, slips }) => clean[k].status === 'follows' && slips.length > 0);
  for (let count = 0; count < COUNT && sites.length > 0; count++) {
    const [{ display, k, slips }] = sites.splice(Math.floor(random() * sites.length), 1);
    const slip = pick(slips);
    const found = auditOf(withSlip(paper, display, slip), {}).result.equations;
    const { status, at, equations, reason } = found[k];
    // Such a slip has made nonsense, as in the order of a derivative.
    if (equations.length === 0) continue;
    // The next link of a chain has the slip too.
    const isNew = (each, j) =>
      j !== k && each.status === 'suspect' && clean[j].status !== 'suspect' && each.latex === clean[j].latex;
    tally.planted++;
    if (status in tally) tally[status]++;
    if (found.some(isNew)) tally['second alarm']++;
    if (status !== 'suspect' || found.some(isNew))
      console.log(
        `${at}: ${slip.kind}, ${status}${found.some(isNew) ? `, second alarm at ${found.find(isNew).at}` : ''}: ${equations.find((text, j) => text !== clean[k].equations[j])?.slice(0, 200)} ${reason ?? ''}`,
      );
  }
}

const folder = mkdtempSync(join(tmpdir(), 'nullcone-'));
const generated = Array.from({ length: process.argv.length > 2 ? 0 : 25 }, (_, k) =>
  join(folder, `paper-${k}.tex`),
);
for (const path of generated) writeFileSync(path, randomPaper(random).text);
for (const path of [...generated, ...process.argv.slice(2)]) await plantIn(path);
rmSync(folder, { recursive: true });
console.log(
  Object.entries(tally)
    .map(([name, count]) => `${name}: ${count}`)
    .join(', '),
);
process.exitCode = Number(tally.follows > 0 || tally.suspect < 0.8 * tally.planted);
