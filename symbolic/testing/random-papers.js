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

/** With `slip`, one derived line has one. `truth` has the status that each display should get. */
export function randomPaper(random, slip = false) {
  const lines = pick(random, [staticPaper, friedmannPaper])(random);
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
    return `${line.left} = ${line.right(as)}`;
  };
  const [open, close] = pick(random, [
    ['\\begin{equation}', '\\end{equation}'],
    ['\\[', '\\]'],
    ['$$', '$$'],
  ]);
  return {
    text: lines.map((line) => `${line.lead} ${open} ${print(line)} ${close}`).join('\n'),
    truth: lines.map((line) => (line === wrong ? 'suspect' : line.right ? 'follows' : 'given')),
  };
}
