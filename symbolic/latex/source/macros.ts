// The author's own macros: their definitions, and their expansion.
import { Input, textOf } from './input.js';
import { packageExpansion } from './packages.js';
import { tokenize, type Token } from './tokens.js';
import { Unreadable } from '../unreadable.js';

const MAX_EXPANDED = 200_000;

interface Macro {
  readonly parameters: number;
  readonly isStarrable?: boolean;
  readonly optional?: readonly Token[];
  readonly body: readonly Token[];
}

export class Macros {
  private readonly known = new Map<string, Macro>();
  /** Those of the claims file, which the paper cannot redefine. */
  private readonly given = new Map<string, Macro>();
  private expanded = 0;

  constructor(given: Readonly<Record<string, string>>) {
    for (const [name, text] of Object.entries(given)) {
      const parameters = Math.max(0, ...[...text.matchAll(/#([1-9])/g)].map(([, digit]) => Number(digit)));
      this.given.set(name, { parameters, body: tokenize(text, 'tex.macros') });
    }
  }

  /** If `token` starts a definition, reads it from the input and returns true. */
  define(token: Token, input: Input): boolean {
    const signature = (): Omit<Macro, 'body'> => ({
      parameters: Number(textOf(input.optionalArgument() ?? [])) || 0,
      optional: input.optionalArgument(),
    });
    const name = (): string => {
      input.skip('*');
      return textOf(input.argument());
    };
    const mark = (text: string): Token => ({ ...token, text });
    // A macro whose arguments are not understood makes an equation unread, not misread.
    const unknown = (key: string): Macro => ({ parameters: 0, body: [mark(`\0${key}`)] });
    switch (token.text.replace(/\*$/, '')) {
      case '\\newcommand':
      case '\\renewcommand':
      case '\\DeclareRobustCommand':
        this.known.set(name(), { ...signature(), body: input.argument() });
        return true;
      case '\\providecommand': {
        const [key, macro] = [name(), { ...signature(), body: input.argument() }];
        if (!this.known.has(key)) this.known.set(key, macro);
        return true;
      }
      case '\\NewDocumentCommand':
      case '\\RenewDocumentCommand':
      case '\\DeclareDocumentCommand': {
        const [key, kinds, body] = [name(), textOf(input.argument()), input.argument()];
        this.known.set(key, /^m*$/.test(kinds) ? { parameters: kinds.length, body } : unknown(key));
        return true;
      }
      case '\\DeclarePairedDelimiter': {
        const [key, open, close] = [name(), input.argument(), input.argument()];
        this.known.set(key, {
          parameters: 1,
          isStarrable: true,
          body: [...open, mark('#'), mark('1'), ...close],
        });
        return true;
      }
      case '\\renewenvironment':
      case '\\newenvironment': {
        const key = name();
        this.known.set(`\\begin{${key}}`, { ...signature(), body: input.argument() });
        this.known.set(`\\end{${key}}`, { parameters: 0, body: input.argument() });
        return true;
      }
      case '\\DeclareMathOperator': {
        this.known.set(name(), {
          parameters: 0,
          body: [mark('\\operatorname'), mark('{'), ...input.argument(), mark('}')],
        });
        return true;
      }
      case '\\def':
      case '\\edef':
      case '\\gdef': {
        const key = name();
        let pattern = '';
        while (input.peek() !== undefined && input.peek() !== '{') pattern += input.next()?.text;
        const body = input.argument();
        this.known.set(
          key,
          /^(?:#\d)*$/.test(pattern) ? { parameters: pattern.length / 2, body } : unknown(key),
        );
        return true;
      }
      case '\\let': {
        const key = name();
        input.skip('=');
        const body = input.argument();
        // The meaning is fixed now: a later redefinition of the original must not reach it.
        this.known.set(
          key,
          this.known.get(textOf(body)) ?? {
            parameters: 0,
            body: body.map((each) => ({ ...each, text: `\0${each.text}` })),
          },
        );
        return true;
      }
      default:
        return false;
    }
  }

  /** Outside equations only a macro that opens one needs expanding. */
  opensEnvironment(name: string, depth = 0): boolean {
    const body =
      depth < 3 && name.startsWith('\\') ? ((this.given.get(name) ?? this.known.get(name))?.body ?? []) : [];
    return (
      body.length < 200 &&
      body.some(
        ({ text }) =>
          /^\\(?:begin\{|end\{subequations)/.test(text) ||
          text === '$$' ||
          this.opensEnvironment(text, depth + 1),
      )
    );
  }

  /** Starts the count of expanded tokens afresh. */
  reset(): void {
    this.expanded = 0;
  }

  /** If `token` is a macro, puts its expansion back on the input and returns true. */
  expand(token: Token, input: Input): boolean {
    const macro = this.given.get(token.text) ?? this.known.get(token.text);
    const result = macro ? this.substituted(macro, token, input) : packageExpansion(token, input);
    if (!result) return false;
    if ((this.expanded += result.length + 1) > MAX_EXPANDED)
      throw new Unreadable(`the macro ${token.text} expands without end`, token);
    input.pushBack(result);
    return true;
  }

  private substituted(
    { parameters, optional, isStarrable, body }: Macro,
    token: Token,
    input: Input,
  ): Token[] {
    if (isStarrable) input.skip('*');
    const args = Array.from({ length: Math.min(parameters, 9) }, (_, k) =>
      k === 0 && optional ? (input.optionalArgument() ?? optional) : input.argument(),
    );
    return body.flatMap((each, i) => {
      if (i > 0 && body[i - 1].text === '#' && /^[1-9]$/.test(each.text))
        return args.at(Number(each.text) - 1) ?? [];
      return each.text === '#' ? [] : [{ ...token, text: each.text }];
    });
  }

  /** The next token that is no macro. */
  nextExpanded(input: Input): Token | undefined {
    let token = input.next();
    while (token && this.expand(token, input)) token = input.next();
    return token?.text.startsWith('\0') ? { ...token, text: token.text.replace(/^\0+/, '') } : token;
  }

  expandAll(tokens: readonly Token[]): Token[] {
    const [input, result] = [new Input(tokens), [] as Token[]];
    this.reset();
    for (let token; (token = this.nextExpanded(input));) result.push(token);
    return result;
  }
}
