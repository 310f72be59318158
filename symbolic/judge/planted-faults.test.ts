// Faults planted in the exact route. Each makes it give a wrong verdict, which the direct route must turn into `undecided`.
import { afterEach, expect, it, vi } from 'vitest';
import { ComplexAlgebra } from '../algebra/complex.js';
import { Jets } from '../algebra/jets.js';
import { SeriesAlgebra } from '../algebra/series.js';
import { ExactCalculus } from '../calculus/exact-calculus.js';
import { LaurentAlgebra } from '../calculus/laurent.js';
import { parseClaims } from '../claims/claims-file.js';
import { Signs } from '../signs/signs.js';
import { POSITIVE } from '../signs/sign.js';
import { operatorClaim } from '../testing/random-operators.js';
import { Algebras } from './algebras.js';
import { Contradiction, Settings } from './setting.js';
import { decideClaim } from './verdict.js';

afterEach(() => vi.restoreAllMocks());

/** `fault` gets the object, the sound method and the arguments. */
const plant = (kind, method, fault) => () => {
  const sound = kind.prototype[method];
  vi.spyOn(kind.prototype, method).mockImplementation(function (...args) {
    return fault(this, (...changed) => sound.apply(this, changed), ...args);
  });
};
const calculus = (method, fault) => plant(ExactCalculus, method, fault);
const graphOf = ({ algebras }) => algebras.graph;

const LINE = { coordinates: ['x'], metric: 'dx^2', constants: ['n'] };
const HALF = { ...LINE, domain: ['x > 0'] };
const EXPANDING = {
  ...LINE,
  functions: { a: ['x'], H: ['x'] },
  domain: ['a > 0', 'H > 0', 'diff(a,x) > 0'],
  assume: ['H^2 = 1/a^3'],
};
const TIED = {
  ...LINE,
  constants: ['M', 'Q', 'rh'],
  domain: ['M > 0', 'rh > M'],
  assume: ['rh^2 - 2*M*rh + Q^2 = 0'],
};
const THERMAL = {
  ...LINE,
  constants: ['R', 'Q'],
  domain: ['R > 0'],
  define: { M: '(R + Q^2/R)/2', S: 'pi*R^2', Phi: 'Q/R' },
};
const MASS = { ...HALF, functions: { m: ['x'], rho: ['x'] }, assume: ['diff(m,x) = rho'] };
const SMALL = { ...LINE, functions: { h: ['x'] }, small: ['h'], order: 2 };
const COMPLEX = { ...LINE, imaginary: 'i' };

const bySubstitution = calculus('limit', (self, sound, operand, approach) =>
  typeof approach.place === 'string'
    ? sound(operand, approach)
    : self.substituted(operand, approach.variable.text, approach.place),
);
const ignoringTies = calculus('explicit', (_, __, ___, { value }) => value.name);

