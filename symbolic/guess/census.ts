// The symbols of a stretch of a paper, with all that its formulas show of each.
import { keyOf, type Atom } from '../latex/reader/atoms.js';
import { words } from '../latex/source/layout.js';
import { EQUALS, type PrintedRelation } from '../latex/source/relations.js';
import {
  atomsIn,
  loneMention,
  mentionsIn,
  type Mention,
  type PrintedScript,
  mentionsOf,
  mentionsOfBoth,
} from './mentions.js';
import {
  hasPlainIndices,
  isIndexLetter,
  isOperator,
  isLabel,
  isUpperLabel,
  labelled,
  labelledName,
  latexOfAtoms,
  lettersIn,
  plainName,
  rankOf,
  stemName,
} from './spelling.js';

/** The ranks of the tensors that need no declaration. */
const CURVATURE = new Map(
  Object.entries({
    g: [2],
    R: [2, 4],
    G: [2],
    C: [4],
    Gamma: [3],
    delta: [2],
    epsilon: [3, 4],
    varepsilon: [3, 4],
  }),
);
/** A paper may print these with fixed indices alone. */
const USUAL_RANKS = new Map(Object.entries({ T: 2 }));
const BOLD = /_(?:vec|bf|bm|symbol|bb)(?:_|$)/;
/** Their subscripts are labels even where they are coordinates, as in p_r. */
const NEVER_DIFFERENTIATED = words('p P');

/** A covariant formula holds for a homogeneous field too, but who writes a spatial derivative means it. */
const markOfIndex = (letter: string): string => (/^[ijk]$/.test(letter) ? 'gradient' : 'covariant');

export interface Scalar {
  readonly name: string;
  /** Each way in which it is typed, if it has a label or an accent. */
  readonly spellings: Set<string>;
  /** Each bracket of symbols that follows it. */
  readonly arguments: string[][];
  /** `dot`, `prime`, `gradient`, `covariant`, or the name of a variable. */
  readonly marks: Set<string>;
  /** The same, on a formula that it stands in. */
  readonly outerMarks: Set<string>;
  /** The names on the other side, each time that it is a side of an equation by itself. */
  readonly forms: string[][];
  isArgument: boolean;
  /** Whether it is ever printed with no bracket after it. */
  isBare: boolean;
}

export interface IndexedSymbol {
  readonly name: string;
  readonly latex: string;
  /** Of its indices, where it is first printed. */
  readonly up: readonly boolean[];
}

export interface CensusContext {
  /** From formulas of the prose. They show what a symbol depends on, and bring no new one. */
  readonly asides: readonly Mention[];
  /** From the next line element. They bring new symbols, and say nothing of the old. */
  readonly later?: readonly Mention[];
  readonly inMetric: ReadonlySet<string>;
  /** The letters that differentiate as subscripts. */
  readonly subscripts: ReadonlySet<string>;
}

export class SymbolCensus {
  readonly scalars = new Map<string, Scalar>();
  readonly tensors = new Map<string, IndexedSymbol>();
  readonly indices = new Set<string>();
  /** LaTeX that stands for a whole formula. */
  readonly formulas = new Map<string, string>();
  /** The coordinates that are differentiated, with what differentiates them. */
  readonly rates = new Map<string, Set<string>>();
  /** The letters that are printed with at most a power, and those with no script at all. */
  private readonly plain = new Set<string>();
  private readonly bare = new Set<string>();
  /** The letters that have a raised 1, so that a raised 2 is no square. */
  private readonly numbered = new Set<string>();
  /** What tensors are differentiated by, as k^\mu is by \lambda. */
  readonly tensorRates = new Set<string>();
  private readonly ranked = new Set<string>();
  private readonly ownPrefixes = new Set<string>();
  /** By stem, the letters that stand as its arguments. */
  private readonly variables = new Map<string, Set<string>>();
  /** The vectors that are printed without an index. */
  private readonly directions = new Set<string>();
  /** Whether R has an angle for an index, so that R_{tt} is no derivative either. */
  private hasRicci = false;

