// Premises that papers use without printing them. The report names each as a guess.
import { signatureOf } from '../guess/frames.js';
import type { Part } from '../guess/parts.js';
import { TANGENT } from '../guess/lexicon.js';
import { headOf } from '../guess/narrative.js';
import { mentionsOf } from '../guess/mentions.js';
import { plainName } from '../guess/spelling.js';
import type { Examiner } from './examiner.js';
import { hasComponent, isLaw } from './ledger.js';
import { premiseOf, type Premise } from './premise.js';

const FIELD_EQUATIONS = /einstein(?:'s)?(?: field)? equations?|field equations?/;
const GEODESIC = /geodesic equations?|equations? (?:for|of) (?:\w+ ){0,2}geodesics?/;
const SCALAR_FIELD = /(?:stress|momentum)[\w -]{0,40} massless[\w, -]{0,30} scalar(?: field)? \$/;

const OF_EXPANSION = /^(?:[aztHc]|eta|tau|H_cal|a_0)$/;
const USUAL = [
  {
    name: 'H',
    needs: ['t'],
    words: /hubble|friedman/,
    equation: 'H = diff(a,t)/a',
    meaning: 'H is the Hubble rate',
  },
  {
    name: 'H_cal',
    needs: ['t'],
    words: /conformal/,
    equation: 'H_cal = diff(a,t)',
    meaning: 'H_cal is the Hubble rate in conformal time',
  },
  {
    name: 'z',
    needs: [],
    words: /redshift/,
    equation: 'z = 1/a - 1',
    meaning: 'z is the redshift, with a = 1 today',
  },
  ...['eta', 'tau'].map((name) => ({
    name,
    needs: ['t'],
    words: /conformal time/,
    equation: `d(t) = a*d(${name})`,
    meaning: `${name} is conformal time`,
  })),
];

export class Tacit {
  private readonly usual: typeof USUAL;
  private readonly made = new Map<string, Premise>();
  private readonly isNamed: boolean;
  /** The massless scalar field whose stress-energy tensor the text speaks of. */
  private readonly field?: string;

  constructor(
    { sentences }: Part,
    private readonly examiner: Examiner,
  ) {
    this.usual = USUAL.filter(({ words: pattern }) => sentences.some(({ words }) => pattern.test(words)));
    this.isNamed = sentences.some(({ words }) => FIELD_EQUATIONS.test(words));
    const fields = sentences.flatMap(({ words, formulas }) => {
      const match = SCALAR_FIELD.exec(words);
      return formulas
        .filter(({ offset }) => match && offset === match.index + match[0].length - 1)
        .flatMap(({ tokens }) => mentionsOf(tokens).map(plainName));
    });
    this.field = fields.find((name) => examiner.stage.lexicon.scalars.get(name)?.length);
  }

  premisesBeside(given: readonly Premise[], goal: Premise): Premise[] {
    const laws = this.examiner.stage.metric
      ? [
          ...this.matter(
            [...given, goal].filter((each) => each !== goal || isLaw(goal)),
            goal,
          ),
          ...this.motion(given, goal),
        ]
      : [];
    return [...laws, ...this.cosmology(given, goal)];
  }

  /** The usual meanings of the letters of cosmology, where the text names the quantity and no premise ties it to the scale factor. */
  private cosmology(given: readonly Premise[], goal: Premise): Premise[] {
    const { scalars, coordinates } = this.examiner.stage.lexicon;
    const varies = (name: string): boolean =>
      coordinates.includes(name) || Boolean(scalars.get(name)?.length);
    const isTied = (name: string, needs: readonly string[]): boolean =>
      [...given, goal].some(
        (each) =>
          [name, 'a', ...needs].every((needed) => each.names.has(needed)) &&
          [...each.names].every((other) => OF_EXPANSION.test(other)) &&
          (each !== goal || each.isFresh),
      );
    return this.usual
      .filter(
        ({ name, needs }) =>
          [name, 'a', ...needs].every(varies) && !isTied(name, /eta|tau/.test(name) ? needs : []),
      )
      .map(({ equation, meaning }) => this.premise(equation, `${meaning}, as the text says`));
  }

  /** For a relation that the text calls a geodesic equation, unless the paper has printed the general one. */
  private motion(given: readonly Premise[], goal: Premise): Premise[] {
    const { step, names } = goal;
    const { coordinates } = this.examiner.stage.lexicon;
    const isPrinted = [...given, goal].some(
      (each) =>
        each.names.has(TANGENT) &&
        each.equations[0].includes('Christoffel[') &&
        !hasComponent(each, coordinates),
    );
    const isNamed = GEODESIC.test(step ? headOf(step).lead : '') && names.has(TANGENT);
    const equation = `${TANGENT}[^dummy2]*nabla[_dummy2](${TANGENT}[^dummy1]) = 0`;
    return isNamed && !isPrinted
      ? [this.premise(equation, 'the curve is an affinely parametrised geodesic, as the text says')]
      : [];
  }

  private matter(given: readonly Premise[], goal: Premise): Premise[] {
    const { lexicon, metric = '' } = this.examiner.stage;
    const stress = ['T', 'T_tensor'].find((name) => lexicon.tensors.get(name)?.up.length === 2);
    if (!stress) return [];
    const isPrinted = given.some(
      ({ names, equations }) => names.has(stress) && /Einstein\[|Ricci\[/.test(equations[0]),
    );
    const fluid = given.findLast(({ form }) => form?.subject === stress && form.isDirect);
    const velocity = [...(fluid?.names ?? [])].find(
      (name) => /^[uU](?:_tensor)?$/.test(name) && lexicon.tensors.get(name)?.up.length === 1,
    );
    const isMoving = given.some(
      ({ form, equations }) =>
        form?.subject === velocity ||
        (equations[0].startsWith(`${velocity}[`) && !equations[0].split(' = ')[0].includes('*')),
    );
    const [time] = lexicon.coordinates;
    const hasLight = lexicon.scalars.has('c') && /\bc\b/.test(metric) && fluid?.names.has('c');
    return [
      ...(this.isNamed && !isPrinted ? [this.einstein(stress, goal)] : []),
      ...(this.field && !fluid ? [this.scalarStress(stress, this.field)] : []),
      ...(velocity && !isMoving && lexicon.small.length === 0
        ? [
            this.premise(
              `${velocity}[^dummy1] = ${hasLight ? 'c*' : ''}Kronecker[^dummy1,_${time}]/sqrt(${-this.signature()}*Metric[_${time},_${time}])`,
              `${velocity[0]} is at rest in these coordinates`,
            ),
          ]
        : []),
    ];
  }

  private scalarStress(stress: string, field: string): Premise {
    const slope = (index: string): string => `partial[${index}](${field})`;
    return this.premise(
      `${stress}[_dummy1,_dummy2] = ${slope('_dummy1')}*${slope('_dummy2')} - Metric[_dummy1,_dummy2]*${slope('_dummy3')}*nabla[^dummy3](${field})/2`,
      `T is the stress-energy tensor of the massless scalar field ${field}, which the text names`,
    );
  }

  private einstein(stress: string, goal: Premise): Premise {
    const { stage, signs } = this.examiner;
    const { scalars } = stage.lexicon;
    const planck = [...goal.names].find((name) => /^[Mm]_[Pp]l?$/.test(name));
    const coupling = planck
      ? `1/${planck}^2`
      : scalars.has('G')
        ? `8*pi*G${scalars.has('c') ? '/c^4' : ''}`
        : scalars.get('kappa')?.length === 0
          ? 'kappa'
          : '8*pi';
    const indices = '[_dummy1,_dummy2]';
    const lambda = scalars.has('Lambda')
      ? ` ${this.signature() > 0 ? '+' : '-'} Lambda*Metric${indices}`
      : '';
    const equation = `${signs?.Ricci === -1 ? '-' : ''}Einstein${indices}${lambda} = ${coupling}*${stress}${indices}`;
    return this.premise(
      equation,
      `Einstein's equations, which the text names, are ${equation.replaceAll(indices, '')}`,
    );
  }

  private signature(): number {
    const { metric, lexicon } = this.examiner.stage;
    return signatureOf(metric as string, lexicon.coordinates);
  }

  private premise(equation: string, guess: string): Premise {
    const made = this.made.get(equation) ?? {
      ...premiseOf({ equations: [equation], tex: {} }, this.examiner.stage.lexicon, () => false),
      origin: `a guess: ${guess}`,
      isGuess: true,
    };
    this.made.set(equation, made);
    return made;
  }
}
