/** Truth, and the operators that choose. In Lua, 0, '' and NaN are true. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { assign, binary, call, collect, emit, hold, isNil, not, Op, when, type Context, type Value } from './lua';
import { isObject, isOnly, isSurely } from './types';

const Kind = ts.SyntaxKind;
const Flags = ts.TypeFlags;

export const AND = Kind.AmpersandAmpersandToken;
export const OR = Kind.BarBarToken;
export const isChoice = (operator: ts.SyntaxKind) => [AND, OR, Kind.QuestionQuestionToken].includes(operator);

/** Whether Lua and JavaScript agree on its truth. A flag that came from JSON may well be 0. */
const isPlain = (context: Context, node: ts.Expression) =>
  isSurely(context, node, Flags.BooleanLike | Flags.Undefined | Flags.Null) ||
  isOnly(context, node, (type) => isObject(context, type));

/** The value if it is true, and otherwise false or nil. */
const truthOf = (context: Context, node: ts.Expression, value: Value) =>
  isPlain(context, node) ? value : call('__truthy', [value]);

/** Whether `left`, whose value is at hand, lets the operator go on to its right side. */
export function goesOn(context: Context, left: ts.Expression, operator: ts.SyntaxKind, value: Value): Value {
  if (operator === Kind.QuestionQuestionToken) return isNil(value);
  return operator === AND ? truthOf(context, left, value) : not(truthOf(context, left, value));
}

/** For a value of which only the truth counts. */
export function condition(context: Context, node: ts.Expression): Value {
  if (ts.isParenthesizedExpression(node)) return condition(context, node.expression);
  if (!ts.isBinaryExpression(node) || ![AND, OR].includes(node.operatorToken.kind))
    return truthOf(context, node, context.transformExpression(node));
  const isAnd = node.operatorToken.kind === AND;
  const left = condition(context, node.left);
  const [before, right] = collect(context, () => condition(context, node.right));
  if (before.length === 0) return binary(left, isAnd ? Op.AndOperator : Op.OrOperator, right);
  const result = hold(context, left);
  emit(context, when(isAnd ? result : not(result), [...before, assign(result, right)]));
  return result;
}

export function choice(context: Context, node: ts.BinaryExpression): Value {
  const operator = node.operatorToken.kind;
  const left = context.transformExpression(node.left);
  const [before, right] = collect(context, () => context.transformExpression(node.right));
  if (before.length === 0) {
    if (operator === OR) return binary(truthOf(context, node.left, left), Op.OrOperator, right);
    if (operator === AND && isPlain(context, node.left)) return binary(left, Op.AndOperator, right);
    const isNeverFalse = (type: ts.Type) =>
      type.flags & (Flags.StringLike | Flags.NumberLike) || isObject(context, type);
    if (operator !== AND && isOnly(context, node.left, isNeverFalse)) return binary(left, Op.OrOperator, right);
  }
  const result = hold(context, left);
  emit(context, when(goesOn(context, node.left, operator, result), [...before, assign(result, right)]));
  return result;
}

export function conditional(node: ts.ConditionalExpression, context: Context): Value {
  const test = condition(context, node.condition);
  const [beforeYes, yes] = collect(context, () => context.transformExpression(node.whenTrue));
  const [beforeNo, no] = collect(context, () => context.transformExpression(node.whenFalse));
  const isTrueInLua =
    tstl.isStringLiteral(yes) ||
    tstl.isNumericLiteral(yes) ||
    isSurely(context, node.whenTrue, Flags.StringLike | Flags.NumberLike | Flags.Object);
  if (isTrueInLua && beforeYes.length + beforeNo.length === 0)
    return binary(binary(test, Op.AndOperator, yes), Op.OrOperator, no);
  const result = hold(context);
  emit(context, when(test, [...beforeYes, assign(result, yes)], [...beforeNo, assign(result, no)]));
  return result;
}
