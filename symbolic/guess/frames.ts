// Components in other bases than that of the coordinates: with x^0 = ct, and in the orthonormal frame of a diagonal metric.
import { InputError } from '../../src/errors.js';
import { parseFormula, parseRelation, type Index, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { Input } from '../latex/source/input.js';
import type { Token } from '../latex/source/tokens.js';

/** An equation between components in another basis, as one in the coordinates. `factorOf` turns the latter into the former. */
function rescaled(text: string, factorOf: (indices: readonly Index[]) => string | undefined): string {
  const scaled = (part: Syntax): Syntax | undefined => {
    const factor = part.kind === 'component' ? factorOf(part.indices) : undefined;
    return factor && part.kind === 'component'
      ? parseFormula(
          `${toText({ ...part, operand: part.operand && rewrite(part.operand, scaled) })}*(${factor})`,
        )
      : undefined;
  };
  const [left, right] = parseRelation(text).sides;
  const other = toText(rewrite(right, scaled));
  if (left.kind !== 'component' || left.operand) return `${toText(rewrite(left, scaled))} = ${other}`;
  const factor =
    other === '0' ? undefined : factorOf(left.indices.map((index) => ({ ...index, up: !index.up })));
  return `${toText(left)} = ${factor ? `(${other})*${factor}` : other}`;
}

/** For x^0 = ct. */
export function withLightSpeed(text: string, time: string): string {
  return rescaled(text, (indices) => {
    const power = indices.reduce((sum, { name, up }) => sum + (name !== time ? 0 : up ? 1 : -1), 0);
    return power === 0 ? undefined : `${power > 0 ? '' : '1/'}c^${Math.abs(power)}`.replace(/\^1$/, '');
  });
}

/** For a diagonal metric, whose first coordinate is the time. Each leg is along a coordinate, and has unit length. */
export function inOrthonormalFrame(text: string, coordinates: readonly string[], signature: number): string {
  if (/\b(?:Christoffel|partial)\[|diff\(\w+\[/.test(text))
    throw new InputError('in a frame, only tensors are read');
  return rescaled(text, (indices) => {
    const factors = coordinates.flatMap((axis, k) => {
      const power = indices.reduce((sum, { name, up }) => sum + (name !== axis ? 0 : up ? 1 : -1), 0);
      const square = `(${(k === 0) === signature > 0 ? '-' : ''}Metric[_${axis},_${axis}])`;
      return power === 0
        ? []
        : power === 2
          ? square
          : `${square}^(${power % 2 === 0 ? power / 2 : `${power}/2`})`;
    });
    return factors.length > 0 ? factors.join('*') : undefined;
  });
}

/** Also counts the hats, and the scripts that are plainly indices and have none. */
export function withoutIndexHats(side: readonly Token[]): { tokens: Token[]; hatted: number; plain: number } {
  const [input, result] = [new Input(side), { tokens: [] as Token[], hatted: 0, plain: 0 }];
  for (let token; (token = input.next());) {
    result.tokens.push(token);
    if (!/^[_^]$/.test(token.text) || input.peek() !== '{') continue;
    const [script, letters] = [new Input(input.argument()), [] as Token[]];
    const hatted = result.hatted;
    for (let inner; (inner = script.next());) {
      if (inner.text === '\\hat') result.hatted++;
      letters.push(...(inner.text === '\\hat' ? script.argument() : [inner]));
    }
    const isPair = letters.length === 2 && letters[0].text === letters[1].text;
    result.plain += Number(
      hatted === result.hatted && (isPair || letters.some(({ text }) => /^\\(?:mu|nu)$/.test(text))),
    );
    result.tokens.push({ ...token, text: '{' }, ...letters, { ...token, text: '}' });
  }
  return result;
}

/** 1 where spacelike intervals are positive, as the last coordinate's is taken to be. */
export function signatureOf(metric: string, coordinates: readonly string[]): number {
  const square = `d${coordinates.at(-1)}`;
  const signIn = (syntax: Syntax): number => {
    const part =
      'parts' in syntax
        ? syntax.parts.findLast(({ value }) => partsIn(value).some((each) => toText(each) === square))
        : undefined;
    return part ? (syntax.kind === 'sum' && part.inverse ? -1 : 1) * signIn(part.value) : 1;
  };
  return signIn(parseFormula(metric));
}
