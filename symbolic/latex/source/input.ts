import type { Token } from './tokens.js';

/** Tokens still to be read, the next one last, so that an expansion is pushed back in its own length. */
export class Input {
  private readonly stack: Token[];

  constructor(tokens: readonly Token[]) {
    this.stack = tokens.toReversed();
  }

  get length(): number {
    return this.stack.length;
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

  /** Up to a closing token outside all braces and all pairs that `open` starts. It is dropped. */
  until(close: string, open?: string): Token[] {
    const taken: Token[] = [];
    for (
      let depth = 0, token;
      (token = this.next()) && (depth > 0 || token.text !== close);
      taken.push(token)
    ) {
      if (token.text === '{' || token.text === open) depth++;
      else if (token.text === '}' || (open && token.text === close)) depth--;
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
