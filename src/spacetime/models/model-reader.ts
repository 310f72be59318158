// Reads the fields of a model in order. Each number may be a formula in those before it.
import { brief, InputError, inputErrorAt, within } from '../../errors.js';
import { Graph } from '../../expression/graph.js';
import { parseFormula } from '../../expression/parse.js';
import { partsIn } from '../../expression/rewrite.js';
import {
  asMapping,
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  Fields,
  numberThatIs,
  oneOf,
  type Check,
} from '../../fields.js';
import { listed } from '../../listener.js';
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
import { timesAtHubbleRate } from '../profiles/formula.js';
import { centralHubbleRate, centralRateForAge } from '../profiles/void.js';
import { shellAge } from '../history/age.js';
import type { TableColumns } from '../radial/table.js';
import { SPEED_OF_LIGHT } from '../units.js';
import { Names } from './names.js';
import { StatedUnits } from './stated-units.js';
import { checkName, readTable, refuseLambdaColumn } from './table-fields.js';
import { withoutUnit, type Quantity } from './units.js';

/** Wide enough for any unit of length, and narrow enough that its cube is a double. */
const asHubbleConstant = numberThatIs(
  'a positive number from 1e-40 to 1e40',
  (H0) => H0 >= 1e-40 && H0 <= 1e40,
);

const MAX_PARAMETERS = 200;

/** Numbers that are times or the like in Mpc, however they are written. */
const IN_MPC: Partial<Record<string, Quantity>> = {
  t0: 'time',
  ti: 'time',
  rhoi: 'density',
  lambda: 'curvature',
  rho0: 'density',
};

export class ModelReader {
  names = Names.BUILT_IN;
  private parameters: NamedNumbers = {};
  private table?: TableColumns;
  /** Read before the first formula in r, so that they may use the model's numbers. */
  private definitions?: Record<string, string>;
  /** The names in the file's own formulas. */
  private readonly mentioned = new Set<string>();
  private readonly units = new StatedUnits();

  constructor(private readonly fields: Fields) {}

  model(kind: Exclude<Model['kind'], 'tabulated'>): Model {
    this.fields.version(1);
    const parameters = this.fields.optional('parameters', (value) => this.readParameters(value));
    if (kind !== 'flrw') this.table = this.fields.optional('table', (value) => readTable(value, this.units));
    const own = this[kind]();
    const define = Object.keys(this.definitions ?? {}).length > 0 ? this.definitions : undefined;
    return Object.fromEntries(
      Object.entries({ kind, parameters, define, ...own }).filter(([, value]) => value !== undefined),
    ) as object as Model;
  }

