// What `verify`, `gate` and `check` have to say, in a form that text, JSON, JUnit and HTML all render.

/** The result of one check. */
export interface Finding {
  /** Of the claim, law or golden file. */
  readonly name: string;
  /** A check is skipped only if its data are not there. */
  readonly status: 'pass' | 'fail' | 'skip';
  /** One line. */
  readonly summary: string;
  /** Shown under the check, wherever that is listed. */
  readonly details?: readonly string[];
}

/** A part of a report. */
export interface Section<Kind extends Finding = Finding> {
  /** Such as `paper` or `gate`. */
  readonly name: string;
  /** In the order that they are listed. */
  readonly checks: readonly Kind[];
  /** Lines that are shown whether or not anything fails. */
  readonly notes?: readonly string[];
}

export interface Report {
  readonly ok: boolean;
  readonly sections: readonly Section[];
}

export function countStatuses(checks: readonly Finding[]): Record<Finding['status'], number> {
  const count = (wanted: string): number => checks.filter(({ status }) => status === wanted).length;
  return { pass: count('pass'), fail: count('fail'), skip: count('skip') };
}

/** True only if something was checked, and nothing failed. */
export function allHold(sections: readonly Section[]): boolean {
  const { pass, fail } = countStatuses(sections.flatMap(({ checks }) => checks));
  return fail === 0 && pass > 0;
}
