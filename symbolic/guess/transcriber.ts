// Reads relations by a guessed lexicon. Where the notation is ambiguous it gives each reading.
import { InputError } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { TooLarge } from '../algebra/budget.js';
import type { Declarations } from '../claims/declarations.js';
import { NO_NOTATION, readNotation } from '../claims/notation.js';
import { Algebras } from '../judge/algebras.js';
import { lineElementOf, metricRelation, placeholderMetric } from '../latex/line-element.js';
import { tokensOf } from '../latex/paper.js';
import { readRelation } from '../latex/reader/equations.js';
import { Vocabulary } from '../latex/reader/vocabulary.js';
import { textOf } from '../latex/source/input.js';
import type { Macros } from '../latex/source/macros.js';
import { NEARLY, type PrintedRelation } from '../latex/source/relations.js';
import { typed } from '../latex/source/tokens.js';
import { Unreadable } from '../latex/unreadable.js';
import { TANGENT, type Lexicon } from './lexicon.js';
import type { LineElement } from './line-elements.js';
import type { Overrides } from './overrides.js';
import { mentionsOfBoth, type Mention } from './mentions.js';
import { restated, withLightSpeed } from './restate.js';
import { declarationsOf, sheetOf, SIGN } from './sheet.js';
import { lettersIn, plainName } from './spelling.js';

type Tex = Record<string, unknown>;

/** The choices of `tex` that a paper may leave open. The first of each is the likelier. */
const CHOICES: Record<string, readonly string[]> = {
  slash: ['product', 'factor'],
  reach: ['factor', 'term'],
  argument: ['factor', 'product'],
  spatial: ['metric', 'flat'],
  stacked: ['upper-first', 'lower-first'],
  laplacian: ['spatial', 'flat', 'spacetime'],
  epsilon: ['tensor', '-tensor', 'symbol'],
  inverse: ['function'],
  total: ['partial'],
  squares: ['component'],
  brackets: ['product'],
};
const CONSTANT = /^(?:\\[a-z]+)?\{?(?:\\rm)?(?:\\,)?(?:const(?:ant)?|cst)\.?\}?(?:\\,)?$/;

export interface Transcription {
  /** In the claims language. */
  readonly equations: readonly string[];
  /** The `tex` key that reads it so, without the symbols. */
  readonly tex: Tex;
}

export class Transcriber {
  private readonly declarations: Declarations;
  private readonly algebras: Algebras;
  /** The symbols for reading line elements. */
  readonly differentials: Record<string, string>;
  private readonly vocabularies = new Map<string, Vocabulary>();

  constructor(
    readonly lexicon: Lexicon,
    private readonly macros: Macros,
    private readonly own: Overrides,
  ) {
    const names = [...lexicon.scalars.keys(), ...lexicon.tensors.keys(), SIGN];
    this.declarations = declarationsOf(sheetOf(lexicon, names, placeholderMetric(lexicon.coordinates)));
    this.differentials = { ...lexicon.differentials };
    this.algebras = new Algebras(this.declarations);
  }

