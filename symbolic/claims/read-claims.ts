import { InputError } from '../../src/errors.js';
import { Fields } from '../../src/fields.js';
import { readDocument, type DocumentFile } from '../../src/io/document.js';
import { packageFile } from '../../src/package-root.js';
import type { Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { citesDeclarations, isMapping } from './cited-entries.js';
import { parseClaims, type ClaimsFile } from './claims-file.js';
import { NO_NOTATION, readNotation } from './notation.js';

const BUILT_IN = ['observer-metric', 'regular-form', 'szekeres-optics'];

export interface OpenedClaims {
  readonly claims: ClaimsFile;
  /** Runs an action, and adds the file and the line to an input error from it. */
  readonly use: DocumentFile['use'];
  readonly paper?: Paper;
  /** The relations that the declarations cite. */
  readonly declaring: readonly PrintedRelation[];
}

/** The macros that a claims file adds to the paper's own. */
export function macrosOf(value: unknown): Readonly<Record<string, string>> {
  const [first] = [value].flat();
  return (
    (isMapping(first) &&
      new Fields(first).optional('tex', (tex) => readNotation(tex, NO_NOTATION, true).macros)) ||
    {}
  );
}

/** `source` is a path, the name of a built-in file, or a file's contents. */
export async function openClaims(
  source: string | object,
  allowsSeveral: boolean,
): Promise<DocumentFile['use']> {
  if (typeof source !== 'string') return (action) => action(source);
  const path = BUILT_IN.includes(source) ? packageFile('symbolic', 'paper', `${source}.yaml`) : source;
  const document = await readDocument(path, { exactNumbers: true, allowsSeveral });
  return (action) => document.use(action);
}

/** `tex` is the path of the paper. */
export async function readClaims(
  source: string | object,
  needsClaims = true,
  tex?: string,
): Promise<OpenedClaims> {
  const use = await openClaims(source, needsClaims);
  const parse = (value: unknown): ClaimsFile => parseClaims(value, needsClaims);
  if (tex === undefined) {
    const claims = use((value) => {
      if (citesDeclarations(value))
        throw new InputError('its declarations cite displays, so it needs the paper; name that with --tex');
      return parse(value);
    });
    return { claims, use, declaring: [] };
  }
  // A fault of the claims file is told before one of the paper, where that can be done.
  const typed = use((value) => (citesDeclarations(value) ? undefined : parse(value)));
  const [{ readPaper }, { CitedDeclarations }] = await Promise.all([
    import('../latex/paper.js'),
    import('../latex/cited-declarations.js'),
  ]);
  const paper = await readPaper(tex, use(macrosOf));
  const cited = new CitedDeclarations(paper);
  return {
    claims: typed ?? use((value) => parse(cited.resolve(value))),
    use,
    paper,
    declaring: [...cited.relations],
  };
}
