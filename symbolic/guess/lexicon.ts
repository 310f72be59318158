// The guessed meaning of every symbol in a part of a paper.
import { parseFormula } from '../../src/expression/parse.js';
import { tokensOf } from '../latex/paper.js';
import { textOf } from '../latex/source/input.js';
import { words } from '../latex/source/layout.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { Census } from './census.js';
import { Dependence } from './dependence.js';
import type { Hints } from './hints.js';
import type { LineElement } from './line-elements.js';
import { atomsIn, mentionsIn, mentionsOfBoth, mentionsOf } from './mentions.js';
import type { Step } from './narrative.js';
import type { Part } from './parts.js';
import { NO_OVERRIDES, type Overrides } from './overrides.js';
import { lettersIn, plainName } from './spelling.js';

/** The vector along which a dot on a coordinate differentiates. */
export const TANGENT = 'tangent';
const SPATIAL_LETTERS = words('i j k l m n');
const PARAMETERS = words('tau lambda s sigma t');
const SYMMETRIC = /^(?:delta_)?(?:[TthKSqgGR]|sigma|[pP]i|eta|gamma|Theta|tau)(?:_|$)/;
const ANTISYMMETRIC = /^(?:F|omega)(?:_|$)/;

export interface GuessedTensor {
  readonly up: readonly boolean[];
  /** 1 if it is symmetric, and -1 if it is antisymmetric. */
  readonly symmetry: number;
}

export interface Lexicon {
  readonly coordinates: readonly string[];
  /** The arguments of each scalar. A constant has none. */
  readonly scalars: ReadonlyMap<string, readonly string[]>;
  /** The constants that no equation can make vary. */
  readonly fixed: ReadonlySet<string>;
  readonly tensors: ReadonlyMap<string, GuessedTensor>;
  readonly indices: readonly string[];
  readonly spatial: readonly string[];
  /** Perturbations, which are kept to first order. */
  readonly small: readonly string[];
  readonly order?: number;
  readonly imaginary?: string;
  /** As under `tex.symbols`. */
  readonly symbols: Readonly<Record<string, string | string[]>>;
  /** The same, for line elements alone. */
  readonly differentials: Readonly<Record<string, string>>;
  readonly dot?: string;
  readonly prime?: string;
  /** The parameters of the curve that `TANGENT` is tangent to. */
  readonly curve: readonly string[];
  /** Whether an index 0 stands for ct. */
  readonly hasLightTime: boolean;
  readonly census: Census;
}

/** With no line element, the variables that the paper differentiates by or writes as arguments. */
function variablesOf(relations: readonly PrintedRelation[], next?: LineElement): readonly string[] {
  const { scalars } = new Census(relations, []);
  const isMoving = (name: string): boolean => Boolean(scalars.get(name)?.marks.size) && name !== 't';
  if (next?.coordinates.length && !next.coordinates.some(isMoving)) return next.coordinates;
  const used = [...scalars.values()].flatMap(({ marks, arguments: lists }) => [...marks, ...lists.flat()]);
  const isFree = (name: string): boolean =>
    used.includes(name) && !scalars.get(name)?.marks.size && !scalars.get(name)?.arguments.length;
  const space =
    isFree('x') && isFree('y') ? [...'xyz'] : isFree('r') ? ['r', ...['theta'].filter(isFree)] : [];
  return [!used.includes('dot') && !isFree('t') && isFree('eta') ? 'eta' : 't', ...space];
}