  /** At least one. Throws `Unreadable`. */
  read(printed: PrintedRelation, symbols: Lexicon['symbols'] = this.symbolsFor(printed)): Transcription[] {
    const { left, sign, right } = printed;
    if (CONSTANT.test(textOf(right))) return this.asConstant(printed);
    const relation = NEARLY.has(sign.text)
      ? { left, right, doubt: printed.doubt, sign: { ...sign, text: '=' } }
      : printed;
    const certain = this.notationOf(relation);
    const letters = this.lexicon.census
      .onlyIndices(mentionsOfBoth(relation))
      .filter((letter) => this.lexicon.scalars.has(letter));
    const isTotal = !tokensOf(relation).some(({ text }) => text === '\\partial');
    const [time] = this.lexicon.coordinates;
    const isScaled =
      this.lexicon.hasLightTime &&
      !mentionsOfBoth(relation).some(({ scripts }) => scripts.flatMap(lettersIn).includes(time));
    const attempt = (tex: Tex): Transcription | Unreadable => {
      try {
        const equations = readRelation(relation, this.vocabulary(tex, symbols, letters));
        return {
          equations: equations.map((text) =>
            this.checked(
              restated(isScaled ? withLightSpeed(text, time) : text, this.lexicon, isTotal),
              symbols,
            ),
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
      const key =
        result instanceof Unreadable
          ? Object.keys(CHOICES).find((each) => !(each in tex) && result.message.includes(`tex.${each}`))
          : undefined;
      return key
        ? this.optionsFor(key, relation).flatMap((option) => readings({ ...tex, [key]: option }))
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

  private optionsFor(key: string, relation: PrintedRelation): readonly string[] {
    const { coordinates, small } = this.lexicon;
    const isFlatFirst =
      (key === 'spatial' || key === 'laplacian') && (small.length > 0 || coordinates.includes('x'));
    const isHalf = key === 'slash' && /(?<![\^{]\d*)\d\/\d+(?!\\pi|\d)/.test(textOf(tokensOf(relation)));
    const options = CHOICES[key];
    return isFlatFirst || isHalf ? [options[1], options[0], ...options.slice(2)] : options;
  }

  /** "X = const" says that no derivative of X is left. */
  private asConstant(relation: PrintedRelation): Transcription[] {
    return this.read({ ...relation, right: [{ ...relation.sign, text: '0' }] }).map(({ equations, tex }) => ({
      tex,
      equations: equations.flatMap((text) =>
        this.lexicon.coordinates.map((name) => `diff(${toText(parseRelation(text).sides[0])}, ${name}) = 0`),
      ),
    }));
  }

  /** What the lexicon and the relation itself settle. */
  private notationOf(relation: PrintedRelation): Tex {
    const { coordinates, scalars, census, curve } = this.lexicon;
    const mentions = mentionsOfBoth(relation);
    const direct = mentions.filter(({ isEnclosed }) => !isEnclosed);
    const variableOf = (mark: 'dot' | 'prime'): string | undefined => {
      if (!mentions.some(({ marks }) => marks.includes(mark))) return undefined;
      const along = new Set(
        direct
          .filter(({ marks }) => marks.includes(mark))
          .flatMap((each) => scalars.get(plainName(each)) ?? coordinates),
      );
      const [only] = along.size === 1 && mark === 'prime' ? along : [];
      const isOwn =
        only &&
        (!coordinates.includes(only) ||
          (only !== this.lexicon.dot &&
            this.lexicon.prime !== undefined &&
            coordinates.includes(this.lexicon.prime)));
      return isOwn ? only : this.lexicon[mark];
    };
    const variables = direct
      .flatMap((each) =>
        coordinates.includes(plainName(each)) ||
        (curve.length > 0 && census.restsOnCoordinate(plainName(each), each.marks))
          ? each.marks
          : [],
      )
      .flatMap((mark) =>
        typeof mark === 'string' || !coordinates.includes(plainName(mark)) ? [] : plainName(mark),
      );
    const isTotal = /\\frac\{(?:\\[a-z]+\{)?(?:\\rm)?\{?d|d[^/=]{1,12}\/(?:\\[a-z]+\{)?d/.test(
      textOf(tokensOf(relation)),
    );
    const parameters = [...curve, ...(isTotal ? variables : [])];
    const hasSign = tokensOf(relation).some(({ text }) => text === '\\pm' || text === '\\mp');
    const tex = {
      dot: variableOf('dot'),
      prime: variableOf('prime'),
      sign: hasSign ? SIGN : undefined,
      subscripts: census.hasSubscriptDerivative(mentions) ? 'derivatives' : undefined,
      curve:
        parameters.length > 0 ? Object.fromEntries(parameters.map((name) => [name, TANGENT])) : undefined,
      firstIndex: coordinates.length < 4 && !/^(?:t|tau|eta)$/.test(coordinates[0]) ? 1 : undefined,
    };
    const own = Object.fromEntries(
      Object.entries(this.own.tex).filter(([key]) => key !== 'symbols' && key !== 'macros'),
    );
    return { ...Object.fromEntries(Object.entries(tex).filter(([, value]) => value !== undefined)), ...own };
  }

  /** `letters` are indices here, though scalars elsewhere. */
  private vocabulary(tex: Tex, extra: Lexicon['symbols'], letters: readonly string[]): Vocabulary {
    const key = JSON.stringify([tex, extra, letters]);
    let vocabulary = this.vocabularies.get(key);
    if (!vocabulary) {
      const symbols = { ...this.lexicon.symbols, ...extra };
      const notation = readNotation({ ...tex, symbols }, NO_NOTATION, false);
      const constants = this.declarations.constants.filter((name) => !letters.includes(name));
      const functions = new Map([...this.declarations.functions].filter(([name]) => !letters.includes(name)));
      vocabulary = new Vocabulary(
        { ...this.declarations, constants, functions, notation },
        this.macros,
        this.algebras,
      );
      this.vocabularies.set(key, vocabulary);
    }
    return vocabulary;
  }

  /** Throws unless its indices and differentials match. A symbol of the line element may stand for a form. */
  private checked(text: string, extra: Lexicon['symbols']): string {
    const relation = parseRelation(text);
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
