// Premises that papers use without printing them. The report names each as a guess.
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import type { Part } from '../guess/parts.js';
import type { Examiner } from './examiner.js';
import { premiseOf, type Premise } from './premise.js';

const FIELD_EQUATIONS = /einstein(?:'s)?(?: field)? equations?|field equations?/;

export class Tacit {
  private readonly made = new Map<string, Premise>();
  private readonly isNamed: boolean;

  constructor(
    { sentences }: Part,
    private readonly examiner: Examiner,
  ) {
    this.isNamed = sentences.some(({ words }) => FIELD_EQUATIONS.test(words));
  }

  premisesBeside(given: readonly Premise[]): Premise[] {
    const { lexicon, metric } = this.examiner.stage;
    const stress = ['T', 'T_tensor'].find((name) => lexicon.tensors.get(name)?.up.length === 2);
    if (!metric || !stress) return [];
    const isPrinted = given.some(({ names, equations }) => names.has(stress) && /Einstein\[|Ricci\[/.test(equations[0]));
    const fluid = given.findLast(({ form }) => form?.subject === stress && form.isDirect);
    const velocity = [...(fluid?.names ?? [])].find((name) => /^[uU](?:_tensor)?$/.test(name) && lexicon.tensors.get(name)?.up.length === 1);
    const isMoving = given.some(({ form, equations }) => form?.subject === velocity || (equations[0].startsWith(`${velocity}[`) && !equations[0].split(' = ')[0].includes('*')));
    const [time] = lexicon.coordinates;
    const hasLight = lexicon.scalars.has('c') && /\bc\b/.test(metric) && fluid?.names.has('c');
    return [
      ...(this.isNamed && !isPrinted ? [this.einstein(stress)] : []),
      ...(velocity && !isMoving && lexicon.small.length === 0
        ? [this.premise(`${velocity}[^dummy1] = ${hasLight ? 'c*' : ''}Kronecker[^dummy1,_${time}]/sqrt(${-this.signature()}*Metric[_${time},_${time}])`, `${velocity[0]} is at rest in these coordinates`)]
        : []),
    ];
  }

  private einstein(stress: string): Premise {
    const { stage, signs } = this.examiner;
    const { scalars } = stage.lexicon;
    const coupling = scalars.has('G') ? `8*pi*G${scalars.has('c') ? '/c^4' : ''}` : scalars.get('kappa')?.length === 0 ? 'kappa' : '8*pi';
    const indices = '[_dummy1,_dummy2]';
    const lambda = scalars.has('Lambda') ? ` ${this.signature() > 0 ? '+' : '-'} Lambda*Metric${indices}` : '';
    const equation = `${signs?.Ricci === -1 ? '-' : ''}Einstein${indices}${lambda} = ${coupling}*${stress}${indices}`;
    return this.premise(equation, `Einstein's equations, which the text names, are ${equation.replaceAll(indices, '')}`);
  }

  /** 1 where spacelike intervals are positive, as the last coordinate's is taken to be. */
  private signature(): number {
    const { metric, lexicon } = this.examiner.stage;
    const square = `d${lexicon.coordinates.at(-1)}`;
    const signIn = (syntax: Syntax): number => {
      const part = 'parts' in syntax ? syntax.parts.findLast(({ value }) => partsIn(value).some((each) => toText(each) === square)) : undefined;
      return part ? (syntax.kind === 'sum' && part.inverse ? -1 : 1) * signIn(part.value) : 1;
    };
    return signIn(parseFormula(metric as string));
  }

  private premise(equation: string, guess: string): Premise {
    const made = this.made.get(equation) ?? { ...premiseOf({ equations: [equation], tex: {} }, this.examiner.stage.lexicon, () => false), guess };
    this.made.set(equation, made);
    return made;
  }
}