/** The coordinates whose letters the paper uses for something else, as z for redshift or phi for a field. */
function reused(
  printed: readonly string[],
  relations: readonly PrintedRelation[],
  element?: LineElement,
): string[] {
  const mentions = relations.flatMap(mentionsOfBoth);
  const plain = mentions.filter(({ isDifferential }) => !isDifferential);
  const isUsed = (name: string): boolean => plain.some((each) => plainName(each) === name);
  const isDotted = (name: string): boolean =>
    plain.some((each) => plainName(each) === name && each.marks.length > 0 && !each.isEnclosed);
  const isInMetric = (name: string): boolean =>
    element?.mentions.some((each) => !each.isDifferential && plainName(each) === name) === true;
  return printed.filter((name) => {
    if (isInMetric(name) || !isUsed(name)) return false;
    if (/^[xyz]$/.test(name))
      return (
        printed.includes('y') &&
        !isUsed('y') &&
        !mentions.some(({ scripts }) => scripts.some((each) => /^y+$/.test(lettersIn(each).join(''))))
      );
    const hasArguments = plain.some(
      (each) =>
        plainName(each) === name &&
        each.arguments?.every((argument) => printed.includes(plainName(argument))),
    );
    const isOnCurve = printed.some((other) => other !== name && isDotted(other));
    const isIndex = mentions.some(
      ({ stem, scripts }) =>
        /^(?:[gRG]|\\Gamma)$/.test(stem[0].text) && scripts.flatMap(lettersIn).includes(name),
    );
    const isArgument = mentions.some(
      (each) =>
        each.arguments?.length === 1 &&
        plainName(each.arguments[0]) === name &&
        /^[VU]/.test(plainName(each)),
    );
    const isInTime = element?.mentions.some(
      (each) =>
        each.arguments?.some((argument) => plainName(argument) === printed[0]) ||
        (plainName(each) === 'a' && !printed.includes('theta')),
    );
    const isOrbit =
      isIndex || (!isInTime && plain.some((each) => plainName(each) === name && each.marks.includes('dot')));
    return (
      /phi$/.test(name) &&
      ((!isOnCurve && hasArguments) || isArgument || (!isOnCurve && !isOrbit && isDotted(name)))
    );
  });
}

/** An azimuth that the line element does not print is spelled as the indices spell it. */
function withAzimuth(
  printed: readonly string[],
  relations: readonly PrintedRelation[],
  element?: LineElement,
): readonly string[] {
  if (!printed.includes('phi') || element?.mentions.some((each) => plainName(each) === 'phi')) return printed;
  const letters = relations
    .flatMap(mentionsOfBoth)
    .flatMap((mention) => [...mention.scripts.flatMap(lettersIn), plainName(mention)]);
  const isIndex = relations.some(({ left }) =>
    mentionsOf(left).some(
      ({ scripts, stem }) => stem[0].text !== '\\partial' && scripts.flatMap(lettersIn).includes('varphi'),
    ),
  );
  return isIndex || (letters.includes('varphi') && letters.includes('tau') && !letters.includes('phi'))
    ? printed.map((name) => (name === 'phi' ? 'varphi' : name))
    : printed;
}

const latexOfName = (name: string): string => (name.length > 1 ? `\\${name}` : name);

function differentialsOf(
  printed: readonly string[],
  coordinates: readonly string[],
  elements: readonly (LineElement | undefined)[],
): Record<string, string> {
  const [polar, azimuth] = [/theta/, /phi/].map((pattern) => coordinates.find((name) => pattern.test(name)));
  const spheres = polar && azimuth ? elements.flatMap((element) => element?.spheres ?? []) : [];
  const space = coordinates
    .slice(1)
    .map((name) => `d${name}^2`)
    .join(' + ');
  const isRenamed = printed.includes('x') && printed.join() !== coordinates.join();
  return Object.fromEntries([
    ...printed.flatMap((name, k) =>
      name === coordinates[k] ? [] : [[`d${latexOfName(name)}`, `d${coordinates[k]}`]],
    ),
    ...(isRenamed ? ['\\delta_{ij}dx^idx^j', 'd\\vec x^2', 'd\\mathbf{x}^2'].map((key) => [key, space]) : []),
    ...elements
      .flatMap((element) => element?.mentions ?? [])
      .filter(({ isDifferential, marks }) => isDifferential && marks.includes('prime'))
      .map(plainName)
      .map((name) => [`d${latexOfName(name)}'`, `d${name}`]),
    ...spheres.map((key) => [key, `d${polar}^2 + sin(${polar})^2*d${azimuth}^2`]),
  ]) as Record<string, string>;
}

