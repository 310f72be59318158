// Reads relations by a guessed lexicon. Where the notation is ambiguous it gives each reading.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { TooLarge } from '../algebra/budget.js';
import type { Declarations } from '../claims/declarations.js';
import { NO_NOTATION, readNotation } from '../claims/notation.js';
import { allIndices } from '../geometry/tensor.js';
import { Algebras } from '../judge/algebras.js';
import { lineElementOf, metricRelation, placeholderMetric } from '../latex/line-element.js';
import { tokensOf } from '../latex/paper.js';
import { readRelation } from '../latex/reader/equations.js';
import { UNKNOWN } from '../latex/reader/unknowns.js';
import { atomsOfKey, Vocabulary } from '../latex/reader/vocabulary.js';
import { textOf } from '../latex/source/input.js';
import type { Macros } from '../latex/source/macros.js';
import { NEARLY, type PrintedRelation } from '../latex/source/relations.js';
import { typed, type Token } from '../latex/source/tokens.js';
import { Unreadable } from '../latex/unreadable.js';
import { notationOf, openChoiceIn, optionsFor, type Tex } from './choices.js';
import { inOrthonormalFrame, signatureOf, withLightSpeed, withoutIndexHats } from './frames.js';
import type { Lexicon } from './lexicon.js';
import type { LineElement } from './line-elements.js';
import type { Overrides } from './overrides.js';
import { branchesOf, mentionsOfBoth, withPlainD, type Mention } from './mentions.js';
import { restated } from './restate.js';
import { declarationsOf, sheetOf, SIGN } from './sheet.js';
import { lettersIn } from './spelling.js';

const UNKNOWNS = new RegExp(`${UNKNOWN}\\d+`, 'g');
const CONSTANT = /^(?:\\[a-z]+)?\{?(?:\\rm)?(?:\\,)?(?:const(?:ant)?|cst)\.?\}?(?:\\,)?$/;

export interface Transcription {
  /** In the claims language. */
  readonly equations: readonly string[];
  /** The `tex` key that reads it so, without the symbols. */
  readonly tex: Tex;
  /** Whether each equation stands by itself, as those for r_+ and r_- do. */
  readonly hasBranches?: boolean;
}

