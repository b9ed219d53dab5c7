/**
 * An ESP32's Lua has integers and floats of 32 bits, and the one from npm has 64. So each module's numbers are rounded
 * here, and its operators become calls of the functions in `narrow.lua`. Every line keeps its number.
 */
import luaparse, { type Node } from 'luaparse';

const BINARY: Record<string, string | undefined> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '//': 'idiv',
  '%': 'mod',
  '^': 'pow',
  '&': 'band',
  '|': 'bor',
  '~': 'bxor',
  '<<': 'shl',
  '>>': 'shr',
};
const UNARY: Record<string, string | undefined> = { '-': 'unm', '~': 'bnot' };

const rangeOf = (node: Node) => (node as Node & { range: [number, number] }).range;

function childrenOf(node: Node): Node[] {
  const children = Object.values(node).flat() as (Node | null)[];
  return children.filter((child): child is Node => Boolean(child?.type)).sort((a, b) => rangeOf(a)[0] - rangeOf(b)[0]);
}

function narrowLiteral({ raw, value }: luaparse.NumericLiteral): string {
  if (/^0x[\da-f]+$/i.test(raw)) return `(${BigInt.asIntN(32, BigInt(raw))})`;
  if (/^\d+$/.test(raw) && value < 2 ** 31) return raw;
  const held = Math.fround(value);
  return held === Infinity ? '1e999' : held.toExponential();
}

/** Nothing if it is not Lua, which the guest will say itself. */
export function narrowed(source: string): string | undefined {
  let chunk;
  try {
    chunk = luaparse.parse(source, { luaVersion: '5.3', ranges: true, comments: false });
  } catch {
    return undefined;
  }

  /** `locals` are those of the innermost function. */
  function print(node: Node, locals: Set<string>): string {
    if (node.type === 'NumericLiteral') return narrowLiteral(node);
    if (node.type === 'FunctionDeclaration') locals = new Set();
    const declared = 'parameters' in node ? node.parameters : node.type === 'LocalStatement' ? node.variables : [];
    for (const each of declared) if (each.type === 'Identifier') locals.add(each.name);

    const [start, end] = node.type === 'Chunk' ? [0, source.length] : rangeOf(node);
    let at = start;
    const parts = childrenOf(node).flatMap((child) => {
      const before = source.slice(at, rangeOf(child)[0]);
      at = rangeOf(child)[1];
      return [before, print(child, locals)];
    });
    parts.push(source.slice(at, end));

    // The outer parentheses prevent a tail call, which would lose the line of an error.
    if (node.type === 'UnaryExpression' && UNARY[node.operator])
      return `(SIM_${UNARY[node.operator]}(${parts.join('').slice(1)}))`;
    if (node.type !== 'BinaryExpression' || !BINARY[node.operator]) return parts.join('');
    const [closing, opening] = splitAt(parts[2], node.operator);
    const [left, right] = [parts[0] + parts[1] + closing, opening + parts[3] + parts[4]];
    // Lua reads a local only after the other operand, which may have changed it.
    const isReadLate = node.left.type === 'Identifier' && locals.has(node.left.name) && parts[3].includes('(');
    return `(SIM_${BINARY[node.operator]}(${isReadLate ? `SIM_swap(${right},${left})` : `${left},${right}`}))`;
  }
  return print(chunk, new Set());
}

/** Between two operands there may also be parentheses and comments. */
function splitAt(between: string, operator: string): string[] {
  const bare = between.replace(/--\[(=*)\[.*?\]\1\]|--[^\n]*/gs, (comment) => comment.replace(/[^\n]/g, ''));
  return bare.split(operator);
}
