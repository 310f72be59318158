// The guesses that a pass rests on, in words.
import { TANGENT } from '../guess/lexicon.js';
import { nameOfHead, SIGN } from '../guess/sheet.js';
import type { Grounds } from './grounds.js';
import { isApproximate, type Premise } from './premise.js';

const CHOICES: Record<string, (value: string) => string> = {
  dot: (name) => `a dot is the derivative by ${name}`,
  prime: (name) => `a prime is the derivative by ${name}`,
  subscripts: () => 'a subscript is a derivative',
  slash: (value) => (value === 'product' ? 'a/bc is a/(bc)' : 'a/bc is (a/b)c'),
  reach: (value) => `a derivative acts on one ${value}`,
  argument: (value) =>
    `a function without brackets takes ${value === 'varying' ? 'all up to the first factor that varies' : `one ${value}`}`,
  sign: (value) => (value === 'either' ? 'one of the two signs holds' : 'both signs hold'),
  spatial: (value) =>
    `spatial indices are moved ${value === 'flat' ? 'as in flat space' : 'with the metric'}`,
  laplacian: (value) => `the Laplacian is the ${value} one`,
  brackets: (value) => `a bracket after a function is ${value === 'product' ? 'a factor' : 'its argument'}`,
  variables: (names) => `a bracket with ${names} only names a variable`,
  total: () => 'd/dx is a partial derivative',
};

const listed = (title: string, items: readonly string[]): string[] =>
  items.length > 0 ? [`${title}: ${items.join(', ')}`] : [];

export function readingOf(
  goal: Premise,
  { sheet, used, free, needsMetric, isPointwise, stage: { lexicon } }: Grounds,
): string[] {
  const choices = [goal, ...used].flatMap(({ tex }) =>
    Object.entries(tex).flatMap(([key, value]) =>
      key === 'curve'
        ? `a derivative by ${Object.keys(value as object).join(' or ')} is along a curve`
        : (CHOICES[key]?.(String(value)) ?? `tex.${key} is ${String(value)}`),
    ),
  );
  const tensors = Object.keys(sheet.tensors)
    .map(nameOfHead)
    .filter((name) => free.includes(name) && name !== TANGENT);
  const withSymmetry = (symmetry: number): string[] =>
    tensors.filter((name) => lexicon.tensors.get(name)?.symmetry === symmetry);
  const flipped = Object.entries(sheet.signs ?? {}).flatMap(([name, sign]) => (sign < 0 ? [name] : []));
  const hasDigits = lexicon.hasLightTime && needsMetric;
  return [
    ...listed('coordinates', needsMetric ? sheet.coordinates : []),
    ...listed(
      'constant',
      sheet.constants.filter((name) => name !== SIGN),
    ),
    ...listed(
      'functions',
      free.flatMap((name) => (name in sheet.functions ? `${name}(${sheet.functions[name].join(', ')})` : [])),
    ),
    ...[...lexicon.unknowns].flatMap(([name, latex]) =>
      free.includes(name) || name in sheet.define ? `${name} is ${latex}, which was not read` : [],
    ),
    ...listed('symmetric', withSymmetry(1)),
    ...listed('antisymmetric', withSymmetry(-1)),
    ...listed(`kept to order ${sheet.order ?? 1}`, sheet.small),
    ...listed('the imaginary unit', sheet.imaginary ? [sheet.imaginary] : []),
    ...listed('opposite in sign to Misner, Thorne and Wheeler', flipped),
    ...listed('taken for granted', sheet.domain),
    ...(hasDigits ? ['the index 0 stands for ct'] : []),
    ...(isPointwise ? ['the premises are used at one point, without their derivatives'] : []),
    ...(used.some(isApproximate) ? ['the approximate premises are taken as exact'] : []),
    ...new Set(choices),
    ...used.flatMap(({ origin }) => origin ?? []),
  ];
}
