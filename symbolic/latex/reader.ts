// Reads typeset mathematics as a formula of the claims language. Where there are two readings it gives up.
import { isBuiltInFunction } from '../../src/expression/functions.js';
import { contentsOf, keyOf, splitAt, type Atom } from './atoms.js';
import { Unreadable } from './unreadable.js';
import type { Vocabulary } from './vocabulary.js';

/** Stands for the sign of \pm until the caller replaces it. */
export const PLUS_MINUS = '±';

const SIGNS = new Map(
  Object.entries({ '+': '+', '-': '-', '\\pm': `+${PLUS_MINUS}*`, '\\mp': `-${PLUS_MINUS}*` }),
);
const TIMES = ['\\cdot', '\\times', '*'];
const DOTS = new Map(Object.entries({ '\\dot': 1, '\\ddot': 2, '\\dddot': 3 }));
const ACCENTS = new Map(
  Object.entries({
    '\\hat': 'hat',
    '\\widehat': 'hat',
    '\\bar': 'bar',
    '\\overline': 'bar',
    '\\tilde': 'tilde',
    '\\widetilde': 'tilde',
  }),
);

interface Script {
  readonly up: boolean;
  readonly atoms: readonly Atom[];
}

export class Reader {
  private position = 0;

  constructor(
    private readonly atoms: Atom[],
    private readonly vocabulary: Vocabulary,
  ) {}

  /** All of the atoms, as a sum. */
  sum(): string {
    const over = splitAt(this.atoms, '\\over');
    if (over.length === 2) return this.fraction(over[0], over[1]);
    let text = '';
    do {
      const sign = SIGNS.get(this.next?.text ?? '');
      if (sign) this.position++;
      text += (sign ?? '') + this.term();
    } while (this.next);
    return text;
  }

  private get next(): Atom | undefined {
    return this.atoms.at(this.position);
  }

  private fail(message: string, atom = this.next ?? this.atoms.at(-1)): never {
    throw new Unreadable(message, atom?.token);
  }

  private take(): Atom {
    return this.next ? this.atoms[this.position++] : this.fail('something is missing at the end');
  }

  private inner(atoms: readonly Atom[]): string {
    return `(${new Reader([...atoms], this.vocabulary).sum()})`;
  }

  private get atEndOfTerm(): boolean {
    return !this.next || SIGNS.has(this.next.text);
  }

  private term(): string {
    let text = this.factor();
    for (let divided = false; !this.atEndOfTerm;) {
      const { text: mark, spaced } = this.next as Atom;
      const isExplicit = mark === '/' || TIMES.includes(mark);
      if (divided && !isExplicit && !(spaced && this.atDifferential))
        this.fail('a/bc is ambiguous: it may divide by b, or by b c');
      if (isExplicit) this.position++;
      divided = mark === '/';
      text += (divided ? '/' : '*') + this.factor();
    }
    return text;
  }

  private isD(atom: Atom | undefined): boolean {
    return atom?.text === 'd' && (atom.upright === true || !this.vocabulary.isDeclared('d'));
  }

  private get atDifferential(): boolean {
    return this.isD(this.next);
  }

  /** The name of a function such as \sin that starts here, and the atoms that it takes up. */
  private get functionHere(): { name: string; length: number } | undefined {
    const first = this.next;
    if (!first) return undefined;
    const word = first.text.replace(/^\\/, '');
    if ((first.upright || first.text.startsWith('\\')) && isBuiltInFunction(word) && word !== 'sqrt')
      return { name: word, length: 1 };
    // Authors forget the backslash.
    for (const length of [4, 3, 2]) {
      const letters = this.atoms.slice(this.position, this.position + length);
      const name = letters.map(({ text }) => text).join('');
      if (
        name.length === length &&
        isBuiltInFunction(name) &&
        letters.some((each) => !this.vocabulary.nameOf(each))
      )
        return { name, length };
    }
    return undefined;
  }

