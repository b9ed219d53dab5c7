/** Calls, and `new`. `self.ts` tells which functions take `this`. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { ContextType, getCallContextType } from 'typescript-to-lua/dist/transformation/utils/function-context.js';
import { transformLuaLibFunction } from 'typescript-to-lua/dist/transformation/utils/lualib.js';
import { globalOf, inside, typeOf } from '../built-ins/owners';
import { standIn } from './chains';
import { superCall } from './classes';
import { boolean, call, field, index, list, named, nil, refuse, stable, text, withArguments } from './lua';
import type { Context, Value } from './lua';
import { isPush, pushed } from './literals';
import { isAccess, isDeclared, memberOf, privateKey, type Access } from './members';
import { checkOptions, isClassMethod, isForeign, isMethodType, isStandard } from './self';
import { contains, isArray, isFirmware, original } from './types';

const Kind = ts.SyntaxKind;
const ON_FUNCTIONS: Record<string, string> = { call: '__callWith', apply: '__applyTo', bind: '__bindTo' };

type Call = ts.CallExpression | ts.TaggedTemplateExpression;

function apply(context: Context, node: Call, leading: Value[], given: readonly ts.Expression[]): Value {
  const [callee, ...values] = withArguments(context, leading, given);
  return tstl.createCallExpression(callee, values, node);
}

function isFromNodeMcu(context: Context, node: ts.Expression): boolean {
  const inner = inside(original(node));
  if (isAccess(inner)) return isFromNodeMcu(context, inner.expression);
  const declaration = context.checker.getSymbolAtLocation(inner)?.valueDeclaration;
  return declaration !== undefined && isDeclared(declaration);
}

/** Whether the method would take `this`, if its owner turned out to be pinroute's or NodeMCU's. */
export function isLikelyMethod(context: Context, node: Call, callee: Access): boolean {
  if (context.checker.getResolvedSignature(original(node))?.declaration)
    return getCallContextType(context, original(node)) !== ContextType.Void;
  if (!ts.isPropertyAccessExpression(callee) || isFromNodeMcu(context, callee)) return false;
  const isNamed = (each: ts.Node) => ts.isMethodSignature(each) && each.name.getText() === callee.name.text;
  return (
    callee.name.text === 'next' ||
    context.program.getSourceFiles().some((file) => isFirmware(file) && contains(file, isNamed, ts.isBlock))
  );
}

function callOnFunction(
  context: Context,
  node: Call,
  callee: ts.PropertyAccessExpression,
  given: readonly ts.Expression[],
): Value {
  const inner = inside(callee.expression);
  const declaration = isAccess(inner) ? memberOf(context, inner)?.valueDeclaration : undefined;
  const value = context.transformExpression(callee.expression);
  // A built-in's function takes its receiver first, unless it is static.
  const isStatic =
    declaration &&
    ts.isInterfaceDeclaration(declaration.parent) &&
    /^(Math|JSON|Console|\w+Constructor)$/.test(declaration.parent.name.text);
  const isMethod = declaration && isForeign(declaration) && ts.isMethodSignature(declaration) && !isStatic;
  return apply(
    context,
    node,
    [named(ON_FUNCTIONS[callee.name.text]), isMethod ? call('__method', [value]) : value],
    given,
  );
}

