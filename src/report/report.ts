// What `verify`, `gate` and `check` have to say, in a form that text, JSON, JUnit and HTML all render.

export interface Check {
  readonly name: string;
  readonly status: 'pass' | 'fail' | 'skip';
  /** One line. */
  readonly summary: string;
  /** Shown under the check, wherever that is listed. */
  readonly details?: readonly string[];
}

export interface Section<Kind extends Check = Check> {
  readonly name: string;
  readonly checks: readonly Kind[];
  /** Lines that are shown whether or not anything fails. */
  readonly notes?: readonly string[];
}

export interface Report {
  readonly ok: boolean;
  readonly sections: readonly Section[];
}

export function countStatuses(checks: readonly Check[]): Record<Check['status'], number> {
  const count = (wanted: string): number => checks.filter(({ status }) => status === wanted).length;
  return { pass: count('pass'), fail: count('fail'), skip: count('skip') };
}

/** True only if something was checked, and nothing failed. */
export function allHold(sections: readonly Section[]): boolean {
  const { pass, fail } = countStatuses(sections.flatMap(({ checks }) => checks));
  return fail === 0 && pass > 0;
}