  private factor(): string {
    const { vocabulary } = this;
    const listed = vocabulary.match(this.atoms, this.position);
    if (listed) {
      this.position += listed.length;
      return this.symbol(listed.meanings, this.atoms[this.position - 1]);
    }
    const named = this.functionHere;
    if (named) return this.namedFunction(named.name, named.length);
    const atom = this.take();
    const { text } = atom;
    if (/^[\d.]$/.test(text)) return this.number(text);
    if (/^\\[dt]?frac$/.test(text)) return this.fraction(contentsOf(this.take()), contentsOf(this.take()));
    if (text === '\\sqrt') {
      const degree = this.next?.text === '[' ? this.inner(this.take().inner ?? []) : undefined;
      const base = this.inner(contentsOf(this.take()));
      return this.decorated(degree ? `(${base}^(1/${degree}))` : `sqrt${base}`);
    }
    if (text === '\\lvert') return this.decorated(`abs${this.inner(atom.inner ?? [])}`);
    if (text === '|') {
      const end = this.atoms.findIndex((each, k) => k >= this.position && each.text === '|');
      if (end < 0) this.fail('a bar is not closed', atom);
      const inside = this.atoms.slice(this.position, end);
      this.position = end + 1;
      return this.decorated(`abs${this.inner(inside)}`);
    }
    if (text === '{' && atom.inner?.length === 1) return this.reread(atom.inner);
    if (atom.inner) {
      // Braces are invisible, so "2{a + b}" prints as 2a + b.
      const hidesSum =
        text === '{' &&
        atom.inner.some((each) => SIGNS.has(each.text)) &&
        !atom.inner.some((each) => each.text === '\\over');
      if (hidesSum && this.atoms.length > 1) this.fail('a sum stands in braces that do not print', atom);
      if (text === '{' && this.next?.text === '_' && atom.inner.some((each) => each.text === '^'))
        return this.reread([...atom.inner, { ...atom, inner: [] }]);
      return this.decorated(this.inner(atom.inner));
    }
    if (DOTS.has(text) || ACCENTS.has(text)) return this.accented(atom);
    const isOperator =
      text === '\\partial' || text === '\\nabla' || (this.isD(atom) && this.next?.text !== '_');
    if (isOperator) return this.operator(atom);
    if (text === 'e' && !vocabulary.isDeclared('e') && this.next?.text === '^') {
      this.position++;
      return `exp${this.inner(contentsOf(this.take()))}`;
    }
    const subscript = this.next?.text === '_' ? this.atoms.at(this.position + 1) : undefined;
    const stem = text.replace(/^\\/, '');
    const suffix = subscript && keyOf(contentsOf(subscript)).replace(/[\s\\]/g, '');
    const whole = suffix
      ? [`${stem}_${suffix}`, stem + suffix].find((name) => vocabulary.isDeclared(name))
      : undefined;
    if (whole && subscript) {
      const isDerivative =
        vocabulary.declarations.notation.subscripts === 'derivatives' &&
        vocabulary.nameOf(atom) &&
        contentsOf(subscript).every((each) => vocabulary.variableOf(each));
      if (isDerivative)
        this.fail(
          `${stem}_${suffix} could be the name ${whole} or a derivative; list it under tex.symbols`,
          atom,
        );
      this.position += 2;
      return this.symbol([whole], atom);
    }
    const meanings = vocabulary.meaningsOf(atom);
    if (meanings.length > 0) return this.symbol(meanings, atom);
    return this.fail(
      /^\\?\p{L}+$/u.test(text)
        ? `${text} is not declared, nor listed under tex.symbols`
        : `"${text.trim()}" was not expected`,
      atom,
    );
  }

  /** Reads again, with other atoms in the place of the one just taken. */
  private reread(atoms: readonly Atom[]): string {
    this.atoms.splice(this.position, 0, ...atoms);
    return this.factor();
  }

  private number(first: string): string {
    let digits = first;
    while (/^[\d.]$/.test(this.next?.text ?? '')) digits += this.take().text;
    if (!/^(?:\d+\.?\d*|\.\d+)$/.test(digits)) this.fail(`${digits} is not a number`);
    return this.decorated(digits);
  }

