// Verdicts as lines of a report.
import type { Finding, Section } from '../../src/report/report.js';
import type { CheckResult } from './check.js';
import type { ClaimResult } from './judge-claim.js';

export const provided = (proviso: string): string => `provided ${proviso}`;

/** What there is to know about a verdict besides its name. */
export function explain({
  equations,
  source,
  verdict,
  provisos,
  witness,
  suggestion,
  convention,
  printed,
  remarks = [],
  correction,
  note,
}: ClaimResult): string[] {
  const lines =
    printed !== undefined && !['proved', 'confirmed'].includes(verdict) ? [`printed: ${printed}`] : [];
  lines.push(
    ...equations.map((equation) => (source ? `read as: ${equation}` : equation)),
    ...remarks,
    ...provisos.map(provided),
  );
  if (witness) {
    const values = Object.entries(witness.point).map(([name, value]) => `${name} = ${value}`);
    lines.push(
      `${witness.component ? `${witness.component} fails ` : ''}at ${values.join(', ') || 'every point'}`,
    );
    lines.push(`left = ${witness.left}, right = ${witness.right}, difference = ${witness.difference}`);
  }
  if (convention) lines.push(`it holds in another convention: ${convention}`);
  if (suggestion) lines.push(`it holds if you ${suggestion.change}: ${suggestion.equation}`);
  if (correction) {
    lines.push(...correction.equations.map((equation) => `correction, ${correction.verdict}: ${equation}`));
    lines.push(...correction.provisos.map(provided));
  }
  return note && verdict === 'refuted' ? [...lines, note] : lines;
}

export function claimCheck(claim: ClaimResult): Finding {
  const { id, ok, verdict, expected, method, reason, source, correction, provisos } = claim;
  const surprise =
    expected === 'refuted'
      ? verdict === 'refuted'
        ? ', as expected'
        : ', but was expected to be refuted'
      : '';
  const why = method ?? reason;
  return {
    name: id,
    status: ok ? 'pass' : 'fail',
    summary: `${verdict}${surprise}${why ? ` (${why})` : ''}${source ? ` at ${source}` : ''}`,
    details:
      !ok || correction || source ? explain(claim) : provisos.length > 0 ? provisos.map(provided) : undefined,
  };
}

export function countsLine({ counts, claims }: CheckResult): string {
  const names = {
    proved: 'proved',
    confirmed: 'confirmed',
    refuted: 'refuted',
    undecided: 'undecided',
    definition: 'definitions',
    gauge: 'gauge choices',
    readFromSource: 'read from the source',
  };
  const parts = Object.entries(names).map(
    ([key, name]) => [counts[key as keyof typeof names], name] as const,
  );
  const qualified = claims.filter(({ provisos }) => provisos.length > 0).length;
  return [...parts, [qualified, 'with provisos'] as const]
    .filter(([count], k) => count > 0 || k < 4)
    .map((part) => part.join(' '))
    .join(', ');
}

/** What of the file and of the paper was left out. */
export function coverageLines({ coverage, uncited = [], warnings = [], unused = [] }: CheckResult): string[] {
  const left = unused.length > 0 ? [`not used: ${unused.join('; ')}`] : [];
  if (!coverage) return left;
  const { displays, cited, decided } = coverage;
  const share = (count: number): string => `${count} (${Math.floor((100 * count) / Math.max(1, displays))}%)`;
  return [
    `of the paper's ${displays} displays, ${share(cited)} are cited and ${share(decided)} are read and decided`,
    ...(uncited.length > 0
      ? [`displayed relations that no claim cites: ${uncited.length}, the first at ${uncited[0]}`]
      : []),
    ...left,
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
}

export function checkSection(result: CheckResult, name = result.title ?? 'claims'): Section {
  const listed = (kind: string, title: string): string[] => {
    const ids = result.listed.filter((each) => each.kind === kind).map(({ id }) => id);
    return ids.length > 0 ? [`${title}: ${ids.join(', ')}`] : [];
  };
  return {
    name,
    checks: result.claims.map(claimCheck),
    notes: [
      countsLine(result),
      ...listed('definition', 'definitions'),
      ...listed('gauge', 'gauge choices'),
      ...coverageLines(result),
    ],
  };
}
