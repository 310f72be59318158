import { InputError, quote } from '../../src/errors.js';
import { asNumber, asPositive, asText, Fields, listOf } from '../../src/fields.js';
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

const asSeconds = (value: unknown): number => (value === Infinity ? value : asPositive(value));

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
export async function checkFile(claims: string | object, options: CheckOptions): Promise<CheckResult> {
  const fields = new Fields(options);
  const [tex, only] = [fields.optional('tex', asText), fields.optional('only', listOf(asText))];
  const [seed, timeout] = [fields.optional('seed', asNumber), fields.optional('timeout', asSeconds)];
  fields.finish();
  const file =
    typeof claims === 'string'
      ? await readClaims(claims)
      : { claims: parseClaims(claims), document: undefined };
  const paper = tex === undefined ? undefined : await (await import('../latex/paper.js')).readPaper(tex);
  const run = (): CheckResult =>
    checkClaimsFile(selected(file.claims, only), { paper, seed, seconds: timeout });
  return file.document ? file.document.use(run) : run();
}