  private namedFunction(name: string, length: number): string {
    this.position += length;
    const exponent = this.next?.text === '^' && this.take() ? this.inner(contentsOf(this.take())) : undefined;
    if (exponent?.includes('-')) this.fail(`a negative power on ${name} may mean its inverse`);
    let argument: string;
    if (this.next?.inner && this.next.text !== '{') {
      argument = this.inner(this.take().inner ?? []);
      if (this.next?.text === '^')
        this.fail(`a power after ${name}(...) may be of the function or of its argument`);
    } else {
      argument = this.factor();
      if (/^[\d.]+$/.test(argument) && !this.atEndOfTerm && !this.next?.spaced && !this.functionHere)
        argument += `*${this.factor()}`;
      const goesOn =
        !this.atEndOfTerm &&
        !this.next?.spaced &&
        !this.functionHere &&
        !this.atDifferential &&
        !this.next?.inner;
      if (goesOn && !TIMES.includes(this.next?.text ?? ''))
        this.fail(`it is unclear where the argument of ${name} ends`);
    }
    return exponent ? `${name}(${argument})^${exponent}` : `${name}(${argument})`;
  }

  /** The variables in the denominator of a derivative, as in "\partial x^2 \partial y". */
  private variablesBelow(atoms: readonly Atom[]): string[] | undefined {
    const variables: string[] = [];
    for (let k = 0; k < atoms.length; k += 2) {
      const variable =
        (atoms[k].text === '\\partial' || this.isD(atoms[k])) &&
        k + 1 < atoms.length &&
        this.vocabulary.variableOf(atoms[k + 1]);
      if (!variable) return undefined;
      const times = atoms.at(k + 2)?.text === '^' ? Number(keyOf(atoms.slice((k += 2) + 1, k + 2))) : 1;
      if (!(Number.isInteger(times) && times >= 1 && times <= 9)) return undefined;
      variables.push(...Array<string>(times).fill(variable));
    }
    return variables.length > 0 ? variables : undefined;
  }

  private fraction(above: readonly Atom[], below: readonly Atom[]): string {
    const variables =
      above.at(0)?.text === '\\partial' || this.isD(above.at(0)) ? this.variablesBelow(below) : undefined;
    if (!variables) return this.decorated(`(${this.inner(above)}/${this.inner(below)})`);
    const hasOrder = above.at(1)?.text === '^';
    if ((hasOrder ? Number(keyOf(above.slice(2, 3))) : 1) !== variables.length)
      this.fail('the orders above and below a derivative differ', above[0]);
    const operand = above.slice(hasOrder ? 3 : 1).filter(({ inner }) => inner?.length !== 0);
    const derivative = `diff(${operand.length > 0 ? this.inner(operand) : this.operand()},${variables.join(',')})`;
    return operand.length > 0 ? this.decorated(derivative) : derivative;
  }

  /** What a prefix operator acts on: a bracket, or a last factor. */
  private operand(): string {
    const isBracketed = this.next?.inner !== undefined && this.next.text !== '{';
    const text = this.factor();
    const isOperator = ['\\partial', '\\nabla'].includes(this.next?.text ?? '');
    if (!isBracketed && !this.atEndOfTerm && !(isOperator && this.next?.spaced))
      this.fail('it is unclear how far the derivative reaches');
    return text;
  }

  /** \partial_x, \nabla_a, "\partial f / \partial x", "df/dx", or a differential. */
  private operator(atom: Atom): string {
    const { vocabulary } = this;
    const slash = this.atoms.findIndex((each, k) => k > this.position && each.text === '/');
    const between = this.atoms.slice(this.position, slash);
    if (
      slash > 0 &&
      this.next?.text !== '_' &&
      this.atoms.at(slash + 1)?.text === atom.text &&
      !between.some(({ text }) => SIGNS.has(text))
    ) {
      const length = this.atoms.at(slash + 3)?.text === '^' ? 4 : 2;
      this.position = slash + 1 + length;
      return this.fraction([atom, ...between], this.atoms.slice(slash + 1, this.position));
    }
    if (atom.text === 'd') {
      const varied = this.take();
      if (
        varied.text === 's' &&
        !vocabulary.isDeclared('s') &&
        keyOf(this.atoms.slice(this.position, (this.position += 2))) === '^ 2'
      )
        return 'LineElement';
      return this.decorated(
        `d(${vocabulary.nameOf(varied) ?? this.fail(`d${keyOf([varied])} is not the differential of a declared name`, varied)})`,
      );
    }
    const [first, second] = this.scripts() as [Script?, Script?];
    if (!first) return this.fail(`${atom.text} needs an index`, atom);
    const variable =
      first.atoms.length === 1 && !first.up && atom.text === '\\partial'
        ? vocabulary.variableOf(first.atoms[0])
        : undefined;
    if (variable) {
      const times = second ? keyOf(second.atoms) : '1';
      return /^[1-9]$/.test(times)
        ? `diff(${this.operand()},${variable}${times === '1' ? '' : `,${times}`})`
        : this.fail('the order of a derivative must be a digit');
    }
    const indices = second ? undefined : this.indices(first);
    return indices
      ? `${atom.text.slice(1)}[${indices.join(',')}](${this.operand()})`
      : this.fail(`the index of ${atom.text} is not declared`, atom);
  }