function callMember(context: Context, node: Call, callee: Access, given: readonly ts.Expression[]): Value | undefined {
  const member = memberOf(context, callee);
  const declarations = member?.declarations ?? [];
  const isAll = (test: (node: ts.Node) => boolean) => declarations.length > 0 && declarations.every(test);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : undefined;
  if (name && Object.hasOwn(ON_FUNCTIONS, name.text) && isAll((each) => isStandard(context, each)))
    return callOnFunction(context, node, callee as ts.PropertyAccessExpression, given);
  if (callee.expression.kind === Kind.SuperKeyword)
    return apply(
      context,
      node,
      [
        name ? field(context.transformExpression(callee.expression), name.text) : context.transformExpression(callee),
        named('self'),
      ],
      given,
    );
  const isOwnedByForeign =
    isAll((each) => isForeign(each) && !ts.isMappedTypeNode(each)) && member!.flags & ts.SymbolFlags.ClassMember;
  if (isOwnedByForeign && ts.isCallExpression(node)) return undefined;
  const isOfModule =
    (context.checker.getSymbolAtLocation(callee.expression)?.flags ?? 0) &
      (ts.SymbolFlags.Alias | ts.SymbolFlags.ValueModule) &&
    typeOf(context, callee.expression).symbol?.flags & ts.SymbolFlags.ValueModule;
  if (isOfModule || isArray(context, callee.expression)) return callPlainly(context, node, callee, given);

  const key = () =>
    !name
      ? context.transformExpression((callee as ts.ElementAccessExpression).argumentExpression)
      : ts.isPrivateIdentifier(name)
        ? privateKey(name)
        : text(name.text);
  const owner = context.transformExpression(callee.expression);
  if (name && ts.isPrivateIdentifier(name) && member!.flags & ts.SymbolFlags.Property) {
    const held = stable(context, owner, callee.expression);
    return apply(context, node, [named('__callWith'), index(call('__private', [held]), key()), held], given);
  }
  if (name && isAll(isClassMethod)) {
    const held = stable(context, owner, callee.expression);
    return apply(context, node, [index(held, key()), held], given);
  }
  const held = name ? owner : stable(context, owner, callee.expression);
  return apply(
    context,
    node,
    [named(name ? '__send' : '__sendTo'), boolean(isLikelyMethod(context, node, callee)), held, key()],
    given,
  );
}

function callPlainly(context: Context, node: Call, callee: ts.Expression, given: readonly ts.Expression[]): Value {
  const value = context.transformExpression(callee);
  const declaration = context.checker.getResolvedSignature(original(node))?.declaration;
  const isNative =
    declaration && isForeign(declaration) && !isStandard(context, declaration) && ts.isFunctionDeclaration(declaration);
  if (isNative)
    return apply(
      context,
      node,
      getCallContextType(context, original(node)) === ContextType.Void ? [value] : [value, nil()],
      given,
    );
  const isUntyped = typeOf(context, callee).flags & ts.TypeFlags.Any && !isFromNodeMcu(context, callee);
  const mayBeMethod = isUntyped || isMethodType(context, typeOf(context, callee));
  return apply(context, node, mayBeMethod ? [named('__callWith'), value, nil()] : [value], given);
}

export function called(node: ts.CallExpression, context: Context): Value {
  const callee = inside(node.expression);
  if (callee.kind === Kind.ImportKeyword) refuse(node, 'On Lua, import at the top of the file.');
  if (callee.kind === Kind.SuperKeyword) return superCall(context, node);
  const global = globalOf(context, callee);
  if (global?.endsWith('Error')) return created(node, context);
  if (global) return context.superTransformExpression(node);
  const declaration = context.checker.getResolvedSignature(original(node))?.declaration;
  if (declaration && isFirmware(declaration.getSourceFile()))
    node.arguments.forEach((each) => checkOptions(context, each));
  if (isPush(context, node, callee)) return pushed(context, node, callee);
  if (!isAccess(callee)) return callPlainly(context, node, node.expression, node.arguments);
  return callMember(context, node, callee, node.arguments) ?? context.superTransformExpression(node);
}

export function created(node: ts.NewExpression | ts.CallExpression, context: Context): Value {
  const type = typeOf(context, node.expression);
  if (type.symbol?.flags & ts.SymbolFlags.Function)
    refuse(node, 'On Lua, "new" needs a class. Write this function as one.');
  const values = withArguments(context, [context.transformExpression(node.expression)], node.arguments ?? []);
  const made = transformLuaLibFunction(context, tstl.LuaLibFeature.New, node, ...values);
  const hasCause = globalOf(context, node.expression)?.endsWith('Error') && (node.arguments?.length ?? 0) > 1;
  return hasCause ? call('__newError', values, node) : made;
}

export function tagged(node: ts.TaggedTemplateExpression, context: Context): Value {
  const { template } = node;
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const pieces = [ts.isTemplateExpression(template) ? template.head : template, ...spans.map(({ literal }) => literal)];
  const raw = pieces.map(({ rawText }) => text(rawText ?? ''));
  const callee = inside(node.tag);
  const isRaw = callee.getText() === 'String.raw';
  const strings = list(isRaw ? raw : pieces.map((piece) => text(piece.text)));
  strings.fields.push(tstl.createTableFieldExpression(list(raw), text('raw')));
  const given = [standIn(strings, template), ...spans.map(({ expression }) => expression)];
  if (isRaw) return apply(context, node, [named('__rawText')], given);
  return isAccess(callee) ? callMember(context, node, callee, given)! : callPlainly(context, node, callee, given);
}
