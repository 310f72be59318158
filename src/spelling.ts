import { InputError } from './errors.js';

export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, k) => k);
  for (const letter of a) {
    const next = [row[0] + 1];
    for (let k = 0; k < b.length; k++)
      next.push(Math.min(next[k] + 1, row[k + 1] + 1, row[k] + Number(letter !== b[k])));
    row = next;
  }
  return row[b.length];
}

/**
 * The solver's options may ride on a larger object, such as a model or a request of the gate.
 * So a key that is not among `known` is refused only if it looks like one of them that is missing.
 */
export function refuseMisspelt(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || !options)
    throw new InputError(`expected options with the keys ${known.join(', ')}`);
  for (const key of Object.keys(options)) {
    if (key.length < 2 || known.includes(key)) continue;
    const isNear = (name: string): boolean =>
      editDistance(key.toLowerCase(), name.toLowerCase()) <= (name.length > 4 ? 2 : 0);
    const meant = known.find((name) => !(name in options) && isNear(name));
    if (meant) throw new InputError(`${key}: unknown option; did you mean ${meant}?`);
  }
}
