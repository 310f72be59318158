import { escapeMarkup } from './markup.js';
import { countStatuses, type Finding, type Report } from './report.js';

/** By the name of the check. */
type Seconds = ReadonlyMap<string, number>;

function time(checks: readonly Finding[], seconds: Seconds): string {
  return `time="${checks.reduce((sum, { name }) => sum + (seconds.get(name) ?? 0), 0).toFixed(3)}"`;
}

function totals(checks: readonly Finding[], seconds: Seconds): string {
  const { fail, skip } = countStatuses(checks);
  return `tests="${checks.length}" failures="${fail}" errors="0" skipped="${skip}" ${time(checks, seconds)}`;
}

function testCase(section: string, check: Finding, seconds: Seconds): string {
  const { name, status, summary, details = [] } = check;
  const [message, text] = [summary, [summary, ...details].join('\n')].map(escapeMarkup);
  const body = {
    pass: `<system-out>${text}</system-out>`,
    fail: `<failure message="${message}">${text}</failure>`,
    skip: `<skipped message="${message}"/>`,
  }[status];
  return `    <testcase classname="${escapeMarkup(section)}" name="${escapeMarkup(name)}" ${time([check], seconds)}>${body}</testcase>`;
}

export function renderJunit({ sections }: Report, seconds: Seconds): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="nullcone" ${totals(
      sections.flatMap(({ checks }) => checks),
      seconds,
    )}>`,
    ...sections.flatMap(({ name, checks }) => [
      `  <testsuite name="${escapeMarkup(name)}" ${totals(checks, seconds)}>`,
      ...checks.map((check) => testCase(name, check, seconds)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
