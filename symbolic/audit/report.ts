// An audit as lines for a terminal, and as checks for JUnit.
import { withLetteredDummies } from '../../src/expression/dummies.js';
import { parseRelation } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import type { Finding, Section } from '../../src/report/report.js';
import { printable } from '../../src/report/text.js';
import { provided } from '../check/report.js';
import type { AuditedRelation, AuditResult } from './result.js';

export function tallyOf({ counts: { follows, given, suspect, open }, equations }: AuditResult): string {
  return `${equations.length} relations: ${follows} follow, ${given} given, ${suspect} suspect, ${open} open`;
}

/** Only the entries of an array that the change touches. */
export const changedIn = ({ equations, corrected = [] }: AuditedRelation): string[] =>
  corrected.filter((text, k) => text !== equations[k]);

function detailsOf(relation: AuditedRelation): string[] {
  const { printed, change, from, reason, reading = [], provisos = [], status } = relation;
  const grounds = [
    from.length > 0 ? `from: ${from.join(', ')}` : 'from: algebra alone',
    ...(reading.length > 0 ? [`reading: ${reading.join('; ')}`] : []),
  ];
  return [
    `printed: ${printed}`,
    ...(change
      ? [
          `it follows if you ${change}`,
          ...changedIn(relation).map(
            (text) => `that is: ${relationTo(toText, withLetteredDummies(parseRelation(text)))}`,
          ),
        ]
      : []),
    ...(reason ? [reason] : status === 'follows' || status === 'suspect' ? grounds : []),
    ...provisos.map(provided),
  ];
}

/** The suspects, and one line of counts. With `all`, the other relations come between. */
export function auditText(result: AuditResult, all: boolean): string {
  const isSuspect = ({ status }: AuditedRelation): boolean => status === 'suspect';
  const shown = [
    ...result.equations.filter(isSuspect),
    ...(all ? result.equations.filter((each) => !isSuspect(each)) : []),
  ];
  const lines = shown.flatMap((relation) => [
    `${relation.source}: ${relation.status}`,
    ...detailsOf(relation).map((line) => `  ${line}`),
    '',
  ]);
  return `${[...lines, tallyOf(result)].map(printable).join('\n')}\n`;
}

export function auditSection(result: AuditResult): Section {
  const counts = new Map<string, number>();
  const checks = result.equations.map((relation): Finding => {
    const { at, status, change, reason } = relation;
    counts.set(at, (counts.get(at) ?? 0) + 1);
    return {
      name: counts.get(at) === 1 ? at : `${at} (${counts.get(at)})`,
      status: status === 'follows' ? 'pass' : status === 'suspect' ? 'fail' : 'skip',
      summary: [status, change ? `it follows if you ${change}` : reason].filter(Boolean).join(': '),
      details: detailsOf(relation),
    };
  });
  return { name: 'audit', checks, notes: [tallyOf(result)] };
}
