// A campaign's tally as a line of a report.
import { brief } from '../../src/errors.js';
import type { Finding } from '../../src/report/report.js';
import { alignColumns } from '../../src/report/text.js';
import { total, type Counts, type Failure, type Tally } from './tally.js';
import { showError, showRow } from '../laws/comparison.js';
import { ZONES } from '../specimens/specimen.js';

const MAX_KINDS = 8;

export interface LawCheck extends Finding {
  readonly statement: string;
  /** The share of cases that may be excused. */
  readonly excusable?: number;
  readonly tally: Tally;
}

export function isLawCheck(check: Finding): check is LawCheck {
  return 'tally' in check;
}

function listCounts(counts: Counts): string {
  return Object.keys(counts)
    .sort()
    .map((name) => `${name} ${counts[name]}`)
    .join(', ');
}

function failureLines({ index, scenario, neighbour, miss, message, signature, replay }: Failure): string[] {
  const asked = [scenario.model, ...(scenario.neighbours ?? [])].map((model) => JSON.stringify(model));
  const failing = neighbour ? asked.lastIndexOf(JSON.stringify(neighbour)) : 0;
  return [
    ...(miss ? [`first off: ${showRow(miss)}`] : (message?.split('\n') ?? [])),
    ...(signature ? [`likely cause: ${signature}`] : []),
    `simplest failing model (from case ${index + 1}): ${asked[failing]}`,
    ...(scenario.sight
      ? [`observer ${scenario.sight.observer.join()}, direction ${scenario.sight.direction.join()}`]
      : []),
    ...(failing > 0 ? [`it was asked just after its neighbour ${asked[failing - 1]}`] : []),
    ...(replay ? [`replay: ${replay}`] : []),
  ];
}

/** Only if there is more than one kind, since the first is shown in full. */
function kindLines({ kinds = {} }: Tally): string[] {
  const all = Object.values(kinds).sort((a, b) => b.count - a.count || a.index - b.index);
  const lines = all.map(({ count, index, example }) => `  ${count} like case ${index + 1}: ${example}`);
  const more = all.length > MAX_KINDS ? [`  and ${all.length - MAX_KINDS} more kinds`] : [];
  return all.length > 1 ? ['failures by kind:', ...lines.slice(0, MAX_KINDS), ...more] : [];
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

/** So unlikely a count of excused cases is no accident of the seed. */
const ACCIDENT = 1e-4;

/** Whether `count` of `cases` is more than a true rate of `share` gives by chance. */
function isTooMany(count: number, cases: number, share: number): boolean {
  if (count <= share * cases) return false;
  // The binomial tail, from its first term up.
  let logTerm = count * Math.log(share) + (cases - count) * Math.log1p(-share);
  for (let k = 0; k < count; k++) logTerm += Math.log((cases - k) / (k + 1));
  let tail = 0;
  for (let k = count; k <= cases; k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log(((cases - k) / (k + 1)) * (share / (1 - share)));
  }
  return !(tail >= ACCIDENT);
}

/** With `isExact` the excusable share is a promise, and not a rate that a run may exceed by chance. */
export function lawCheck(
  { name, statement, excusable }: Pick<LawCheck, 'name' | 'statement' | 'excusable'>,
  tally: Tally,
  isExact = false,
): LawCheck {
  const { cases, failed, failure } = tally;
  const excused = total(tally.excused);
  const tooMany = isExact
    ? excused > (excusable ?? 0) * cases + 1e-9
    : isTooMany(excused, cases, excusable ?? 0);
  const status = failed > 0 || tooMany ? 'fail' : cases > excused ? 'pass' : 'skip';
  const outcome =
    failed > 0
      ? `${failed} of ${cases} cases fail`
      : cases > 0
        ? `${cases} cases`
        : 'no case falls in this shard';
  const limit = tooMany ? `, more than the share of ${excusable ?? 0} allows` : '';
  const excuses =
    excused > 0 ? `, ${excused} of them excused (${listCounts(tally.excused ?? {})})${limit}` : '';
  const worst = worstErrors(tally);
  return {
    name,
    status,
    summary: `${statement}: ${outcome}${excuses}${worst && `; worst ${worst}`}`,
    details: failure && [...failureLines(failure), ...kindLines(tally)],
    statement,
    excusable,
    tally,
  };
}

export function coverageLines({ traits, discarded }: Tally): string[] {
  return [
    `models: ${listCounts(traits) || 'none'}`,
    `discarded: ${total(discarded)}${total(discarded) > 0 ? ` (${listCounts(discarded)})` : ''}`,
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