  constructor(
    relations: readonly PrintedRelation[],
    readonly coordinates: readonly string[],
    private readonly around: CensusContext = { asides: [], inMetric: new Set(), subscripts: new Set() },
  ) {
    const mentions = relations.map(mentionsOfBoth);
    for (const mention of [...mentions.flat(), ...around.asides]) this.survey(mention);
    relations.forEach((relation, k) => {
      if (!/\\(?:sim|propto)$/.test(relation.sign.text)) this.findTensors(relation, mentions[k]);
    });
    relations.forEach((relation, k) => {
      const indices = this.indicesOf(mentions[k]);
      for (const mention of mentions[k]) this.count(mention, indices);
      this.noteForm(relation);
      this.noteDifferentials(relation, mentions[k]);
    });
    for (const mention of around.asides)
      if (mention.arguments)
        this.scalars.get(plainName(mention))?.arguments.push(mention.arguments.map(plainName));
    const later = around.later ?? [];
    for (const mention of later)
      if (!this.scalars.has(plainName(mention))) this.count(mention, this.indicesOf(later));
  }

  hasNumberedComponents(name: string): boolean {
    return this.numbered.has(name);
  }

  isInMetric(name: string): boolean {
    return this.around.inMetric.has(name);
  }

  /** The letters that are indices in these mentions, and nothing else there. */
  onlyIndices(mentions: readonly Mention[]): string[] {
    return [...this.indicesOf(mentions)].filter(
      (letter) => !mentions.some((each) => plainName(each) === letter),
    );
  }

  /** Whether a symbol is given by coordinates other than those that differentiate it, as u = 1/r is in du/d\phi. */
  restsOnCoordinate(name: string, marks: Mention['marks']): boolean {
    const by = marks.flatMap((mark) => (typeof mark === 'string' ? [] : plainName(mark)));
    return (
      this.scalars
        .get(name)
        ?.forms.flat()
        .some((each) => this.coordinates.includes(each) && !by.includes(each)) === true
    );
  }

  /** Whether R has indices somewhere. */
  get hasCurvature(): boolean {
    return this.ranked.has('R');
  }

  /** Whether a subscript without a comma differentiates in these mentions. */
  hasSubscriptDerivative(mentions: readonly Mention[]): boolean {
    return mentions.some(
      (mention) =>
        mention.scripts.some(
          (script) => script.contents[0].text !== ',' && this.isDerivative(mention, script),
        ) ||
        this.hasSubscriptDerivative(
          mention.scripts.filter(({ up }) => up).flatMap(({ contents }) => mentionsIn(contents)),
        ),
    );
  }

  /** The names of the scalars and tensors in some atoms. */
  namesIn(atoms: readonly Atom[]): string[] {
    const mentions = mentionsIn(atoms);
    const indices = this.indicesOf(mentions);
    return mentions.flatMap((mention) => this.count(mention, indices, false));
  }

  private survey(mention: Mention): void {
    const stem = stemName(mention.stem);
    if (mention.scripts.every(({ up }) => up) && !mention.prefix) this.plain.add(stem);
    if (mention.scripts.length === 0 && !mention.prefix) this.bare.add(stem);
    if (mention.scripts.length === 1 && mention.scripts[0].up && keyOf(mention.scripts[0].contents) === '1')
      this.numbered.add(stem);
    if (
      /^[dD]elta$/.test(stem) &&
      (mention.endsTerm || mention.marks.length > 0) &&
      mention.scripts.every((each) => /^\d$/.test(keyOf(each.contents)))
    )
      this.ownPrefixes.add(stem);
    this.hasRicci ||=
      stem === 'R' &&
      mention.scripts
        .flatMap(lettersIn)
        .some((letter) => this.coordinates.includes(letter) && !/^[trwy]$/.test(letter));
    if (mention.scripts.some(({ up }) => !up)) return;
    for (const argument of mention.arguments ?? [])
      this.variables.set(stem, (this.variables.get(stem) ?? new Set<string>()).add(plainName(argument)));
  }

