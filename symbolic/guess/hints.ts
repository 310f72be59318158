// What the prose says of symbols and of notation: "for a constant w", "a prime denotes d/dr".
import { keyOf } from '../latex/reader/atoms.js';
import { textOf } from '../latex/source/input.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { splitAt, type Token } from '../latex/source/tokens.js';
import { atomsIn, loneMention, mentionsIn, type Mention } from './mentions.js';
import type { InlineFormula, Sentence } from './prose.js';
import { lettersIn, plainName, stemName } from './spelling.js';

export interface Hints {
  readonly constants: Set<string>;
  /** By name, the arguments that the prose gives a symbol. The name "" stands for all. */
  readonly arguments: Map<string, string[]>;
  /** The letters that, as subscripts, differentiate throughout the paper. */
  readonly subscripts: ReadonlySet<string>;
  dot?: string;
  prime?: string;
  /** Whether it calls R a radius or a scale factor. */
  hasOwnR?: boolean;
  /** Whether it speaks of the Ricci scalar. */
  hasRicciScalar?: boolean;
  /** Whether it speaks of the thermodynamics of a black hole. */
  hasThermodynamics?: boolean;
  /** Whether the paper has ct for a coordinate. */
  readonly hasLightTime?: boolean;
}

const LIST = String.raw`\$(?:[ ,]*(?:and )?\$)*`;
const CONSTANTS = [
  new RegExp(
    String.raw`(?<!(?:along|on|of|at) |non-?)(?:constants?(?: of (?:integration|(?:the )?motion))?|conserved \w+(?: \w+)?|(?:free|real|positive|model) parameters?),? (${LIST})`,
    'dg',
  ),
  new RegExp(
    String.raw`(${LIST}) (?:is|are|being|as) (?!not|no )(?:(?!constant|along|on |at |with|of )[\w-]+ ){0,4}(?:constants?|conserved|(?:free|real|positive|model) parameters?)\b(?! (?:along|on|in|over|across|outside|inside|for|at|during) (?![\w ]*(?:geodesic|curve|orbit|trajector|motion)))`,
    'dg',
  ),
];
const FUNCTIONS = new RegExp(
  String.raw`(?:(${LIST})|variables|functions|quantities)[\w ]{0,40}? (?:functions? (?:only )?of|depends? (?:only )?on) (?:only )?([\w ,-]{0,32}?${LIST}|(?:cosmic |the )?time|(?:the )?radi\w+)`,
  'dg',
);
const MARK =
  /\b(prime|dot|overdot)(?:s|ted|d)?\b(?! product)(?:(?!prime|dot).){0,60}?(?:respect to|w\.?r\.?t\.?|for|by) ([\w ]{0,32}?\$|(?:the )?conformal time)/dg;

const RADIUS = /(?:radius|factor|distance) @|@ (?:is|the) [\w ]{0,20}(?:radius|scale factor)/;

const formulasIn = ({ formulas }: Sentence, [from, to]: readonly number[] = [0, 0]): InlineFormula[] =>
  formulas.filter(({ offset }) => from <= offset && offset < to);

/** The symbols that a formula lists, or that it is about, as w is in "w > 0". */
function subjectsOf({ tokens }: InlineFormula): Mention[] {
  const [head] = splitAt(tokens, '=', '>', '<', '\\equiv', '\\in', '\\geq', '\\neq');
  const atoms = atomsIn(head);
  const listed = atoms.length === 1 && atoms[0].text === '(' ? (atoms[0].inner ?? []) : atoms;
  return splitAt(listed, ',').flatMap((item) => loneMention(item) ?? []);
}

/** The variable of "d/dr", "\partial_r" or "r". */
function variableIn(tokens: readonly Token[]): string | undefined {
  const mention = mentionsIn(atomsIn(tokens.filter(({ text }) => !/^(?:d|\\partial|_)$/.test(text)))).at(-1);
  return mention && plainName(mention);
}