/** The coordinate that a mark differentiates by, if all that have it are functions of that one alone. */
function soleVariable(census: Census, mark: string): string | undefined {
  const lists = [...census.scalars.values()].flatMap((scalar) =>
    scalar.marks.has(mark)
      ? scalar.arguments.filter((names) =>
          names.every(
            (name) => census.coordinates.includes(name) || (mark === 'prime' && /^[xNz]$/.test(name)),
          ),
        )
      : [],
  );
  // A misprint may give another argument now and then.
  return lists
    .flat()
    .find(
      (name) =>
        lists.filter((names) => names.join() === name).length > 0.6 * lists.length &&
        lists.every(({ length }) => length === 1),
    );
}

function marksOf(census: Census, hints: Hints, earlier?: Lexicon): Pick<Lexicon, 'dot' | 'prime' | 'curve'> {
  const { coordinates, scalars, rates } = census;
  const along = new Set([...rates.values()].flatMap((marks) => [...marks]));
  const curve = [...new Set([...along, ...census.tensorRates])].filter(
    (mark) => PARAMETERS.has(mark) && !coordinates.includes(mark),
  );
  const isKnown = (name?: string): name is string =>
    name !== undefined && (coordinates.includes(name) || scalars.has(name));
  // After a change of coordinates, a dot may still be by the old time.
  const inherited = (mark: 'dot' | 'prime'): string | undefined =>
    [...(earlier?.census.scalars.values() ?? [])].some(({ marks }) => marks.has(mark)) &&
    !coordinates.includes(earlier?.[mark] ?? '')
      ? earlier?.[mark]
      : undefined;
  if (along.has('dot') && curve.length === 0)
    curve.push(
      [...PARAMETERS].find(
        (name) => !coordinates.includes(name) && !scalars.get(name)?.forms.length,
      ) as string,
    );
  const dot = along.has('dot')
    ? curve[0]
    : (soleVariable(census, 'dot') ?? [hints.dot, inherited('dot'), coordinates[0]].find(isKnown));
  const hasDots = [...scalars.values()].some(({ marks }) => marks.has('dot'));
  const usual =
    coordinates[0] === 'eta' || (coordinates[0] === 'tau' && !hasDots)
      ? coordinates[0]
      : coordinates.find((name) => /^(?:r|chi|x|y|l)$/.test(name));
  const prime = isKnown(hints.prime)
    ? hints.prime
    : (soleVariable(census, 'prime') ?? [inherited('prime')].find(isKnown) ?? usual);
  return { dot, prime: hasDots && prime === dot ? undefined : prime, curve };
}