  /** The letters that are indices in one relation. */
  private indicesOf(mentions: readonly Mention[]): Set<string> {
    const isOpen = (letter: string): boolean =>
      isIndexLetter(letter) && !this.coordinates.includes(letter) && !this.directions.has(letter);
    const certain = mentions.flatMap((mention) => {
      const letters = mention.scripts.filter((script) => !isLabel(script)).flatMap(lettersIn);
      const isPosition = mention.stem[0].text === 'x' && (mention.isDifferential || mention.marks.length > 0);
      const isLoneGreek =
        /^(?:mu|nu|alpha|beta|sigma|i)$/.test(letters.join()) &&
        !this.plain.has(letters[0]) &&
        mention.scripts.at(-1)?.up &&
        !this.around.inMetric.has(stemName(mention.stem)) &&
        !/^[rt]$/.test(mention.stem[0].text);
      const isByField =
        isOperator(mention) &&
        letters.length === 1 &&
        mentions.some((each) => plainName(each) === letters[0] && !each.isEnclosed);
      const isKnown =
        this.tensors.get(this.tensorStem(mention))?.up.length === letters.length && letters.every(isOpen);
      return (hasPlainIndices(mention, this.coordinates) && !isByField) ||
        isPosition ||
        isLoneGreek ||
        (isKnown && !letters.some((letter) => this.plain.has(letter) && !this.indices.has(letter)))
        ? letters
        : [];
    });
    return new Set(certain.filter(isOpen));
  }

  private tensorStem(mention: Mention): string {
    return labelledName(mention, mention.scripts.filter(isLabel));
  }

  private findTensors({ left, right }: PrintedRelation, mentions: readonly Mention[]): void {
    const indices = this.indicesOf(mentions);
    for (const letter of indices) this.indices.add(letter);
    const add = (mention: Mention, up: boolean[]): void => {
      const { name, latex } = labelled(mention, mention.scripts.filter(isLabel));
      const isBuiltIn =
        CURVATURE.get(name)?.includes(up.length) ||
        (name === 'x' && up.length === 1) ||
        /^delta_(?:[gGR]|Gamma)$/.test(name);
      const isDerivative = /^(?:D|nabla|partial)(?:_|$)/.test(name) && up.length === 1;
      if (up.length > 0 && !isBuiltIn && !isDerivative && !this.tensors.has(name))
        this.tensors.set(name, { name, latex, up });
    };
    for (const mention of mentions.filter((each) => !isOperator(each))) {
      const scripts = mention.scripts.filter((script) => !isLabel(script));
      const letters = scripts.flatMap(lettersIn);
      const isFixed = (letter: string): boolean =>
        /^[0-3]$/.test(letter) || this.coordinates.includes(letter);
      const isIndexed =
        letters.some((letter) => indices.has(letter)) &&
        letters.every((letter) => indices.has(letter) || isFixed(letter));
      const isUsual =
        USUAL_RANKS.get(stemName(mention.stem)) === letters.length &&
        !this.isDerivative(mention, scripts[0]) &&
        letters.every((letter) => isFixed(letter) || this.directions.has(letter)) &&
        keyOf(scripts[scripts.length - 1].contents) !== '2';
      const isComponent =
        scripts.length === 1 &&
        scripts[0].up &&
        /^[uUkpv]$/.test(stemName(mention.stem)) &&
        /^[0t]$/.test(letters.join()) &&
        !this.coordinates.includes(stemName(mention.stem));
      if ((isIndexed && mention.stem[0].text !== 'e') || isUsual || isComponent)
        add(
          mention,
          scripts.flatMap((script) => Array<boolean>(rankOf(script)).fill(script.up)),
        );
    }
    // A direction, as in \xi = \partial_t + v \partial_r.
    const subject = loneMention(atomsIn(left));
    if (
      subject?.scripts.length === 0 &&
      /^(?!.*\\cdot).*\\partial _ \S+(?: [-+] |$)/.test(keyOf(atomsIn(right)))
    ) {
      add(subject, [true]);
      this.directions.add(plainName(subject));
    }
  }

