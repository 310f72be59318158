import type { PaperStep } from '../guess/narrative.js';
import type { Proof } from './derivation.js';
import type { Grounds } from './grounds.js';
import type { Premise } from './premise.js';

/** It follows from earlier relations; it defines or assumes something; one small change would make it follow; or none of those. */
export type AuditStatus = 'follows' | 'given' | 'suspect' | 'open';

export interface Assessment {
  readonly status: AuditStatus;
  readonly reason?: string;
  /** As it is printed. */
  readonly read?: Premise;
  /** Of the relation, or for a suspect of its corrected form. */
  readonly proof?: Proof;
  readonly change?: string;
  readonly corrected?: Premise;
  /** What later relations may rest on, as on something given, where that is not what was judged. Null for nothing. */
  readonly kept?: Premise | null;
  /** For a solution that is given, the differential equation that it has been checked against. */
  readonly solves?: PaperStep;
  /** For a suspect definition, the later relation that follows only with the change. */
  readonly shownBy?: PaperStep;
  /** An earlier definition that this relation shows to be suspect. */
  readonly blames?: Ruling;
  /** For one that does not follow, the widest grounds on which it was tried. */
  readonly tried?: Grounds;
  /** Whether later relations may rest on it, though it does not follow. */
  readonly isAdmitted?: boolean;
}

export interface Ruling extends Assessment {
  readonly step: PaperStep;
}
