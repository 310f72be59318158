import { escapeMarkup } from './markup.js';
import { countStatuses, type Finding, type Report } from './report.js';

function counts(checks: readonly Finding[]): string {
  const { fail, skip } = countStatuses(checks);
  return `tests="${checks.length}" failures="${fail}" errors="0" skipped="${skip}"`;
}

function testCase(section: string, { name, status, summary, details = [] }: Finding): string {
  const [message, text] = [summary, [summary, ...details].join('\n')].map(escapeMarkup);
  const body = {
    pass: `<system-out>${text}</system-out>`,
    fail: `<failure message="${message}">${text}</failure>`,
    skip: `<skipped message="${message}"/>`,
  }[status];
  return `    <testcase classname="${escapeMarkup(section)}" name="${escapeMarkup(name)}">${body}</testcase>`;
}

export function renderJunit({ sections }: Report): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="nullcone" ${counts(sections.flatMap(({ checks }) => checks))}>`,
    ...sections.flatMap(({ name, checks }) => [
      `  <testsuite name="${escapeMarkup(name)}" ${counts(checks)}>`,
      ...checks.map((check) => testCase(name, check)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
