// The inequalities that authors take for granted. The report states those that a pass needs.
import { parseFormula, parseRelation } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import type { Case } from '../cases/case.js';
import { SIGN } from '../guess/sheet.js';
import type { Setting } from '../judge/setting.js';
import { formatRatio } from '../kernel/format.js';
import { NOT_ZERO } from '../signs/sign.js';
import type { Grounds } from './grounds.js';

/** A special solution is set aside only if it is as short as "H = 0" or "1 + w = 0". */
const MAX_SPECIAL_LENGTH = 28;
const MAX_CASES = 12;
/** These are as often negative as not. */
const SIGNED = /^(?:[kKw]|Lambda|Omega_[kK]\w*|epsilon|varepsilon|[Pp](?:hi|si))$/;

export function withDomain(grounds: Grounds, more: readonly string[]): Grounds {
  return { ...grounds, sheet: { ...grounds.sheet, domain: [...grounds.sheet.domain, ...more] } };
}

const freeScalars = ({ free, sheet }: Grounds): string[] =>
  free.filter((name) => sheet.constants.includes(name) || name in sheet.functions);

/** No symbol vanishes throughout, unless one of the `stated` equations says so. */
export function nonZero(grounds: Grounds, stated: readonly string[]): string[] {
  const canVanish = (name: string): boolean =>
    grounds.sheet.small.includes(name) || stated.includes(`${name} = 0`);
  return freeScalars(grounds).flatMap((name) => (canVanish(name) ? [] : `${name} != 0`));
}

/**
 * Authors divide by H without a word. These inequalities leave the one case that is no such special solution: the
 * case whose equation is far longer than those of all the others. Where two are alike, neither is set aside.
 */
export function withoutSpecialCases({ solutions: { cases }, algebras: { kernel } }: Setting): string[] {
  const shortest = (own: Case, other: Case): string | undefined =>
    own.rules.list
      .map(({ equation }) => kernel.ofPolynomial(equation))
      .filter((value) => !kernel.isZero(other.rules.reduce(value)))
      .map((value) => formatRatio(kernel, value))
      .sort((a, b) => a.length - b.length)[0];
  for (const kept of cases.length > 1 && cases.length <= MAX_CASES ? cases : []) {
    const specials = cases
      .filter((other) => other !== kept)
      .map((other) => {
        const [special, own] = [shortest(other, kept), shortest(kept, other)];
        const isSpecial =
          special !== undefined &&
          special.length <= MAX_SPECIAL_LENGTH &&
          (own === undefined || own.length > 2 * special.length);
        return isSpecial && !special.includes('_component') ? `${special} != 0` : undefined;
      });
    if (specials.every((text) => text !== undefined)) return [...new Set(specials)];
  }
  return [];
}

/** At a point, the case with the fewest equations is the general one, and these are what it divides by. */
export function divisorsOfGeneralCase({ solutions: { cases }, algebras: { kernel } }: Setting): string[] {
  const [general, next] = cases.toSorted((a, b) => a.rules.list.length - b.rules.list.length);
  if (!next || next.rules.list.length === general.rules.list.length) return [];
  const divisors = general.conditions.filter(({ isGiven, sign }) => !isGiven && sign === NOT_ZERO);
  return [...new Set(divisors.map(({ value }) => `${formatRatio(kernel, value)} != 0`))];
}

/** Whether an equation picks one root of a square, as H = sqrt(...) does. */
export function picksRoot(equations: readonly string[], { sheet }: Grounds): boolean {
  const [left, right] = parseRelation(equations[0]).sides;
  return (
    equations.length === 1 &&
    /sqrt\(|\/2\)/.test(
      toText(right).replace(/\w+/g, (name) =>
        Object.hasOwn(sheet.define, name) ? sheet.define[name] : name,
      ),
    ) &&
    !partsIn(left).some(({ kind }) => kind === 'sum') &&
    !/(?<!partial)\[_/.test(toText(left))
  );
}

/** Under roots and logarithms, symbols are positive. None if there are no such. */
export function positivity(grounds: Grounds, equations: readonly string[]): string[] {
  const { sheet } = grounds;
  const texts = [...equations, ...sheet.assume, ...Object.values(sheet.define)];
  if (
    !texts.some((text) =>
      /\b(?:sqrt|abs|log|ln|LeviCivita)[([]|infinity|[\w)]\^(?!\(-\d+\))[(a-zA-Z]/.test(text),
    )
  )
    return [];
  const words = new Set([...texts, sheet.metric].flatMap((text) => text.match(/\w+/g) ?? []));
  const names = [...freeScalars(grounds), ...sheet.coordinates.filter((name) => words.has(name))].filter(
    (name) =>
      !SIGNED.test(name) &&
      name !== SIGN &&
      !sheet.small.includes(name) &&
      !texts.some((text) => text.includes(`abs(${name})`)),
  );
  const left = equations[0].split(' = ')[0];
  // A relation is made only where its definitions are real.
  const radicands = Object.values(sheet.define)
    .flatMap((text) => partsIn(parseFormula(text)))
    .flatMap((part) => (part.kind === 'call' && part.name === 'sqrt' ? toText(part.args[0]) : []));
  return [
    ...[...new Set(radicands)]
      .filter((text) => !names.includes(text) && !text.includes('['))
      .map((text) => `${text} > 0`),
    ...names.map((name) => (name.includes('theta') ? `0 < ${name} < pi` : `${name} > 0`)),
    ...(picksRoot(equations, grounds) && !names.includes(left) ? [`${left} > 0`] : []),
  ];
}
