// Finite sums, integrals, limits, values at a locus, and O(...).
import { splitAt } from '../source/tokens.js';
import { allAtoms, contentsOf, DECORATIONS, keyOf, replacing, spelling, type Atom } from './atoms.js';
import { isD, isDerivative, withHeld } from './derivatives.js';
import type { Reader } from './reader.js';
import { takeScripts } from './scripts.js';

const MAX_TERMS = 200;
const ONE_SIDED = new Map(
  Object.entries({
    '\\searrow': 'above',
    '\\downarrow': 'above',
    '\\nearrow': 'below',
    '\\uparrow': 'below',
  }),
);

function limitsOf(reader: Reader): { lower?: readonly Atom[]; upper?: readonly Atom[] } {
  const scripts = takeScripts(reader);
  const [lower, upper] = [false, true].map((up) => scripts.find((script) => script.up === up)?.atoms);
  return { lower, upper };
}

/** `where` is a script such as r = 2M. */
export function evaluated(reader: Reader, atoms: readonly Atom[], where: Atom): string {
  const sides = splitAt(
    contentsOf(where),
    '= ',
    '\\to',
    '\\rightarrow',
    '\\longrightarrow',
    ...ONE_SIDED.keys(),
  );
  const held = sides.length === 1 ? withHeld(reader, atoms, where) : undefined;
  if (held) return held;
  if (sides.length !== 2)
    reader.fail(`the place ${spelling(contentsOf(where))} is not of the form r = 2M`, where);
  if (reader.next?.text === '^') reader.fail('a difference between two places is not read');
  // In 0^+ the sign gives the side, unless the whole is a name, as r^+ may be.
  const [, sign] = reader.tryInner(sides[1]) ? [] : (/(?:^| )(?:\^ )?([+-])$/.exec(keyOf(sides[1])) ?? []);
  const place = sign ? sides[1].slice(0, sides[1].at(-2)?.text === '^' ? -2 : -1) : sides[1];
  const side = sign
    ? sign === '+'
      ? 'above'
      : 'below'
    : contentsOf(where)
        .flatMap(({ text }) => ONE_SIDED.get(text) ?? [])
        .at(0);
  const args = [atoms, sides[0], place].map((each) => reader.inner(each));
  return side ? `limit(${args.join(',')},${side})` : `at(${args.join(',')})`;
}

function sum(reader: Reader, sign: Atom): string {
  const { vocabulary } = reader;
  const { coordinates, spatial, indices } = vocabulary.declarations;
  const { lower = [], upper } = limitsOf(reader);
  const [names, start] = splitAt(lower, '= ');
  const whole = (atoms: readonly Atom[] | undefined): number => Number(spelling(atoms ?? []) || NaN);
  let terms = [reader.takeRestOfTerm()];
  for (const letter of splitAt(names, ',')) {
    const name = spelling(letter).replace(/^\\/, '');
    const first = !start && !upper && indices.includes(name) ? vocabulary.firstIndex(sign) : undefined;
    const [from, to] =
      first === undefined
        ? [whole(start), whole(upper)]
        : [first + Number(spatial.includes(name)), first + coordinates.length - 1];
    if (
      letter.length !== 1 ||
      !Number.isInteger(from) ||
      !Number.isInteger(to) ||
      to < from ||
      terms.length * (to - from + 1) > MAX_TERMS
    )
      reader.fail(
        `a sum is read over an index letter, or between whole numbers, up to ${MAX_TERMS} terms`,
        sign,
      );
    const values = Array.from({ length: to - from + 1 }, (_, k) => String(from + k));
    terms = terms.flatMap((term) =>
      values.map((text) => replacing(term, letter, { text, formula: `(${text})` })),
    );
  }
  return `(${terms.map((term) => reader.inner(term)).join('+')})`;
}

/** The atoms of the variable whose differential starts at `position`, as in dr, dr' or d\tilde r. */
function variableAfter(atoms: readonly Atom[], position: number): { variable: readonly Atom[]; end: number } {
  let end = position + (DECORATIONS.has(atoms.at(position + 1)?.text ?? '') ? 3 : 2);
  if (atoms.at(end)?.text === '_') end += 2;
  while (atoms.at(end)?.text === "'" || keyOf(atoms.slice(end, end + 2)) === '^ \\prime')
    end += atoms[end].text === '^' ? 2 : 1;
  const variable = atoms.slice(position + 1, end);
  return { variable: variable.length === 1 ? contentsOf(variable[0]) : variable, end };
}

