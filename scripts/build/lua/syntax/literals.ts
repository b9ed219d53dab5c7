/** Objects, arrays and spreads. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { createShorthandIdentifier } from 'typescript-to-lua/dist/transformation/visitors/literal.js';
import { ownersOf } from '../built-ins/owners';
import { writable } from './frozen';
import { functionOf } from './functions';
import { assign, boolean, call, collect, emit, hold, index, list, number, refuse, run, stable, text } from './lua';
import type { Context, Value } from './lua';
import { keyNamed } from './members';
import { isArray, isPresent, original } from './types';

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

export function array(node: ts.ArrayLiteralExpression, context: Context): Value {
  const { elements } = node;
  if (elements.length === 1 && ts.isSpreadElement(elements[0]))
    return call('__itemsOf', [context.transformExpression(elements[0].expression)], node);
  const values = transformExpressionList(context, elements);
  if (elements.some(ts.isSpreadElement)) return call('__Array_of', values, node);
  const items = tstl.setNodeOriginal(list(values), node);
  const holes = elements.some(ts.isOmittedExpression) ? [boolean(true)] : [];
  const isFull = holes.length === 0 && elements.every((each) => isPresent(context, each));
  return isFull ? items : call('__sized', [items, number(elements.length), ...holes], node);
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

export function pushed(context: Context, node: ts.CallExpression, callee: ts.PropertyAccessExpression): Value {
  const [item] = node.arguments;
  const values = transformExpressionList(context, [callee.expression, item]);
  const isQuick = ts.isExpressionStatement(original(node).parent) && node.pos >= 0 && !ts.isSpreadElement(item);
  values[0] = writable(context, values[0]);
  return call(isQuick ? '__append' : '__Array_push', values, node);
}