  private isTensor(mention: Mention, indices: ReadonlySet<string>): boolean {
    const scripts = mention.scripts.filter((script) => !isLabel(script));
    const [stem, rank] = [this.tensorStem(mention), scripts.reduce((sum, script) => sum + rankOf(script), 0)];
    const ranks = [
      ...(CURVATURE.get(stem.replace(/^delta_/, '')) ?? []),
      this.tensors.get(stem)?.up.length,
      stem === 'x' && !this.bare.has(stem) && !this.coordinates.includes(stem) && scripts[0]?.up
        ? 1
        : undefined,
    ];
    if (scripts.flatMap(lettersIn).some((letter) => indices.has(letter)) && rank > 0 && stem !== 'e')
      return true;
    if (scripts.length === 0) return this.directions.has(stem);
    if (stem === 'Gamma' && rank === 3) return true;
    const isFixed = (letter: string): boolean =>
      /^[0-3]$/.test(letter) ||
      this.coordinates.includes(letter.replace(/^var/, '')) ||
      this.coordinates.includes(letter) ||
      this.directions.has(letter);
    const isSquare = scripts.at(-1)?.up && /^[23]$/.test(keyOf(scripts[scripts.length - 1].contents));
    const fits = (count: number): boolean =>
      ranks.includes(count) && !(count === 1 && isSquare && this.bare.has(stem) && !this.numbered.has(stem));
    return (
      scripts.flatMap(lettersIn).every(isFixed) &&
      (fits(rank) || (isSquare === true && rank > 2 && fits(rank - 1))) &&
      !this.isDerivative(mention, scripts[0]) &&
      !(this.around.inMetric.has(stem) && isSquare)
    );
  }

  private isDerivative(mention: Mention, script: PrintedScript): boolean {
    if (script.up) return false;
    if (/^[,;]$/.test(script.contents[0].text)) return true;
    const stem = stemName(mention.stem);
    const { subscripts } = this.around;
    const isHabit = (letter: string): boolean =>
      !mention.arguments &&
      !CURVATURE.has(stem) &&
      !this.tensors.has(stem) &&
      (subscripts.has(letter) || (subscripts.size > 0 && this.coordinates.includes(letter)));
    const isVariable = (letter: string): boolean =>
      isHabit(letter) ||
      this.variables.get(stem)?.has(letter) === true ||
      (this.around.inMetric.has(stem) && this.coordinates.includes(letter) && !this.variables.has(stem));
    const isRicci = stem === 'R' && rankOf(script) === 2 && this.hasRicci;
    const isComponent =
      this.tensors.get(stem)?.up.length === rankOf(script) && !this.around.inMetric.has(stem);
    return !NEVER_DIFFERENTIATED.has(stem) && !isComponent && !isRicci && lettersIn(script).every(isVariable);
  }

  private count(mention: Mention, indices: ReadonlySet<string>, isNew = true): string[] {
    if (isOperator(mention)) return [];
    const { prefix } = mention;
    if (
      prefix &&
      this.ownPrefixes.has(stemName([prefix])) &&
      (prefix.text === '\\Delta' || this.around.inMetric.has('delta'))
    )
      return [{ ...mention, stem: [prefix], scripts: [], arguments: undefined, marks: [] }, mention].flatMap(
        (each) => this.count({ ...each, prefix: undefined }, indices, isNew),
      );
    if (this.isTensor(mention, indices)) {
      this.spellOut(mention);
      this.ranked.add(this.tensorStem(mention));
      for (const mark of mention.marks) {
        if (typeof mark !== 'string') this.tensorRates.add(plainName(mark));
        if (mention.stem[0].text === 'x' && mark === 'dot') this.rates.set('x', new Set([mark]));
      }
      return [this.tensorStem(mention)];
    }
    const derivatives = mention.scripts.filter((script) => this.isDerivative(mention, script));
    const labels = mention.scripts.filter((script) =>
      script.up ? isUpperLabel(script) : !derivatives.includes(script),
    );
    const powers = mention.scripts.filter(
      (script) => script.up && !labels.includes(script) && mention.stem[0].text !== 'e',
    );
    const inPowers = powers
      .flatMap(({ contents }) => mentionsIn(contents))
      .flatMap((each) => this.count(each, indices, isNew));
    const name = labelledName(mention, labels);
    const marks = [
      ...mention.marks.map((mark) =>
        typeof mark === 'string'
          ? mark
          : indices.has(plainName(mark))
            ? markOfIndex(plainName(mark))
            : plainName(mark),
      ),
      ...derivatives.flatMap(lettersIn).map((letter) => (indices.has(letter) ? markOfIndex(letter) : letter)),
    ];
    const isExponential = name === 'e' && mention.scripts.length > 0;
    const isPrefixAlone = /^[dD]elta$/.test(name) && !this.ownPrefixes.has(name);
    const isInterval =
      mention.isDifferential && /^(?:s|Omega(?:_2)?)$/.test(name) && mention.scripts.length > 0;
    if (
      /^(?:pi|d|O|O_cal)$/.test(name) ||
      (name === 'delta_R' && !this.around.inMetric.has('R')) ||
      isInterval ||
      isExponential ||
      isPrefixAlone ||
      BOLD.test(name)
    )
      return inPowers;
    if (!isNew) return [name, ...inPowers];
    if (this.coordinates.includes(name) && !mention.isEnclosed)
      for (const mark of marks) this.rates.set(name, (this.rates.get(name) ?? new Set<string>()).add(mark));
    const scalar = this.scalar(name);
    if (name.includes('_')) scalar.spellings.add(labelled(mention, labels).latex);
    scalar.isBare ||= !mention.hasBracket;
    for (const mark of marks) (mention.isEnclosed ? scalar.outerMarks : scalar.marks).add(mark);
    if (mention.arguments) scalar.arguments.push(mention.arguments.map(plainName));
    for (const argument of mention.arguments ?? []) this.scalar(plainName(argument)).isArgument = true;
    return [name, ...inPowers];
  }

