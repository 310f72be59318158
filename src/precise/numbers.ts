import type { Decimal } from 'decimal.js';
import { decimalEvaluator, type DecimalClass } from '../expression/decimal.js';
import { Graph } from '../expression/graph.js';
import { namesOf, type Model } from '../spacetime/model.js';

/** One of a model's numbers, from the decimal or the formula that was written for it. */
export function numberOf(Digits: DecimalClass, model: Model, name: string): Decimal {
  return decimalEvaluator(Digits, () => new Digits(NaN))(namesOf(model).formula(new Graph(), name));
}
