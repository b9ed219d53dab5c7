/** Rewrites a pattern so that it matches text whose characters are the bytes of UTF-8. */
import { RegExpParser, visitRegExpAST, type AST } from '@eslint-community/regexpp';

type CharacterNode = AST.Character | AST.CharacterClass | AST.CharacterSet;

export const parse = (pattern: string, flags = ''): AST.Pattern =>
  new RegExpParser({ ecmaVersion: 2023 }).parsePattern(pattern, 0, pattern.length, { unicode: flags.includes('u') });

export function groupsOf(ast: AST.Pattern): AST.CapturingGroup[] {
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(ast, { onCapturingGroupEnter: (group) => groups.push(group) });
  return groups;
}

const upTo = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const BYTES = upTo(0, 255);

function printByte(byte: number): string {
  const char = String.fromCharCode(byte);
  return /[\w ]/.test(char) ? char : `\\x${byte.toString(16).padStart(2, '0')}`;
}

/** No range crosses from \x7f to \x80, since C's `char` is signed on some chips. */
export function printSet(members: number[]): string {
  if (members.length === 1) return printByte(members[0]);
  const isNegated = members.length > 128;
  const listed = isNegated ? BYTES.filter((byte) => !members.includes(byte)) : members;
  const follows = (byte: number) => byte !== 128 && listed.includes(byte - 1) && listed.includes(byte);
  const parts = listed.map((byte) =>
    !follows(byte) ? printByte(byte) : follows(byte + 1) ? '' : `-${printByte(byte)}`,
  );
  return `[${isNegated ? '^' : ''}${parts.join('')}]`;
}

/** The bytes that a node matches. Beyond ASCII there is no case and no white space. */
export function membersOf({ raw }: CharacterNode, flags: string): number[] {
  const ascii = new RegExp(raw, flags.replace(/[^is]/g, ''));
  const spaces: Record<string, string | undefined> = { '\\s': '\\d', '\\S': '\\D' };
  const beyond = new RegExp(raw.replace(/\\./g, (escape) => spaces[escape] ?? escape));
  return BYTES.filter((byte) => (byte < 128 ? ascii : beyond).test(String.fromCharCode(byte)));
}

/** The first bytes of UTF-8, the bits that they carry, and the least character of that length. */
const LEADS = [
  { first: 0xc2, last: 0xdf, mask: 0x1f, least: 0x80 },
  { first: 0xe0, last: 0xef, mask: 0x0f, least: 0x800 },
  { first: 0xf0, last: 0xf4, mask: 0x07, least: 0x10000 },
];
/** All that lie beyond the emoji are taken to be like this one. */
const FAR_CHARACTER = 0x20000;

const either = (options: string[]) => (options.length === 1 ? options[0] : `(?:${options.join('|')})`);

/** Options for these bytes and `left` more, in which bytes with the same sequel share a class. */
function sequences(bytes: number[], valueOf: (byte: number) => number, left: number, has: (code: number) => boolean) {
  const bySequel = new Map<string, number[]>();
  for (const byte of bytes) {
    const value = valueOf(byte);
    const sequels: string[] =
      left > 0
        ? sequences(upTo(0x80, 0xbf), (next) => value * 64 + next - 0x80, left - 1, has)
        : has(value)
          ? ['']
          : [];
    if (sequels.length === 0) continue;
    const sequel = either(sequels);
    if (!bySequel.get(sequel)?.push(byte)) bySequel.set(sequel, [byte]);
  }
  return [...bySequel].map(([sequel, firsts]) => printSet(firsts) + sequel);
}

/** Whole characters, for a node that names one beyond ASCII. */
function printWide({ raw }: CharacterNode, flags: string): string {
  const node = new RegExp(`^(?:${raw})+$`, flags.replace(/[^iu]/g, ''));
  const has = (code: number) => node.test(String.fromCodePoint(code));
  const hasFar = has(FAR_CHARACTER);
  const ascii = upTo(0, 127).filter(has);
  const wide = LEADS.flatMap(({ first, last, mask, least }, index) =>
    sequences(
      upTo(first, last),
      (byte) => byte & mask,
      index + 1,
      (code) => (code < FAR_CHARACTER ? has(Math.max(code, least)) && (code >= least || has(least + 1)) : hasFar),
    ),
  );
  return either([...(ascii.length > 0 || wide.length === 0 ? [printSet(ascii)] : []), ...wide]);
}

/** `\xNN` names a byte. */
function isWide(node: AST.Node): boolean {
  if (node.type === 'CharacterClass') return node.elements.some(isWide);
  if (node.type === 'CharacterClassRange') return isWide(node.max);
  if (node.type === 'CharacterSet') return node.kind === 'property';
  return node.type === 'Character' && node.value > 127 && !node.raw.startsWith('\\x');
}

function printCharacter(node: CharacterNode, flags: string): string {
  if (!isWide(node)) {
    const isPlain = node.type === 'Character' ? /^[\w ]$/.test(node.raw) : /^\\[dw]$/i.test(node.raw);
    return isPlain ? node.raw : printSet(membersOf(node, flags));
  }
  const char = node.type === 'Character' ? String.fromCodePoint(node.value) : '';
  const hasCase = flags.includes('i') && char.toLowerCase() !== char.toUpperCase();
  const printed = char && !hasCase ? [...Buffer.from(char)].map(printByte).join('') : printWide(node, flags);
  return node.parent.type === 'Quantifier' ? `(?:${printed})` : printed;
}

const isSurrogate = (node: AST.Node | undefined, first: number): node is AST.Character =>
  node?.type === 'Character' && node.value >= first && node.value < first + 0x400;

/** The result is ASCII, and has no names. It needs neither of the flags `s` and `u`. */
export function toBytePattern(pattern: string, flags: string): string {
  const ast = parse(pattern, flags);
  const groups = groupsOf(ast);
  const options = ({ alternatives }: { alternatives: AST.Alternative[] }) =>
    alternatives.map(({ elements }) => elements.map(print).join('')).join('|');
  function print(node: AST.Element, index = 0, row: AST.Element[] = []): string {
    const next = row[index + 1];
    if (isSurrogate(node, 0xd800) && isSurrogate(next, 0xdc00))
      return [...Buffer.from(String.fromCharCode(node.value, next.value))].map(printByte).join('');
    if (isSurrogate(node, 0xdc00) && isSurrogate(row[index - 1], 0xd800)) return '';
    switch (node.type) {
      case 'Quantifier':
        return print(node.element) + node.raw.slice(node.element.raw.length);
      case 'CapturingGroup':
        return `(${options(node)})`;
      case 'Group':
        return `(?:${options(node)})`;
      case 'Assertion':
        return 'alternatives' in node ? `${/^\(\?<?./.exec(node.raw)![0]}${options(node)})` : node.raw;
      case 'Backreference':
        return `(?:\\${groups.indexOf(node.resolved as AST.CapturingGroup) + 1})`;
      default:
        return printCharacter(node as CharacterNode, flags);
    }
  }
  if (!flags.includes('u')) visitRegExpAST(ast, { onCharacterEnter: refuseHalf });
  return options(ast);
}

function refuseHalf(node: AST.Character): void {
  if ((isSurrogate(node, 0xd800) || isSurrogate(node, 0xdc00)) && node.parent.type !== 'Alternative')
    throw new SyntaxError('an emoji in a class or before a count needs the flag u');
}
