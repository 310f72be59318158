// The derivatives of the claims language: along coordinates and charts, by fields and constants, and the Laplacian.
import { InputError, quote } from '../../src/errors.js';
import { build } from '../../src/expression/build.js';
import { differentiator } from '../../src/expression/differentiate.js';
import { Graph, reachable, symbolsIn, translator, type Node } from '../../src/expression/graph.js';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { axes, contract, invertMatrix, memoized, type Components } from '../geometry/tensor.js';
import { at, type Declarations } from './declarations.js';
import type { Interpreter } from './interpreter.js';
import type { Value } from './values.js';

const MAX_DERIVATIVES = 12;
/** Stands for what a derivative is by, which may be a whole formula. */
const VARIABLE = '#';

/** What `diff` is by, once for each time. */
function variablesOf(args: readonly Syntax[]): string[] {
  const along: string[] = [];
  for (const argument of args) {
    const times = argument.kind === 'number' && along.length > 0 ? Number(argument.digits) : NaN;
    if (argument.kind !== 'number') along.push(toText(argument));
    else if (Number.isInteger(times) && times >= 1)
      along.push(...Array<string>(Math.min(times, 99) - 1).fill(along[along.length - 1]));
    else throw new InputError('diff takes a formula and then coordinates, as in diff(R,t,r) or diff(R,t,2)');
  }
  if (along.length < 1 || along.length > MAX_DERIVATIVES)
    throw new InputError(`diff takes from 1 to ${MAX_DERIVATIVES} coordinates`);
  return along;
}

export class Derivatives<T> {
  private readonly axes: number[];

  constructor(private readonly interpreter: Interpreter<T>) {
    this.axes = axes(interpreter.declarations.coordinates.length);
  }

  /** `diff(F, x, ...)`. Those by fields are taken first, so they must be written first. */
  diff([operand, ...by]: readonly Syntax[]): Value<T> {
    const { interpreter } = this;
    const variables = variablesOf(by);
    const count = variables.findLastIndex((name) => !this.isDirection(name)) + 1;
    const start =
      count > 0 ? this.byFields(operand, variables.slice(0, count)) : interpreter.evaluate(operand);
    return variables
      .slice(count)
      .reduce((value, name) => interpreter.values.map(value, this.along(name)), start);
  }

  differential(value: Value<T>): Value<T> {
    if (value.degree > 0)
      throw new InputError('what a differential is taken of cannot have differentials itself');
    const rate: Components<T> = (indices) =>
      this.interpreter.algebra.diff(value.at(indices.slice(0, -1)), indices[indices.length - 1]);
    return { slots: value.slots, degree: 1, at: memoized(rate) };
  }

  /** For the metric of a slice of the first coordinate, or for another line element. */
  laplacian(value: Value<T>, lineElement?: Value<T>): Value<T> {
    const { algebra, values, geometry } = this.interpreter;
    if (lineElement && lineElement.degree !== 2)
      throw new InputError('the second argument of laplacian is a line element');
    const metric = lineElement?.at ?? geometry.tensor('Metric').at;
    const space = this.axes.slice(lineElement && !algebra.isZero(metric([0, 0])) ? 0 : 1);
    const { inverse, determinant } = invertMatrix(algebra, space.length, ([i, j]) =>
      metric([space[i], space[j]]),
    );
    const isCartesian = space.every((i) =>
      space.every((j) => space.every((k) => algebra.isZero(algebra.diff(metric([i, j]), k)))),
    );
    if (!isCartesian) values.plain(value, 'outside Cartesian coordinates, what laplacian acts on');
    const slots = axes(space.length);
    return values.map(value, (field) =>
      algebra.sum(
        slots.map((i) => {
          const flux = contract(
            algebra,
            slots,
            (j) => inverse([i, j]),
            (j) => algebra.diff(field, space[j]),
          );
          const spread = algebra.div(
            algebra.diff(determinant(), space[i]),
            algebra.mul(algebra.number(2), determinant()),
          );
          return algebra.add(algebra.diff(flux, space[i]), algebra.mul(spread, flux));
        }),
      ),
    );
  }

