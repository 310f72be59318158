/** The keys and list positions that lead to a value in a document. */
export type DocumentPath = readonly (string | number)[];

/** Input that cannot be used. The command line prints the message alone and exits with status 2. */
export class InputError extends Error {
  /** For code that cannot use `instanceof`. */
  override name = 'InputError';
  /** Where in a document the fault is, so that a file reader can add the line. */
  path: DocumentPath = [];
}

/** What stopped the calculation. */
export type ObstacleKind =
  | 'irregular-centre'
  | 'shell-crossing'
  | 'tear'
  | 'bang'
  | 'crunch'
  | 'redshift-turns-back'
  | 'antipode'
  | 'caustic'
  | 'negative-density'
  | 'undefined-model'
  | 'end-of-data'
  | 'no-bang'
  | 'inadequate-table'
  | 'inconsistent-maximum';

/** Where on a cone, as far as that is known. */
export interface Place {
  /** The redshift. */
  readonly z?: number;
  /** The model's own label of the shell. */
  readonly r?: number;
  /** The time, in Mpc. */
  readonly t?: number;
}

/** A well-formed model or table whose physics stops the calculation: says which obstacle, and where. */
export class ObstacleError extends InputError {
  /** For code that cannot use `instanceof`. */
  override name = 'ObstacleError';

  constructor(
    /** Which obstacle. */
    readonly kind: ObstacleKind,
    /** Where it is. */
    readonly place: Place,
    what: string,
    detail?: string,
  ) {
    const where = Object.entries(place)
      .map(([name, value]) => `${name} = ${brief(value as number)}`)
      .join(', ');
    super(`${what}${where && ` at ${where}`}${detail ? `: ${detail}` : ''}`);
  }
}

/** A number as messages show it. */
export function brief(value: number, digits = 7): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** Users' text as messages show it: quoted, on one line and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Runs `action`, and marks an input error from it as belonging to `path`. */
export function within<T>(path: DocumentPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) error.path = [...path, ...error.path];
    throw error;
  }
}

export function inputErrorAt(path: DocumentPath, message: string): InputError {
  return Object.assign(new InputError(message), { path });
}

export function keyPath(path: DocumentPath): string {
  return path
    .map((key, i) => (typeof key === 'number' ? `[${key + 1}]` : i === 0 ? key : `.${key}`))
    .join('');
}

/** With the key that it is about, if it has one. */
export function messageOf({ path = [], message }: InputError): string {
  return path.length > 0 ? `${keyPath(path)}: ${message}` : message;
}

/** Runs `action` on a value that is in no file, so that the message of an input error itself names the key. */
export function naming<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.path.length === 0) throw error;
    const named = messageOf(error);
    throw Object.assign(error, {
      stack: error.stack?.replace(error.message, () => named),
      message: named,
      path: [],
    });
  }
}
