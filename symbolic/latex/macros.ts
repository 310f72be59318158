// The author's own macros: their definitions, and their expansion.
import type { Token } from './tokens.js';
import { Unreadable } from './unreadable.js';

const MAX_EXPANDED = 200_000;

interface Macro {
  readonly parameters: number;
  readonly optional?: readonly Token[];
  readonly body: readonly Token[];
}

/** Tokens still to be read, the next one last, so that an expansion is pushed back in its own length. */
export class Input {
  private readonly stack: Token[];

  constructor(tokens: readonly Token[]) {
    this.stack = tokens.toReversed();
  }

  peek(): string | undefined {
    return this.stack.at(-1)?.text;
  }

  next(): Token | undefined {
    return this.stack.pop();
  }

  skip(text: string): boolean {
    return this.peek() === text && Boolean(this.next());
  }

  pushBack(tokens: readonly Token[]): void {
    for (let i = tokens.length - 1; i >= 0; i--) this.stack.push(tokens[i]);
  }

  /** Up to a closing token outside all braces, which is dropped. */
  until(close: string): Token[] {
    const taken: Token[] = [];
    for (
      let depth = 0, token;
      (token = this.next()) && (depth > 0 || token.text !== close);
      taken.push(token)
    ) {
      depth += token.text === '{' ? 1 : token.text === '}' ? -1 : 0;
    }
    return taken;
  }

  argument(): Token[] {
    if (this.skip('{')) return this.until('}');
    const token = this.next();
    return token ? [token] : [];
  }

  optionalArgument(): Token[] | undefined {
    return this.skip('[') ? this.until(']') : undefined;
  }
}

export const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join('');

export class Macros {
  private readonly known = new Map<string, Macro>();
  private expanded = 0;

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
      case '\\newenvironment': {
        const key = name();
        this.known.set(`\\begin{${key}}`, { ...signature(), body: input.argument() });
        this.known.set(`\\end{${key}}`, { parameters: 0, body: input.argument() });
        return true;
      }
      case '\\DeclareMathOperator': {
        const mark = (text: string): Token => ({ ...token, text });
        this.known.set(name(), {
          parameters: 0,
          body: [mark('\\operatorname'), mark('{'), ...input.argument(), mark('}')],
        });
        return true;
      }
      case '\\def':
      case '\\gdef': {
        const key = name();
        let pattern = '';
        while (input.peek() !== undefined && input.peek() !== '{') pattern += input.next()?.text;
        const body = input.argument();
        // One with delimited parameters stays unknown, and so makes an equation unread, not misread.
        if (/^(?:#\d)*$/.test(pattern)) this.known.set(key, { parameters: pattern.length / 2, body });
        else this.known.delete(key);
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
    const body = depth < 3 ? (this.known.get(name)?.body ?? []) : [];
    return (
      body.length < 200 &&
      body.some(
        ({ text }) => text.startsWith('\\begin{') || text === '$$' || this.opensEnvironment(text, depth + 1),
      )
    );
  }

  /** Starts the count of expanded tokens afresh. */
  reset(): void {
    this.expanded = 0;
  }

  /** If `token` is a macro, puts its expansion back on the input and returns true. */
  expand(token: Token, input: Input): boolean {
    const macro = this.known.get(token.text);
    if (!macro) return false;
    const { parameters, optional, body } = macro;
    const args = Array.from({ length: Math.min(parameters, 9) }, (_, k) =>
      k === 0 && optional ? (input.optionalArgument() ?? optional) : input.argument(),
    );
    const result = body.flatMap((each, i) => {
      if (i > 0 && body[i - 1].text === '#' && /^[1-9]$/.test(each.text))
        return args.at(Number(each.text) - 1) ?? [];
      return each.text === '#' ? [] : [{ ...token, text: each.text }];
    });
    if ((this.expanded += result.length + 1) > MAX_EXPANDED)
      throw new Unreadable(`the macro ${token.text} expands without end`, token);
    input.pushBack(result);
    return true;
  }

  /** The next token that is no macro. */
  nextExpanded(input: Input): Token | undefined {
    let token = input.next();
    while (token && this.expand(token, input)) token = input.next();
    return token?.text.startsWith('\0') ? { ...token, text: token.text.slice(1) } : token;
  }

  expandAll(tokens: readonly Token[]): Token[] {
    const [input, result] = [new Input(tokens), [] as Token[]];
    this.reset();
    for (let token; (token = this.nextExpanded(input));) result.push(token);
    return result;
  }
}