/** `carried` are the premises that earlier parts have left in force. */
export function lexiconOf(
  part: Part,
  carried: readonly Step[] = [],
  own: Overrides = NO_OVERRIDES,
  earlier?: Lexicon,
): Lexicon {
  const { lineElement, next } = part;
  const hints = {
    ...part.hints,
    ...own.tex,
    hasOwnR: part.hints.hasOwnR || own.functions.has('R') || own.constants.includes('R'),
  };
  const isOwnChart =
    !lineElement?.coordinates.length ||
    own.citedMetric ||
    lineElement.coordinates.toSorted().join() === own.coordinates?.toSorted().join();
  const given = isOwnChart ? own.coordinates : undefined;
  const others = [...carried, ...part.steps].map(({ relation }) => relation);
  const printed =
    given ??
    withAzimuth(
      lineElement?.coordinates.length
        ? lineElement.coordinates
        : variablesOf(others, lineElement ? undefined : next),
      others,
      lineElement,
    );
  const hidden = given ? [] : reused(printed, others, lineElement);
  const coordinates = printed.map((name) => (hidden.includes(name) ? `${name}_coordinate` : name));
  const inMetric = new Set(
    lineElement?.mentions
      .filter(({ isDifferential }) => !isDifferential)
      .flatMap((mention) => [
        plainName(mention),
        ...mention.scripts
          .filter(({ up }) => up)
          .flatMap(({ contents }) => mentionsIn(contents).map(plainName)),
      ]),
  );
  for (const name of own.metric?.match(/\p{L}[\p{L}\d_]*/gu) ?? []) inMetric.add(name);
  const asides = part.sentences.flatMap(({ formulas }) =>
    formulas
      .filter(({ tokens }) => tokens.some(({ text }) => text === '('))
      .flatMap(({ tokens }) => mentionsOf(tokens)),
  );
  const first = lineElement ? [{ ...lineElement.step.relation, left: [] }] : [];
  const later = next?.mentions.map((each) => ({
    ...each,
    marks: each.isDifferential ? ['gradient' as const] : each.marks,
  }));
  const census = new Census([...first, ...others], coordinates, {
    asides,
    later,
    inMetric,
    subscripts: hints.subscripts,
  });
  const marks = marksOf(census, hints, earlier);
  const dependence = new Dependence({
    census,
    hints,
    inMetric,
    marks: { dot: marks.dot, prime: marks.prime },
    hasCurve: marks.curve.length > 0,
  });

  const symbols: Record<string, string | string[]> = Object.fromEntries(census.formulas);
  const scalars = new Map<string, readonly string[]>();
  const { arguments: ofR = [], forms = [], isArgument } = census.scalars.get('R') ?? {};
  const isRicciScalar =
    !hints.hasOwnR &&
    !inMetric.has('R') &&
    ofR.length === 0 &&
    (census.hasCurvature ||
      hints.hasRicciScalar ||
      ((lineElement ?? own.metric) !== undefined && forms.length > 0) ||
      (isArgument && census.scalars.has('f')));
  for (const { name, spellings, arguments: lists } of census.scalars.values()) {
    const isCurvature =
      (name === 'R' && isRicciScalar) ||
      (name === 'g' &&
        !inMetric.has(name) &&
        lists.length === 0 &&
        others.some((each) => /\\sqrt\{(?:-|\||\\lvert)*g|det/.test(textOf(tokensOf(each)))));
    if (isCurvature || marks.curve.includes(name)) continue;
    if (!coordinates.includes(name))
      scalars.set(
        name,
        dependence.of(name).map((each) => (each === 'R' && isRicciScalar ? 'RicciScalar' : each)),
      );
    for (const latex of spellings) if (name.includes('_')) symbols[latex] = name;
  }
  for (const [name, along] of scalars)
    if (along.some((each) => each !== 'RicciScalar' && !coordinates.includes(each) && !scalars.has(each)))
      scalars.set(name, coordinates);
  for (const name of own.defined)
    if (!name.includes('[') && !scalars.has(name)) scalars.set(name, coordinates);
  for (const name of [...own.constants, ...(own.imaginary ? [own.imaginary] : [])])
    if (!coordinates.includes(name)) scalars.set(name, []);
  for (const [name, along] of own.functions)
    if (
      !coordinates.includes(name) &&
      along.every(
        (each) =>
          coordinates.includes(each) ||
          (!own.coordinates?.includes(each) &&
            (scalars.has(each) || own.functions.has(each) || /\W|^[A-Z]\w{4}/.test(each))),
      )
    )
      scalars.set(name, along);
  // \epsilon(P) beside \epsilon(r) is the same quantity, as a function of another that varies.
  for (const { name, spellings, arguments: lists, marks: own } of census.scalars.values())
    for (const [argument, ...more] of own.has('prime') ||
    !(scalars.get(name)?.length || coordinates.includes(name))
      ? []
      : lists) {
      const isOther =
        more.length === 0 &&
        scalars.get(argument)?.length &&
        !argument.includes('_') &&
        scalars.get(name)?.join() !== argument;
      const [latex] = census.scalars.get(argument)?.spellings ?? [];
      if (isOther && latex && argument !== name)
        for (const each of spellings)
          for (const power of ['', '^2', '^3']) symbols[`${each}${power}(${latex})`] = name + power;
    }
  const tensors = new Map<string, GuessedTensor>();
  for (const { name, latex, up } of census.tensors.values()) {
    const isTaken = scalars.has(name) || coordinates.includes(name);
    const unique = isTaken ? `${name}_tensor` : name;
    tensors.set(unique, {
      up,
      symmetry: up.length !== 2 ? 0 : SYMMETRIC.test(name) ? 1 : ANTISYMMETRIC.test(name) ? -1 : 0,
    });
    // v^2 beside a vector v is the square of the scalar v.
    if (isTaken && !latex.includes('^'))
      for (const power of [2, 3, 4]) symbols[`${latex}^${power}`] = `${name}^${power}`;
    if (unique.includes('_') && !latex.includes('^')) symbols[latex] = isTaken ? [name, unique] : unique;
  }
  for (const head of own.defined.map(parseFormula))
    if (head.kind === 'component' && !scalars.has(head.name))
      tensors.set(head.name, { up: head.indices.map(({ up }) => up), symmetry: 0 });
  if (marks.curve.length > 0 || census.rates.size > 0) tensors.set(TANGENT, { up: [true], symmetry: 0 });
  // Who writes the metric in bold, without indices, writes the Ricci and Einstein tensors so too.
  const [font] = atomsIn((lineElement ?? next)?.step.relation.left ?? []).filter(({ text }) =>
    /^\\(?:bm|mathbf|boldsymbol)$/.test(text),
  );
  for (const [letter, tensor] of font ? Object.entries({ g: 'Metric', R: 'Ricci', G: 'Einstein' }) : [])
    symbols[`${font.text}{${letter}}`] = `${tensor}[_dummy1,_dummy2]`;
  // \Gamma^0 is a matrix of the two lower indices.
  if (
    others.some(
      ({ left, right }) =>
        left[0]?.text === '\\Gamma' && right.some(({ text }) => text.startsWith('\\begin')),
    )
  )
    coordinates.forEach((name, k) => {
      for (const index of [String(k), latexOfName(name)])
        symbols[`\\Gamma^{${index}}`] = `Christoffel[^${name},_dummy1,_dummy2]`;
    });
  const letters = [...new Set([...census.indices, ...own.indices, ...own.spatial])].filter(
    (letter) => !coordinates.includes(letter),
  );
  const isSpatial = (letter: string): boolean =>
    own.spatial.includes(letter) ||
    (!own.indices.includes(letter) &&
      SPATIAL_LETTERS.has(letter) &&
      coordinates.length > 1 &&
      (letters.some((each) => each.length > 1 || each === 'a') || !letters.includes('l')));
  const isPerturbed =
    coordinates.includes('x') && !lineElement?.mentions.some(({ stem }) => stem[0].text === 'e');
  const potentials = [...inMetric].filter(
    (name) =>
      /^[Pp](?:hi|si)$/.test(name) &&
      scalars.get(name)?.some((each) => coordinates.includes(each)) &&
      isPerturbed,
  );
  return {
    coordinates,
    scalars,
    fixed: new Set([...dependence.fixed, ...own.constants].filter((name) => scalars.get(name)?.length === 0)),
    tensors,
    indices: letters.filter((letter) => !isSpatial(letter)),
    spatial: letters.filter(isSpatial),
    order: own.order,
    imaginary:
      own.imaginary ??
      (scalars.get('i')?.length === 0 && !census.scalars.get('i')?.forms.length ? 'i' : undefined),
    small:
      own.small?.filter((name) => scalars.get(name)?.every((each) => coordinates.includes(each))) ??
      (potentials.length > 0
        ? [
            ...potentials,
            ...[...scalars]
              .filter(([name, along]) => name.startsWith('delta_') && along.join() === coordinates.join())
              .map(([name]) => name),
          ]
        : []),
    symbols: { ...symbols, ...(own.tex.symbols as Lexicon['symbols']) },
    differentials: differentialsOf(printed, coordinates, [lineElement, next]),
    ...marks,
    hasLightTime: inMetric.has('c') && coordinates[0] === 't' && hints.hasLightTime === true,
    census,
  };
}
