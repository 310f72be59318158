// Random claims whose truth is known by construction. The point is chosen first, then assumptions
// that hold around it, and then a claim that fails there, or one that follows from them.
import { randomStream } from '../../dist/src/numerics/random.js';

const CONSTANTS = ['a', 'b', 'c', 'k'];

class Dice {
  constructor(seed) {
    this.random = randomStream(seed);
    const scale = this.pick([1, 1, 1, 1, 10, 1000]);
    const value = () => this.pick([0, 0, 1, -1, this.whole(-6, 6), this.whole(-40, 40) / 8]);
    // f and g are constant near the point, so all their derivatives are zero.
    this.point = { x: scale * value(), y: value(), f: value(), g: value(), n: this.whole(2, 5) };
    for (const name of CONSTANTS) this.point[name] = value();
    this.domain = [];
  }

  whole(low, high) {
    return low + Math.floor(this.random() * (high - low + 1));
  }

  pick(items) {
    return items[this.whole(0, items.length - 1)];
  }

  shuffled(items) {
    return items
      .map((item) => [this.random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  }

  /** A name minus a number, which is `value` at the point. */
  at(name, value = 0) {
    const shift = Number((this.point[name] - value).toPrecision(14));
    return shift === 0 ? name : `(${name} ${shift > 0 ? '-' : '+'} ${Math.abs(shift)})`;
  }

  size() {
    return this.pick([1, 2, 0.5, 7, 0.01, 30]);
  }

  /** Never zero. */
  harmless(names) {
    const name = this.pick(names);
    return this.pick(['1', '3', `(1 + ${name}^2)`, `exp(${name})`, `(2 + sin(${name}))`, `cosh(${name})`]);
  }
}

/** Each takes three names that may not vary, and is zero around the point. `forces` are zero wherever it is. */
const ZEROS = {
  linear: (dice, [p, q]) => ({ zero: `(${dice.at(p)} + ${dice.whole(1, 4)}*${dice.at(q)})` }),
  power: (dice, [p]) => ({ zero: `${dice.at(p)}^${dice.whole(2, 4)}`, forces: [dice.at(p)] }),
  squares(dice, names) {
    const [u, v, w] = names.map((name) => dice.at(name));
    const zero = dice.pick([
      `(${u}^2 + ${dice.whole(1, 5)}*${v}^2)`,
      `(${u}^2 + ${u}*${v} + ${v}^2)`,
      `(${u}^2 + ${v}^2 + ${w}^2)`,
      `((${u} - ${v})^2 + (${v} + ${w})^2 + ${w}^2)`,
      `(${u}^4 + ${v}^2)`,
      `(abs(${u}) + abs(${v}))`,
      `(${u}^2*(1 + ${w}^2) + ${v}^2)`,
    ]);
    return { zero, forces: [u, v] };
  },
  touching(dice, [p, q]) {
    const [u, v] = [dice.at(p), dice.at(q)];
    return dice.pick([
      { zero: `(1 - cos(${u}))`, forces: [`sin(${u})`] },
      { zero: `(1 - cos(${u}) + ${v}^2)`, forces: [v] },
      { zero: `(cosh(${u}) - 1)`, forces: [`sinh(${u})`] },
      { zero: `(exp(${u}) - 1 - ${u})`, forces: [u] },
      { zero: `log(1 + ${u}^2)`, forces: [u] },
      { zero: `(sqrt(1 + ${u}^2) - 1)`, forces: [u] },
      { zero: `(1 + sin(pi*(${u} - 1/2)))` },
    ]);
  },
  line(dice, names) {
    const [u, v, w] = names.map((name) => dice.at(name, 1));
    return { zero: `(${u}^3 + ${v}^3 + ${w}^3 - 3*${u}*${v}*${w})` };
  },
  switch(dice, [p]) {
    const u = dice.at(dice.pick(['x', 'x', 'y', p]), dice.size());
    return {
      zero: dice.pick([
        `min(${u}, 0)`,
        `max(-${u}, 0)`,
        `(abs(${u}) - ${u})`,
        `(sqrt(${u}^2) - ${u})`,
        `(1 - ${u}/abs(${u}))`,
        `(atan(${u}) + atan(1/${u}) - pi/2)`,
        `(max(${u}, 0)^3 - ${u}^3)`,
        `(sqrt(${u}^4) - ${u}*abs(${u}))`,
      ]),
    };
  },
  edge(dice, [p, q]) {
    const [u, v] = [dice.at(p), dice.at(q)];
    dice.domain.push(`${u} >= 0`);
    const isPair = dice.random() < 0.3;
    if (isPair) dice.domain.push(`${v} >= 0`);
    const zero = isPair
      ? `(${u} + ${v})`
      : dice.pick([`(${u} + ${v}^2)`, `(sqrt(${u}) + ${v}^2)`, `(${u} + abs(${v}))`]);
    return { zero, forces: [u, v] };
  },
  rate: (dice) => ({ zero: dice.pick(['diff(f,x)', 'diff(f,x,2)', '(diff(f,x) - diff(g,x))']) }),
};

function zeroOf(dice, names) {
  return dice.pick(Object.values(ZEROS))(dice, names);
}

/** Something negative at the point, and perhaps only close to it. */
function dip(dice) {
  const [u, v] = dice.shuffled(['x', 'y', 'a']).map((name) => dice.at(name));
  const width = dice.pick(['1', '1e-2', '1e-6', '1e-12']);
  return dice.pick([
    `(${u}^2 - ${width})`,
    `(${u}^2 + ${v}^2 - ${width})`,
    `(abs(${u}) + abs(${v}) - ${width})`,
    `(max(${u}, ${v}) - ${width})`,
    `(cosh(${u}) - 1 - ${width})`,
    `(1 - 2*exp(-${u}^2/${width}))`,
  ]);
}

/** Each holds just where u is positive. */
const WHERE_POSITIVE = [
  (u) => `abs(${u}) = ${u}`,
  (u) => `sqrt(${u}^2) = ${u}`,
  (u) => `min(${u}, 0) = 0`,
  (u) => `atan(${u}) + atan(1/${u}) = pi/2`,
  (u) => `(${u}^2)^(3/2) = ${u}^3`,
  (u) => `acosh(cosh(${u})) = ${u}`,
  (u) => `atan(${u}) = acos(1/sqrt(1 + ${u}^2))`,
];

/** Each fails at `dice.point`. */
const FALSE = {
  product(dice) {
    const [target, ...others] = dice.shuffled([...CONSTANTS, dice.pick(['f', 'g'])]);
    const tempting = dice.at(target, dice.size());
    const assume = [`${zeroOf(dice, others).zero}*${tempting}*${dice.harmless(['x', 'y', ...others])} = 0`];
    if (dice.random() < 0.3) assume.push(`${ZEROS.linear(dice, others.toReversed()).zero} = 0`);
    return {
      assume,
      equation: dice.pick([`${tempting} = 0`, `exp(${tempting}) = 1`, `${tempting}*(1 + x^2) = 0`]),
    };
  },
  component(dice) {
    const names = dice.shuffled(CONSTANTS);
    const sum = names.slice(0, 3).map((name) => dice.at(name, 1));
    return { assume: [`${ZEROS.line(dice, names).zero} = 0`], equation: `${sum.join(' + ')} = 0` };
  },
  region: (dice) => ({ equation: dice.pick(WHERE_POSITIVE)(dip(dice)) }),
  corner(dice) {
    const parts = dice.shuffled(['x', 'y', 'a', 'b']).slice(0, dice.whole(2, 4));
    const sides = parts.map((name) =>
      dice.pick([`max(${dice.at(name, dice.size())}, 0)`, `min(${dice.at(name, -dice.size())}, 0)`]),
    );
    return { equation: `${sides.join('*')} = 0` };
  },
  branch(dice) {
    const excess = dice.pick([0.1, 0.01, 1e-4]);
    const past = (limit) => Number((limit * (1 + excess)).toFixed(7));
    const [limit, equation] = dice.pick([
      [Math.SQRT1_2, (u) => `2*asin(${u}) = asin(2*${u}*sqrt(1 - ${u}^2))`],
      [1, (u, v) => `atan(${u}) + atan(${v}) = atan((${u} + ${v})/(1 - ${u}*${v}))`],
      [1, (u) => `2*atan(${u}) = asin(2*${u}/(1 + ${u}^2))`],
      [Math.PI / 2, (u) => `asin(sin(${u})) = ${u}`],
      [Math.PI / 2, (u) => `atan(tan(${u})) = ${u}`],
      [Math.PI, (u) => `acos(cos(${u})) = ${u}`],
      [2, (u) => `sqrt(${u} + 2*sqrt(${u} - 1)) + sqrt(${u} - 2*sqrt(${u} - 1)) = 2`],
    ]);
    const [u, v] = ['x', 'y'].map((name) => dice.at(name, past(limit)));
    dice.domain.push(...[u, v].map((each) => `${limit === 2 ? 1 : 0} < ${each} < ${past(past(limit))}`));
    return { equation: equation(u, v) };
  },
  tail(dice) {
    const [far, equation] = dice.pick([
      [dice.whole(30, 250), (u) => `tanh(${u}) = 1`],
      [dice.whole(9, 22), (u) => `erf(${u}) = 1`],
      [dice.whole(70, 250), (u) => `log(1 + exp(${u})) = ${u}`],
      [dice.whole(70, 250), (u) => `log(cosh(${u})) = ${u} - log(2)`],
      [dice.whole(70, 250), (u) => `asinh(exp(${u})) = ${u} + log(2)`],
      [dice.whole(70, 250), (u) => `atan(exp(${u})) + atan(y) = pi/2 + atan(y)`],
      [dice.whole(70, 250), (u) => `sqrt(1 + exp(-${u})) + sqrt(2 + y^2) = 1 + exp(-${u})/2 + sqrt(2 + y^2)`],
    ]);
    const u = dice.at('x', far + 1);
    dice.domain.push(`${u} > ${far}`);
    return { equation: equation(u) };
  },
  series(dice) {
    const small = dice.whole(12, 45);
    dice.point.a = Number(`5e-${small + 1}`);
    const isAssumed = dice.random() < 0.3;
    if (!isAssumed) dice.domain.push(`0 < a < 1e-${small}`);
    const equation = dice.pick([
      'sqrt(1 + a^2) = 1 + a^2/2',
      'sin(a) = a - a^3/6',
      'log(1 + a) = a - a^2/2 + a^3/3',
      'sin(tan(a)) = tan(sin(a))',
      'asin(a) + atan(a) = 2*a - a^3/6',
      'exp(sin(a)) = 1 + a + a^2/2',
      '(1 + a)^(1/3) = exp(a/3 - a^2/6)',
    ]);
    return { assume: isAssumed ? [`a = ${dice.point.a}`] : [], equation };
  },
  exponent(dice) {
    const { n } = dice.point;
    const u = dice.at(dice.pick(['x', 'a', 'f']), -dice.pick([2, 0.5, 3]));
    const assume = dice.pick([
      [],
      [`n = ${n}`],
      [`n^2 = ${n * n}`],
      [`(n - ${n})*(2*n - 1) = 0`],
      [`n + ${dice.at('b')} = ${n}`, `${dice.at('b')} = 0`],
      [`2^n = ${2 ** n}`],
      ['sin(pi*n) = 0'],
    ]);
    const equation = dice.pick(
      n % 2 === 1
        ? [
            `abs(${u}^n) = ${u}^n`,
            `sqrt(${u}^(2*n)) = ${u}^n`,
            `(${u}^2)^(n/2) = ${u}^n`,
            `max(${u}^n, 0) = ${u}^n`,
          ]
        : [`(${u}^n)^(1/n) = ${u}`, `abs(${u}^(n + 1)) = ${u}*${u}^n`, `${u}^n*abs(${u}) = ${u}^(n + 1)`],
    );
    return { assume, equation };
  },
  thinDomain(dice) {
    const [p, q] = dice.shuffled(['x', 'y', 'a', 'b']);
    const [u, v] = [dice.at(p), dice.at(q, -dice.size())];
    dice.domain.push(
      ...dice.pick([[`${u}^2*${v} >= 0`], [`${u} >= 0`, `${u}*${v} >= 0`], [`${v}*abs(${u}) >= 0`]]),
    );
    return { equation: dice.pick(WHERE_POSITIVE)(v) };
  },
  several(dice) {
    const [u, v] = [dice.at('a'), dice.at('x', -dice.size())];
    const wrong = dice
      .pick(WHERE_POSITIVE)(v)
      .replace(/(.*) = (.*)/, `($1)*(1 - ${u}) = ($2)*(1 - ${u})`);
    const undefinedThere = dice.pick([`b/${u} = b`, `log(${u}) = 0`, `sqrt(${v})^2 = sqrt(${v})*sqrt(${v})`]);
    return { assume: [`${u}*(${u} - 1) = 0`], equation: [undefinedThere, wrong], failing: wrong };
  },
};

/** Each follows from its assumptions, which hold at `dice.point`. */
const TRUE = {
  multiple(dice) {
    const [target, ...others] = dice.shuffled([...CONSTANTS, dice.pick(['f', 'g'])]);
    const product = `${zeroOf(dice, others).zero}*${dice.at(target, dice.size())}`;
    return { assume: [`${product} = 0`], equation: `${product}*(x + ${target}) + y = y` };
  },
  cancelled(dice) {
    const [target, other] = dice.shuffled([...CONSTANTS, 'f']);
    const positive = dice.at(other, dice.size());
    dice.domain.push(`${positive} > 0`);
    const factor = dice.pick([
      positive,
      `(${positive} + y^2)`,
      `max(${positive}, 0)`,
      `sqrt(${positive})`,
      'sin(x)',
      '(x^2 - y)',
      `(exp(${positive}) - 1)`,
    ]);
    return {
      assume: [`${factor}*${dice.at(target)}*${dice.harmless(['x', other])} = 0`],
      equation: `${dice.at(target)} = 0`,
    };
  },
  forced(dice) {
    const { zero, forces } = ZEROS[dice.pick(['power', 'squares', 'touching', 'edge'])](
      dice,
      dice.shuffled([...CONSTANTS, 'f']),
    );
    return { assume: [`${zero} = 0`], equation: `${dice.pick(forces ?? [zero])}*(1 + x^2) = 0` };
  },
  region(dice) {
    const [u, v] = dice.shuffled(['x', 'y', 'a', 'f']).map((name) => dice.at(name, 2));
    const [domain, positive] = dice.pick([
      [[`${u} > 0`], u],
      [[`${u} > 1`, `${v} > 1`], `(${u}*${v} - 1)`],
      [[`${u} > ${v}/2`, `${v} > 0`], `(4*${u}^2 - ${v}^2)`],
      [[`1 < ${u} < 3`], `(10 - ${u}^2)`],
      [[`0 < ${u} < pi`], `sin(${u})`],
      [[], `(${u}^2 + ${u} + 1)`],
      [[], `(exp(${u}) - ${u})`],
    ]);
    dice.domain.push(...domain);
    return { equation: dice.pick(WHERE_POSITIVE)(positive) };
  },
  branch(dice) {
    const [u, v] = ['x', 'y'].map((name) => dice.at(name, 0.5));
    const [limit, equation] = dice.pick([
      ['0.7', `2*asin(${u}) = asin(2*${u}*sqrt(1 - ${u}^2))`],
      ['1', `atan(${u}) + atan(${v}) = atan((${u} + ${v})/(1 - ${u}*${v}))`],
      ['1', `2*atan(${u}) = asin(2*${u}/(1 + ${u}^2))`],
      ['pi/2', `asin(sin(${u})) = ${u}`],
      ['pi/2', `atan(tan(${u})) = ${u}`],
      ['pi', `acos(cos(${u})) = ${u}`],
    ]);
    dice.domain.push(`0 < ${u} < ${limit}`, `0 < ${v} < ${limit}`);
    return { equation };
  },
  identity(dice) {
    const [u, v] = dice.shuffled(['x', 'y', 'a', 'f']).map((name) => dice.at(name, 1));
    if (dice.random() < 0.3) dice.domain.push(`${u} > ${dice.pick([0, -50])}`);
    return {
      equation: dice.pick([
        `tanh(${u}) = 1 - 2/(exp(2*${u}) + 1)`,
        `cos(${u}) = 1 - 2*sin(${u}/2)^2`,
        `max(${u}, ${v}) + min(${u}, ${v}) = ${u} + ${v}`,
        `abs(${u}*${v}) = abs(${u})*sqrt(${v}^2)`,
        `max(${u}, 0)*min(${u}, 0) = 0`,
        `max(max(${u}, ${v}), 0) = max(${u}, max(${v}, 0))`,
        `asinh(${u}) = log(${u} + sqrt(1 + ${u}^2))`,
        `sin(atan(${u})) = ${u}/sqrt(1 + ${u}^2)`,
        `erf(-${u}) = -erf(${u})`,
        `sqrt(6)*${u} = sqrt(2)*sqrt(3)*${u}`,
      ]),
    };
  },
  exponent(dice) {
    const u = dice.at(dice.pick(['x', 'a']), 2);
    const [assume, domain, equation] = dice.pick([
      [[], [`${u} > 0`], `sqrt(${u}^(2*n)) = ${u}^n`],
      [[], [], `${u}^n*${u}^b = ${u}^(n + b)`],
      [['n = 2'], [], `sqrt(${u}^n) = abs(${u})`],
      [['n^2 = 16'], [], `abs(${u}^n) = ${u}^n`],
      [['n + b = 3'], [`${u} > 0`], `${u}^n*${u}^b = ${u}^3`],
    ]);
    dice.domain.push(...domain);
    return { assume, equation };
  },
  differential(dice) {
    const rate = dice.whole(2, 5);
    return dice.pick([
      { assume: [`diff(f,x) = ${rate}*f`], equation: `diff(f,x,3) = ${rate ** 3}*f` },
      { assume: [`diff(f,x)^2 = k - ${rate}*f^2`], equation: `diff(f,x,2) = -${rate}*f` },
      { assume: [`f^2 + g^2 = ${rate}`], equation: 'f*diff(f,x) + g*diff(g,x) = 0' },
      {
        assume: [`max(${dice.at('x')}, 0)*diff(f,x) = 0`],
        equation: `max(${dice.at('x', -rate)}, 0)*diff(f,x,2) = 0`,
      },
      { assume: [`f + exp(f) = ${rate}*x`], equation: `diff(f,x)*(1 + exp(f)) = ${rate}` },
    ]);
  },
};

function claimFrom(kinds, seed) {
  const dice = new Dice(seed);
  // Products have the most forms.
  const kind = dice.pick([
    ...Object.keys(kinds),
    ...Array(kinds === FALSE ? 6 : 1).fill(Object.keys(kinds)[0]),
  ]);
  const { assume = [], equation, failing = equation } = kinds[kind](dice);
  const file = {
    coordinates: ['x', 'y'],
    constants: [...CONSTANTS, 'n'],
    functions: { f: ['x'], g: ['x'] },
    metric: 'dx^2 + dy^2',
    domain: dice.domain,
    assume,
    claims: [{ equation }],
  };
  return { kind, file, failing, point: dice.point };
}

export const falseClaim = (seed) => claimFrom(FALSE, seed);
export const trueClaim = (seed) => claimFrom(TRUE, seed);
