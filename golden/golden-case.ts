import type { Comparison } from '../properties/laws/comparison.js';
import type { Ask } from '../properties/solvers/protocol.js';

/** Only an `independent` case shows that a result is right. A `pinned` one shows that it has not changed. */
export interface GoldenCase {
  readonly name: string;
  readonly kind: 'independent' | 'pinned';
  /** Why it cannot run here. */
  readonly skip?: string;
  compare(ask: Ask): Promise<Comparison[]>;
}
