// The symbols that typeset mathematics uses, before anything is known of them.
import { isBuiltInFunction } from '../../src/expression/functions.js';
import { splitAt } from '../latex/source/tokens.js';
import { contentsOf, DECORATIONS, isScriptMark, keyOf, spelling, type Atom } from '../latex/reader/atoms.js';
import { ACCENTS, DOTS, suffixOf } from '../latex/reader/symbols.js';
import { words } from '../latex/source/layout.js';

const GREEK =
  /^\\(?:var)?(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|upsilon|phi|chi|psi|omega|ell|hbar|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega)$/;
export const SPATIAL_LETTERS = words('i j k l');
const INDEX_LETTERS = new Set([
  ...words('alpha beta gamma delta kappa lambda mu nu rho sigma tau a b c d m n'),
  ...SPATIAL_LETTERS,
]);
/** Those that make any symbol a tensor. The others also name things, as in rho_m. */
const PLAIN_INDICES = words('mu nu alpha beta i j');
const GEOMETRIC = words('g R G \\Gamma \\delta \\partial \\nabla');

export interface Use {
  /** The name that a claims file would give it. */
  readonly name: string;
  /** Its LaTeX, if the reader needs an entry of `tex.symbols` to know it by that name. */
  readonly key?: string;
  /** The names in a bracket after it. */
  readonly arguments?: readonly string[];
  readonly mark?: 'dot' | 'prime' | 'differential';
}

export interface Letters {
  readonly uses: Use[];
  readonly indices: Set<string>;
  /** Symbols with indices that are no curvature. */
  readonly tensors: Set<string>;
}

const bare = (atom: Atom): string => keyOf([atom]).replace(/[\s\\{}]/g, '');
const isLetter = ({ text, upright, inner }: Atom): boolean =>
  !inner &&
  (upright
    ? /^[a-zA-Z]+$/.test(text) && !isBuiltInFunction(text) && text !== 'diag'
    : /^[a-zA-Z]$/.test(text) || GREEK.test(text));

function argumentsIn(bracket: Atom | undefined): string[] | undefined {
  const inner = bracket?.text === '(' ? splitAt(bracket.inner ?? [], ',') : [];
  const names = inner.flatMap((item) =>
    /^(?:\{ )?\\(?:vec|mathbf|bm) x/.test(keyOf(item))
      ? ['x', 'y', 'z']
      : item.length === 1
        ? bare(item[0])
        : '',
  );
  return names.length > 0 && !names.includes('') ? names : undefined;
}

function collect(
  atoms: readonly Atom[],
  coordinates: readonly string[],
  into: Letters,
  outerMark?: Use['mark'],
): void {
  let mark = outerMark;
  for (let k = 0; k < atoms.length;) {
    const atom = atoms[k++];
    const isD = atom.text === 'd' && atoms.at(k)?.text !== '_';
    if (DOTS.has(atom.text) || isD) {
      mark = isD ? 'differential' : 'dot';
      continue;
    }
    const base = DECORATIONS.has(atom.text) && k < atoms.length ? atoms[k++] : undefined;
    const scripts: [mark: Atom, script: Atom][] = [];
    let isPrimed = false;
    for (; k < atoms.length; k++) {
      if (atoms[k].text === "'") isPrimed = true;
      else if (isScriptMark(atoms[k]) && k + 1 < atoms.length) scripts.push([atoms[k], atoms[++k]]);
      else if (atoms[k].inner?.length !== 0) break;
    }
    const letters = scripts
      .flatMap(([, script]) => contentsOf(script).map(bare))
      .filter((text) => !/^[\d,;()[\]]$/.test(text) && !coordinates.includes(text));
    const hasSubscript = scripts.some(([{ text }]) => text === '_');
    const mayBeIndexed = letters.every((text) => INDEX_LETTERS.has(text));
    const isGeometric =
      GEOMETRIC.has(atom.text) &&
      mayBeIndexed &&
      (hasSubscript || letters.length > 0 || scripts.some(([, script]) => contentsOf(script).length > 1));
    const isTensor =
      atom.text !== 'e' &&
      isLetter(contentsOf(base ?? atom).at(0) ?? atom) &&
      mayBeIndexed &&
      letters.some((text) => PLAIN_INDICES.has(text));
    if (isGeometric || isTensor) {
      for (const letter of letters) into.indices.add(letter);
      if (!isGeometric && atom.text !== 'x') into.tensors.add(spelling(base ? [atom, base] : [atom]));
      if (atom.text === 'x' && mark === 'differential')
        into.uses.push(...['x', 'y', 'z'].map((name) => ({ name, mark })));
    } else {
      const subscript = scripts.find(([{ text }, script]) => text === '_' && !/^[,;]/.test(bare(script)));
      const isSymbol = base
        ? contentsOf(base).length === 1 && isLetter(contentsOf(base)[0])
        : isLetter(atom) && !(atom.text === 'e' && scripts.length > 0);
      const parts = [
        bare(base ?? atom),
        ...(base ? [ACCENTS.get(atom.text) ?? bare(atom).replace('math', '')] : []),
        ...(subscript ? [suffixOf(subscript[1])] : []),
      ];
      const needsKey = base && (subscript || !ACCENTS.has(atom.text));
      const key = needsKey ? spelling([atom, base, ...(subscript ?? [])]) : undefined;
      const name = parts.join('_');
      if (isSymbol && /^\w+$/.test(name) && name !== 'd')
        into.uses.push({
          name,
          key,
          arguments: argumentsIn(atoms.at(k)),
          mark: mark ?? (isPrimed ? 'prime' : undefined),
        });
      if (atom.inner) collect(atom.inner, coordinates, into, atom.text === '{' ? mark : undefined);
      for (const [{ text }, script] of scripts)
        if (text === '^') collect(contentsOf(script), coordinates, into);
    }
    mark = undefined;
  }
}

export function lettersIn(sides: readonly (readonly Atom[])[], coordinates: readonly string[] = []): Letters {
  const letters: Letters = { uses: [], indices: new Set(), tensors: new Set() };
  for (const atoms of sides) collect(atoms, coordinates, letters);
  return letters;
}
