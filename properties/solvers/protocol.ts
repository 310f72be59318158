// What is asked of a solver, and what it must answer. A process gets the same as a function, one JSON object a line.
import { describe } from '../../src/fields.js';
import type { Model } from '../../src/spacetime/model.js';
import { RAY_COLUMNS, type ForwardColumn } from '../../src/spacetime/observables.js';

/** The jobs of a solver. */
export const TASKS = ['forward', 'invert', 'evolve'] as const;
/** What a solver is asked to do. */
export type Task = (typeof TASKS)[number];

/** A request without its id. Lengths and times are in Mpc, and `lambda` in Mpc^-2. */
export type Question =
  | {
      readonly task: 'forward';
      readonly model: Model;
      readonly z: number[];
      /** Only under `also: off-centre` or `szekeres`: r, theta and phi, with angles in degrees. */
      readonly observer?: readonly number[];
      /** With it: alpha and beta of the line of sight. */
      readonly direction?: readonly number[];
    }
  | {
      readonly task: 'invert';
      readonly lambda: number;
      readonly z: number[];
      readonly dA: number[];
      readonly mun: number[];
      /** Only `verify` asks for a gauge. */
      readonly gauge?: 'lt' | 'oc';
    }
  | { readonly task: 'evolve'; readonly model: Model; readonly w: number; readonly y: number[] };

/** What the gate sends to a solver. */
export type Request<Which extends Task = Task> = Extract<Question, { task: Which }> & { readonly id: number };

/** A list of numbers under each of these names. */
export type ListsOf<Needed extends string, Optional extends string> = Readonly<
  Record<Needed, ArrayLike<number>> & Partial<Record<Optional, ArrayLike<number | null>>>
>;

/** The columns that a task needs, and any others that are to be checked; or an `error`, to decline. */
export type Answer<Which extends Task = Task> =
  | {
      forward: ListsOf<'dA', ForwardColumn | 'shear' | 'theta' | 'phi'>;
      invert: ListsOf<'M' | 'f' | 'a', 'W' | 't' | 'y'>;
      evolve: ListsOf<'t' | 'A' | 'B' | 'C', 'rho' | 'kretschmann'>;
    }[Which]
  | { readonly error: string };

/** A solver in this process. */
export type Solver<Which extends Task = Task> = (
  request: Request<Which>,
) => Answer<Which> | Promise<Answer<Which>>;

/** One whose answers have yet to be checked. */
export type AnySolver = (request: Request) => object | Promise<object>;

export type AnswerColumns = Readonly<Record<string, number[]>>;

const COLUMNS = {
  forward: {
    required: ['dA'],
    optional: [
      'dL',
      'distmod',
      'mun',
      'H',
      'r',
      't',
      'M',
      'f',
      'a',
      'rho',
      'drift',
      'Hperp',
      'volume',
      'dA12',
      'z',
    ],
  },
  invert: { required: ['M', 'f', 'a'], optional: ['W', 't', 'y'] },
  evolve: { required: ['t', 'A', 'B', 'C'], optional: ['rho', 'kretschmann'] },
};

/** `isRay` is for a request with an observer and a direction. */
export function columnsFor(task: Task, isRay = false): string[] {
  if (isRay) return [...RAY_COLUMNS];
  return [...COLUMNS[task].required, ...COLUMNS[task].optional];
}

/** An answer that fails its case. Other cases can still be asked. */
export class BadAnswer extends Error {}

/** The solver says that it cannot answer. */
export class Declined extends BadAnswer {}

/** A solver that can be asked nothing more. */
export class BrokenSolver extends Error {}

/** The columns of an answer, each complete and finite. */
export function checkAnswer(question: Question, answer: unknown): AnswerColumns {
  if (typeof answer !== 'object' || !answer)
    throw new BadAnswer(`the answer is ${describe(answer)}, not an object`);
  const given = answer as Record<string, unknown>;
  if (given.error !== undefined && given.error !== null && !Array.isArray(given.error)) {
    throw new Declined(`the solver declined: ${JSON.stringify(given.error).slice(0, 500)}`);
  }
  const [axis, rows] = question.task === 'evolve' ? ['y', question.y] : ['z', question.z];
  const { required } = COLUMNS[question.task];
  const columns: Record<string, number[]> = {};
  for (const name of columnsFor(question.task, 'observer' in question)) {
    const column = given[name];
    if (column === undefined) {
      if (required.includes(name)) throw new BadAnswer(`the answer has no "${name}"`);
      continue;
    }
    if (!Array.isArray(column) && !ArrayBuffer.isView(column))
      throw new BadAnswer(`"${name}" is ${column === null ? 'null' : describe(column)}, not a list`);
    const values = Array.from(column as ArrayLike<unknown>);
    if (values.length !== rows.length)
      throw new BadAnswer(`"${name}" has ${values.length} entries, and ${axis} has ${rows.length}`);
    // JSON has no -Infinity, which is the modulus at z = 0.
    if (name === 'distmod')
      values.forEach((value, k) => (values[k] = value === null && rows[k] === 0 ? -Infinity : value));
    // These two are truly infinite at z = 0, and without a bang.
    const mayBeInfinite = name === 'distmod' || name === 'a';
    const row = values.findIndex(
      (value) => !Number.isFinite(value) && !(mayBeInfinite && value === -Infinity),
    );
    if (row >= 0) {
      const found =
        typeof values[row] === 'number' || values[row] === null ? String(values[row]) : describe(values[row]);
      throw new BadAnswer(
        `"${name}" is not a finite number at ${axis} = ${rows[row]}: the solver gave ${found}`,
      );
    }
    columns[name] = values as number[];
  }
  return columns;
}

export type Ask = (question: Question) => Promise<AnswerColumns>;

/** Numbers the questions, and checks the answers. The solver gets a copy, so it cannot change what it is judged by. */
export function asking(solver: AnySolver): Ask {
  let id = 0;
  return async (question) => {
    const copy = Object.entries(question).map(([key, value]): [string, unknown] => [
      key,
      Array.isArray(value) ? [...(value as number[])] : value,
    ]);
    let answer;
    try {
      answer = await solver({ id: ++id, ...Object.fromEntries(copy) } as Request);
    } catch (error) {
      throw error instanceof BrokenSolver || error instanceof BadAnswer
        ? error
        : new BadAnswer(`the solver threw: ${String(error)}`);
    }
    return checkAnswer(question, answer);
  };
}
