/** Arithmetic, text and comparisons. Lua's own operators serve where the types are sure. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { givesOnlyBits, isKeptAsBits, isWrittenUnsigned } from '../built-ins/bits';
import { constantOf } from '../built-ins/constant-values';
import { inside, isDate } from '../built-ins/owners';
import { refuse } from '../built-ins/refusals';
import { isTooWide, mayBeInexact } from '../built-ins/wide-numbers';
import { binary, call, inOrder, not, number, Op, text, type Context, type Value } from './lua';
import { isObject, isOnly, isSurely, isTyped } from './types';

const Kind = ts.SyntaxKind;
const { NumberLike, StringLike, BooleanLike, Undefined, Null } = ts.TypeFlags;

export interface Operand {
  node: ts.Expression;
  value: Value;
}

const ARITHMETIC: Record<string, tstl.BinaryOperator> = {
  '-': Op.SubtractionOperator,
  '*': Op.MultiplicationOperator,
  '/': Op.DivisionOperator,
};
const ORDERINGS: Record<string, tstl.BinaryOperator> = {
  '<': Op.LessThanOperator,
  '<=': Op.LessEqualOperator,
  '>': Op.GreaterThanOperator,
  '>=': Op.GreaterEqualOperator,
};
const ON_NUMBERS: Record<string, string> = { '%': '__remainder', '**': '__Math_pow' };
const ON_BITS: Record<string, string> = {
  '&': '__bitAnd',
  '|': '__bitOr',
  '^': '__bitXor',
  '<<': '__shiftLeft',
  '>>': '__shiftRight',
  '>>>': '__shiftUnsigned',
};

export function asNumber(context: Context, { node, value }: Operand): Value {
  if (tstl.isNumericLiteral(value) || isSurely(context, node, NumberLike)) return value;
  return call(isOnly(context, node, ({ flags }) => flags & NumberLike) ? '__numeric' : '__Number', [value]);
}

/** `+` asks an object for its value first, where a template asks for its text. */
export function asText(context: Context, { node, value }: Operand, isAdded = false): Value {
  if (tstl.isStringLiteral(value) || isSurely(context, node, StringLike)) return value;
  if (isOnly(context, node, ({ flags }) => flags & (StringLike | NumberLike | BooleanLike)))
    return call('tostring', [value]);
  return call('__String', [isAdded ? call('__primitive', [value]) : value]);
}

/** A constant is cut here, since an ESP32 would first round it to a float. */
function asBits(context: Context, operand: Operand): Value {
  const type = context.checker.getTypeAtLocation(operand.node);
  const isConstant = ts.isNumericLiteral(inside(operand.node)) || ts.isIdentifier(inside(operand.node));
  if (!isConstant || !type.isNumberLiteral() || type.value < 2 ** 31) return asNumber(context, operand);
  return binary(number((type.value | 0) + 1), Op.SubtractionOperator, number(1));
}

/** Whether this `>>>` can give a number of 2 ** 31 or more, which an ESP32's integers do not hold. */
export function showsSign(context: Context, node: ts.BinaryExpression): boolean {
  const isOn = (each: ts.Node, signs: string[]): each is ts.BinaryExpression =>
    ts.isBinaryExpression(each) && signs.includes(each.operatorToken.getText());
  const left = inside(node.left);
  const isMasked = isOn(left, ['&']) && Number(constantOf(context, left.right)) < 2 ** 31;
  const count = constantOf(context, node.right);
  if (context.luaTarget !== tstl.LuaTarget.Lua53 || (typeof count === 'number' && count & 31)) return false;
  return !isMasked && !givesOnlyBits(node) && !isKeptAsBits(context, node) && !isWrittenUnsigned(node);
}

/** Like any other number that is known when the app is built, it is refused if a float would change it. */
export function unsigned(context: Context, node: ts.BinaryExpression, bits: Value): Value {
  const [value, count] = [node.left, node.right].map((side) => constantOf(context, side));
  const isChanged = count !== undefined && isTooWide(Number(value) >>> 0) && !mayBeInexact(node);
  return isChanged ? refuse('wideNumber', node) : call('__unsigned', [bits]);
}

