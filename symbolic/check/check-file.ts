import { InputError, quote } from '../../src/errors.js';
import { checkClaimsFile, type CheckResult } from './check.js';
import { parseClaims, type ClaimsFile } from '../claims/claims-file.js';
import { readClaims } from '../claims/read-claims.js';

export interface CheckOptions {
  /** The path of the paper's LaTeX source. */
  readonly tex?: string;
  /** Decide only the claims with these ids. */
  readonly only?: readonly string[];
  readonly seed?: number;
  /** Seconds for one claim. */
  readonly timeout?: number;
}

function selected(file: ClaimsFile, only: readonly string[] | undefined): ClaimsFile {
  if (!only) return file;
  const unknown = only.find(
    (wanted) => !file.claims.some(({ id, kind }) => id === wanted && kind === 'claim'),
  );
  if (unknown !== undefined || only.length === 0)
    throw new InputError(`no claim has the id ${quote(unknown ?? '')}`);
  return { ...file, claims: file.claims.filter(({ id }) => only.includes(id)) };
}

/** `claims` is a path, the name of a built-in file, or a file's contents. */
export async function checkFile(
  claims: string | object,
  { tex, only, seed, timeout }: CheckOptions,
): Promise<CheckResult> {
  const file =
    typeof claims === 'string'
      ? await readClaims(claims)
      : { claims: parseClaims(claims), document: undefined };
  const paper = tex === undefined ? undefined : await (await import('../latex/paper.js')).readPaper(tex);
  const run = (): CheckResult =>
    checkClaimsFile(selected(file.claims, only), { paper, seed, seconds: timeout });
  return file.document ? file.document.use(run) : run();
}
