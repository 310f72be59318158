// The Gragg-Bulirsch-Stoer method in decimal.js: the midpoint rule, extrapolated to zero step in h^2.
// Column k has order 2k. It never evaluates the far end of a step, so a step may end on a kink.
import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';

export type Rates = (at: Decimal, state: readonly Decimal[]) => Decimal[];

export interface Accuracy {
  readonly digits: number;
  /** What the error of each component counts against. */
  readonly scales: (state: readonly Decimal[]) => Decimal[];
}

const MAX_HALVINGS = 60;

function midpointRule(
  rates: Rates,
  from: Decimal,
  width: Decimal,
  start: readonly Decimal[],
  first: Decimal[],
  steps: number,
): Decimal[] {
  const h = width.div(steps);
  const twice = h.times(2);
  let previous = start;
  let current = start.map((value, i) => value.plus(first[i].times(h)));
  for (let step = 1; step < steps; step++) {
    const slope = rates(from.plus(h.times(step)), current);
    [previous, current] = [current, previous.map((value, i) => value.plus(slope[i].times(twice)))];
  }
  return current;
}

/** The state at `to`. A step whose table does not converge is halved. */
export function advance(
  rates: Rates,
  from: Decimal,
  to: Decimal,
  start: readonly Decimal[],
  accuracy: Accuracy,
  halvings = 0,
): Decimal[] {
  if (from.eq(to)) return [...start];
  const first = rates(from, start);
  const columns = Math.ceil(accuracy.digits / 2) + 2;
  let row: Decimal[][] = [];
  for (let k = 1; k <= columns; k++) {
    const next = [midpointRule(rates, from, to.minus(from), start, first, 2 * k)];
    row.forEach((older, j) => {
      const coarse = (k - j - 1) ** 2;
      next.push(
        next[j].map((value, i) =>
          value.plus(
            value
              .minus(older[i])
              .times(coarse)
              .div(k * k - coarse),
          ),
        ),
      );
    });
    row = next;
    if (k === 1) continue;
    const best = row[k - 1];
    const errors = accuracy.scales(best).map((scale, i) =>
      best[i]
        .minus(row[k - 2][i])
        .div(scale)
        .abs()
        .toNumber(),
    );
    const digits = -Math.log10(Math.max(...errors));
    if (digits >= accuracy.digits) return best;
    // Digits come at a nearly steady rate, so a step that will not get there shows it early.
    if (!(k < 4 || digits > (0.8 * accuracy.digits * k) / columns)) break;
  }
  if (halvings === MAX_HALVINGS) throw new InputError('the model is not smooth enough for so many digits');
  const middle = from.plus(to).div(2);
  const halfway = advance(rates, from, middle, start, accuracy, halvings + 1);
  return advance(rates, middle, to, halfway, accuracy, halvings + 1);
}
