// Puts what a display says in the place of each `metric`, `define` and `assume` that cites one.
import { InputError, quote, within } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { Fields } from '../../src/fields.js';
import { asCitation, citesDeclarations, isMapping } from '../claims/cited-entries.js';
import { readDeclarations, type Declarations } from '../claims/declarations.js';
import { solvedFor } from '../claims/solved-for.js';
import { Algebras } from '../judge/algebras.js';
import { isMatrix, lineElementOf, metricRelation, placeholderMetric } from './line-element.js';
import type { Paper } from './paper.js';
import { readRelation } from './reader/equations.js';
import { Vocabulary } from './reader/vocabulary.js';
import { EQUALS, type PrintedRelation } from './source/relations.js';
import { equalitiesOf, sourceOf } from './statement.js';
import { Unreadable } from './unreadable.js';

type Group = Record<string, unknown>;

export class CitedDeclarations {
  /** The relations that have been read, for the count of what a file covers. */
  readonly relations = new Set<PrintedRelation>();

  constructor(private readonly paper: Paper) {}

  /** `value` is a claims file, or a list of them. What is not in order is left for `parseClaims` to refuse. */
  resolve(value: unknown, outer?: Declarations): unknown {
    if (!citesDeclarations(value)) return value;
    if (Array.isArray(value)) return value.map((each, k) => within([k], () => this.resolve(each, outer)));
    const group = this.resolveOwn(value as Group, outer);
    const declarations = readDeclarations(new Fields(group), [], outer);
    return 'claims' in group
      ? { ...group, claims: within(['claims'], () => this.resolve(group.claims, declarations)) }
      : group;
  }

  /** In order: each is read with those before it, and with stand-ins for those after it. */
  private resolveOwn(written: Group, outer?: Declarations): Group {
    const coordinates = [written.coordinates ?? outer?.coordinates ?? []].flat().map(String);
    const definitions = Object.entries(isMapping(written.define) ? written.define : {});
    const define = Object.fromEntries(
      definitions.map(([name, each]) => [name, isMapping(each) ? coordinates.join('*') : each]),
    );
    const group: Group = { ...written, ...(definitions.length > 0 && { define }) };
    if (isMapping(written.metric)) group.metric = placeholderMetric(coordinates);
    const read = (relation: PrintedRelation): string[] => {
      const declarations = readDeclarations(new Fields({ ...group, assume: undefined }), [], outer);
      return readRelation(
        relation,
        new Vocabulary(declarations, this.paper.macros, new Algebras(declarations)),
      );
    };
    for (const [name, cited] of definitions.filter(([, each]) => isMapping(each)))
      define[name] = this.from(cited, ['define', name], (relations) => {
        const formula = relations
          .slice(0, 1)
          .flatMap(read)
          .map((text) => solvedFor(name, parseRelation(text).sides));
        if (formula.length !== 1 || !formula[0])
          throw new Unreadable(`it does not give ${quote(name)}, alone or times a factor`, relations[0].sign);
        return formula[0];
      });
    if (isMapping(written.metric))
      group.metric = this.from(written.metric, ['metric'], (relations) => {
        const isGeneral = ({ right }: PrintedRelation): boolean =>
          right[0].text === 'g' && right[1]?.text === '_';
        const relation = relations.find((each) => isMatrix(each) || !isGeneral(each)) ?? relations[0];
        return lineElementOf(read(metricRelation(relation)), coordinates);
      });
    if (written.assume !== undefined)
      group.assume = [written.assume]
        .flat()
        .flatMap((each, k) =>
          isMapping(each) ? this.from(each, ['assume', k], (relations) => relations.flatMap(read)) : [each],
        );
    return group;
  }

  private from<T>(
    cited: unknown,
    path: (string | number)[],
    read: (relations: readonly PrintedRelation[]) => T,
  ): T {
    return within(path, () => {
      try {
        const relations = equalitiesOf(this.paper.find(asCitation(cited)).relations);
        const other = relations.find(({ sign }) => !EQUALS.has(sign.text));
        if (other) throw new Unreadable('it is no equation', other.sign);
        for (const relation of relations) this.relations.add(relation);
        return read(relations);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        throw new InputError(
          `not read from the source${error.token ? ` at ${sourceOf(error.token)}` : ''}: ${error.message}`,
        );
      }
    });
  }
}
