import type { Token } from './source/tokens.js';

/** An equation that cannot be read. It leaves a claim undecided, and the rest of the paper unharmed. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly token?: Token,
  ) {
    super(message);
  }

  /** The keys of `tex` that the message offers as a remedy. */
  get remedies(): string[] {
    return [...this.message.matchAll(/\btex\.(\w+)/g)].map(([, key]) => key);
  }
}