  /** A tensor with a label over its indices cannot be found by its stem. */
  private spellOut(mention: Mention): void {
    const scripts = mention.scripts.filter((script) => !isLabel(script));
    if (
      !mention.scripts.some(isUpperLabel) ||
      scripts.some((script) => rankOf(script) < lettersIn(script).length)
    )
      return;
    const indices = scripts.flatMap((script) =>
      lettersIn(script).map(
        (letter) => (script.up ? '^' : '_') + (this.coordinates[Number(letter)] ?? letter),
      ),
    );
    const atoms = [
      ...(mention.prefix ? [mention.prefix] : []),
      ...mention.stem,
      ...mention.scripts.flatMap((script) => script.atoms),
    ];
    this.formulas.set(latexOfAtoms(atoms), `${this.tensorStem(mention)}[${indices.join(',')}]`);
  }

  private scalar(name: string): Scalar {
    const known = this.scalars.get(name) ?? {
      name,
      spellings: new Set(),
      arguments: [],
      marks: new Set(),
      outerMarks: new Set(),
      forms: [],
      isArgument: false,
      isBare: false,
    };
    this.scalars.set(name, known);
    return known;
  }

  /** In dN = H dt, N varies because t does. */
  private noteDifferentials({ left, right }: PrintedRelation, mentions: readonly Mention[]): void {
    const names = mentions.filter(({ isDifferential }) => isDifferential).map(plainName);
    const isOneForm =
      names.length > 1 && left.length < 12 && ![...left, ...right].some(({ text }) => text === '\\int');
    for (const subject of isOneForm && !names.includes('s') ? names : [])
      this.scalars.get(subject)?.forms.push(names.filter((name) => name !== subject));
  }

  private noteForm({ left, sign, right }: PrintedRelation): void {
    const subject = EQUALS.has(sign.text) ? loneMention(atomsIn(left)) : undefined;
    // A value at one place, or an integral, need not vary as its parts do.
    const isValue =
      right.some(({ text }) => /^\\(?:int|lim|right\|)$/.test(text)) ||
      mentionsOf(right).some((each) =>
        each.arguments?.every(
          (argument) =>
            !this.coordinates.includes(plainName(argument)) && /^(?:R|[rt]_.*)$/.test(plainName(argument)),
        ),
      );
    // L^2 = M r picks an orbit, and does not make L a function.
    const isCondition = subject?.scripts.some(({ up }) => up) && /^[ELJMQ]$/.test(plainName(subject));
    if (subject && !isValue && !isCondition)
      this.scalars.get(plainName(subject))?.forms.push(this.namesIn(atomsIn(right)));
  }
}
