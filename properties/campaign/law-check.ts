// A campaign's tally as a line of a report.
import { brief } from '../../src/errors.js';
import type { Check } from '../../src/report/report.js';
import { alignColumns } from '../../src/report/text.js';
import type { Counts, Failure, Tally } from './campaign.js';
import { showError, showRow } from '../laws/comparison.js';
import { ZONES } from '../specimens/specimen.js';

export interface LawCheck extends Check {
  readonly statement: string;
  readonly tally: Tally;
}

export function isLawCheck(check: Check): check is LawCheck {
  return 'tally' in check;
}

function listCounts(counts: Counts): string {
  return Object.keys(counts)
    .sort()
    .map((name) => `${name} ${counts[name]}`)
    .join(', ');
}

function failureLines({ index, scenario, miss, message, signature, replay }: Failure): string[] {
  return [
    ...(miss ? [`first off: ${showRow(miss)}`] : (message?.split('\n') ?? [])),
    ...(signature ? [`likely cause: ${signature}`] : []),
    `simplest failing model (from case ${index + 1}): ${JSON.stringify(scenario.model)}`,
    ...(replay ? [`replay: ${replay}`] : []),
  ];
}

function worstErrors({ worst }: Tally): string {
  const rows = Object.values(worst).sort(
    (a, b) => b.error / b.tolerance - a.error / a.tolerance || a.quantity.localeCompare(b.quantity, 'en'),
  );
  return rows
    .slice(0, 3)
    .map(
      ({ quantity, error, tolerance }) => `${quantity} ${showError(error)} (tolerance ${brief(tolerance)})`,
    )
    .join(', ');
}

export function lawCheck(name: string, statement: string, tally: Tally): LawCheck {
  const { cases, failed, failure } = tally;
  const status = failed > 0 ? 'fail' : cases > 0 ? 'pass' : 'skip';
  const outcome = {
    pass: `${cases} cases`,
    fail: `${failed} of ${cases} cases fail`,
    skip: 'no case falls in this shard',
  }[status];
  const worst = worstErrors(tally);
  return {
    name,
    status,
    summary: `${statement}: ${outcome}${worst && `; worst ${worst}`}`,
    details: failure && failureLines(failure),
    statement,
    tally,
  };
}

export function coverageLines({ traits, discarded }: Tally): string[] {
  const total = Object.values(discarded).reduce((sum, count) => sum + count, 0);
  return [
    `models: ${listCounts(traits) || 'none'}`,
    `discarded: ${total}${total > 0 ? ` (${listCounts(discarded)})` : ''}`,
  ];
}

/** The worst error by zone of the cone and by quantity. */
export function zoneTable({ zones, worst }: Tally): string[] {
  const quantities = Object.keys(worst).filter((quantity) => quantity !== 'z');
  const present = ZONES.filter((zone) => zone in zones);
  if (present.length === 0) return [];
  const cell = (error: number | undefined): string => (error === undefined ? '-' : showError(error));
  return alignColumns([
    ['worst error', ...quantities],
    ...present.map((zone) => [zone, ...quantities.map((quantity) => cell(zones[zone][quantity]))]),
    ['anywhere', ...quantities.map((quantity) => cell(worst[quantity].error))],
  ]);
}
