/** Objects, arrays and spreads. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { createShorthandIdentifier } from 'typescript-to-lua/dist/transformation/visitors/literal.js';
import { inside, ownersOf } from '../built-ins/owners';
import { functionOf } from './functions';
import {
  assign,
  binary,
  call,
  collect,
  emit,
  hold,
  index,
  list,
  nil,
  number,
  Op,
  refuse,
  run,
  stable,
  text,
} from './lua';
import type { Context, Value } from './lua';
import { keyNamed } from './members';
import { contains, isArray, original } from './types';

const NO_GAPS = 'On Lua, an array cannot hold undefined or null. Use false, or an object.';

function valueOf(context: Context, node: ts.ObjectLiteralElementLike): Value {
  if (ts.isAccessor(node)) return functionOf(context, node);
  if (ts.isShorthandPropertyAssignment(node))
    return createShorthandIdentifier(context, context.checker.getShorthandAssignmentValueSymbol(node), node.name);
  if (ts.isSpreadAssignment(node)) return context.transformExpression(node.expression);
  if (ts.isMethodDeclaration(node)) return context.transformExpression(node as ts.Node as ts.Expression);
  if (node.name.getText() === '__proto__') refuse(node, 'On Lua, use Object.create or a class.');
  return context.transformExpression(node.initializer);
}

/** It is one table for as long as its members are plain. The rest are added one by one. */
export function object(node: ts.ObjectLiteralExpression, context: Context): Value {
  const table = tstl.createTableExpression([], node);
  const made = call('__object', [table], node);
  let held: Value | undefined;
  for (const member of node.properties) {
    const [beforeKey, key] = collect(context, () => member.name && keyNamed(context, member.name));
    const [before, value] = collect(context, () => valueOf(context, member));
    if (!held && key && !ts.isAccessor(member) && beforeKey.length + before.length === 0) {
      table.fields.push(tstl.createTableFieldExpression(value, key, member));
      continue;
    }
    held ??= hold(context, made);
    emit(context, ...beforeKey);
    const name = key && stable(context, key);
    emit(context, ...before);
    const kind = text(ts.isGetAccessor(member) ? 'get' : 'set');
    if (!name) emit(context, run(call('__spreadInto', [held, value], member)));
    else if (ts.isAccessor(member)) emit(context, run(call('__ownAccessor', [held, name, kind, value], member)));
    else emit(context, assign(index(held, name), value, member));
  }
  return held ?? made;
}

function isNothing(node: ts.Expression): boolean {
  const inner = inside(node);
  return ts.isOmittedExpression(inner) || ts.isVoidExpression(inner) || /^(undefined|null)$/.test(inner.getText());
}

/** Whether the array is only ever indexed: at once, or through the variable that it is given to. */
function isOnlyIndexed(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent)) return isOnlyIndexed(parent);
  if (ts.isElementAccessExpression(parent)) return parent.expression === node;
  if (!ts.isVariableDeclaration(parent) || !ts.isArrayLiteralExpression(inside(node as ts.Expression))) return false;
  const isOtherUse = (each: ts.Node) =>
    ts.isIdentifier(each) && each !== parent.name && each.text === parent.name.getText() && !isOnlyIndexed(each);
  return !contains(parent.parent.parent.parent, isOtherUse);
}

/** Where items are taken by their places, it does not matter where the array ends. */
function isTakenApart({ checker }: Context, node: ts.ArrayLiteralExpression): boolean {
  const wanted = checker.getContextualType(node)?.getNonNullableType();
  const parts = wanted?.isUnion() ? wanted.types : wanted ? [wanted] : [];
  return parts.some((type) => checker.isTupleType(type)) || checker.isTupleType(checker.getTypeAtLocation(node));
}

export function array(node: ts.ArrayLiteralExpression, context: Context): Value {
  const gap = node.elements.find(isNothing);
  if (gap && !isTakenApart(context, node) && !isOnlyIndexed(node))
    refuse(ts.isOmittedExpression(gap) ? node : gap, NO_GAPS);
  const [first] = node.elements;
  if (node.elements.length === 1 && ts.isSpreadElement(first))
    return call('__itemsOf', [context.transformExpression(first.expression)], node);
  return tstl.setNodeOriginal(list(transformExpressionList(context, node.elements)), node);
}

export function spread({ expression }: ts.SpreadElement, context: Context): Value {
  const value = context.transformExpression(expression);
  return call('__unpacked', [isArray(context, expression) ? value : call('__itemsOf', [value])], expression);
}

export const isPush = (
  context: Context,
  node: ts.CallExpression,
  callee: ts.Node,
): callee is ts.PropertyAccessExpression =>
  ts.isPropertyAccessExpression(callee) &&
  callee.name.text === 'push' &&
  node.arguments.length === 1 &&
  ownersOf(context, callee).includes('Array');

/** The item is worked out before the length is read, since that may change it. */
export function pushed(context: Context, node: ts.CallExpression, callee: ts.PropertyAccessExpression): Value {
  const [item] = node.arguments;
  if (isNothing(item)) refuse(item, NO_GAPS);
  const values = transformExpressionList(context, [callee.expression, item]);
  const isQuick = ts.isExpressionStatement(original(node).parent) && node.pos >= 0 && !ts.isSpreadElement(item);
  if (!isQuick) return call('__Array_push', values, node);
  const owner = stable(context, values[0], callee.expression);
  const value = tstl.isIdentifier(values[1]) ? values[1] : stable(context, values[1]);
  const end = binary(tstl.createUnaryExpression(owner, Op.LengthOperator), Op.AdditionOperator, number(1));
  emit(context, assign(index(owner, end), value, node));
  return nil();
}
