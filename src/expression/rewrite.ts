// Looking into a formula as written, and replacing parts of it.
import type { Syntax } from './parse.js';

/** `replace` sees each part before those within it, and returns what takes its place, if anything. */
export function rewrite(syntax: Syntax, replace: (part: Syntax) => Syntax | undefined): Syntax {
  const inner = (part: Syntax): Syntax => rewrite(part, replace);
  const replaced = replace(syntax);
  if (replaced) return replaced;
  switch (syntax.kind) {
    case 'sum':
    case 'product':
      return { ...syntax, parts: syntax.parts.map((part) => ({ ...part, value: inner(part.value) })) };
    case 'power':
      return { ...syntax, base: inner(syntax.base), exponent: inner(syntax.exponent) };
    case 'call':
      return { ...syntax, args: syntax.args.map(inner) };
    case 'component':
      return { ...syntax, operand: syntax.operand && inner(syntax.operand) };
    default:
      return syntax;
  }
}

/** The formula itself and every part within it. */
export function partsIn(syntax: Syntax): Syntax[] {
  const parts: Syntax[] = [];
  rewrite(syntax, (part) => void parts.push(part));
  return parts;
}

export function withValue(syntax: Syntax, name: string, value: Syntax): Syntax {
  return rewrite(syntax, (part) => (part.kind === 'name' && part.name === name ? value : undefined));
}
