// JSON and YAML files, with errors that name the file, the line and the key.
import { isNode, isScalar, parseAllDocuments, visit, type Document } from 'yaml';
import { InputError, keyPath, type DocumentPath } from '../errors.js';
import { nameOf, readText } from './source.js';

const MAX_CHARACTERS = 8_000_000;
const MAX_DEPTH = 50;

function countKeys(value: unknown, depth = 0): number {
  if (typeof value !== 'object' || !value) return 0;
  if (depth > MAX_DEPTH) throw new InputError(`nested more than ${MAX_DEPTH} deep`);
  const own = Array.isArray(value) ? 0 : Object.keys(value).length;
  return Object.values(value).reduce((sum: number, inner) => sum + countKeys(inner, depth + 1), own);
}

/** `JSON.parse` drops a repeated key silently, so such text is left to the YAML parser, which refuses it. */
function plainJson(text: string): { value: unknown } | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  const written = [...text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g)].filter((match) => match[1]).length;
  return written === countKeys(value) ? { value } : undefined;
}

export interface DocumentOptions {
  /** Keep numbers as the text that they were written in, so that no digit is lost. */
  readonly exactNumbers?: boolean;
  /** Take several YAML documents as a list of them. By default a second one is refused. */
  readonly allowsSeveral?: boolean;
  /** Pass over YAML tags, such as Astropy's. By default one is refused, as it may change what a value means. */
  readonly ignoresTags?: boolean;
}

export class DocumentFile {
  readonly value: unknown;
  private trees?: Document[];

  constructor(
    readonly name: string,
    private readonly text: string,
    options: DocumentOptions = {},
  ) {
    if (text.trim() === '') throw new InputError(`${name}: the file is empty`);
    try {
      this.value = ((options.exactNumbers ? undefined : plainJson(text)) ?? this.fromYaml(options)).value;
    } catch (error) {
      if (error instanceof InputError && error.message.startsWith(`${name}:`)) throw error;
      throw new InputError(`${name}: ${(error as Error).message}`);
    }
  }

  /** Runs `action`, and adds this file and the line to an input error from it. */
  use<T>(action: (value: unknown) => T): T {
    try {
      return action(this.value);
    } catch (error) {
      if (error instanceof InputError) {
        const place = error.path.length > 0 ? `:${this.lineOf(error.path)}: ${keyPath(error.path)}` : '';
        error.message = `${this.name}${place}: ${error.message}`;
        error.path = [];
      }
      throw error;
    }
  }

  lineOf(path: DocumentPath): number {
    const trees = this.parsed();
    const [place, ...inner] = trees.length > 1 ? path : [0, ...path];
    for (let depth = inner.length; depth >= (trees.length > 1 ? 0 : 1); depth--) {
      const node = trees.at(Number(place))?.getIn(inner.slice(0, depth), true);
      if (isNode(node) && node.range) return this.lineAt(node.range[0]);
    }
    return 1;
  }

  private lineAt(offset: number): number {
    return this.text.slice(0, offset).split('\n').length;
  }

  /** The documents that are not empty. */
  private parsed(): Document[] {
    return (this.trees ??= parseAllDocuments(this.text, { prettyErrors: false, logLevel: 'silent' }).filter(
      ({ contents, errors }) => errors.length > 0 || !(isScalar(contents) && contents.source === ''),
    ));
  }

  private errorAt(offset: number, message: string): InputError {
    return new InputError(`${this.name}:${this.lineAt(offset)}: ${message}`);
  }

  private fromYaml({ exactNumbers, allowsSeveral, ignoresTags }: DocumentOptions): { value: unknown } {
    // The parser recurses, and is slow on a long run of openings before it fails.
    if (/(?:[[{]\s*|[-?] +){200}/.test(this.text)) throw new InputError(`nested more than ${MAX_DEPTH} deep`);
    const trees = this.parsed();
    const error = trees.flatMap(({ errors }) => errors).at(0);
    if (error?.code === 'RESOURCE_EXHAUSTION') throw new InputError(`nested more than ${MAX_DEPTH} deep`);
    if (error) throw this.errorAt(error.pos[0], `not valid JSON or YAML: ${error.message}`);
    const tag = trees.flatMap(({ warnings }) => warnings).find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (tag && !ignoresTags)
      throw this.errorAt(tag.pos[0], `the YAML tag ${this.text.slice(...tag.pos)} has no meaning here`);
    if (trees.length > 1 && !allowsSeveral)
      throw this.errorAt(
        trees[1].range?.[0] ?? 0,
        'a second YAML document starts here; put it in a file of its own',
      );
    for (const tree of exactNumbers ? trees : [])
      visit(tree, {
        Scalar(_, node) {
          if (typeof node.value === 'number' && node.source) node.value = node.source;
        },
      });
    const values = trees.map((tree): unknown => tree.toJS());
    values.forEach((value) => countKeys(value));
    return { value: values.length > 1 ? values : values.at(0) };
  }
}

export async function readDocument(path: string, options?: DocumentOptions): Promise<DocumentFile> {
  return new DocumentFile(nameOf(path), await readText(path, MAX_CHARACTERS), options);
}
