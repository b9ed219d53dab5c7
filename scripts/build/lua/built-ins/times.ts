/**
 * An ESP32 cannot hold milliseconds since 1970 in a number. Where an expression only passes them on, they stay in a
 * Date: `new Date(d.getTime() + 1000)`, `a.getTime() - b.getTime()` or `Math.floor(d.getTime() / 1000)`.
 */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { call } from './arguments';
import { constantOf } from './constant-values';
import { globalOf, inside, isAll, isDate, type Context } from './owners';

const Kind = ts.SyntaxKind;
const DAY_MS = 86_400_000;
const COMPARISONS: Partial<Record<ts.SyntaxKind, tstl.BinaryOperator>> = {
  [Kind.LessThanToken]: tstl.SyntaxKind.LessThanOperator,
  [Kind.LessThanEqualsToken]: tstl.SyntaxKind.LessEqualOperator,
  [Kind.GreaterThanToken]: tstl.SyntaxKind.GreaterThanOperator,
  [Kind.GreaterThanEqualsToken]: tstl.SyntaxKind.GreaterEqualOperator,
  [Kind.EqualsEqualsEqualsToken]: tstl.SyntaxKind.EqualityOperator,
  [Kind.ExclamationEqualsEqualsToken]: tstl.SyntaxKind.InequalityOperator,
};

/** It compiles its parts only when it is called. */
type Time = (() => tstl.Expression) | undefined;

const number = (value: number) => tstl.createNumericLiteral(value);

function isCallOf(context: Context, node: ts.Node, owner: string, name: string): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  return node.expression.name.text === name && globalOf(context, node.expression.expression) === owner;
}

/** For milliseconds that come from a date. */
function timeOf(context: Context, wrapped: ts.Expression): Time {
  const node = inside(wrapped);
  const lua = (part: ts.Expression) => context.transformExpression(part);
  const ofDate = (date: ts.Expression) => (isDate(context, date) ? () => lua(date) : undefined);
  if (node.pos < 0 || ts.isOptionalChain(node)) return undefined;
  if (ts.isPrefixUnaryExpression(node)) return node.operator === Kind.PlusToken ? ofDate(node.operand) : undefined;
  if (ts.isBinaryExpression(node)) {
    const sign = node.operatorToken.kind === Kind.PlusToken ? 1 : node.operatorToken.kind === Kind.MinusToken ? -1 : 0;
    const start = sign !== 0 && isAll(context, node.right, ts.TypeFlags.NumberLike) && timeOf(context, node.left);
    if (!start || timeOf(context, node.right)) return undefined;
    return () =>
      call(
        '__Date_moved',
        [start(), (countedTime(context, node.right) ?? (() => lua(node.right)))(), number(sign)],
        node,
      );
  }
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  if (/^(getTime|valueOf)$/.test(node.expression.name.text)) return ofDate(node.expression.expression);
  const maker = isCallOf(context, node, 'Date', 'UTC')
    ? '__Date_new'
    : isCallOf(context, node, 'Date', 'parse') && '__Date_new1';
  return maker ? () => call(maker, (node as ts.CallExpression).arguments.map(lua), node) : undefined;
}

/** For a constant, or for `seconds * 1000`. */
function countedTime(context: Context, wrapped: ts.Expression): Time {
  const node = inside(wrapped);
  const value = constantOf(context, node);
  if (typeof value === 'number' && Math.abs(value) <= 8.64e15) {
    const day = Math.floor(Math.trunc(value) / DAY_MS);
    const date = call('__Date_new', [1970, 0, day + 1, 0, 0, 0, Math.trunc(value) - day * DAY_MS].map(number), node);
    return () => (ts.isCallExpression(node) ? call('__firstOf', [date, context.transformExpression(node)]) : date);
  }
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== Kind.AsteriskToken) return undefined;
  const seconds =
    constantOf(context, node.right) === 1000 ? node.left : constantOf(context, node.left) === 1000 && node.right;
  return seconds ? () => call('__Date_fromSeconds', [context.transformExpression(seconds)], node) : undefined;
}

/** For the argument of `new Date`. */
export function dateOfTime(context: Context, node: ts.Expression): tstl.Expression | undefined {
  const time = timeOf(context, node) ?? countedTime(context, node);
  return time && call('__Date_new1', [time()], node);
}

export function visitTimes(node: ts.BinaryExpression, context: Context): tstl.Expression | undefined {
  const comparison = COMPARISONS[node.operatorToken.kind];
  if (!comparison && node.operatorToken.kind !== Kind.MinusToken) return undefined;
  const left = timeOf(context, node.left);
  const right = left && (timeOf(context, node.right) ?? (comparison && countedTime(context, node.right)));
  if (!right) return undefined;
  const difference = call('__Date_difference', [left(), right()], node);
  return comparison ? tstl.createBinaryExpression(difference, number(0), comparison, node) : difference;
}

export function visitUseOfTime(node: ts.CallExpression, context: Context): tstl.Expression | undefined {
  if (node.arguments.length !== 1) return undefined;
  const given = inside(node.arguments[0]);
  if (globalOf(context, node.expression) === 'isNaN' || isCallOf(context, node, 'Number', 'isNaN')) {
    const time = timeOf(context, given);
    return time && call('__isNaN', [call('__Date_seconds', [time()])], node);
  }
  if (!ts.isBinaryExpression(given) || given.operatorToken.kind !== Kind.SlashToken) return undefined;
  const isFloor = isCallOf(context, node, 'Math', 'floor') && constantOf(context, given.right) === 1000;
  const time = isFloor ? timeOf(context, given.left) : undefined;
  return time && call('__Date_seconds', [time()], node);
}
