import type { Token } from './source/tokens.js';

/** An equation that cannot be read. It leaves a claim undecided, and the rest of the paper unharmed. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly token?: Token,
  ) {
    super(message);
  }
}
