import type { Command } from 'commander';
import type { Request } from '../../properties/solvers/protocol.js';
import { command } from './options.js';
import type { Session } from './session.js';

export function addServe(program: Command, session: Session): void {
  command(
    program,
    'serve',
    "answer the gate's protocol on standard input, with nullcone's own solver",
    'gate --task invert -- nullcone serve',
  ).action(async () => {
    const { referenceSolver } = await import('../../properties/solvers/reference-solver.js');
    const answer = (line: string): object => {
      let request: Request | undefined;
      try {
        request = JSON.parse(line) as Request;
        return { id: request.id, ...referenceSolver(request) };
      } catch {
        return { id: request?.id ?? null, error: 'this is not a request of the protocol' };
      }
    };
    const { createInterface } = await import('node:readline');
    for await (const line of createInterface({ input: session.streams.stdin })) {
      if (line.trim()) session.streams.stdout.write(`${JSON.stringify(answer(line))}\n`);
    }
  });
}
