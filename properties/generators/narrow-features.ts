// Walls and shells from 1e-3 to 100 Mpc wide, in the many ways that people spell them.
import { evenTable, family, round } from './family.js';

/** Each rises from 0 to 1 around x = 0. */
const WALLS = [
  '(1+tanh(x))/2',
  '(1+erf(x))/2',
  '1/2+atan(x)/pi',
  '1/(1+exp(-x))',
  'exp(x)/(1+exp(x))',
  '1/(1+10^(-x))',
  '(1+x/sqrt(1+x^2))/2',
  '(1+x/(1+abs(x)))/2',
  '(1+sinh(x)/cosh(x))/2',
  'exp(-exp(-x))',
  'min(1,max(0,(1+x)/2))',
  '(1+sin(pi/2*min(1,max(-1,x))))/2',
];

/** Each is 1 at x = 0, and falls to 0 on both sides. */
const SHELLS = [
  'exp(-x^2)',
  '10^(-x^2)',
  '2^(-x*x)',
  '1/exp(x^2)',
  'exp(-x^4)',
  '1/(1+x^2)',
  '(1+x^2)^(-3)',
  '1/(1+x^6)',
  'sech(x)^2',
  '1-tanh(x)^2',
  'exp(-abs(x))',
  'max(0,1-x^2)^3',
  'max(0,1-x^4)^2',
  '(tanh(x+1)-tanh(x-1))/2',
];

const SHAPES = [...WALLS, ...SHELLS];

export const narrowFeatures = family(
  'narrow features',
  {
    shape: [0, SHAPES.length - 1],
    /** In M, in f or in a. */
    profile: [0, 2],
    /** Twentieths of a decade. */
    narrowness: [0, 100],
    weakness: [0, 160],
    place: [0, 2_000_000],
    lambda: [0, 1],
    rows: [1, 6],
  },
  ({ shape, profile, narrowness, weakness, place, lambda, rows }) => {
    const [at, width] = [round(500 + place / 1000), round(100 * 10 ** (-narrowness / 20), 3)];
    // The far side of a shell would cross its neighbours if it were steeper.
    const most = shape < WALLS.length ? 0.02 : (0.2 * width) / at;
    const feature = `${round(most * 10 ** (-weakness / 20), 2)}*(${SHAPES[shape].replace(/\bx\b/g, `((r-${at})/${width})`)})`;
    const [M, f, a] = [0, 1, 2].map((each) => (each === profile ? feature : '0'));
    return {
      model: {
        kind: 'lt',
        M: `2e-8*r^3*(1+${M})`,
        f: `2e-8*r^2*(${f})`,
        a: `-300*(${a})`,
        lambda: lambda * 3e-8,
        t0: 3500,
      },
      z: evenTable(1.3, rows),
      feature: { at, width },
    };
  },
);