/** Takes the integrand and its differential, which stands before it, after it, or above a fraction in it. */
function takeIntegrand(reader: Reader, sign: Atom): { integrand: Atom[]; variable: readonly Atom[] } {
  const atoms = reader.restOfTerm;
  const one: Atom = { text: '1', token: sign.token };
  const without = (list: readonly Atom[], from: number, to: number): Atom[] =>
    to - from === list.length ? [one] : list.toSpliced(from, to - from);
  // Each inner integral takes the next differential for its own.
  const placeIn = (list: readonly Atom[]): number => {
    let inner = 0;
    return list.findIndex((atom, k) => {
      if (atom.text === '\\int') inner++;
      return isD(reader, atom) && list.at(k + 1)?.text !== '_' && inner-- === 0;
    });
  };
  const place = placeIn(atoms);
  if (place >= 0) {
    const { variable, end } = variableAfter(atoms, place);
    reader.position += place > 0 ? end : atoms.length;
    return { integrand: place > 0 ? atoms.slice(0, place) : without(atoms, 0, end), variable };
  }
  for (const [k, atom] of atoms.slice(0, -2).entries()) {
    const above = contentsOf(atoms[k + 1]);
    if (atom.text !== '\\frac' || placeIn(above) < 0 || isDerivative(reader, above, contentsOf(atoms[k + 2])))
      continue;
    const { variable, end } = variableAfter(above, placeIn(above));
    reader.position += atoms.length;
    return {
      integrand: atoms.with(k + 1, { ...atom, text: '{', inner: without(above, placeIn(above), end) }),
      variable,
    };
  }
  return reader.fail('the integral has no differential within its term', sign);
}

function integral(reader: Reader, sign: Atom): string {
  const { vocabulary } = reader;
  const { lower, upper } = limitsOf(reader);
  const { integrand, variable } = takeIntegrand(reader, sign);
  // \int^t f dt is the indefinite integral.
  const isIndefinite = !lower && (!upper || keyOf(upper) === keyOf(variable.slice(0, upper.length)));
  const letter = allAtoms(variable).find(({ text, inner }) => !inner && !DECORATIONS.has(text));
  if (!letter || !/^\\?\p{L}+$/u.test(letter.text) || !(isIndefinite || (lower && upper)))
    return reader.fail('an integral is read with one variable for each sign, and two limits or none', sign);
  const own = variable.at(-2)?.text === '_' ? reader.tryInner(variable)?.slice(1, -1) : undefined;
  const stem = own ?? vocabulary.nameOf(letter) ?? letter.text.replace(/^\\/, '');
  const isStemFree =
    own !== undefined ||
    !allAtoms(replacing(integrand, variable, { text: '1' })).some(({ text }) => text === letter.text);
  // Under the integral r' takes the place of r, so that a function of r can be taken at it.
  const name =
    variable.length === 1 || (vocabulary.isDeclared(stem) && isStemFree) ? stem : `${stem}_running`;
  // A declared variable needs no mark, and its letter may start another name, as in r_0.
  const isPlain = variable.length === 1 && vocabulary.isDeclared(name);
  const formula = reader.inner(
    isPlain ? integrand : replacing(integrand, variable, { text: letter.text, formula: name }),
  );
  const limits =
    lower && upper ? [lower, upper].map((limit) => reader.inner(splitAt(limit, '= ').at(-1) ?? [])) : [];
  return `integral(${[formula, name, ...limits].join(',')})`;
}

export function bigOperator(reader: Reader): string | undefined {
  const text = reader.next?.text.replace(/^\\/, '');
  if (text === 'sum') return sum(reader, reader.take());
  if (text === 'int') return integral(reader, reader.take());
  const order = [1, 2].find((count) =>
    /^(?:(?:\\mathcal |\\mathscr )?O|\{ \\mathcal O \})$/.test(
      keyOf(reader.atoms.slice(reader.position, reader.position + count)),
    ),
  );
  if (order && /^[([]$/.test(reader.peek(order)?.text ?? '') && !reader.vocabulary.isOwn('O')) {
    reader.position += order;
    return `O${reader.inner(reader.take().inner ?? [])}`;
  }
  if (text !== 'lim' || reader.peek(1)?.text !== '_') return undefined;
  reader.position += 2;
  const where = reader.take();
  const body = reader.takeRestOfTerm();
  if (reader.next) reader.fail('it is unclear how far the limit reaches');
  return evaluated(reader, body, where);
}
