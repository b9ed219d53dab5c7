/** Functions, with their parameters, `async` and generators. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { hasDefaultExportModifier } from 'typescript-to-lua/dist/transformation/utils/export.js';
import { createLocalOrExportedOrGlobalDeclaration } from 'typescript-to-lua/dist/transformation/utils/lua-ast.js';
import { peekScope, performHoisting, ScopeType } from 'typescript-to-lua/dist/transformation/utils/scope.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { inFunction } from './jumps';
import { assign, call, closure, collect, emit, field, hold, local, named, refuse, scoped } from './lua';
import { statementsOf, temporary, type Context, type Statements, type Value } from './lua';
import { bind, giveDefault, namesIn } from './patterns';
import { isInlineCallback, memberName, takesSelf } from './self';
import { contains } from './types';
import { hoistedVars, withProperties } from './variables';

const dots = tstl.createDotsLiteral;

export const parametersOf = (node: ts.SignatureDeclaration) =>
  node.parameters.filter(({ name }) => name.getText() !== 'this');

function takeParameter(context: Context, node: ts.ParameterDeclaration, given: tstl.Identifier): void {
  if (node.dotDotDotToken) emit(context, local(given, call('__Array_of', [dots()])));
  if (node.initializer) giveDefault(context, given, node.initializer);
  if (ts.isIdentifier(node.name)) return;
  emit(context, ...namesIn(node.name).map((name) => local(transformIdentifier(context, name))));
  emit(context, ...scoped(statementsOf(context, () => bind(context, node.name, given))));
}

function bodyOf(context: Context, node: ts.FunctionLikeDeclaration): Statements {
  const body = node.body!;
  if (!ts.isBlock(body)) {
    const [before, value] = collect(context, () => context.transformExpression(body));
    return [...before, tstl.createReturnStatement([value], body)];
  }
  const taken = parametersOf(node).flatMap(({ name }) => namesIn(name));
  const declared = body.statements.flatMap((each) => (ts.isFunctionDeclaration(each) && each.name) || []);
  const vars = hoistedVars(context, body, [...taken, ...declared]);
  return [...vars, ...performHoisting(context, context.transformStatements(body.statements))];
}

/** `start` gives what comes before the body. */
export function functionOf(context: Context, node: ts.FunctionLikeDeclaration, start?: () => Statements): Value {
  const isAsync = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async;
  if (isAsync && node.asteriskToken) refuse(node, 'Lua has no async generators. Take a callback, or return an array.');
  const parameters = parametersOf(node);
  const isKey = (each: ts.Node) => ts.isIdentifier(each) && each.text === parameters[0].name.getText();
  if (memberName(node) === 'toJSON' && parameters.length > 0 && (isKey(node.body!) || contains(node.body!, isKey)))
    refuse(parameters[0], 'On Lua, toJSON is given no key. Pass a replacer to JSON.stringify.');
  context.pushScope(ScopeType.Function, node);
  const names = parameters.map(({ name }) =>
    ts.isIdentifier(name) ? transformIdentifier(context, name) : temporary(context),
  );
  const [head, body] = inFunction(() => [
    statementsOf(context, () => parameters.forEach((each, at) => takeParameter(context, each, names[at]))),
    [...(start?.() ?? []), ...bodyOf(context, node)],
  ]);
  context.popScope();

  const hasRest = parameters.at(-1)?.dotDotDotToken !== undefined;
  const given = hasRest ? names.slice(0, -1) : names;
  if (takesSelf(context, node) || isInlineCallback(context, node))
    given.unshift(named(ts.isArrowFunction(node) ? '____' : 'self'));
  const runner = isAsync ? '__async' : node.asteriskToken && '__generator';
  // A fault in an async function's parameters rejects its promise.
  const [outer, inner] = isAsync && !hasRest ? [[], [...head, ...body]] : [head, body];
  const statements = runner
    ? [...outer, tstl.createReturnStatement([call(runner, [closure(inner)])])]
    : [...head, ...body];
  const flags = ts.isFunctionDeclaration(node) ? tstl.NodeFlags.Declaration : tstl.NodeFlags.None;
  return tstl.createFunctionExpression(tstl.createBlock(statements), given, hasRest ? dots() : undefined, flags, node);
}

export function noted(context: Context, node: ts.FunctionLikeDeclaration): Value {
  const value = functionOf(context, node);
  if (!takesSelf(context, node)) return value;
  return call('__method', [memberName(node) === 'then' ? call('__thenable', [value]) : value]);
}

export function functionValue(node: ts.FunctionLikeDeclaration, context: Context): Value {
  const value = noted(context, node);
  const name = ts.isFunctionExpression(node) ? node.name : undefined;
  if (!name || !contains(node.body!, (each) => ts.isIdentifier(each) && each.text === name.text)) return value;
  // Only the function itself sees its name.
  const [result, own] = [hold(context), transformIdentifier(context, name)];
  emit(context, ...scoped([local(own), assign(own, value), assign(result, own)]));
  return result;
}

export function functionDeclaration(node: ts.FunctionDeclaration, context: Context): Statements {
  if (!node.body) return [];
  const used = context.pushScope(ScopeType.Block, node);
  const value = noted(context, node);
  context.popScope();
  const exported = hasDefaultExportModifier(node) && field(named('____exports'), 'default');
  if (exported) return [assign(exported, value, node)];
  const name = transformIdentifier(context, node.name!);
  // The compiler hoists it, and what it uses, if it is used before this place.
  const scope = peekScope(context);
  scope.functionDefinitions ??= new Map();
  scope.functionDefinitions.set(name.symbolId!, { referencedSymbols: used.referencedSymbols ?? new Map() });
  return createLocalOrExportedOrGlobalDeclaration(context, name, withProperties(context, node.name!, value), node);
}

export function awaited(node: ts.AwaitExpression, context: Context): Value {
  if (!ts.findAncestor(node, ts.isFunctionLike)) refuse(node, 'On Lua, "await" must be in an async function.');
  return call('__pause', [context.transformExpression(node.expression)], node);
}

export function yielded(node: ts.YieldExpression, context: Context): Value {
  const values = node.expression ? [context.transformExpression(node.expression)] : [];
  return call(node.asteriskToken ? '__yieldAll' : '__pause', values, node);
}
