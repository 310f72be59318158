import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { parseFormula, parseRelation } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { check } from '../../app/index.js';
import { scratch } from '../../app/testing/cli.js';
import { checkClaimsFile } from '../check/check.js';
import { equationsIn } from '../claims/formulas.js';
import { decide } from '../judge/decide.js';
import { coefficientEdit, literalEdit, signEdit, spotsOf } from '../judge/edits.js';
import { Settings } from '../judge/setting.js';
import { checkFile } from '../check/check-file.js';
import { NerdamerDerivation } from '../nerdamer/derivation.js';
import { readClaims } from '../claims/read-claims.js';
import { CORE_CLAIMS, paperSection } from './checks.js';

const { claims: audit } = await readClaims('observer-metric');
const claims = audit.claims.filter(({ kind }) => kind === 'claim');
/** What must hold of a claim. */
const heldBy = ({ expect: expected, equations, also, correction }) =>
  expected === 'holds' ? [...equations, ...also] : correction;

/** Changes of one sign, coefficient or exponent. A factor of a side that is equated to 0 is left alone. */
function mutationsOf(text) {
  const relation = parseRelation(text);
  const againstZero = relation.sides.some((side) => toText(side) === '0');
  const scalesOnly = (spot) =>
    againstZero &&
    relation.sides.some(
      (side) =>
        side.kind !== 'sum' &&
        !/ [+-] /.test(
          toText(spot.replace(parseFormula('0')).sides[relation.sides.indexOf(side)]).replace(/^0$/, ''),
        ) &&
        toText(side) !== '0',
    );
  return spotsOf(relation)
    .filter((spot) => toText(spot.syntax) !== '0' && !scalesOnly(spot))
    .flatMap((spot) => {
      if (spot.role === 'term')
        return [signEdit(spot), coefficientEdit(spot, new Fraction(2))].map((edit) => ({ ...edit, spot }));
      // A differential has no third power.
      const squaresForm = spot.role === 'exponent' && text.includes('LineElement');
      return spot.syntax.kind === 'number' && !squaresForm
        ? [{ ...literalEdit(spot, new Fraction(spot.syntax.digits).add(1)), spot }]
        : [];
    });
}

const both = (id, term) => [`${id}: change the sign of ${term}`, `${id}: multiply ${term} by 2`];

/** Each changes a factor of zero, a term that is zero, or a sign under a square or abs. */
const EQUIVALENT = [
  'yGeodEq: change the exponent 2 to 3',
  'DivTy.2: change the exponent 2 to 3',
  ...both('Msoln+1', 'Lambda*Metric[^w,^w]'),
  ...both('Msoln+1', '(Einstein[^w,^y] + Lambda*Metric[^w,^y])*A*B*diff(C,y)'),
  ...both('C-t-int', 'alpha'),
  ...both('beta0.2', 'diff(t,y)*diff(r,w)'),
  ...both('beta0.3', 'diff(t,y)*diff(r,w)'),
  'rcprct+3: change the sign of A^2',
  ...both('LTrho+2', 'diff(r,w)*dw'),
  'LTrho+2: change the sign of diff(r,y)*dy',
  ...both('tyRr+2', 'diff(R,r)*diff(r,w)'),
];

it('refutes every mutation of the equations and corrections that is not equivalent', { tags: 'slow' }, () => {
  const settings = new Settings();
  let refuted = 0;
  const passed = [];
  for (const claim of claims) {
    const { id, declarations } = claim;
    for (const source of heldBy(claim)) {
      for (const { relation, description } of mutationsOf(source.text)) {
        const { verdict } = decide(
          settings.for(declarations),
          [{ ...source, text: relationTo(toText, relation) }],
          1,
        );
        if (verdict === 'refuted') refuted++;
        else passed.push(`${id}: ${description}`);
      }
    }
  }
  expect(passed).toEqual(EQUIVALENT);
  expect(refuted).toBeGreaterThan(1200);
});

it('counts nothing as proved that only repeats an assumption or a definition', () => {
  const settings = new Settings();
  const repeats = (claim) => {
    const { kernel, exact, numeric } = settings.for(claim.declarations).algebras;
    const differences = (sources) =>
      equationsIn(exact, sources).map(({ left, right }) => kernel.sub(left(), right()));
    // To write out a component of a tensor equation is to derive it.
    const scalars = claim.declarations.assume.filter((source) => equationsIn(numeric, [source]).length === 1);
    const assumed = differences(scalars).filter((each) => !kernel.isZero(each));
    const written = equationsIn(numeric, heldBy(claim));
    const isDefined = ({ text }) =>
      parseRelation(text).sides.some(({ name }) => claim.declarations.define.has(name));
    return differences(heldBy(claim)).every(
      (difference, k) =>
        (heldBy(claim).every(isDefined) && written[k].left() === written[k].right()) ||
        (!kernel.isZero(difference) && assumed.some((each) => kernel.constant(kernel.div(difference, each)))),
    );
  };
  expect(claims.filter(repeats).map(({ id }) => id)).toEqual([]);
  const definitions = audit.claims.filter(({ id }) => ['Atw', 'f.2'].includes(id));
  expect(definitions.map(repeats)).toEqual([true, true]);
});