  private accented(accent: Atom): string {
    const { notation } = this.vocabulary.declarations;
    const base = this.take();
    const dots = DOTS.get(accent.text);
    if (dots) {
      if (!notation.dot) this.fail('a dot needs tex.dot, to say which derivative it is', accent);
      const subscript = this.next?.text === '_' ? [this.take(), this.take()] : [];
      return this.applied(
        this.decorated(
          `diff(${this.inner([...contentsOf(base), ...subscript])}${`,${notation.dot}`.repeat(dots)})`,
        ),
      );
    }
    const kind = ACCENTS.get(accent.text);
    if (kind === 'hat' && notation.hats === 'ignore') return this.reread([base]);
    const stem = keyOf([base]).replace(/^\\/, '');
    const name = [`${stem}_${kind}`, stem + kind].find((each) => this.vocabulary.isDeclared(each));
    return name
      ? this.symbol([name], accent)
      : this.fail(`${accent.text}{${keyOf([base])}} is not declared, nor listed under tex.symbols`, accent);
  }

  /** Subscripts, superscripts and primes. Where they are stacked the upper one comes second. */
  private scripts(): Script[] {
    const scripts: Script[] = [];
    for (let atom; (atom = this.next);) {
      if (atom.text === "'") scripts.push({ up: true, atoms: [{ ...this.take(), text: '\\prime' }] });
      else if (atom.text === '_' || atom.text === '^')
        scripts.push({ up: this.take().text === '^', atoms: contentsOf(this.take()) });
      else if (
        atom.inner?.length === 0 &&
        /^[_^]$/.test(this.atoms.at(this.position + 1)?.text ?? '') &&
        this.take()
      )
        scripts.push({ up: false, atoms: [] });
      else break;
    }
    return scripts;
  }

  private indices({ up, atoms }: Script): string[] | undefined {
    const names = atoms.map((atom) => this.vocabulary.indexOf(atom));
    return names.every(Boolean) ? names.map((name) => (up ? '^' : '_') + name) : undefined;
  }

  /** The tensor that the scripts are indices of, with derivatives after "," or ";". */
  private tensor(meanings: readonly string[], scripts: readonly Script[]): string | undefined {
    const ordered = [...scripts];
    for (let k = 0; k + 1 < ordered.length; k++) {
      if (ordered[k].up || ordered[k].atoms.length === 0 || !ordered[k + 1].up) continue;
      ordered.splice(k, 2, ordered[k + 1], ordered[k]);
      k++;
    }
    const own: string[] = [];
    const derivatives: string[] = [];
    let operator: string | undefined;
    for (const { up, atoms } of ordered) {
      for (const atom of atoms) {
        if (atom.text === ',' || atom.text === ';') {
          operator = atom.text === ',' ? 'partial' : 'nabla';
          continue;
        }
        const [index] = this.indices({ up, atoms: [atom] }) ?? [];
        if (!index) return undefined;
        if (operator) derivatives.push(`${operator}[${index}]`);
        else own.push(index);
      }
    }
    const name = meanings.find((meaning) => this.vocabulary.rankOf(meaning) === own.length);
    if (!name || own.length + derivatives.length === 0) return undefined;
    return derivatives.reduce(
      (text, each) => `${each}(${text})`,
      own.length > 0 ? `${name}[${own.join(',')}]` : name,
    );
  }

