// One page with everything in it: no script, and nothing to fetch.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageRequire } from '../../src/package-root.js';
import { escapeMarkup } from '../../src/report/markup.js';
import type { Finding, Section } from '../../src/report/report.js';
import { tallyLine } from '../../src/report/text.js';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 62rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin-bottom: 0.3rem } h2 { font-size: 1.25rem; margin-top: 2rem; border-bottom: 1px solid #d0d7de } h3 { font-size: 1rem }
pre { background: #f6f8fa; padding: 0.6rem; overflow-x: auto; font-size: 0.8rem; margin: 0.4rem 0 } pre.wrap { white-space: pre-wrap }
.badge { color: #fff; border-radius: 0.3rem; padding: 0 0.45rem; font-size: 0.85rem; font-weight: 600; white-space: nowrap }
.pass { background: #1a7f37 } .fail { background: #cf222e } .skip { background: #656d76 } .known { background: #8a5a00 } .badge.given { background: #0969da }
.relation { margin: 0.4rem 0; padding: 0.3rem 0.7rem; border-left: 0.3rem solid #afb8c1 } .relation summary { margin: 0; color: #57606a; font-size: 0.85rem }
.relation.follows { border-color: #1a7f37 } .relation.given { border-color: #0969da } .relation.suspect { border-color: #cf222e; background: #ffebe9 } :target { outline: 2px solid #d4a72c }
.item { padding: 0.45rem 0; border-top: 1px solid #eaeef2 } .quiet { color: #57606a; font-size: 0.9rem }
.grid { display: grid; gap: 0.8rem; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)) } .grid > * { min-width: 0 }
.grid > svg { width: 100%; max-width: 32rem; height: auto }
.math, .scroll { overflow-x: auto; overflow-y: hidden; padding: 0.35rem 0 } .math { position: relative }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums } td, th { padding: 0.1rem 0.6rem; text-align: right; white-space: nowrap }
summary { cursor: pointer; margin: 0.6rem 0 }`;

/** KaTeX's style sheet, with the fonts that equations here can use put inside it. */
function katexStyle(): string {
  const sheet = packageRequire().resolve('katex/dist/katex.min.css');
  return readFileSync(sheet, 'utf8').replace(/@font-face\{[^}]*\}/g, (face) => {
    const file =
      /fonts\/KaTeX_(?:Main-Regular|Main-Bold|Math-Italic|Caligraphic-Regular|Size\d-Regular)\.woff2/.exec(
        face,
      )?.[0];
    const data = file && readFileSync(join(dirname(sheet), file)).toString('base64');
    return data ? face.replace(/src:[^}]*/, `src:url(data:font/woff2;base64,${data}) format("woff2")`) : '';
  });
}

export function badge(kind: Finding['status'] | 'known' | 'given', text: string): string {
  return `<span class="badge ${kind}">${escapeMarkup(text)}</span>`;
}

export const paragraph = (text: string): string => `<p>${escapeMarkup(text)}</p>`;
export const heading = (text: string, level = 2): string => `<h${level}>${escapeMarkup(text)}</h${level}>`;
export const grid = (parts: readonly string[]): string => `<div class="grid">${parts.join('')}</div>`;
export const folded = (summary: string, html: string): string =>
  `<details><summary>${escapeMarkup(summary)}</summary>${html}</details>`;

export function preformatted(lines: readonly string[] = [], wrap = true): string {
  return lines.length > 0 ? `<pre${wrap ? ' class="wrap"' : ''}>${escapeMarkup(lines.join('\n'))}</pre>` : '';
}

function checkItem({ name, status, summary, details }: Finding): string {
  return `<div class="item">${badge(status, status)} <b>${escapeMarkup(name)}</b> <span class="quiet">${escapeMarkup(summary)}</span>${preformatted(details)}</div>`;
}

/** Failures are in view, and the rest folded away. `extra` is HTML that goes between them. */
export function sectionHtml({ name, checks, notes = [] }: Section, extra = ''): string {
  const failed = checks.filter(({ status }) => status === 'fail');
  const others = checks.filter(({ status }) => status !== 'fail').map(checkItem);
  // Aligned tables keep their spacing.
  const isTable = (line: string): boolean => line.includes('  ');
  return [
    heading(`${name}: ${tallyLine(checks)}`),
    ...notes.filter((line) => !isTable(line)).map(paragraph),
    ...failed.map(checkItem),
    preformatted(notes.filter(isTable), false),
    extra,
    others.length > 3
      ? folded(`${others.length} checks that did not fail`, others.join(''))
      : others.join(''),
  ].join('');
}

export interface PageVerdict {
  readonly kind: Parameters<typeof badge>[0];
  readonly text: string;
}

/** `body` is HTML. */
export function page(title: string, ok: boolean | PageVerdict, body: string): string {
  const { kind, text }: PageVerdict =
    ok === true ? { kind: 'pass', text: 'all holds' } : ok || { kind: 'fail', text: 'a check failed' };
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<title>${escapeMarkup(title)}</title><style>${body.includes('class="katex"') ? katexStyle() : ''}${STYLE}</style></head>
<body><h1>${escapeMarkup(title)} ${badge(kind, text)}</h1>
${body}
</body></html>
`;
}
