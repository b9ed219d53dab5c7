/** Classes. They are laid out as typescript-to-lua's are, on whose helpers they run. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { performHoisting, ScopeType } from 'typescript-to-lua/dist/transformation/utils/scope.js';
import { createClassSetup } from 'typescript-to-lua/dist/transformation/visitors/class/setup.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { globalOf } from '../built-ins/owners';
import { functionOf, noted } from './functions';
import { block, inFunction } from './jumps';
import { assign, call, closure, emit, field, hold, index, named, nil, refuse, run, scoped, stable } from './lua';
import { statementsOf, temporary, text, withArguments, type Context, type Statements, type Value } from './lua';
import { keyNamed } from './members';

const self = () => named('self');
const isStatic = (node: ts.ClassElement) =>
  ts.isClassStaticBlockDeclaration(node) || Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static);
const baseOf = (node: ts.ClassLikeDeclaration) =>
  node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];

/** Each class's table, and what gives a new instance its fields. */
const classes = new WeakMap<ts.Node, { table: Value; fill: Statements }>();

function setField(context: Context, node: ts.PropertyDeclaration, key: Value): Statements {
  const owner = ts.isPrivateIdentifier(node.name) ? call('__private', [self()]) : self();
  const value = () => (node.initializer ? context.transformExpression(node.initializer) : nil());
  return scoped(statementsOf(context, () => emit(context, assign(index(owner, key), value(), node))));
}

/** Runs the statements with the class for `this`. */
const runOn = (table: Value, statements: Statements) =>
  run(tstl.createCallExpression(closure(statements, [self()]), [table]));

function defineConstructor(context: Context, node: ts.ClassLikeDeclaration, table: Value, fields: Statements): void {
  const own = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const place = field(field(table, 'prototype'), '____constructor');
  if (!own) {
    const dots = tstl.createDotsLiteral();
    const inherited = baseOf(node) ? [run(call('__constructBase', [table, self(), dots]))] : [];
    const body = tstl.createBlock([...inherited, ...fields]);
    if (fields.length > 0 || !baseOf(node))
      emit(context, assign(place, tstl.createFunctionExpression(body, [self()], dots)));
    return;
  }
  // In a function of their own, the fields' values do not see the constructor's variables.
  const filler =
    fields.length > 0 ? [run(tstl.createCallExpression(hold(context, closure(fields, [self()])), [self()]))] : [];
  const given = own.parameters
    .filter((each) => ts.isParameterPropertyDeclaration(each, own))
    .map(({ name }) => assign(field(self(), name.getText()), transformIdentifier(context, name as ts.Identifier)));
  const fill = (classes.get(node)!.fill = [...given, ...filler]);
  emit(
    context,
    assign(
      place,
      functionOf(context, own, () => (baseOf(node) ? [] : fill)),
    ),
  );
}

function defineMembers(context: Context, node: ts.ClassLikeDeclaration, table: Value): void {
  const fields: Statements = [];
  const statics: Statements = [];
  for (const member of node.members) {
    const owner = isStatic(member) ? table : field(table, 'prototype');
    if (ts.isClassStaticBlockDeclaration(member)) statics.push(...scoped(block(context, member.body)));
    if (!member.name || ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract))
      continue;
    const key = stable(context, keyNamed(context, member.name));
    if (ts.isPropertyDeclaration(member)) {
      if (member.initializer) (isStatic(member) ? statics : fields).push(...setField(context, member, key));
    } else if (ts.isAccessor(member)) {
      const kind = text(ts.isGetAccessor(member) ? 'get' : 'set');
      emit(context, run(call('__classAccessor', [owner, key, kind, functionOf(context, member)])));
    } else if (ts.isMethodDeclaration(member) && member.body) {
      emit(context, assign(index(owner, key), noted(context, member)));
      if (member.name.getText() === 'toString') emit(context, assign(field(owner, '__tostring'), index(owner, key)));
    }
  }
  defineConstructor(context, node, table, fields);
  if (statics.length > 0) emit(context, runOn(table, statics));
}

function define(context: Context, node: ts.ClassLikeDeclaration): tstl.Identifier {
  const decorator = [node, ...node.members].flatMap(
    (each) => (ts.canHaveDecorators(each) && ts.getDecorators(each)) || [],
  )[0];
  if (decorator) refuse(decorator, 'On Lua, call this as a plain function.');
  const table = node.name ? transformIdentifier(context, node.name) : temporary(context);
  classes.set(node, { table, fill: [] });
  const base = baseOf(node);
  const builtIn = base && globalOf(context, base.expression);
  if (builtIn && !/^(\w*Error|Map|Set)$/.test(builtIn))
    refuse(base, `On Lua, a class cannot extend ${builtIn}. Keep one in a field.`);
  emit(context, ...createClassSetup(context, node, table, table, base && context.checker.getTypeAtLocation(base)));
  inFunction(() => defineMembers(context, node, table));
  return table;
}

export const classDeclaration = (node: ts.ClassDeclaration, context: Context) =>
  statementsOf(context, () => define(context, node));

/** Only the class itself sees its name. */
export function classValue(node: ts.ClassExpression, context: Context): Value {
  const result = hold(context);
  context.pushScope(ScopeType.Block, node);
  const statements = statementsOf(context, () => emit(context, assign(result, define(context, node))));
  emit(context, ...scoped(performHoisting(context, statements)));
  context.popScope();
  return result;
}

function memberAround(node: ts.Node): ts.ClassElement {
  const member = ts.findAncestor(node, ts.isClassElement);
  return member && ts.isClassLike(member.parent) ? member : refuse(node, 'On Lua, "super" must be in a class.');
}

export function superValue(node: ts.SuperExpression): Value {
  const member = memberAround(node);
  const base = field(classes.get(member.parent)!.table, '____super');
  return isStatic(member) ? base : field(base, 'prototype');
}

export function superCall(context: Context, node: ts.CallExpression): Value {
  const { table, fill } = classes.get(memberAround(node).parent)!;
  const values = withArguments(context, [], node.arguments);
  emit(context, run(call('__constructBase', [table, self(), ...values], node)), ...fill);
  return hold(context, self());
}

export function newTarget(node: ts.MetaProperty): Value {
  const isInConstructor = node.name.text === 'target' && ts.findAncestor(node, ts.isConstructorDeclaration);
  return isInConstructor ? field(self(), 'constructor') : refuse(node, `Lua has no ${node.getText()} here.`);
}
