// Subscripts, superscripts and primes that are no indices: powers and derivatives.
import { contentsOf, isScriptMark, spelling, type Atom } from './atoms.js';
import { markedDerivative } from './derivatives.js';
import type { Reader } from './reader.js';

export interface Script {
  readonly up: boolean;
  readonly atoms: readonly Atom[];
  /** Whether it stands over the script before, and not after it. */
  readonly isStacked?: boolean;
  /** For such a one: whether it was typed before that script. */
  readonly wasFirst?: boolean;
}

/** Where they are stacked the upper one comes second. */
export function takeScripts(reader: Reader): Script[] {
  const scripts: Script[] = [];
  let below: Atom | undefined;
  for (let atom; (atom = reader.next); below = atom.text === '_' ? atom : undefined) {
    if (atom.text === "'") scripts.push({ up: true, atoms: [{ ...reader.take(), text: '\\prime' }] });
    else if (isScriptMark(atom)) {
      const up = reader.take().text === '^';
      scripts.push({
        up,
        atoms: contentsOf(reader.take()).map((each) =>
          each.text === "'" && up ? { ...each, text: '\\prime' } : each,
        ),
        isStacked: up && below !== undefined,
        wasFirst: below?.wasSecond,
      });
    } else if (atom.text === '{' && atom.inner?.length === 0 && isScriptMark(reader.peek(1))) reader.take();
    else break;
  }
  return scripts;
}

export const isPrime = ({ up, atoms }: Script): boolean => up && atoms.at(0)?.text === '\\prime';

/** What a subscript may differentiate by: a variable, or an argument of a function of fields. */
export function variableOf({ vocabulary }: Reader, atom: Atom): string | undefined {
  const isField = (name: string): boolean =>
    vocabulary.isDeclared(name) && !vocabulary.declarations.constants.includes(name);
  return vocabulary.nameOf(atom, (name) => vocabulary.isVariable(name) || isField(name));
}

/** `primeBy` is what a prime differentiates by, if the symbol itself settles that. */
export function withScripts(
  reader: Reader,
  base: string,
  scripts: readonly Script[],
  primeBy?: string,
): string {
  const { notation } = reader.vocabulary;
  let text = base;
  let exponent: string | undefined;
  for (const { up, atoms } of scripts) {
    let rest = atoms;
    for (; up && rest.at(0)?.text === '\\prime'; rest = rest.slice(1)) {
      if (exponent) reader.fail('a prime after a power is ambiguous', rest[0]);
      text = primeBy ? `diff(${text},${primeBy})` : markedDerivative(reader, text, 'prime', rest[0]);
    }
    if (rest.length === 0) continue;
    if (
      up &&
      /^(?:\*|\\ast|\\star)$/.test(spelling(rest)) &&
      reader.vocabulary.declarations.imaginary &&
      !exponent
    ) {
      text = `conj(${text})`;
      continue;
    }
    if (up) {
      if (exponent || (rest.length === 1 && rest[0].text === '('))
        reader.fail('this superscript may be no power; list the symbol under tex.symbols', rest[0]);
      exponent = reader.inner(rest);
      continue;
    }
    const hasComma = rest[0].text === ',';
    const variables = rest
      .filter(({ text: mark }) => !hasComma || mark !== ',')
      .map((atom) => variableOf(reader, atom));
    if (!variables.every(Boolean) || variables.length === 0)
      reader.fail(
        `the subscript ${spelling(rest)} is not declared, as an index or as part of a name`,
        rest[0],
      );
    if (!hasComma && notation.subscripts !== 'derivatives')
      reader.fail('a subscript is a derivative only with tex.subscripts: derivatives', rest[0]);
    text = `diff(${text},${variables.join(',')})`;
  }
  return exponent ? `${text}^${exponent}` : text;
}

export function decorated(reader: Reader, text: string): string {
  return withScripts(reader, text, takeScripts(reader));
}
