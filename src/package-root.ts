import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from './errors.js';

/**
 * A file that ships with the package. Node finds the package by its name, whether this code runs from `dist/`, under
 * test, or in a user's own bundle. A bundle in CommonJS has no URL, and starts from its script.
 */
export function packageFile(...parts: string[]): string {
  try {
    const manifest = createRequire(import.meta.url ?? process.argv[1]).resolve('nullcone/package.json');
    return join(dirname(manifest), ...parts);
  } catch {
    throw new InputError(
      `this needs ${parts.join('/')} from the package nullcone, which is not installed beside your bundle; ` +
        'install it there, or bundle only "nullcone/solver"',
    );
  }
}

/** Loads and finds our own dependencies, which a user's bundle may not see from where it lies. */
export const packageRequire = (): NodeJS.Require => createRequire(packageFile('package.json'));
