import { checkClaimsFile, type CheckResult } from './check.js';
import { parseClaims } from './claims/claims-file.js';
import { readClaims } from './read-claims.js';

/** `claims` is a path, the name of a built-in file, or a file's contents. */
export async function checkFile(
  claims: string | object,
  { tex, seed, timeout }: { tex?: string; seed?: number; timeout?: number },
): Promise<CheckResult> {
  const file =
    typeof claims === 'string'
      ? await readClaims(claims)
      : { claims: parseClaims(claims), document: undefined };
  const paper = tex === undefined ? undefined : await (await import('./latex/paper.js')).readPaper(tex);
  const run = (): CheckResult => checkClaimsFile(file.claims, { paper, seed, seconds: timeout });
  return file.document ? file.document.use(run) : run();
}
