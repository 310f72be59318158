import { readDocument, type DocumentFile } from '../../src/io/document.js';
import { packageFile } from '../../src/package-root.js';
import { parseClaims, type ClaimsFile } from './claims-file.js';

const BUILT_IN = ['observer-metric', 'regular-form'];

/** Reads a claims file, or one of the built-in ones by its name. */
export async function readClaims(
  nameOrPath: string,
  needsClaims = true,
): Promise<{ document: DocumentFile; claims: ClaimsFile }> {
  const path = BUILT_IN.includes(nameOrPath)
    ? packageFile('symbolic', 'paper', `${nameOrPath}.yaml`)
    : nameOrPath;
  const document = await readDocument(path, { exactNumbers: true, allowsSeveral: needsClaims });
  return { document, claims: document.use((value) => parseClaims(value, needsClaims)) };
}