  /** What the file says that the model does not depend on. */
  unused(): string[] {
    const isIdle = (name: string): boolean => !this.mentioned.has(name);
    const { keys } = this.fields;
    const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key));
    const isOverruled = has(/^background$/i) && has(/^(?:lambda|Ode0)$/i) && has(/^(?:t0|H0)$/i);
    const parts = {
      'the parameters': Object.keys(this.parameters).filter((name) => isIdle(name) && !keys.includes(name)),
      'the definitions': Object.keys(this.definitions ?? {}).filter(isIdle),
      'the columns': this.unusedColumns(),
      'the key': isOverruled && ['H0', 'Om0', 'Ode0', 'Ok0', 'rho0'].every(isIdle) ? ['background'] : [],
    };
    return Object.entries(parts).flatMap(([what, names]) =>
      names.length > 0 ? [`${what} ${listed(names)}`] : [],
    );
  }

  private unusedColumns(): string[] {
    return Object.keys(this.table ?? {}).filter((name) => name !== 'r' && !this.mentioned.has(name));
  }

  /** The text of a key in Mpc. */
  private converted(key: string, given: string, name?: string): string {
    const text = withoutUnit(key, given);
    this.units.check(given, name);
    for (const part of partsIn(parseFormula(text))) if (part.kind === 'name') this.mentioned.add(part.name);
    return text;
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
      this.units.declare(name, undefined);
      return this.define(name, typeof given === 'string' ? this.converted(key, given, name) : given, check);
    };
  }

  private define(name: string, value: unknown, check: Check<number> = asNumber): number {
    const number = check(this.names.number(value));
    if (IN_MPC[name] && !Object.hasOwn(this.parameters, name)) this.units.declare(name, IN_MPC[name]);
    // A parameter of the same name as a key must not mean one thing here and another there.
    if (Object.hasOwn(this.parameters, name) && this.parameters[name] !== number)
      throw new InputError(`the parameter ${name} has another value; give it another name`);
    this.names = this.names.with(name, value as string | number);
    return number;
  }

  private optional(key: string, fallback: string, check: Check<number> = asNumber): number | undefined {
    const number = this.fields.optional(key, this.named(key, check));
    if (number === undefined) within([key], () => this.define(key, fallback, check));
    return number;
  }

  /** A column of the table stands for the key of its name. */
  private formula(key: string): string {
    return (
      this.optionalFormula(key) ??
      (this.table?.[key] ? this.radial(key, key) : this.fields.required(key, asText))
    );
  }

  private optionalFormula(key: string): string | undefined {
    this.definitions ??= this.fields.optional('define', (value) => this.readDefinitions(value)) ?? {};
    return this.fields.optional(key, (value) => this.radial(key, value));
  }

  private readDefinitions(value: unknown): Record<string, string> {
    const entries = Object.entries(asMapping(value));
    if (entries.length > MAX_PARAMETERS)
      throw new InputError(`there are more than the limit of ${MAX_PARAMETERS}`);
    const read = ([name, given]: [string, unknown]): [string, string] =>
      within([name], () => {
        checkName(name);
        if (this.names.has(name) || this.table?.[name])
          throw new InputError(`the name ${name} already has a meaning`);
        const text = this.radial('parameters', given);
        this.names = this.names.with(name, text, true);
        return [name, text];
      });
    return Object.freeze(Object.fromEntries(entries.map(read)));
  }

  /** The text of a formula in r. */
  private radial(key: string, value: unknown): string {
    const graph = new Graph();
    const variables = new Map(
      ['r', ...Object.keys(this.table ?? {})].map((name) => [name, graph.symbol(name)]),
    );
    const text = this.converted(key, asText(value));
    this.names.formula(graph, text, variables);
    return text;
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
      this.define('Ok0', '1 - Om0 - Ode0');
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
    if (number !== undefined && !background) within([key], () => this.define(key, `${key}_centre`, check));
    return number;
  }

  /** `t0` and `H0`, of which either may fix the other. A background's age is the default. */
  private present(background: Background | undefined): { t0?: number; H0?: number } {
    const H0 = this.central('H0', asHubbleConstant, background);
    const t0 = this.fields.optional('t0', this.named('t0', asNumber));
    if (t0 !== undefined || H0 !== undefined) return { t0, H0 };
    if (!background) throw new InputError('the key "t0" is missing; "H0" or "background" may stand for it');
    return { t0: this.ageOf(background) };
  }

  private ageOf(background: Background): number {
    const age = new FlrwProfile({ kind: 'flrw', ...background });
    if (!age.hasBang) throw inputErrorAt(['background'], 'it has no bang, and so no age to take for t0');
    return this.define('t0', age.t0);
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
    refuseLambdaColumn(this.unusedColumns(), this.fields.keys);
    const used = Object.entries(this.table).filter(([name]) => name === 'r' || this.mentioned.has(name));
    if (used.length < 2) throw inputErrorAt(['table'], 'no formula names any of its columns');
    return Object.fromEntries(used);
  }

  private dipole(): Pick<LtModel, 'S' | 'P' | 'Q'> {
    const [S, P, Q] = ['S', 'P', 'Q'].map((key) => this.optionalFormula(key));
    if (Number(S) <= 0) throw inputErrorAt(['S'], 'it must be positive');
    return { S, P, Q };
  }

  /** When a density is given, if not today. With `zi`, formulas know the background's density and rate then as rhoi and Hi. */
  private initialTime(background: Background | undefined): Pick<DensityModel, 'ti' | 'zi' | 'ai'> {
    const zi = this.fields.optional('zi', this.named('zi', asNotNegative));
    let ti = this.fields.optional('ti', this.named('ti', asPositive));
    if (zi !== undefined) {
      if (!background) throw inputErrorAt(['zi'], 'it needs a "background"; give the time as "ti"');
      this.define('rhoi', 'rho0*(1 + zi)^3');
      const rate =
        within(['zi'], () => this.define('Hi', 'H0*sqrt(Om0*(1 + zi)^3 + Ok0*(1 + zi)^2 + Ode0)')) /
        SPEED_OF_LIGHT;
      const H0 = background.H0 / SPEED_OF_LIGHT;
      const age = shellAge(
        1,
        rate,
        (background.Om0 * H0 * H0 * (1 + zi) ** 3) / 2,
        3 * background.Ode0 * H0 * H0,
      );
      ti = this.define('ti', this.implied('ti', ti, 'zi', age));
    }
    return { ti, zi, ai: this.fields.optional('ai', this.named('ai', asPositive)) };
  }

  private lt(): Omit<LtModel, 'kind'> {
    const background = this.background();
    const lambda = this.lambda(background);
    const { t0, H0 } = this.present(background);
    const [M, f, a] = ['M', 'f', 'a'].map((key) => this.formula(key));
    const model = {
      background,
      M,
      f,
      a,
      ...this.dipole(),
      lambda,
      t0: t0 ?? NaN,
      H0,
      table: this.usedTable(),
    };
    if (H0 === undefined) return model;
    const times = timesAtHubbleRate(model, this.names, H0 / SPEED_OF_LIGHT);
    if (t0 === undefined && times.length > 1)
      throw inputErrorAt(
        ['H0'],
        `the centre has this rate twice, at t = ${times.map((time) => brief(time, 13)).join(' and ')} Mpc; give the one that you mean as "t0"`,
      );
    const nearest = times.sort((a, b) => Math.abs(a - (t0 ?? 0)) - Math.abs(b - (t0 ?? 0))).at(0) ?? NaN;
    return { ...model, t0: this.implied('t0', t0, 'H0', nearest) };
  }

  private density(): Omit<DensityModel, 'kind'> {
    const background = this.background();
    if (background) this.define('rho0', `3*Om0*(H0/${SPEED_OF_LIGHT})^2/(8*pi)`);
    const lambda = this.lambda(background, '0');
    const { t0, H0 } = this.present(background);
    if (t0 !== undefined) within(['t0'], () => asPositive(t0));
    const initial = this.initialTime(background);
    const [rho, H] = [this.formula('rho'), this.optionalFormula('H')];
    if (H === undefined) this.fields.optional('bang', oneOf('simultaneous'));
    if (H0 !== undefined && (H ?? initial.ti) !== undefined)
      throw inputErrorAt(['H0'], 'it fixes the age only from the density today; give "t0"');
    const model = {
      background,
      ...initial,
      rho,
      H,
      ...this.dipole(),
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
    // With a simultaneous bang the age fixes the central rate, unless Lambda itself hangs on that rate.
    const isByAge = bang === 'simultaneous' && Ode0 === undefined;
    const hasRate = this.table?.H0 !== undefined || fields.keys.some((key) => /^H0$/i.test(key));
    const stated = fields.optional('t0', this.named('t0', asPositive));
    if (stated !== undefined && !isByAge)
      throw inputErrorAt(['t0'], 'a void takes it only with "bang: simultaneous", and without "Ode0"');
    const t0 = stated ?? (isByAge && !hasRate && background ? this.ageOf(background) : undefined);
    const rate = hasRate || t0 === undefined ? this.formula('H0') : undefined;
    const central =
      bang === 'simultaneous' && rate !== undefined
        ? within(['H0'], () => asPositive(this.names.number(rate)))
        : undefined;
    const profile = {
      Om0: this.formula('Om0'),
      ...this.dipole(),
      lambda: lambda ?? NaN,
      bang,
      table: this.usedTable(),
    };
    const byAge =
      t0 === undefined
        ? undefined
        : this.implied('H0', central, 't0', centralRateForAge(profile, this.names, t0));
    const model = { background, ...profile, H0: rate ?? String(byAge), Ode0, t0 };
    if (Ode0 === undefined) return model;
    return {
      ...model,
      lambda: this.implied('lambda', lambda, 'Ode0', 3 * Ode0 * centralHubbleRate(model, this.names) ** 2),
    };
  }
}
