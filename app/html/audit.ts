// A paper's equations in order, coloured by status, each with links to those that it rests on.
import { basename } from 'node:path';
import { escapeMarkup } from '../../src/report/markup.js';
import { changedIn, tallyOf } from '../../symbolic/audit/report.js';
import type { AuditedRelation, AuditResult } from '../../symbolic/audit/result.js';
import { provided } from '../../symbolic/check/report.js';
import { typeset, typesetLatex } from './math.js';
import { badge, folded, heading, page, paragraph, preformatted } from './page.js';

const COLOURS = { follows: 'pass', given: 'given', suspect: 'fail', open: 'skip' } as const;

const linkTo = ({ id, at }: AuditedRelation): string => `<a href="#relation-${id}">${escapeMarkup(at)}</a>`;

function relationHtml(relation: AuditedRelation, all: readonly AuditedRelation[]): string {
  const {
    id,
    at,
    status,
    labels,
    latex,
    fromIds,
    reason,
    change,
    equations,
    reading = [],
    provisos = [],
    verdict,
  } = relation;
  const links = fromIds.map((each) => linkTo(all[each - 1])).join(', ');
  const grounds = !verdict
    ? ''
    : `${change ? 'with the change, ' : ''}${verdict} ${links ? `from ${links}` : 'by algebra alone'}`;
  const mended = change
    ? `<div>It follows if you ${escapeMarkup(change)}:</div>${typeset(changedIn(relation))}`
    : '';
  const details = verdict
    ? folded(
        'How it was read',
        typeset(equations.slice(0, 16)) + preformatted([...reading, ...provisos.map(provided)]),
      )
    : '';
  const summary = [grounds, reason ? escapeMarkup(reason) : '', verdict ? '' : links]
    .filter(Boolean)
    .join('; ');
  return `<div class="relation ${status}" id="relation-${id}">${badge(COLOURS[status], status)} <b>${escapeMarkup([at, ...labels].join('  '))}</b> <span class="quiet">${summary}</span>${typesetLatex(latex)}${mended}${details}</div>`;
}

export function auditPage(result: AuditResult, path: string): string {
  const { equations, inline, counts, warnings } = result;
  const all = [...equations, ...inline];
  const suspects = equations.filter(({ status }) => status === 'suspect');
  const list = (relations: readonly AuditedRelation[]): string =>
    relations.map((each) => relationHtml(each, all)).join('');
  return page(
    `nullcone audit of ${basename(path)}`,
    counts.suspect > 0
      ? { kind: 'fail', text: `${counts.suspect} suspect` }
      : {
          kind: counts.follows > 0 ? 'pass' : 'skip',
          text: counts.follows > 0 ? 'no suspect' : 'nothing was checked',
        },
    [
      ...[tallyOf(result), ...warnings.map((warning) => `Warning: ${warning}`)].map(paragraph),
      suspects.length > 0 ? `<p>Suspect: ${suspects.map(linkTo).join(', ')}</p>` : '',
      list(equations),
      inline.length > 0 ? heading('Premises in the prose') + list(inline) : '',
    ].join(''),
  );
}