  private symbol(meanings: readonly string[], atom: Atom): string {
    const { vocabulary } = this;
    const scripts = this.scripts();
    const scalar = meanings.find((meaning) => vocabulary.rankOf(meaning) === 0);
    const isPower = (script: Script): boolean => script.up && /^\d$/.test(keyOf(script.atoms));
    const tensor = this.tensor(meanings, scripts);
    const couldBeScalar =
      scalar !== undefined &&
      scripts.every(
        (script) =>
          isPower(script) ||
          (!script.up &&
            script.atoms.every((each) => vocabulary.variableOf(each)) &&
            vocabulary.declarations.notation.subscripts === 'derivatives'),
      );
    if (tensor && couldBeScalar && vocabulary.isDeclared(scalar))
      this.fail(
        `${atom.text} with these scripts could be ${tensor} or ${scalar}; list it under tex.symbols`,
        atom,
      );
    if (tensor) return tensor;
    if (scalar === undefined) {
      // As in g_{tt}^2 or g_{tt}', where the last script is no index.
      const shorter = scripts.length > 1 ? this.tensor(meanings, scripts.slice(0, -1)) : undefined;
      return shorter
        ? this.withScripts(shorter, scripts.slice(-1))
        : this.fail(`${atom.text} does not have the declared indices of ${meanings.join(' or ')}`, atom);
    }
    const text = /^[\p{L}\d_]+$/u.test(scalar) ? scalar : `(${scalar})`;
    return this.applied(this.withScripts(text, scripts), scalar);
  }

  /** Drops the arguments in "R(t,r)", and tells them from a product as in "R (1 + f)". */
  private applied(text: string, name = /[\p{L}\d_]+(?=[,)])/u.exec(text)?.[0] ?? ''): string {
    const { vocabulary } = this;
    const { functions, define } = vocabulary.declarations;
    const bracket = this.next;
    if (bracket?.text !== '(' || !bracket.inner || !(functions.has(name) || define.has(name))) return text;
    const items = splitAt(bracket.inner, ',');
    const variables = items.map((item) => (item.length === 1 ? vocabulary.variableOf(item[0]) : undefined));
    const declared = functions.get(name);
    if (variables.every(Boolean) && (!declared || declared.join() === variables.join())) {
      this.position++;
      return this.decorated(text);
    }
    const isSum = bracket.inner.some((atom) => SIGNS.has(atom.text));
    const mentionsField = (atoms: readonly Atom[]): boolean =>
      atoms.some((atom) =>
        atom.inner
          ? mentionsField(atom.inner)
          : vocabulary.nameOf(atom, (each) => functions.has(each) || define.has(each)),
      );
    const isPowered = /\^\([^()]*\)$/.test(text);
    const isProduct =
      items.length === 1 &&
      (bracket.spaced === true ||
        (declared?.length ?? 0) > 1 ||
        ((isSum || isPowered) && mentionsField(bracket.inner)));
    return isProduct
      ? text
      : this.fail(`${name}(...) could be a product, or ${name} at another argument`, bracket);
  }

  private decorated(text: string): string {
    return this.withScripts(text, this.scripts());
  }

  private withScripts(base: string, scripts: readonly Script[]): string {
    const { notation } = this.vocabulary.declarations;
    let text = base;
    let exponent: string | undefined;
    for (const { up, atoms } of scripts) {
      let rest = atoms;
      for (; up && rest.at(0)?.text === '\\prime'; rest = rest.slice(1)) {
        if (!notation.prime) this.fail('a prime needs tex.prime, to say which derivative it is', rest[0]);
        if (exponent) this.fail('a prime after a power is ambiguous', rest[0]);
        text = `diff(${text},${notation.prime})`;
      }
      if (rest.length === 0) continue;
      if (up) {
        if (exponent || (rest.length === 1 && rest[0].text === '('))
          this.fail('this superscript may be no power', rest[0]);
        exponent = this.inner(rest);
        continue;
      }
      const hasComma = rest[0].text === ',';
      const variables = rest
        .filter(({ text: mark }) => !hasComma || mark !== ',')
        .map((atom) => this.vocabulary.variableOf(atom));
      if (!variables.every(Boolean) || variables.length === 0)
        this.fail(`the subscript ${keyOf(rest).replaceAll(' ', '')} is not declared`, rest[0]);
      if (!hasComma && notation.subscripts !== 'derivatives')
        this.fail('a subscript is a derivative only with tex.subscripts: derivatives', rest[0]);
      text = `diff(${text},${variables.join(',')})`;
    }
    return exponent ? `${text}^${exponent}` : text;
  }
}
