import { countStatuses, type Finding, type Report } from './report.js';

const MARKS = { pass: 'ok  ', fail: 'FAIL', skip: 'skip' };

/** A solver's output or a claim's id must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '?');
}

/** Left-aligned columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return rows.map((row) =>
    row
      .map((cell, k) => cell.padEnd(widths[k]))
      .join('  ')
      .trimEnd(),
  );
}

function checkLines(checks: readonly Finding[]): string[] {
  if (checks.length === 0) return [];
  const heads = alignColumns(checks.map(({ status, name, summary }) => [MARKS[status], name, summary]));
  return checks.flatMap(({ details = [] }, k) => [heads[k], ...details.map((line) => `        ${line}`)]);
}

export function tallyLine(checks: readonly Finding[]): string {
  const { pass, fail, skip } = countStatuses(checks);
  return `${pass} passed, ${fail} failed${skip > 0 ? `, ${skip} skipped` : ''}`;
}

/** Without `verbose`, checks that pass are only counted. */
export function renderText({ sections }: Report, verbose: boolean): string {
  const lines = sections.flatMap(({ name, checks, notes = [] }) => [
    `${name}: ${tallyLine(checks)}`,
    ...[...notes, ...checkLines(checks.filter(({ status }) => verbose || status !== 'pass'))].map(
      (line) => `  ${line}`,
    ),
    '',
  ]);
  return printable(`${[...lines, tallyLine(sections.flatMap(({ checks }) => checks))].join('\n')}\n`);
}