function add(context: Context, left: Operand, right: Operand): Value {
  const sides = [left, right];
  if (sides.some(({ node }) => isTyped(context, node, StringLike)))
    return binary(asText(context, left, true), Op.ConcatOperator, asText(context, right, true));
  const isNumeric = ({ node, value }: Operand) =>
    tstl.isNumericLiteral(value) || isOnly(context, node, ({ flags }) => flags & NumberLike);
  if (!sides.every(isNumeric)) return call('__add', [left.value, right.value]);
  return binary(asNumber(context, left), Op.AdditionOperator, asNumber(context, right));
}

function compare(context: Context, left: Operand, operator: tstl.BinaryOperator, right: Operand): Value {
  const sides = [left, right];
  if (sides.every(({ node }) => isSurely(context, node, StringLike))) return binary(left.value, operator, right.value);
  if (sides.some(({ node }) => isTyped(context, node, NumberLike)))
    return binary(asNumber(context, left), operator, asNumber(context, right));
  return binary(call('__order', [left.value, right.value]), operator, number(0));
}

function equal(context: Context, left: Operand, sign: string, right: Operand): Value {
  const sides = [left, right];
  const isStrict =
    sign.length === 3 ||
    sides.some(({ node }) => isTyped(context, node, Undefined | Null)) ||
    sides.every(({ node }) => isOnly(context, node, (type) => isObject(context, type))) ||
    [NumberLike, StringLike, BooleanLike].some((kind) => sides.every(({ node }) => isSurely(context, node, kind)));
  if (isStrict) return binary(left.value, sign[0] === '=' ? Op.EqualityOperator : Op.InequalityOperator, right.value);
  const isEqual = call('__looselyEqual', [left.value, right.value]);
  return sign[0] === '=' ? isEqual : not(isEqual);
}

export function operate(context: Context, left: Operand, sign: string, right: Operand): Value {
  if (sign === '+') return add(context, left, right);
  // Dates have these two of their own, as an ESP32 cannot hold their numbers.
  const areDates = isDate(context, left.node) && isDate(context, right.node);
  if (areDates && (sign === '-' || sign in ORDERINGS))
    return binary(left.value, ORDERINGS[sign] ?? ARITHMETIC[sign], right.value);
  if (sign in ORDERINGS) return compare(context, left, ORDERINGS[sign], right);
  if (sign in ON_BITS) return call(ON_BITS[sign], [asBits(context, left), asBits(context, right)]);
  if (sign in ON_NUMBERS) return call(ON_NUMBERS[sign], [asNumber(context, left), asNumber(context, right)]);
  if (sign in ARITHMETIC) return binary(asNumber(context, left), ARITHMETIC[sign], asNumber(context, right));
  return equal(context, left, sign, right);
}

export function withSign(context: Context, { operator, operand: node }: ts.PrefixUnaryExpression): Value {
  const operand = { node, value: context.transformExpression(node) };
  if (operator === Kind.TildeToken) return call('__bitXor', [asBits(context, operand), number(-1)]);
  const value = asNumber(context, operand);
  if (operator === Kind.PlusToken) return value;
  // Two signs in a row would start a comment.
  const isSigned = tstl.isUnaryExpression(value) || (tstl.isNumericLiteral(value) && value.value < 0);
  return tstl.createUnaryExpression(isSigned ? tstl.createParenthesizedExpression(value) : value, Op.NegationOperator);
}

export function template({ head, templateSpans: spans }: ts.TemplateExpression, context: Context): Value {
  const nodes = spans.map(({ expression }) => expression);
  const parts = inOrder(context, nodes).flatMap((value, at) => [
    asText(context, { node: nodes[at], value }),
    text(spans[at].literal.text),
  ]);
  const filled = [text(head.text), ...parts].filter((part) => !tstl.isStringLiteral(part) || part.value !== '');
  if (filled.length === 0) return text('');
  return filled.reduce((left, right) => binary(left, Op.ConcatOperator, right));
}
