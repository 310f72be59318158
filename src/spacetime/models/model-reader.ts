// Reads the fields of a model in order. Each number may be a formula in those before it.
import { brief, InputError, inputErrorAt, within } from '../../errors.js';
import { isBuiltInFunction } from '../../expression/functions.js';
import { Graph, symbolsIn } from '../../expression/graph.js';
import {
  asMapping,
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  entriesOf,
  Fields,
  listOf,
  numberThatIs,
  oneOf,
  type Check,
} from '../../fields.js';
import type {
  Background,
  DensityModel,
  FlrwModel,
  LtModel,
  Model,
  NamedNumbers,
  VoidModel,
} from '../model.js';
import { ageAtDensity } from '../profiles/density.js';
import { FlrwProfile } from '../profiles/flrw.js';
import { timeAtHubbleRate } from '../profiles/formula.js';
import { centralHubbleRate } from '../profiles/void.js';
import type { TableColumns } from '../radial/table.js';
import { SPEED_OF_LIGHT } from '../units.js';
import { Names } from './names.js';
import { withoutUnit } from './units.js';

/** Wide enough for any unit of length, and narrow enough that its cube is a double. */
const asHubbleConstant = numberThatIs(
  'a positive number from 1e-40 to 1e40',
  (H0) => H0 >= 1e-40 && H0 <= 1e40,
);

const MAX_PARAMETERS = 200;

const TABLE_ROWS = { least: 4, most: 20_000 };

function checkName(name: string): void {
  if (!/^\p{L}[\p{L}\d_]*$/u.test(name))
    throw new InputError('a name is a letter, then letters, digits or _');
  if (name === 'r' || name === 'pi' || isBuiltInFunction(name)) throw new InputError('this name is taken');
}

function asTable(value: unknown): TableColumns {
  if (typeof value === 'string')
    throw new InputError('only a model file can name a table file; give its columns here');
  const column = (list: unknown, name: string): number[] => (
    name !== 'r' && checkName(name),
    listOf(asNumber)(list)
  );
  const columns = new Map(entriesOf(column)(value));
  const r = columns.get('r');
  if (!r) throw new InputError('the column "r" is missing');
  if (r.length < TABLE_ROWS.least || r.length > TABLE_ROWS.most)
    throw new InputError(
      `it has ${r.length} rows, and must have from ${TABLE_ROWS.least} to ${TABLE_ROWS.most}`,
    );
  const row = r.findIndex((radius, k) => (k === 0 ? radius < 0 : radius <= r[k - 1] * (1 + 1e-9)));
  if (row >= 0) throw inputErrorAt(['r', row], 'r must increase from row to row, from 0 or above');
  for (const [name, { length }] of columns)
    if (length !== r.length) throw inputErrorAt([name], `it has ${length} rows, and r has ${r.length}`);
  return Object.fromEntries(columns);
}

export class ModelReader {
  names = Names.BUILT_IN;
  private parameters: NamedNumbers = {};
  private table?: TableColumns;
  private readonly mentioned = new Set<string>();

  constructor(private readonly fields: Fields) {}

  model(kind: Exclude<Model['kind'], 'tabulated'>): Model {
    this.fields.version(1);
    const parameters = this.fields.optional('parameters', (value) => this.readParameters(value));
    if (kind !== 'flrw') this.table = this.fields.optional('table', asTable);
    return Object.fromEntries(
      Object.entries({ kind, parameters, ...this[kind]() }).filter(([, value]) => value !== undefined),
    ) as object as Model;
  }

  private readParameters(value: unknown): NamedNumbers {
    const entries = Object.entries(asMapping(value));
    if (entries.length > MAX_PARAMETERS)
      throw new InputError(`there are more than the limit of ${MAX_PARAMETERS}`);
    const read = ([name, given]: [string, unknown]): [string, number] =>
      within([name], () => {
        checkName(name);
        return [name, this.named(name, asNumber, 'parameters')(given)];
      });
    return (this.parameters = Object.freeze(Object.fromEntries(entries.map(read))));
  }

  /** A check that takes a formula too, and gives the number its name. */
  private named(name: string, check: Check<number>, key = name): Check<number> {
    return (given) => {
      const value = typeof given === 'string' ? withoutUnit(key, given) : given;
      const number = check(this.names.number(value));
      // A parameter of the same name as a key must not mean one thing here and another there.
      if (Object.hasOwn(this.parameters, name) && this.parameters[name] !== number)
        throw new InputError(`the parameter ${name} has another value; give it another name`);
      this.names = this.names.with(name, value as string | number);
      return number;
    };
  }

  private optional(key: string, fallback: string, check: Check<number> = asNumber): number | undefined {
    const number = this.fields.optional(key, this.named(key, check));
    if (number === undefined) within([key], () => this.named(key, check)(fallback));
    return number;
  }

  /** A column of the table stands for the key of its name. */
  private formula(key: string): string {
    const graph = new Graph();
    const variables = new Map(
      ['r', ...Object.keys(this.table ?? {})].map((name) => [name, graph.symbol(name)]),
    );
    const check = (value: unknown): string => {
      const text = withoutUnit(key, asText(value));
      for (const name of symbolsIn([this.names.formula(graph, text, variables)])) this.mentioned.add(name);
      return text;
    };
    return variables.has(key)
      ? (this.fields.optional(key, check) ?? check(key))
      : this.fields.required(key, check);
  }