/** As in ' = d/dr. */
function learnMark(left: readonly Token[], right: readonly Token[], hints: Hints): void {
  const mark =
    left.length < 8
      ? /^(?:\{\}|\(\.*\))?(?:'|\^\{?\\prime\}?)$|^\\dot\{\}$/.exec(textOf(left))?.[0]
      : undefined;
  if (mark) hints[mark.includes('dot') ? 'dot' : 'prime'] = variableIn(right);
}

function learn(sentence: Sentence, hints: Hints): void {
  const { words, formulas } = sentence;
  const namesIn = (range?: readonly number[]): string[] =>
    formulasIn(sentence, range).flatMap(subjectsOf).map(plainName);
  if (/constant|conserved|parameter/.test(words))
    for (const { indices } of CONSTANTS.flatMap((pattern) => [...words.matchAll(pattern)]))
      for (const name of namesIn(indices?.[1])) hints.constants.add(name);
  for (const { 1: listed, 2: variables, indices } of /function|depend/.test(words)
    ? words.matchAll(FUNCTIONS)
    : []) {
    const along = variables.includes('$') ? namesIn(indices?.[2]) : [variables.includes('time') ? 't' : 'r'];
    for (const name of listed ? namesIn(indices?.[1]) : [''])
      if (along.length > 0) hints.arguments.set(name, along);
  }
  for (const { 1: mark, 2: variable, indices } of words.matchAll(MARK)) {
    const [formula] = formulasIn(sentence, indices?.[2]);
    hints[mark === 'prime' ? mark : 'dot'] = variable.includes('$') ? variableIn(formula.tokens) : 'eta';
  }
  for (const { tokens, offset } of formulas) {
    const [left, right] = splitAt(tokens, '=', '\\equiv');
    const start = textOf(left);
    if (right) learnMark(left, right, hints);
    if (start === 'R' && RADIUS.test(`${words.slice(0, offset)}@${words.slice(offset + 1)}`))
      hints.hasOwnR = true;
    if (right && /^(?:const|constant|cst)$/.test(keyOf(atomsIn(right)).replace(/[ .]/g, '')))
      for (const subject of subjectsOf({ tokens, offset })) hints.constants.add(plainName(subject));
  }
}

/** What earlier prose has said stays, unless these sentences say otherwise. */
export function hintsIn(
  sentences: readonly Sentence[],
  relations: readonly PrintedRelation[],
  earlier: Hints,
): Hints {
  const inherited = [...earlier.arguments].filter(([name]) => name !== '');
  const hints = {
    ...earlier,
    constants: new Set(earlier.constants),
    arguments: new Map(inherited),
    hasOwnR: false,
  };
  for (const sentence of sentences)
    if (sentence.formulas.length > 0 || /prime|dot/.test(sentence.words)) learn(sentence, hints);
  hints.hasRicciScalar ||= sentences.some(({ words }) =>
    /ricci|curvature scalar|scalar curvature|hilbert/.test(words),
  );
  hints.hasThermodynamics = [/entropy|hawking|first law/, /horizon|black hole/].every((pattern) =>
    sentences.some(({ words }) => pattern.test(words)),
  );
  for (const { left, right } of relations) learnMark(left, right, hints);
  return hints;
}

/** What holds before any prose. A subscript differentiates if two symbols have it both so and as an argument. */
export function habitsIn(mentions: readonly Mention[]): Hints {
  const written = new Set(
    mentions.flatMap(({ stem, scripts, arguments: list }) =>
      scripts.length > 0 ? [] : (list ?? []).map((each) => `${stemName(stem)} ${plainName(each)}`),
    ),
  );
  const stems = new Map<string, Set<string>>();
  for (const { stem, scripts, arguments: list } of mentions) {
    const [name, letters] = [stemName(stem), scripts.filter(({ up }) => !up).flatMap(lettersIn)];
    if (!list && !/^[pPgRGT]$/.test(name) && letters.every((letter) => written.has(`${name} ${letter}`)))
      for (const letter of letters) stems.set(letter, (stems.get(letter) ?? new Set<string>()).add(name));
  }
  const subscripts = new Set([...stems].filter(([, names]) => names.size > 1).map(([letter]) => letter));
  return { constants: new Set(), arguments: new Map(), subscripts };
}
