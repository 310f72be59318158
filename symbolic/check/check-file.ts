import { InputError, quote } from '../../src/errors.js';
import { asNumber, asPositive, asText, readOptions, listOf } from '../../src/fields.js';
import type { OnStep } from '../../src/report/steps.js';
import { checkClaimsFile, type CheckResult } from './check.js';
import type { ClaimsFile } from '../claims/claims-file.js';
import { readClaims } from '../claims/read-claims.js';
import { unusedParts } from './unused.js';

/** Options of `check`. */
export interface CheckOptions {
  /** The path of the paper's LaTeX source. By default only typed equations are checked. */
  readonly tex?: string;
  /** Decide only the claims with these ids. The default is all. */
  readonly only?: readonly string[];
  /** Fixes the random points. The default is 1. */
  readonly seed?: number;
  /** Seconds for one claim, after which it is undecided. The default is 20. */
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
export async function checkFile(
  claims: string | object,
  options: CheckOptions,
  onStep?: OnStep,
): Promise<CheckResult> {
  const { tex, only, seed, timeout } = readOptions(options, (fields) => ({
    tex: fields.optional('tex', asText),
    only: fields.optional('only', listOf(asText)),
    seed: fields.optional('seed', asNumber),
    timeout: fields.optional('timeout', asSeconds),
  }));
  const file = await readClaims(claims, true, tex);
  const { paper } = file;
  const use = (run: () => CheckResult): CheckResult => {
    const result = file.use(run);
    return only ? result : { ...result, unused: unusedParts(file.claims, result.claims, tex !== undefined) };
  };
  if (!paper)
    return use(() => checkClaimsFile(selected(file.claims, only), { seed, seconds: timeout }, onStep));
  const [{ statementOf }, { survey }] = await Promise.all([
    import('../latex/statement.js'),
    import('../latex/coverage.js'),
  ]);
  return use(() => {
    const chosen = selected(file.claims, only);
    const result = checkClaimsFile(
      chosen,
      {
        seed,
        seconds: timeout,
        read: (claim, algebras) => statementOf(claim, paper, algebras),
      },
      onStep,
    );
    const decided = new Set(
      result.claims.flatMap(({ id, source, verdict }) => (source && verdict !== 'undecided' ? [id] : [])),
    );
    return {
      ...result,
      ...survey(
        paper,
        chosen.claims,
        chosen.claims.filter(({ id }) => decided.has(id)),
        file.declaring,
      ),
    };
  });
}
