// The main file of a chapter that is given alone. Its preamble has the chapter's macros.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** Folders above the chapter, and files in each, that are looked at. */
const MAX_LEVELS = 2;
const MAX_CANDIDATES = 50;
const MAX_BYTES = 2_000_000;
const NAMED = /^\s*(?:%\s*!\s*TEX\s+root\s*=\s*(.+?)\s*$|\\documentclass\[(.+?)\]\{subfiles\})/im;
const IS_MAIN = /^[^%\n]*\\documentclass/m;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function inputs(main: string, path: string): boolean {
  const name = relative(dirname(main), path)
    .replaceAll(sep, '/')
    .replace(/\.tex$/, '');
  const text = statSync(main).size > MAX_BYTES ? '' : readFileSync(main, 'utf8');
  const names = [...text.matchAll(/\\(?:input|include|subfile)\s*\{(?:\.\/)?([^{}]*?)(?:\.tex)?\}/g)];
  return IS_MAIN.test(text) && names.some(([, each]) => each === name);
}

/** The file that the chapter names as its root, or else one near it that inputs it. */
export function rootOf(path: string, text: string): string | undefined {
  const [, comment, option] = NAMED.exec(text) ?? [];
  const named = comment ?? option;
  if (option === undefined && IS_MAIN.test(text)) return undefined;
  if (named)
    return ['', '.tex']
      .map((ending) => join(dirname(path), named + ending))
      .find((file) => isFile(file) && relative(file, path) !== '');
  const folders = Array.from({ length: MAX_LEVELS + 1 }, (_, level) =>
    join(dirname(path), '../'.repeat(level)),
  );
  for (const folder of folders) {
    try {
      const files = readdirSync(folder)
        .filter((name) => name.endsWith('.tex'))
        .slice(0, MAX_CANDIDATES);
      const root = files.map((name) => join(folder, name)).find((file) => isFile(file) && inputs(file, path));
      if (root) return root;
    } catch {
      // A folder that may not be read has no root for us.
    }
  }
  return undefined;
}
