// Takes sizes and styles out of typeset mathematics, and gives spaces and delimiters one spelling each.
import { Input, textOf } from './input.js';
import type { Token } from './tokens.js';

export const words = (text: string): Set<string> => new Set(text.split(' '));

export const THIN_SPACE = '\\,';
export const WIDE_SPACE = '\\quad';
/** The brackets of `\left. ... \right|`. */
export const [OPEN_EVALUATED, CLOSE_EVALUATED] = ['\\left.', '\\right|'];

export const TEXT = words('\\mbox \\text \\textrm \\hbox \\fbox \\framebox \\textit \\textnormal');
/** Text that holds nothing but mathematics. */
const ALL_MATHEMATICS = /^(?:\$[^$]*\$|\\underline\{\$[^$]*\$\})+$/;

const SIZES = /^\\(?:middle|[bB]igg?[lrm]?)$/;
const STYLES = words(
  '\\displaystyle \\textstyle \\scriptstyle \\limits \\nolimits \\! \\allowbreak \\displaybreak \\relax \\xspace \\protect \\nobreak \\qedhere \\strut \\mathstrut \\tiny \\scriptsize \\small',
);
const THIN = new Set([...words('\\, \\; \\: \\> ~ \\enspace \\thinspace'), '\\ ']);
const WIDE = words('\\quad \\qquad \\hspace \\hspace* \\hfill');
const PHANTOMS = words('\\phantom \\hphantom');
const SPELLINGS = new Map(
  Object.entries({
    '\\vert': '|',
    '\\eqqcolon': '\\coloneqq',
    '\\lbrace': '\\{',
    '\\rbrace': '\\}',
    '\\lbrack': '[',
    '\\rbrack': ']',
    '−': '-',
    '\\underbar': '\\underline',
    '\\dfrac': '\\frac',
    '\\tfrac': '\\frac',
  }),
);

export function withoutLayout(tokens: readonly Token[]): Token[] {
  const input = new Input(
    tokens.map((token) =>
      SPELLINGS.has(token.text) ? { ...token, text: SPELLINGS.get(token.text) as string } : token,
    ),
  );
  const result: Token[] = [];
  /** Where each open `\left` has put its delimiter. */
  const lefts: number[] = [];
  for (let token; (token = input.next());) {
    const { text } = token;
    if (text === '\\left') lefts.push(result.push(input.next() ?? token) - 1);
    else if (text === '\\right') {
      const [close, at] = [input.next() ?? token, lefts.pop() ?? Infinity];
      const open = result.at(at)?.text;
      const pair =
        close.text !== '|'
          ? undefined
          : open === '|'
            ? ['\\lvert', '\\rvert']
            : open === '.'
              ? [OPEN_EVALUATED, CLOSE_EVALUATED]
              : undefined;
      if (pair) result[at] = { ...result[at], text: pair[0] };
      else if (open === '.') result.splice(at, 1);
      if (close.text !== '.') result.push({ ...close, text: pair?.[1] ?? close.text });
    } else if (TEXT.has(text) && input.peek() === '{') {
      const content = input.argument();
      if (ALL_MATHEMATICS.test(textOf(content))) input.pushBack(content.filter((each) => each.text !== '$'));
      else result.push(token, { ...token, text: '{' }, ...withoutLayout(content), { ...token, text: '}' });
    } else if (SIZES.test(text)) input.skip('.');
    // Some authors write the derivative k_{,t} as k,_t.
    else if (text === ',' && input.skip('_'))
      result.push(...['_', '{', ','].map((each) => ({ ...token, text: each })), ...input.argument(), {
        ...token,
        text: '}',
      });
    else if (THIN.has(text) || WIDE.has(text) || PHANTOMS.has(text)) {
      let width = WIDE.has(text) ? 4 : 1;
      if (text.startsWith('\\hspace')) input.skip('*');
      if (text.startsWith('\\hspace') || PHANTOMS.has(text)) input.argument();
      while (THIN.has(input.peek() ?? '') && input.next()) width++;
      result.push({ ...token, text: width >= 4 ? WIDE_SPACE : THIN_SPACE });
    } else if (!STYLES.has(text) && !(text === ':' && [input.peek(), result.at(-1)?.text].includes('=')))
      result.push(token);
  }
  return result;
}