/** A guessed key that cannot be read back must not spoil the others. */
function isWellFormed(key: string, macros: Macros): boolean {
  try {
    return atomsOfKey(key, macros).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export class Transcriber {
  private readonly declarations: Declarations;
  private readonly algebras: Algebras;
  private readonly names: readonly string[];
  private readonly symbols: Lexicon['symbols'];
  /** The metric in force, once it is known. */
  metric?: string;
  /** The symbols for reading line elements. */
  readonly differentials: Record<string, string>;
  private readonly vocabularies = new Map<string, Vocabulary>();

  constructor(
    readonly lexicon: Lexicon,
    private readonly macros: Macros,
    private readonly own: Overrides,
  ) {
    this.names = [...lexicon.scalars.keys(), ...lexicon.tensors.keys(), SIGN];
    const sheet = sheetOf(lexicon, this.names, placeholderMetric(lexicon.coordinates));
    this.declarations = declarationsOf({
      ...sheet,
      functions: { ...sheet.functions, [UNKNOWN]: lexicon.coordinates },
    });
    this.symbols = Object.fromEntries(
      Object.entries(lexicon.symbols).filter(
        ([key]) => Object.hasOwn(own.tex.symbols ?? {}, key) || isWellFormed(key, macros),
      ),
    );
    this.differentials = { ...lexicon.differentials };
    this.algebras = new Algebras(this.declarations);
  }

  /** At least one. Throws `Unreadable`. With `hasUnknowns`, a factor that cannot be read is taken as an unknown quantity. */
  read(
    printed: PrintedRelation,
    symbols: Lexicon['symbols'] = this.symbolsFor(printed),
    hasUnknowns = false,
  ): Transcription[] {
    const { sign, doubt } = printed;
    if (CONSTANT.test(textOf(printed.right))) return this.asConstant(printed, hasUnknowns);
    const branches = branchesOf(printed);
    if (branches.length > 1) {
      const [upper, lower] = branches.map((each) => this.read(each, symbols, hasUnknowns)[0]);
      return [{ tex: upper.tex, equations: [...upper.equations, ...lower.equations], hasBranches: true }];
    }
    const {
      sides: [left, right],
      inBasis,
    } = this.basisOf(printed);
    const relation = { left, right, doubt, sign: NEARLY.has(sign.text) ? { ...sign, text: '=' } : sign };
    const certain = notationOf(printed, this.lexicon, this.own);
    const letters = this.lexicon.census
      .onlyIndices(mentionsOfBoth(printed))
      .filter((letter) => this.lexicon.scalars.has(letter));
    const isTotal = !tokensOf(relation).some(({ text }) => text === '\\partial');
    const attempt = (tex: Tex): Transcription | Unreadable => {
      try {
        const equations = readRelation(relation, this.vocabulary(tex, symbols, letters, hasUnknowns));
        return {
          equations: equations.map((text) =>
            this.checked(restated(inBasis(text), this.lexicon, isTotal), symbols),
          ),
          tex,
        };
      } catch (error) {
        if (error instanceof Unreadable) return error;
        if (error instanceof InputError || error instanceof TooLarge || error instanceof RangeError)
          return new Unreadable(error.message, sign);
        throw error;
      }
    };
    // Each refusal names the choice that would settle it.
    const readings = (tex: Tex): (Transcription | Unreadable)[] => {
      const result = attempt(tex);
      const key = result instanceof Unreadable ? openChoiceIn(result, tex) : undefined;
      return key
        ? optionsFor(key, printed, this.lexicon).flatMap((option) => readings({ ...tex, [key]: option }))
        : [result];
    };
    // One sign may be tied to those of earlier equations, or stand for the two roots of a square.
    const isLoose =
      certain.sign === SIGN &&
      !this.own.tex.sign &&
      !/[_^]\{?\\(?:pm|mp)/.test(textOf(tokensOf(relation))) &&
      !relation.left.some(({ text }) => text === '\\pm') &&
      symbols !== this.differentials;
    const results = [...readings(certain), ...(isLoose ? readings({ ...certain, sign: 'either' }) : [])];
    const read = results.filter((each): each is Transcription => !(each instanceof Unreadable));
    if (read.length === 0) throw results[0] as Unreadable;
    return read
      .filter(
        ({ equations }, k) => read.findIndex((each) => each.equations.join() === equations.join()) === k,
      )
      .slice(0, 4);
  }

  /** As the `metric` of a claims file. Throws `Unreadable`. */
  metricOf({ step: { relation }, coordinates: printed, form, pieces }: LineElement): string {
    const [{ coordinates }, { differentials }] = [this.lexicon, this];
    if (printed.length === 0) throw new Unreadable('its coordinates could not be told', relation.sign);
    for (const { relation: piece } of pieces)
      differentials[typed(piece.left.map(({ text }) => text))] = lineElementOf(
        this.read(metricRelation(piece), differentials)[0].equations,
        coordinates,
      );
    const metric = lineElementOf(
      this.read(metricRelation(relation), differentials)[0].equations,
      coordinates,
    );
    return form === 'time' ? `-(${metric})` : metric;
  }

  /** Why a typed equation has no meaning here, if it has none. */
  faultIn(equation: string): string | undefined {
    try {
      this.checked(equation, {});
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  /** Beside the Ricci tensor, R is its trace, even in a paper that has a radius R. */
  symbolsFor(relation: PrintedRelation): Lexicon['symbols'] {
    const { scalars, census } = this.lexicon;
    const isCurvature = ({ stem, scripts }: Mention): boolean =>
      /^[RG]$/.test(stem[0].text) &&
      scripts.flatMap(lettersIn).filter((letter) => census.indices.has(letter)).length > 1;
    return scalars.has('R') && mentionsOfBoth(relation).some(isCurvature)
      ? { R: ['RicciScalar', 'Ricci', 'Riemann'] }
      : {};
  }

  /** The sides to be read, and how their components become those of the coordinates. */
  private basisOf(relation: PrintedRelation): {
    sides: (readonly Token[])[];
    inBasis: (text: string) => string;
  } {
    const { coordinates, hasLightTime } = this.lexicon;
    const sides = [relation.left, relation.right].map(withPlainD);
    const bare = sides.some((side) => side.some(({ text }) => text === '\\hat'))
      ? sides.map(withoutIndexHats)
      : [];
    const metric =
      bare.some(({ hatted }) => hatted > 0) && bare.every(({ plain }) => plain === 0)
        ? this.diagonalMetric()
        : undefined;
    if (metric)
      return {
        sides: bare.map(({ tokens }) => tokens),
        inBasis: (text) => inOrthonormalFrame(text, coordinates, signatureOf(metric, coordinates)),
      };
    const [time] = coordinates;
    const isScaled =
      hasLightTime &&
      !mentionsOfBoth(relation).some(({ scripts }) => scripts.flatMap(lettersIn).includes(time));
    return { sides, inBasis: (text) => (isScaled ? withLightSpeed(text, time) : text) };
  }

  /** The metric in force, if it is diagonal and has a time. Any other has no usual orthonormal frame. */
  private diagonalMetric(): string | undefined {
    const { lexicon, metric } = this;
    if (!metric || !/^(?:t|tau|eta|T)$/.test(lexicon.coordinates[0])) return undefined;
    try {
      const { numeric, graph } = new Algebras(declarationsOf(sheetOf(lexicon, this.names, metric)));
      const { at } = numeric.value(parseFormula('Metric[_dummy1,_dummy2]'));
      const axes = allIndices(lexicon.coordinates.length, 2);
      return axes.every(([a, b]) => a === b || graph.isZero(at([a, b]))) ? metric : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** "X = const" says that no derivative of X is left. */
  private asConstant(relation: PrintedRelation, hasUnknowns: boolean): Transcription[] {
    return this.read({ ...relation, right: [{ ...relation.sign, text: '0' }] }, undefined, hasUnknowns).map(
      ({ equations, tex }) => ({
        tex,
        equations: equations.flatMap((text) =>
          this.lexicon.coordinates.map(
            (name) => `diff(${toText(parseRelation(text).sides[0])}, ${name}) = 0`,
          ),
        ),
      }),
    );
  }

  /** `letters` are indices here, though scalars elsewhere. */
  private vocabulary(
    tex: Tex,
    extra: Lexicon['symbols'],
    letters: readonly string[],
    hasUnknowns: boolean,
  ): Vocabulary {
    const key = JSON.stringify([tex, extra, letters, hasUnknowns]);
    let vocabulary = this.vocabularies.get(key);
    if (!vocabulary) {
      const symbols = { ...this.symbols, ...extra };
      const notation = readNotation({ ...tex, symbols }, NO_NOTATION, false);
      const constants = this.declarations.constants.filter((name) => !letters.includes(name));
      const functions = new Map([...this.declarations.functions].filter(([name]) => !letters.includes(name)));
      vocabulary = new Vocabulary(
        { ...this.declarations, constants, functions, notation },
        this.macros,
        this.algebras,
        hasUnknowns
          ? { name: this.lexicon.nameUnknown, isAvoidable: (error) => openChoiceIn(error, tex) !== undefined }
          : undefined,
      );
      this.vocabularies.set(key, vocabulary);
    }
    return vocabulary;
  }

  /** Throws unless its indices and differentials match. A symbol of the line element may stand for a form. */
  private checked(text: string, extra: Lexicon['symbols']): string {
    const relation = parseRelation(text.replace(UNKNOWNS, UNKNOWN));
    if (/\bdiff\(\d+,/.test(text)) throw new InputError('it is unclear how far a derivative reaches');
    const isForm = this.lexicon.census.isInMetric(toText(relation.sides[0])) && /\bd\w/.test(text);
    if (isForm || extra === this.differentials) return text;
    const { written } = this.algebras;
    written.equations(relation);
    // A claims file may set a scalar against each component. In a paper that is a misreading.
    const ranks =
      text.includes('[') && !/\bO\(/.test(text)
        ? relation.sides.flatMap((side) => (toText(side) === '0' ? [] : written.value(side).slots.length))
        : [];
    if (new Set(ranks).size > 1) throw new InputError('one side has free indices, and the other has none');
    return text;
  }
}
