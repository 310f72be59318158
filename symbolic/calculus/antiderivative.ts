// nerdamer's proposal for an antiderivative. It is never trusted: the judge differentiates it.
import type Nerdamer from 'nerdamer';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { isBuiltInFunction } from '../../src/expression/functions.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { packageRequire } from '../../src/package-root.js';
import { withinSeconds } from '../algebra/budget.js';

/** It can loop on a hard integrand, which quadrature would settle. */
const SECONDS = 2;

/** Loaded only when there is an integral, since that takes as long as most proofs. */
function integrate(integrand: string, variable: string): string {
  const load = packageRequire();
  const nerdamer = load('nerdamer') as typeof Nerdamer;
  load('nerdamer/Algebra.js');
  load('nerdamer/Calculus.js');
  return withinSeconds(SECONDS, () => nerdamer(`integrate(${integrand},${variable})`).toString());
}

export function proposedAntiderivative(integrand: Syntax, variable: string): Syntax | undefined {
  // Every name is replaced, since nerdamer takes E, e and i for constants.
  const meanings = [variable];
  const disguised = rewrite(integrand, (part) => {
    if ((part.kind !== 'name' && !(part.kind === 'call' && part.name === 'diff')) || part.name === 'pi')
      return undefined;
    if (!meanings.includes(toText(part))) meanings.push(toText(part));
    return parseFormula(`v${meanings.indexOf(toText(part))}`);
  });
  try {
    const result = parseFormula(integrate(toText(disguised), 'v0'));
    const isPlain = partsIn(result).every((part) =>
      part.kind === 'call'
        ? isBuiltInFunction(part.name)
        : part.kind !== 'name' || /^(?:v\d+|e|pi)$/.test(part.name),
    );
    const restored = (part: Syntax): Syntax | undefined =>
      part.kind !== 'name' || part.name === 'pi'
        ? undefined
        : parseFormula(part.name === 'e' ? 'exp(1)' : meanings[Number(part.name.slice(1))]);
    return isPlain ? rewrite(result, restored) : undefined;
  } catch {
    // It throws errors of many kinds at what it cannot do.
    return undefined;
  }
}