it.each([
  ['LTev.2', { metric: '-dt^2 + dr^2 + r^2*dOmega2' }],
  ['rcprct', { metric: '-A^2*dw^2 + 2*A*B*dw*dy + C^2*dtheta^2 + y^2*sin(theta)^2*dphi^2' }],
  ['Concl', { without: 0 }],
  ['Concl', { without: 1 }],
])('derives the correction of %s, which fails with %j', (id, { metric, without }) => {
  const { declarations, correction } = claims.find((claim) => claim.id === id);
  const changed = {
    ...declarations,
    metric: { ...declarations.metric, text: metric ?? declarations.metric.text },
    assume: declarations.assume.filter((_, k) => k !== without),
  };
  expect(decide(new Settings().for(changed), correction, 1).verdict).toBe('refuted');
});

it('reports the audit, with nerdamer beside the other routes', async () => {
  const some = { ...audit, claims: audit.claims.filter(({ id }) => ['Gww', 'Geody', 'tmap'].includes(id)) };
  const { checks } = paperSection(some, (await readClaims('regular-form')).claims).section;
  expect(checks.slice(0, 4).map(({ status, summary }) => `${status} ${summary}`)).toEqual([
    expect.stringMatching(/^pass proved.*nerdamer derives it/),
    expect.stringMatching(/^pass proved.*nerdamer derives it/),
    'pass refuted, as expected',
    'fail the audit has no such claim',
  ]);
});

it.each(CORE_CLAIMS)('has nerdamer derive %s, and refute it once changed', { tags: 'slow' }, (id) => {
  const claim = audit.claims.find((each) => each.id === id);
  const changed = (text) => ({ ...claim, also: [], equations: [{ text, path: [] }] });
  const { text } = claim.equations[0];
  const mutations = mutationsOf(text).map(({ relation }) => relationTo(toText, relation));
  expect(derivation.holds(claim)).toBe(true);
  for (const wrong of id === 'KretschOC' ? mutations.slice(-1) : [...mutations.slice(-2), `${text} + 1`])
    expect(derivation.holds(changed(wrong)), wrong).toBe(false);
});
const derivation = new NerdamerDerivation();

describe.skipIf(!process.env.NULLCONE_EXTERNAL)("the paper's source", { tags: 'slow' }, () => {
  const path = join(process.env.NULLCONE_EXTERNAL ?? '', 'paper', 'observer-metric.tex');
  const file = scratch();

  it('gives the same verdicts as the shipped claims, and has no equation that they leave out', async () => {
    const [typed, read] = [checkClaimsFile(audit), await checkFile('observer-metric', { tex: path })];
    expect(read.claims.map(({ id, verdict }) => [id, verdict])).toEqual(
      typed.claims.map(({ id, verdict }) => [id, verdict]),
    );
    expect(read).toMatchObject({ ok: true, uncited: [] });
    const labelled = audit.claims.filter(({ kind, citation }) => kind === 'claim' && citation?.offset === 0);
    const fromSource = labelled.filter(({ id }) => read.claims.find((claim) => claim.id === id).source);
    expect(fromSource.length / labelled.length).toBeGreaterThan(0.9);
  });

  it('turns just the edited labels to refuted', async () => {
    const edits = {
      Gww: ['- \\frac{C_{yy}}{C}', '+ \\frac{C_{yy}}{C}'],
      KretschOC: ['\\frac{48 M^2}', '\\frac{46 M^2}'],
      Msoln: ['= 2 M(y)', '= 3 M(y)'],
      CyB: ['\\sqrt{1 + f}\\;\n      \\mp', '\\sqrt{1 + f}\\;\n      \\pm'],
      MzDE: ['\\frac{\\kappa \\mu n W}{2}', '\\frac{\\kappa \\mu n W}{4}'],
      LTrho: ["\\frac{2 M'}{R^2 R'}", "\\frac{2 M'}{R^3 R'}"],
      ObsMetric: ['+ 2 A B \\, dw', '- 2 A B \\, dw'],
    };
    const edited = Object.values(edits).reduce(
      (text, [from, to]) => text.replace(from, () => to),
      readFileSync(path, 'utf8').replaceAll('\r', ''),
    );
    const { claims } = await checkFile('observer-metric', { tex: file('edited.tex', edited) });
    const failed = claims.filter(({ ok }) => !ok);
    expect(failed.map(({ id }) => id).sort()).toEqual([...Object.keys(edits), 'Gww.2'].sort());
    expect(failed.every(({ verdict }) => verdict === 'refuted')).toBe(true);
  });
});

describe('the optics of Szekeres models', { tags: 'slow' }, () => {
  const source = readFileSync(new URL('szekeres-optics.yaml', import.meta.url), 'utf8');
  const verdicts = async (claims) => (await check(claims)).claims.map(({ verdict }) => verdict);

  it('follow from the metric', async () => {
    expect(new Set(await verdicts('szekeres-optics'))).toEqual(new Set(['proved', 'confirmed']));
  });

  it('do not with the other sign of the dipole in the density', async () => {
    const wrong = source.replace('+ 3*M*shift', '- 3*M*shift');
    expect(wrong).not.toBe(source);
    expect(await verdicts(scratch()('wrong.yaml', wrong))).toContain('refuted');
  });
});
