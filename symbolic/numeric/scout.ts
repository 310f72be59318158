// Many cheap points in doubles, to find the few that are worth a close look. The walk goes along one
// symbol at a time, and on from each new cell of the switches and from near each edge, so it reaches corners.
import { symbolsIn, type Graph, type Node } from '../../src/expression/graph.js';
import { Tape } from '../../src/expression/tape.js';
import type { Point, Region } from './region.js';

/** Operations in doubles for the whole walk, and for one line of it per operation of the formulas. */
const WALK_WORK = 3e7;
const LINE_WORK = 1000;
const MAX_LINES = 80;
const MAX_CELLS = 32;
const MAX_SUSPECTS = 12;

/** The first point met in each cell, and points at which a difference seems not to be zero. */
export function* scout(
  graph: Graph,
  region: Region,
  starts: readonly Point[],
  differences: readonly Node[],
  random: () => number,
): Generator<Point> {
  const names = symbolsIn(differences);
  const tape = new Tape(
    differences,
    names.map((name) => graph.symbol(name)),
  );
  const isSuspect = (point: Point): boolean => {
    names.forEach((name, slot) => tape.set(slot, point.get(name) as number));
    tape.run();
    return differences.some((_, k) => Math.abs(tape.value(k)) > 1e4 * tape.error(k));
  };
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  const { movable } = region;
  const cells = new Map(starts.map((point) => [region.cellOf(point), point]));
  const lines = Math.min(
    MAX_LINES,
    Math.max(movable.length, WALK_WORK / (LINE_WORK * (region.cost + tape.length))),
  );
  let here = starts[0];
  for (let line = 0, suspects = 0; line < lines && movable.length > 0; line++) {
    const points = region.along(here, movable[line % movable.length]);
    for (const point of points) {
      const cell = region.cellOf(point);
      const isNew = !cells.has(cell) && cells.size < MAX_CELLS;
      if (isNew) cells.set(cell, point);
      if (isNew || (suspects < MAX_SUSPECTS && isSuspect(point) && ++suspects)) yield point;
    }
    here = points.length > 0 && random() < 0.7 ? pick(points) : pick([...cells.values()]);
  }
}
