import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { InputError, quote } from '../../src/errors.js';
import { fileError } from '../../src/io/source.js';
import { packageFile } from '../../src/package-root.js';
import { command } from './options.js';
import type { Session } from './session.js';

function allExamples(): string[] {
  const root = packageFile('examples');
  const inFolder = (folder: string): string[] =>
    readdirSync(join(root, folder)).flatMap((name) =>
      statSync(join(root, folder, name)).isFile() ? [`${folder}/${name}`] : [],
    );
  return readdirSync(root)
    .sort()
    .flatMap((folder) => inFolder(folder).sort());
}

/** With the examples that they import, or name as their LaTeX source or as a program to run. */
function withNeeded(chosen: readonly string[], all: readonly string[]): string[] {
  const found = new Set(chosen);
  for (const example of found) {
    const text = readFileSync(packageFile('examples', example), 'utf8');
    const modules = [...text.matchAll(/^(?:from|import) (\w+)/gm)].map(([, name]) => `${name}.py`);
    const named = [...modules, ...(text.match(/[\w-]+\.(?:tex|c|py)\b/g) ?? [])];
    for (const other of all) if (named.includes(basename(other))) found.add(other);
  }
  return [...found];
}

function copyInto(folder: string, examples: readonly string[], session: Session): void {
  const targets = examples.map((example) => join(folder, basename(example)));
  const same = (target: string, k: number): boolean =>
    statSync(target).isFile() &&
    readFileSync(target).equals(readFileSync(packageFile('examples', examples[k])));
  const taken = targets.find((target, k) => existsSync(target) && !same(target, k));
  if (taken) throw new InputError(`${taken}: it exists already, so nothing was copied`);
  try {
    mkdirSync(folder, { recursive: true });
    targets.forEach(
      (target, k) =>
        existsSync(target) ||
        copyFileSync(packageFile('examples', examples[k]), target, constants.COPYFILE_EXCL),
    );
  } catch (error) {
    throw fileError(folder, 'written', error);
  }
  session.note(`copied ${targets.length <= 3 ? targets.join(', ') : `${targets.length} files to ${folder}`}`);
}

export function addExamples(program: Command, session: Session): void {
  command(
    program,
    'examples [names...]',
    'list the example models, claims and adapters; print or copy the named ones',
    'examples void.json kerr.yaml --copy .',
  )
    .option(
      '--copy <folder>',
      'copy them with the files that they need, or all if none is named, into this folder',
    )
    .action(async (names: string[], { copy }: { copy?: string }) => {
      const all = allExamples();
      const chosen = names.flatMap((name) => {
        const found = all.filter((each) =>
          [each, basename(each), basename(each).split('.')[0], each.split('/')[0]].includes(name),
        );
        if (found.length === 0)
          throw new InputError(`there is no example ${quote(name)}; "nullcone examples" lists them`);
        return found;
      });
      if (copy !== undefined) copyInto(copy, names.length > 0 ? withNeeded(chosen, all) : all, session);
      else
        await session.deliver(
          names.length > 0
            ? chosen.map((each) => readFileSync(packageFile('examples', each)))
            : `${all.join('\n')}\n`,
        );
    });
}