// The first eight are faults that the exact route has had.
const FAULTS = [
  ['0/0 is 0', bySubstitution, HALF, 'at(x*cot(x), x, 0) = 0'],
  [
    'a function that is tied to the variable stays',
    ignoringTies,
    EXPANDING,
    'at(H, a, 1) = H',
    'at(H, a, 1) = 1',
  ],
  ['a tied constant stays', ignoringTies, TIED, 'at(rh, Q, 0, hold(M)) = rh', 'at(rh, Q, 0, hold(M)) = 2*M'],
  ['a function is constant under an integral', ignoringTies, EXPANDING, 'integral(H, a, 1, a) = H*(a - 1)'],
  ['any power of zero is zero', calculus('limit', (self) => graphOf(self).zero), HALF, 'at(x^n, x, 0) = 0'],
  [
    'the differential of a constant is zero',
    calculus('rate', (self) => graphOf(self).zero),
    THERMAL,
    'dM = 2*dS',
  ],
  [
    'lower limits are not compared',
    calculus('integral', (self, sound, operand, variable, [, upper]) =>
      sound(operand, variable, [graphOf(self).zero, upper]),
    ),
    HALF,
    'integral(s^2, s, 0, x) = integral(s^2, s, 1, x)',
    'integral(2*s, s, 1, x) = x^2 - 1',
  ],
  [
    'a power of a small name is not small',
    plant(SeriesAlgebra, 'below', (self) => self.zero),
    SMALL,
    '1/(1 - h) = 1 + h + O(h^3)',
  ],
  [
    'the limits of an integral are swapped',
    calculus('integral', (_, sound, operand, variable, range) =>
      sound(operand, variable, range?.toReversed()),
    ),
    LINE,
    'integral(s, s, 0, 1) = -1/2',
    'integral(s, s, 0, 1) = 1/2',
  ],
  ['a pole is integrated across', plant(Signs, 'of', () => POSITIVE), LINE, 'integral(1/s^2, s, -1, 1) = -2'],
  [
    'a narrow bump is taken to be nowhere',
    plant(Signs, 'of', () => POSITIVE),
    LINE,
    'integral(2*s, s, 0, 1) = 1 + max(0, 0.01 - (x - 2)^2)',
  ],
  [
    'the proviso names the wrong place',
    calculus('integral', (self, sound, operand, variable, [, upper]) =>
      sound(operand, variable, [graphOf(self).number(2), upper]),
    ),
    { ...MASS, assume: [...MASS.assume, 'm(1) = 1'] },
    'm = integral(rho, x, 1, x)',
  ],
  [
    'a limit is taken from the other side',
    calculus('limit', (_, sound, operand, approach) => sound(operand, { ...approach, side: -approach.side })),
    LINE,
    'limit(abs(x)/x, x, 0, above) = -1',
    'limit(abs(x)/x, x, 0, above) = 1',
  ],
  [
    'a limit looks at one side only',
    calculus('limit', (_, sound, operand, approach) => sound(operand, { ...approach, side: 1 })),
    LINE,
    'limit(abs(x)/x, x, 0) = 1',
  ],
  [
    'infinity has no sign',
    calculus('limit', (_, sound, operand, approach) => sound(operand, { ...approach, place: 'infinity' })),
    LINE,
    'limit(atan(x), x, -infinity) = pi/2',
  ],
  [
    'the poles of a series are dropped',
    plant(LaurentAlgebra, 'poles', () => []),
    HALF,
    'limit(1/x + 3, x, 0) = 3',
    '1/x = O(1/x^2)',
  ],
  [
    'a series is read one term late',
    plant(LaurentAlgebra, 'coefficient', (_, sound, value, power) => sound(value, power + 1)),
    HALF,
    'limit(1/(1 + x), x, 0) = 0',
  ],
  [
    'what is held fixed is forgotten',
    calculus('rate', (_, sound, operand, variable) =>
      sound(operand, {
        ...variable,
        motion: { ...variable.motion, names: variable.motion.names?.slice(0, 1), held: [] },
      }),
    ),
    THERMAL,
    'diff(M, S, hold(Phi)) = (1 - Phi^2)/(4*pi*R)',
    'diff(M, S, hold(Phi)) = (1 + Phi^2)/(4*pi*R)',
  ],
  ['another argument is not put in', calculus('valueAt', (_, __, operand) => operand), MASS, 'm(1) = m'],
  [
    'the chain rule is left out',
    plant(Jets, 'rate', (self, sound, algebra, name, ...rest) =>
      self.isComposed(name) ? algebra.symbol(self.partials(name)[0].name) : sound(algebra, name, ...rest),
    ),
    { ...LINE, functions: { p: ['x'], V: ['p'] } },
    'diff(V,x) = diff(V,p)',
    'diff(V,x) = diff(V,p)*diff(p,x)',
  ],
  [
    'a product of series loses its cross terms',
    plant(SeriesAlgebra, 'mul', (self, sound, a, b) => (k) => (k < 2 ? sound(a, b)(k) : self.zero(k))),
    SMALL,
    '(1 + h)*(1 - h) = 1',
  ],
  [
    'the conjugate changes nothing',
    plant(ComplexAlgebra, 'conjugate', (_, __, value) => value),
    COMPLEX,
    'conj(i*x) = i*x',
  ],
  [
    'the domain is taken to be narrower',
    () => {
      const sound = Object.getOwnPropertyDescriptor(Algebras.prototype, 'domainFacts').get;
      vi.spyOn(Algebras.prototype, 'domainFacts', 'get').mockImplementation(function () {
        return [...sound.call(this), { value: this.kernel.symbol('n'), sign: POSITIVE }];
      });
    },
    LINE,
    'limit(atan(n/x), x, 0, above) = pi/2',
  ],
  ['a quotient of zero is folded', () => undefined, LINE, '0/sin(0) = 0'],
];

it.each(FAULTS)('is not fooled if %s', (_, plantFault, declared, ...equations) => {
  plantFault();
  for (const equation of equations) {
    const [{ declarations, equations: sources }] = parseClaims({
      ...declared,
      claims: [{ equation }],
    }).claims;
    expect(decideClaim(new Settings().for(declarations), sources, { seed: 1 }), equation).toMatchObject({
      verdict: 'undecided',
      reason: expect.stringMatching(/exact algebra (?:proves|refutes) it/),
    });
  }
});

/** A fault can make sound assumptions look contradictory. That refuses the file, and decides nothing. */
function verdictOn(declarations, equations, locus) {
  try {
    return decideClaim(new Settings().for(declarations), equations, { locus, seed: 1 }).verdict;
  } catch (error) {
    if (error instanceof Contradiction) return 'undecided';
    throw error;
  }
}

it.each(FAULTS.map(([name, plantFault], k) => [name, plantFault, k]))(
  'gives no random claim a wrong verdict if %s',
  { tags: 'slow' },
  (_, plantFault, k) => {
    plantFault();
    for (let seed = 20 * k; seed < 20 * k + 12; seed++) {
      const isTrue = seed % 3 === 0;
      const [{ declarations, equations, locus }] = parseClaims(operatorClaim(seed, isTrue).file).claims;
      const verdict = verdictOn(declarations, equations, locus);
      expect(
        isTrue ? ['proved', 'confirmed', 'undecided'] : ['refuted', 'undecided'],
        equations[0].text,
      ).toContain(verdict);
    }
  },
);