  inverseJacobian({ replaces, path }: Declarations['charts'][number]): Components<T> {
    const { interpreter } = this;
    return interpreter.once(`the chart ${JSON.stringify(replaces)}`, () => {
      const rows = interpreter.declarations.coordinates.map((old) => {
        const variable = interpreter.read({ text: Object.hasOwn(replaces, old) ? replaces[old] : old, path });
        return at(path, () => interpreter.values.plain(variable, 'a variable of a chart'));
      });
      return invertMatrix(interpreter.algebra, rows.length, ([row, axis]) =>
        interpreter.algebra.diff(rows[row], axis),
      ).inverse;
    });
  }

  private chartOf(name: string): Declarations['charts'][number] | undefined {
    return this.interpreter.declarations.charts.findLast(({ replaces }) =>
      Object.values(replaces).includes(name),
    );
  }

  private isDirection(name: string): boolean {
    return this.interpreter.declarations.coordinates.includes(name) || this.chartOf(name) !== undefined;
  }

  private along(name: string): (value: T) => T {
    const { algebra, declarations } = this.interpreter;
    const { coordinates } = declarations;
    const chart = coordinates.includes(name) ? undefined : this.chartOf(name);
    if (!chart) return (value) => algebra.diff(value, coordinates.indexOf(name));
    const position = coordinates.findIndex((coordinate) => chart.replaces[coordinate] === name);
    const inverse = this.inverseJacobian(chart);
    return (value) =>
      contract(
        algebra,
        this.axes,
        (axis) => inverse([axis, position]),
        (axis) => algebra.diff(value, axis),
      );
  }

  /** Only where it is plain what is held fixed: the formula has nothing but the variable, functions of it, and constants. */
  private byFields(operand: Syntax, variables: readonly string[]): Value<T> {
    const { interpreter } = this;
    const { algebra, jets } = interpreter;
    const { constants, define, composed } = interpreter.declarations;
    const graph = new Graph();
    const refuse = (variable: string, why: string): never => {
      throw new InputError(`diff is along ${quote(variable)}, which is not a coordinate, and ${why}`);
    };
    const slopeOf = (formula: Node, variable: string): Node =>
      differentiator(graph, (name) => {
        if (name === VARIABLE + variable) return graph.one;
        const partial = jets.partials(name).find(({ argument }) => argument === variable);
        const isFixed = constants.includes(name) || name.startsWith(VARIABLE);
        return partial
          ? graph.symbol(partial.name)
          : isFixed
            ? graph.zero
            : refuse(variable, `${name} is no function of it`);
      })(formula);
    const formulaOf = (syntax: Syntax, by: readonly string[]): Node =>
      build(graph, syntax, (named): Node | undefined => {
        const { name } = named;
        if (named.kind === 'call' && name === 'diff') {
          const inner = variablesOf(named.args.slice(1));
          if (inner.some((each) => this.isDirection(each)))
            refuse(by[0], `${toText(named)} is no function of it`);
          return inner.reduce(slopeOf, formulaOf(named.args[0], [...by, ...inner]));
        }
        if (named.kind === 'call' && !composed.has(name)) return undefined;
        if (named.kind === 'component') return refuse(by[0], `${name} is no function of it`);
        if (by.includes(name)) return graph.symbol(VARIABLE + name);
        const meaning = define.get(name);
        return meaning
          ? formulaOf(parseFormula(meaning.text), by)
          : name === 'pi'
            ? undefined
            : graph.symbol(name);
      });
    // The plain evaluation finds undeclared names and circular definitions.
    interpreter.evaluate(operand);
    for (const variable of variables) interpreter.argument(variable);
    const formula = formulaOf(operand, variables);
    if (reachable([formula]).some(({ op }) => op === 'select'))
      refuse(variables[0], 'the formula has a kink');
    const isInvolved = (variable: string): boolean =>
      symbolsIn([formula]).some(
        (name) => name === VARIABLE + variable || composed.get(name)?.includes(variable),
      );
    const stray = variables.find(
      (variable) => !isInvolved(variable) && !symbolsIn([formula]).some((name) => name.startsWith('diff(')),
    );
    if (stray) refuse(stray, 'the formula does not mention it');
    const meaningOf = (name: string): T =>
      name.startsWith(VARIABLE) ? interpreter.argument(name.slice(1)) : algebra.symbol(name);
    return interpreter.values.scalar(translator(algebra, meaningOf)(variables.reduce(slopeOf, formula)));
  }
}
