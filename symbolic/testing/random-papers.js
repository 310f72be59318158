// Short papers with random letters, numbers and spellings, whose truth is known from textbook formulas
// and not from our own algebra. Each derived line can be printed with one slip.

const pick = (random, items) => items[Math.floor(random() * items.length)];
const whole = (random, low, high) => low + Math.floor(random() * (high - low + 1));
const gcd = (a, b) => (b === 0 ? Math.abs(a) : gcd(b, a % b));

function fraction(above, below) {
  const [a, b] = [above, below].map((each) => each / gcd(above, below));
  return b === 1 ? String(a) : `\\frac{${a}}{${b}}`;
}

/** `right` takes a function that gives a number, a sign or a power as it is, or with a slip. */
const derived = (lead, left, right) => ({ lead, left, right });
const given = (lead, text) => ({ lead, text });

/** For f = 1 - c/r^n, G^t_t = (r f' + f - 1)/r^2 and R = -(r^2 f'' + 4 r f' + 2 f - 2)/r^2. */
function staticPaper(random) {
  const [f, c] = [pick(random, ['f', 'h', 'F', 'A']), pick(random, ['q', '\\beta', 'C_1', 'r_0'])];
  const [sphere, n] = [
    pick(random, ['d\\Omega^2', 'd\\Omega_2', '(d\\theta^2 + \\sin^2\\theta\\, d\\varphi^2)']),
    whole(random, 4, 7),
  ];
  const [rho, time] = [pick(random, ['\\rho', '\\epsilon', '\\mu']), pick(random, ['t', '0'])];
  return [
    given('Take the metric', `ds^2 = -${f}(r) dt^2 + \\frac{dr^2}{${f}(r)} + r^2 ${sphere}`),
    derived(
      'It has',
      `G^${time}{}_${time}`,
      (as) => `\\frac{r ${f}' ${as.sign('+')} ${f} - 1}{r^{${as.power(2)}}}`,
    ),
    derived(
      'and',
      'R',
      (as) => `-${f}'' - \\frac{${as.number(4)} ${f}'}{r} ${as.sign('+')} \\frac{2 - 2 ${f}}{r^2}`,
    ),
    given('The density is defined by', `8 \\pi ${rho} = -G^${time}{}_${time}`),
    given('Now choose', `${f} = 1 - \\frac{${c}}{r^{${n}}}`),
    derived(
      'Then',
      rho,
      (as) => `${as.sign('-')} \\frac{${as.number(n - 1)} ${c}}{8 \\pi r^{${as.power(n + 2)}}}`,
    ),
    given('Instead we may choose', `${f} = 1 - ${c} r^{${n}}`),
    derived('which gives', 'R', (as) => `${as.number((n + 1) * (n + 2))} ${c} r^{${as.power(n - 2)}}`),
  ];
}

/** Friedmann's equations, and for a = t^n: H = n/t and rho = 3 n^2/(8 pi G t^2). */
function friedmannPaper(random) {
  const [a, p, u] = [pick(random, ['a', 'S', 'b']), pick(random, ['p', 'P']), pick(random, ['u', 'U'])];
  const n = whole(random, 2, 5);
  const rate = pick(random, [`\\dot ${a}`, `\\dot{${a}}`, `\\frac{d${a}}{dt}`]);
  return [
    given('Consider', `ds^2 = -dt^2 + ${a}^2(t) (dx^2 + dy^2 + dz^2)`),
    given('with a perfect fluid', `T_{\\mu\\nu} = (\\rho + ${p}) ${u}_\\mu ${u}_\\nu + ${p} g_{\\mu\\nu}`),
    given("Einstein's equations are", 'G_{\\mu\\nu} = 8 \\pi G T_{\\mu\\nu}'),
    derived(
      `Let $H = \\frac{${rate}}{${a}}$. We find`,
      'H^2',
      (as) => `\\frac{${as.number(8)} \\pi G}{3} \\rho`,
    ),
    derived(
      'and',
      `\\frac{\\ddot ${a}}{${a}}`,
      (as) => `-\\frac{4 \\pi G}{3} (\\rho ${as.sign('+')} ${as.number(3)} ${p})`,
    ),
    derived('Hence', '\\dot\\rho', (as) => `${as.sign('-')} ${as.number(3)} H (\\rho + ${p})`),
    given('Suppose that', `${a} = (t/t_0)^{${n}}`),
    derived(
      'Then',
      '\\rho',
      (as) => `${fraction(as.number(3 * n * n), 8)} \\frac{1}{\\pi G t^{${as.power(2)}}}`,
    ),
  ];
}

