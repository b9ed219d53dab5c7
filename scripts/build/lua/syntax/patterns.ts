/** Destructuring, in declarations and in assignments. */
import ts from 'typescript';
import type tstl from 'typescript-to-lua';
import { createLocalOrExportedOrGlobalDeclaration } from 'typescript-to-lua/dist/transformation/utils/lua-ast.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { typeOf } from '../built-ins/owners';
import { assign, call, emit, hold, index, isNil, list, number, scoped, stable, statementsOf, when } from './lua';
import type { Context, Value } from './lua';
import { keyNamed, namedPlace, targetOf } from './members';
import { isMethodType } from './self';
import { isArray } from './types';

type Pattern = ts.BindingPattern | ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;
type Target = ts.BindingName | ts.Expression;

interface Part {
  target: Target;
  key?: ts.PropertyName;
  fallback?: ts.Expression;
  isRest?: boolean;
}

const isListPattern = (node: ts.Node) => ts.isArrayBindingPattern(node) || ts.isArrayLiteralExpression(node);
const isPattern = (node: ts.Node): node is Pattern =>
  isListPattern(node) || ts.isObjectBindingPattern(node) || ts.isObjectLiteralExpression(node);

function partOf(node: ts.Node): Part {
  if (ts.isBindingElement(node)) {
    const key = node.propertyName ?? (node.name as ts.Identifier);
    return { target: node.name, key, fallback: node.initializer, isRest: node.dotDotDotToken !== undefined };
  }
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { target: node.expression, isRest: true };
  if (ts.isShorthandPropertyAssignment(node))
    return { target: node.name, key: node.name, fallback: node.objectAssignmentInitializer };
  if (ts.isPropertyAssignment(node)) return { ...partOf(node.initializer), key: node.name };
  return ts.isBinaryExpression(node) ? { target: node.left, fallback: node.right } : { target: node as ts.Expression };
}

const partsIn = (pattern: Pattern) =>
  [...(ts.isObjectLiteralExpression(pattern) ? pattern.properties : pattern.elements)].map(partOf);

export function namesIn(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

export function giveDefault(context: Context, name: tstl.Identifier, fallback: ts.Expression): void {
  const give = statementsOf(context, () => emit(context, assign(name, context.transformExpression(fallback))));
  emit(context, when(isNil(name), give));
}

function takeItems(context: Context, pattern: Pattern, value: Value, source: ts.Node): Value[] {
  const parts = partsIn(pattern);
  const count = parts.at(-1)?.isRest ? [] : [number(parts.length)];
  // An assignment's pattern has the type of an array, whatever it is given.
  const isList = !(source === pattern && ts.isExpression(pattern)) && isArray(context, source as ts.Expression);
  const items = isList ? value : hold(context, call('__itemsOf', [value, ...count]));
  return parts.map(({ isRest }, at) =>
    isRest ? call('__Array_slice', [items, number(at)]) : index(items, number(at + 1)),
  );
}

/** Assigns to variables that have been declared. `source` has the value's type. */
export function bind(context: Context, target: Target, value: Value, source: ts.Node = target): void {
  if (!isPattern(target)) return emit(context, targetOf(context, target as ts.Expression).write(value));
  const whole = stable(context, value);
  const items = isListPattern(target) ? takeItems(context, target, whole, source) : undefined;
  const parts = partsIn(target);
  const keys: Value[] = [];
  const take = ({ target, key, isRest }: Part) => {
    if (isRest) return call('__without', [whole, list(keys)]);
    keys.push(stable(context, keyNamed(context, key!)));
    if (ts.isComputedPropertyName(key!)) return call('__get', [whole, keys.at(-1)!]);
    const value = namedPlace(context, source, whole, key!.text).read();
    return isMethodType(context, typeOf(context, target)) ? call('__withoutSelf', [value]) : value;
  };
  parts.forEach((part, at) => {
    if (ts.isOmittedExpression(part.target)) return;
    const item = items?.[at] ?? take(part);
    const statements = statementsOf(context, () => {
      const held = part.fallback && hold(context, item);
      if (held) giveDefault(context, held, part.fallback!);
      bind(context, part.target, held ?? item);
    });
    emit(context, ...scoped(statements));
  });
}

export function destructure(context: Context, pattern: Target, source: ts.Expression): Value {
  const value = hold(context, context.transformExpression(source));
  bind(context, pattern, value, source);
  return value;
}

export function declare(context: Context, name: ts.Identifier, value?: Value, node?: ts.Node): void {
  emit(context, ...createLocalOrExportedOrGlobalDeclaration(context, transformIdentifier(context, name), value, node));
}

/** Declares the names in a pattern, and fills them. */
export function declareAll(context: Context, pattern: ts.BindingName, fill: () => void): void {
  for (const name of namesIn(pattern)) declare(context, name);
  emit(context, ...scoped(statementsOf(context, fill)));
}