  private flrw(): Omit<FlrwModel, 'kind'> {
    const required = (key: string, check: Check<number>): number =>
      this.fields.required(key, this.named(key, check));
    const [H0, Om0] = [required('H0', asHubbleConstant), required('Om0', asNotNegative)];
    const Or0 = this.optional('Or0', '0', asNotNegative);
    return {
      H0,
      Om0,
      Ode0: required('Ode0', asNumber),
      Or0,
      w0: this.optional('w0', '-1'),
      wa: this.optional('wa', '0'),
    };
  }

  private background(): Background | undefined {
    return this.fields.optional('background', (value) => {
      const fields = new Fields(value);
      fields.optional('kind', oneOf('flrw'));
      const required = (key: string, check: Check<number>): number =>
        fields.required(key, this.named(key, check));
      const [H0, Om0] = [required('H0', asHubbleConstant), required('Om0', asNotNegative)];
      const Ode0 = required('Ode0', asNumber);
      fields.finish();
      this.named('Ok0', asNumber)('1 - Om0 - Ode0');
      return Object.freeze({ H0, Om0, Ode0 });
    });
  }

  private lambda(background: Background | undefined, otherwise?: string): number {
    const fallback = background ? `3*Ode0*(H0/${SPEED_OF_LIGHT})^2` : otherwise;
    if (fallback === undefined) return this.fields.required('lambda', this.named('lambda', asNumber));
    return this.optional('lambda', fallback) ?? this.names.number('lambda');
  }

  /** A value at the centre. Formulas know it as H0_centre, and as H0 too unless a background has that name. */
  private central(key: string, check: Check<number>, background?: Background): number | undefined {
    const number = this.fields.optional(key, this.named(`${key}_centre`, check, key));
    if (number !== undefined && !background) within([key], () => this.named(key, check)(`${key}_centre`));
    return number;
  }

  /** `t0` and `H0`, of which either may fix the other. A background's age is the default. */
  private present(background: Background | undefined): { t0?: number; H0?: number } {
    const H0 = this.central('H0', asHubbleConstant, background);
    const t0 = this.fields.optional('t0', this.named('t0', asNumber));
    if (t0 !== undefined || H0 !== undefined) return { t0, H0 };
    if (!background) throw new InputError('the key "t0" is missing; "H0" or "background" may stand for it');
    const age = new FlrwProfile({ kind: 'flrw', ...background });
    if (!age.hasBang) throw inputErrorAt(['background'], 'it has no bang, and so no age to take for t0');
    return { t0: this.named('t0', asNumber)(age.t0) };
  }

  /** The value of `key` that `other` implies, which must agree with any that is given. */
  private implied(key: string, given: number | undefined, other: string, value: number): number {
    if (!Number.isFinite(value))
      throw inputErrorAt([other], `the centre never has this ${other} after a bang`);
    if (given !== undefined && Math.abs(given - value) > 1e-12 * Math.abs(value))
      throw inputErrorAt([key], `${other} implies ${key} = ${brief(value, 13)}; give only one of them`);
    return given ?? value;
  }

  /** The columns that the formulas have named. */
  private usedTable(): TableColumns | undefined {
    if (!this.table) return undefined;
    const used = Object.entries(this.table).filter(([name]) => name === 'r' || this.mentioned.has(name));
    if (used.length < 2) throw inputErrorAt(['table'], 'no formula names any of its columns');
    return Object.fromEntries(used);
  }

  private lt(): Omit<LtModel, 'kind'> {
    const background = this.background();
    const lambda = this.lambda(background);
    const { t0, H0 } = this.present(background);
    const [M, f, a] = ['M', 'f', 'a'].map((key) => this.formula(key));
    const model = { background, M, f, a, lambda, t0: t0 ?? NaN, H0, table: this.usedTable() };
    if (H0 === undefined) return model;
    return {
      ...model,
      t0: this.implied('t0', t0, 'H0', timeAtHubbleRate(model, this.names, H0 / SPEED_OF_LIGHT)),
    };
  }

  private density(): Omit<DensityModel, 'kind'> {
    const background = this.background();
    if (background) this.named('rho0', asNumber)(`3*Om0*(H0/${SPEED_OF_LIGHT})^2/(8*pi)`);
    const lambda = this.lambda(background, '0');
    const { t0, H0 } = this.present(background);
    if (t0 !== undefined) within(['t0'], () => asPositive(t0));
    this.fields.optional('bang', oneOf('simultaneous'));
    const model = {
      background,
      rho: this.formula('rho'),
      lambda,
      t0: t0 ?? NaN,
      H0,
      table: this.usedTable(),
    };
    if (H0 === undefined) return model;
    return {
      ...model,
      t0: this.implied('t0', t0, 'H0', ageAtDensity(model, this.names, H0 / SPEED_OF_LIGHT)),
    };
  }

  private void(): Omit<VoidModel, 'kind'> {
    const { fields } = this;
    const background = this.background();
    const Ode0 = this.central('Ode0', asNumber, background);
    const lambda =
      Ode0 === undefined
        ? this.lambda(background, '0')
        : fields.optional('lambda', this.named('lambda', asNumber));
    const bang = fields.optional('bang', oneOf('free', 'simultaneous')) ?? 'free';
    const H0 = this.formula('H0');
    if (bang === 'simultaneous') within(['H0'], () => asPositive(this.names.number(H0)));
    const model = {
      background,
      Om0: this.formula('Om0'),
      H0,
      lambda: lambda ?? NaN,
      Ode0,
      bang,
      table: this.usedTable(),
    };
    if (Ode0 === undefined) return model;
    return {
      ...model,
      lambda: this.implied('lambda', lambda, 'Ode0', 3 * Ode0 * centralHubbleRate(model, this.names) ** 2),
    };
  }
}