/** Morris and Thorne's wormhole, in its orthonormal frame. For b = r_0^(n+1)/r^n, rho = -n r_0^(n+1)/(8 pi r^(n+3)). */
function wormholePaper(random) {
  const [b, n] = [pick(random, ['b', 'B', 's']), whole(random, 2, 5)];
  const hat = pick(random, [(index) => `\\hat ${index}`, (index) => `\\hat{${index}}`]);
  const [time, radial] = [pick(random, ['t', '0']), 'r'].map((index) => `G_{${hat(index)} ${hat(index)}}`);
  return [
    given('A wormhole has', `ds^2 = -e^{2\\Phi(r)} dt^2 + \\frac{dr^2}{1 - ${b}(r)/r} + r^2 d\\Omega^2`),
    derived('In a static frame', time, (as) => `\\frac{${b}'}{r^{${as.power(2)}}}`),
    derived(
      'and',
      radial,
      (as) => `-\\frac{${b}}{r^3} ${as.sign('+')} \\frac{${as.number(2)} \\Phi'}{r} (1 - ${b}/r)`,
    ),
    given('Define the tension by', `8 \\pi \\tau = -${radial}`),
    derived(
      'so that',
      '8 \\pi r^2 \\tau(r)',
      (as) => `${b}/r ${as.sign('-')} ${as.number(2)} (r - ${b}) \\Phi'`,
    ),
    derived(
      `At the throat, where $${b}(r_0) = r_0$, we find`,
      '\\tau(r_0)',
      (as) => `\\frac{1}{${as.number(8)} \\pi r_0^{${as.power(2)}}}`,
    ),
    given('Now choose', `${b} = r_0^{${n + 1}} / r^{${n}}`),
    derived(
      'Then',
      time,
      (as) => `${as.sign('-')} \\frac{${as.number(n)} r_0^{${n + 1}}}{r^{${as.power(n + 3)}}}`,
    ),
  ];
}

/** The binomial series, and the power laws that solve an equation of Euler's type. */
function seriesPaper(random) {
  const [y, k] = [pick(random, ['y', 'N', 'W']), pick(random, ['q', '\\alpha', 'b'])];
  const [n, p, q] = [whole(random, 2, 6), whole(random, 2, 4), whole(random, 6, 8)];
  return [
    given('Let', `${y}(r) = (1 + ${k}/r)^{-${n}}`),
    derived(
      'Far away',
      y,
      (as) =>
        `1 ${as.sign('-')} \\frac{${as.number(n)} ${k}}{r} + \\frac{${as.number((n * (n + 1)) / 2)} ${k}^2}{r^2} + O(r^{-3})`,
    ),
    { ...derived('and so', `1/${y}`, (as) => `1 ${as.sign('+')} ${as.number(n)} ${k}/r`), sign: '\\approx' },
    given('Suppose that', `r^2 h''(r) - ${p + q - 1} r h'(r) + ${p * q} h(r) = 0`),
    {
      ...derived('whose solution is', 'h(r)', (as) => `C_1 r^{${as.power(p)}} + C_2 r^{${q}}`),
      status: 'given',
    },
  ];
}

/** Slow roll. For V = m phi^n, epsilon = n^2 M^2/(2 phi^2). */
function inflationPaper(random) {
  const [M, n] = [pick(random, ['M_p', 'M_{\\rm Pl}']), whole(random, 3, 6)];
  const slope = pick(random, ['V_{,\\phi}', "V'(\\phi)", '\\frac{dV}{d\\phi}']);
  const nearly = (...parts) => ({ ...derived(...parts), sign: pick(random, ['\\approx', '\\simeq']) });
  return [
    given('Consider', 'ds^2 = -dt^2 + a^2(t) (dx^2 + dy^2 + dz^2)'),
    given('With $H = \\dot a/a$, let', `3 ${M}^2 H^2 = \\frac{1}{2} \\dot\\phi^2 + V(\\phi)`),
    given('and assume', `\\ddot\\phi + 3 H \\dot\\phi + ${slope} = 0`),
    derived('Hence', '\\dot H', (as) => `${as.sign('-')} \\frac{\\dot\\phi^2}{${as.number(2)} ${M}^2}`),
    nearly('In slow roll', 'H^2', (as) => `\\frac{V}{${as.number(3)} ${M}^2}`),
    given('Define', `\\epsilon_V = \\frac{${M}^2}{2 V^2} (${slope})^2`),
    given('and choose', `V = m \\phi^{${n}}`),
    derived('Then', '\\epsilon_V', (as) => `\\frac{${as.number(n * n)} ${M}^2}{2 \\phi^{${as.power(2)}}}`),
  ];
}

export const KINDS = [staticPaper, friedmannPaper, wormholePaper, seriesPaper, inflationPaper];

/** With `slip`, one derived line has one. `truth` has the status that each display should get. */
export function randomPaper(random, slip = false, kinds = KINDS) {
  const lines = pick(random, kinds)(random);
  const wrong = slip
    ? pick(
        random,
        lines.filter(({ right }) => right),
      )
    : undefined;
  const print = (line) => {
    if (!line.right) return line.text;
    let count = 0;
    line.right({ sign: () => count++, number: () => count++, power: () => count++ });
    let left = line === wrong ? whole(random, 1, count) : 0;
    const or = (change) => (value) => (--left === 0 ? change(value) : value);
    const as = {
      sign: or((sign) => (sign === '+' ? '-' : '+')),
      number: or((value) => value + 1),
      power: or((value) => value + 1),
    };
    return `${line.left} ${line.sign ?? '='} ${line.right(as)}`;
  };
  const [open, close] = pick(random, [
    ['\\begin{equation}', '\\end{equation}'],
    ['\\[', '\\]'],
    ['$$', '$$'],
  ]);
  return {
    text: lines.map((line) => `${line.lead} ${open} ${print(line)} ${close}`).join('\n'),
    truth: lines.map((line) =>
      line === wrong ? 'suspect' : line.right ? (line.status ?? 'follows') : 'given',
    ),
  };
}
