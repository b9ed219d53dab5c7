/** Leads each operator to its compiler. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformLuaLibFunction } from 'typescript-to-lua/dist/transformation/utils/lualib.js';
import { wrapInStatement } from 'typescript-to-lua/dist/transformation/visitors/expression-statement.js';
import { globalOf, inside, ownersOf, typeOf } from '../built-ins/owners';
import { assignment, combine, isAssignment, isStep, step } from './assignments';
import { chained } from './chains';
import { choice, condition, isChoice } from './conditions';
import { writable } from './frozen';
import { binary, boolean, call, emit, inOrder, nil, not, Op, refuse, scoped } from './lua';
import { statementsOf, text, type Context, type Statements, type Value } from './lua';
import { isAccess, placeOf, privateKey, type Access } from './members';
import { withSign } from './operators';
import { isMethodType, isWantedWithSelf } from './self';
import { original } from './types';

const Kind = ts.SyntaxKind;
const INSTANCE_TESTS: Record<string, string> = {
  Array: '__Array_isArray',
  Function: '__isFunction',
  Object: '__isObject',
};

/** For an expression that is there for its effect. */
export function discarded(context: Context, node: ts.Expression | undefined): Statements {
  if (!node) return [];
  if (ts.isParenthesizedExpression(node) || ts.isVoidExpression(node)) return discarded(context, node.expression);
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : Kind.Unknown;
  if (ts.isBinaryExpression(node) && operator === Kind.CommaToken)
    return [node.left, node.right].flatMap((each) => discarded(context, each));
  const statements = statementsOf(context, () => {
    if (isStep(node)) step(context, node, false);
    else if (isAssignment(operator)) assignment(context, node as ts.BinaryExpression, false);
    else emit(context, ...[wrapInStatement(context.transformExpression(node)) ?? []].flat());
  });
  return scoped(statements);
}

function instanceTest(context: Context, node: ts.BinaryExpression): Value {
  const name = globalOf(context, node.right) ?? '';
  if (Object.hasOwn(INSTANCE_TESTS, name)) return call(INSTANCE_TESTS[name], [context.transformExpression(node.left)]);
  return transformLuaLibFunction(
    context,
    tstl.LuaLibFeature.InstanceOf,
    node,
    ...inOrder(context, [node.left, node.right]),
  );
}

function memberTest(context: Context, { left, right }: ts.BinaryExpression): Value {
  if (!ts.isPrivateIdentifier(left)) return call('__has', inOrder(context, [left, right]));
  return call('__hasPrivate', [privateKey(left), context.transformExpression(right)]);
}

export function binaryValue(node: ts.BinaryExpression, context: Context): Value {
  const operator = node.operatorToken.kind;
  if (isAssignment(operator)) return assignment(context, node, true);
  if (isChoice(operator)) return choice(context, node);
  if (operator === Kind.InKeyword) return memberTest(context, node);
  if (operator === Kind.InstanceOfKeyword) return instanceTest(context, node);
  if (operator !== Kind.CommaToken)
    return combine(context, node, node.operatorToken.getText(), context.transformExpression(node.left));
  emit(context, ...discarded(context, node.left));
  return context.transformExpression(node.right);
}

export function unaryValue(node: ts.PrefixUnaryExpression, context: Context): Value {
  if (isStep(node as ts.Node)) return step(context, node, true);
  return node.operator === Kind.ExclamationToken ? not(condition(context, node.operand)) : withSign(context, node);
}

export function typeName({ expression }: ts.TypeOfExpression, context: Context): Value {
  return call('__typeOf', [context.transformExpression(expression)]);
}

export function deleted(node: ts.DeleteExpression, context: Context): Value {
  const remove = (target: ts.Expression) => {
    if (!isAccess(target)) return refuse(node, 'Only a member can be deleted.');
    const [owner, key] = ts.isElementAccessExpression(target)
      ? inOrder(context, [target.expression, target.argumentExpression])
      : [context.transformExpression(target.expression), text(target.name.text)];
    return call('__delete', [writable(context, owner), key], node);
  };
  const target = inside(node.expression);
  return ts.isOptionalChain(target)
    ? binary(chained(context, target, remove), Op.OrOperator, boolean(true))
    : remove(target);
}

export function voided(node: ts.VoidExpression, context: Context): Value {
  if (!ts.isLiteralExpression(node.expression)) emit(context, ...discarded(context, node.expression));
  return nil();
}

/** A method that is handed on becomes a plain function, and a function that is wanted as a method becomes one. */
export function handedOn(context: Context, node: ts.Expression, value: Value): Value {
  const { parent } = node;
  const isGiven =
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.EqualsToken && parent.right === node);
  if (isGiven && isWantedWithSelf(context, node)) return call('__method', [call('__withSelf', [value])]);
  const isPassed =
    (ts.isCallExpression(parent) && parent.expression !== node) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isReturnStatement(parent) ||
    isGiven;
  if (!isPassed || !isAccess(node) || /\.prototype$/.test(node.expression.getText())) return value;
  return isMethodType(context, typeOf(context, node)) ? call('__withoutSelf', [value]) : value;
}

export function member(node: Access, context: Context): Value {
  if (ts.isOptionalChain(node)) return chained(context, node);
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : '';
  const owners = ts.isPropertyAccessExpression(node) ? ownersOf(context, node) : [];
  if (
    /^(name|length|prototype)$/.test(name) &&
    typeOf(context, node.expression).symbol?.flags & ts.SymbolFlags.Function
  )
    refuse(original(node), `On Lua, a function has no ${name}.`);
  // The compiler knows the constants: those of a const enum, of Math and of Number.
  const isConstant = context.checker.getConstantValue(original(node)) !== undefined;
  if (isConstant || (owners.length > 0 && globalOf(context, node.expression)))
    return context.superTransformExpression(node);
  const value = placeOf(context, node).read();
  return node.pos < 0 ? value : handedOn(context, node, value);
}
