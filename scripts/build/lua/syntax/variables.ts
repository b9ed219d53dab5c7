/** Declarations of variables and of enums. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import {
  createCallableTable,
  isFunctionTypeWithProperties,
} from 'typescript-to-lua/dist/transformation/visitors/function.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { assign, call, collect, emit, index, list, local, refuse, scoped, statementsOf, text } from './lua';
import type { Context, Statements, Value } from './lua';
import { keyNamed } from './members';
import { bind, declare, declareAll, destructure, namesIn } from './patterns';
import { contains } from './types';

/** A `var` that is exported is left where it stands. */
export const isVar = (node: ts.Node): node is ts.VariableDeclarationList =>
  ts.isVariableDeclarationList(node) &&
  !(node.flags & ts.NodeFlags.BlockScoped) &&
  !(ts.getCombinedModifierFlags(node.declarations[0]) & (ts.ModifierFlags.Export | ts.ModifierFlags.Ambient));

/** Declares each `var` of a function's body or a file, but for those that are `taken`. */
export function hoistedVars(context: Context, body: ts.Node, taken: ts.Identifier[] = []): Statements {
  const names = new Map<string, ts.Identifier>();
  const note = (node: ts.Node) => {
    const declared = isVar(node) ? node.declarations.flatMap(({ name }) => namesIn(name)) : [];
    for (const name of declared) names.set(name.text, name);
    return false;
  };
  contains(body, note, (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
  for (const name of taken) names.delete(name.text);
  return [...names.values()].map((name) => local(transformIdentifier(context, name)));
}

function declareOne(context: Context, node: ts.VariableDeclaration): void {
  const { name, initializer } = node;
  const valueOf = (source: ts.Expression) => withProperties(context, name, context.transformExpression(source));
  if (isVar(node.parent)) {
    const fill = () => initializer && bind(context, name, valueOf(initializer), initializer);
    return emit(context, ...scoped(statementsOf(context, fill)));
  }
  if (!ts.isIdentifier(name)) return declareAll(context, name, () => destructure(context, name, initializer!));
  const [before, value] = collect(context, () => initializer && valueOf(initializer));
  if (before.length === 0) return declare(context, name, value, node);
  declareAll(context, name, () => {
    emit(context, ...before);
    bind(context, name, value!);
  });
}

export function variables(context: Context, node: ts.VariableDeclarationList): Statements {
  if (node.flags & ts.NodeFlags.Using) refuse(node, 'Lua has no "using". Use try and finally.');
  return node.declarations.flatMap((each) => statementsOf(context, () => declareOne(context, each)));
}

export function enumeration(node: ts.EnumDeclaration, context: Context): Statements {
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const) return [];
  const isFirst = context.checker.getSymbolAtLocation(node.name)?.valueDeclaration === node;
  if (isFirst) declare(context, node.name, call('__object', [list([])]), node);
  const table = context.transformExpression(node.name);
  return node.members.flatMap((member) => {
    const constant = context.checker.getConstantValue(member);
    if (constant === undefined) refuse(member, "On Lua, an enum's member must be a constant.");
    const name = keyNamed(context, member.name);
    if (typeof constant === 'string') return assign(index(table, name), text(constant));
    return [
      assign(index(table, name), tstl.createNumericLiteral(constant)),
      assign(index(table, text(`${constant}`)), name),
    ];
  });
}

/** A function in Lua can have no fields, so one that is given some becomes a table. */
export function withProperties(context: Context, name: ts.Node, value: Value): Value {
  const hasFields =
    tstl.isFunctionExpression(value) && isFunctionTypeWithProperties(context, context.checker.getTypeAtLocation(name));
  return hasFields ? createCallableTable(value) : value;
}
