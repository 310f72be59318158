// Golden files for someone else's solver: its answers, kept to show when they change. One JSON object a line.
import { InputError, messageOf } from '../../src/errors.js';
import { asMapping, asNumber, listOf, oneOf, refuseOtherKeys } from '../../src/fields.js';
import { readLines } from '../../src/io/source.js';
import type { Finding, Section } from '../../src/report/report.js';
import { forward } from '../../src/spacetime/forward.js';
import { parseModel } from '../../src/spacetime/model.js';
import { showRow, worstRow, type RowMiss } from '../laws/comparison.js';
import { compareColumns } from '../laws/law.js';
import {
  asking,
  BadAnswer,
  BrokenSolver,
  checkAnswer,
  TASKS,
  type AnswerColumns,
  type Question,
  type AnySolver,
} from '../solvers/protocol.js';
import type { Standard } from './settings.js';

const HEADER = { format: 'nullcone-recording', version: 1 };

interface Exchange {
  readonly request: Question;
  readonly answer: AnswerColumns;
}

export class Recorder {
  private readonly lines = new Set<string>();

  around(solver: AnySolver): AnySolver {
    return async (request) => {
      const question = JSON.stringify({ ...request, id: undefined });
      const answer = await solver(request);
      this.lines.add(`{"request":${question},"answer":${JSON.stringify(checkAnswer(request, answer))}}\n`);
      return answer;
    };
  }

  /** Sorted, so that the file does not depend on the number of jobs. The count shows a file that was cut short. */
  get content(): string[] {
    return [`${JSON.stringify({ ...HEADER, cases: this.lines.size })}\n`, ...[...this.lines].sort()];
  }
}

function parseExchange(line: string): Exchange {
  const { request, answer } = refuseOtherKeys(JSON.parse(line), ['request', 'answer']);
  const fields = refuseOtherKeys(request, ['task', 'model', 'lambda', 'z', 'dA', 'mun', 'w', 'y']);
  const task = oneOf(...TASKS)(fields.task);
  listOf(asNumber)(fields[task === 'evolve' ? 'y' : 'z']);
  if (task !== 'invert') parseModel(fields.model);
  const columns = checkAnswer(request as Question, answer);
  refuseOtherKeys(answer, Object.keys(columns));
  return { request: request as Question, answer: columns };
}

export async function readRecording(path: string): Promise<Exchange[]> {
  const exchanges: Exchange[] = [];
  let header: Record<string, unknown> | undefined;
  let number = 0;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      number++;
      try {
        if (!line.trim()) continue;
        if (header) exchanges.push(parseExchange(line));
        header ??= asMapping(JSON.parse(line));
        if (header.format !== HEADER.format || header.version !== HEADER.version)
          throw new InputError('this is no recording of version 1');
        refuseOtherKeys(header, ['format', 'version', 'cases']);
      } catch (error) {
        throw new InputError(
          `${path}:${number}: ${error instanceof SyntaxError ? 'the line is not valid JSON' : messageOf(error as InputError)}`,
        );
      }
    }
  }
  if (exchanges.length === 0 || exchanges.length !== header?.cases)
    throw new InputError(`${path}: the recording is empty or incomplete`);
  return exchanges;
}

/** The age that errors in t and a count against. For a table, the Hubble time stands in. */
function ageIn(request: Question): number {
  if (request.task !== 'invert') return Math.abs(forward(request.model, [0]).t[0]) || 1;
  const row = request.z.findIndex((z) => z > 0);
  return request.dA[row] / request.z[row];
}

export async function compareRecording(
  exchanges: readonly Exchange[],
  solver: AnySolver,
  { tolerance, tolerances: own = {} }: Standard & { tolerance: number },
  onCase?: () => void,
): Promise<Section> {
  const ask = asking(solver);
  const faults: string[] = [];
  let worst: RowMiss | undefined;
  for (const [position, { request, answer }] of exchanges.entries()) {
    const [axis, at] = request.task === 'evolve' ? ['y', request.y] : ['z', request.z];
    const subject = `case ${position + 1}${request.task === 'invert' ? '' : `, ${JSON.stringify(request.model)}`}`;
    try {
      const tolerances = Object.fromEntries(
        Object.keys(answer)
          .filter((name) => name !== axis)
          .map((name) => [name, own[name] ?? tolerance]),
      );
      const rows = compareColumns(
        { ...answer, [axis]: at },
        await ask(request),
        axis,
        ageIn(request),
        tolerances,
      ).map((each) => worstRow(each));
      const [row] = rows.sort((a, b) => b.error / b.tolerance - a.error / a.tolerance);
      if (!worst || row.error / row.tolerance > worst.error / worst.tolerance) worst = row;
      if (row.error > row.tolerance) faults.push(`${subject}: ${showRow(row)}`);
    } catch (error) {
      if (!(error instanceof BadAnswer || error instanceof BrokenSolver)) throw error;
      faults.push(`${subject}: ${error.message}`);
      if (error instanceof BrokenSolver) break;
    }
    onCase?.();
  }
  const outcome =
    faults.length > 0
      ? `${faults.length} of ${exchanges.length} answers have changed`
      : `all ${exchanges.length} answers are as recorded`;
  const check: Finding = {
    name: 'recording',
    status: faults.length > 0 ? 'fail' : 'pass',
    summary: `${outcome}${worst ? `; worst is ${showRow(worst)}` : ''}`,
    details: faults.slice(0, 5).flatMap((fault) => fault.split('\n')),
  };
  return { name: 'recording', checks: [check] };
}
