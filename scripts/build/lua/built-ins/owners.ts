/** Tells by the types which built-in an expression names. */
import { resolve } from 'node:path';
import ts from 'typescript';
import type tstl from 'typescript-to-lua';
import { ownPath } from '../../../paths';

export type Context = tstl.TransformationContext;

const GLOBALS = ownPath('boards/nodemcu/globals.d.ts');

function isBuiltIn(context: Context, declaration: ts.Declaration): boolean {
  const file = declaration.getSourceFile();
  return context.program.isSourceFileDefaultLibrary(file) || resolve(file.fileName) === GLOBALS;
}

/** The compiler makes up nodes for the rest of an optional chain, and only their originals have types. */
export const typeOf = (context: Context, node: ts.Node) => context.checker.getTypeAtLocation(ts.getOriginalNode(node));

export function partsOf(context: Context, node: ts.Node): ts.Type[] {
  const declared = typeOf(context, node);
  const type = context.checker.getBaseConstraintOfType(declared) ?? declared;
  return type.isUnion() ? type.types : [type];
}

export const isAll = (context: Context, node: ts.Node, flags: ts.TypeFlags) =>
  partsOf(context, node).every((type) => type.flags & flags);

/** Lua has one value for null and undefined. An untyped one has mostly come from JSON, which has only null. */
export function mayBeNull(context: Context, node: ts.Node | undefined): boolean {
  const { Any, Unknown, Null, Undefined } = ts.TypeFlags;
  const has = (wanted: ts.TypeFlags) =>
    node !== undefined && partsOf(context, node).some(({ flags }) => flags & wanted);
  return has(Any | Unknown | Null) && !has(Undefined);
}

export function inside(node: ts.Expression): ts.Expression {
  const isWrapped =
    ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isNonNullExpression(node);
  return isWrapped ? inside(node.expression) : node;
}

/** Its name, if it is a built-in global and none of the app's. */
export function globalOf(context: Context, node: ts.Node): string | undefined {
  if (!ts.isIdentifier(node) || node.pos < 0 || !(node.parent as ts.Node | undefined)) return undefined;
  const declarations = context.checker.getSymbolAtLocation(node)?.declarations;
  return declarations?.some((each) => isBuiltIn(context, each)) ? node.text : undefined;
}

/** Statics go by their class's name too, since no class has a static and a method of one name. */
function ownerNamed(name: string): string {
  if (/^(Uint|Int|Float)\d+(Clamped)?Array$/.test(name)) return 'Typed';
  return name.replace(/^(Readonly|Callable|Newable|Shared)|Constructor$/g, '');
}

/** The built-in classes that this member may belong to. None if it is the app's own, or if its type is not known. */
export function ownersOf(context: Context, access: ts.PropertyAccessExpression): string[] {
  const original = ts.getOriginalNode(access) as ts.PropertyAccessExpression;
  if (original.pos < 0) return [];
  // No value is both a string and an array, so it may be either.
  const isEither = ({ types }: ts.IntersectionType) =>
    types.some(({ flags }) => flags & ts.TypeFlags.String) && types.some((type) => context.checker.isArrayType(type));
  const parts = partsOf(context, original.expression).flatMap((part) =>
    part.isIntersection() && isEither(part) ? part.types : part,
  );
  const owners = parts.flatMap((part) => {
    if (part.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)) return [];
    const type = context.checker.getApparentType(part);
    const member = context.checker.getPropertyOfType(type, access.name.text);
    // What TypeScript's library does not declare may still be meant as a member of a built-in.
    const declaration = member ? member.declarations?.[0]?.parent : type.getSymbol()?.declarations?.[0];
    const isClass = declaration && (ts.isInterfaceDeclaration(declaration) || ts.isClassDeclaration(declaration));
    if (isClass && isBuiltIn(context, declaration)) return ownerNamed(declaration.name!.text);
    // A tuple's length has no declaration.
    return member || !context.checker.isTupleType(type) ? '' : 'Array';
  });
  return owners.every((owner) => owner === '') ? [] : [...new Set(owners)];
}

export const isDate = (context: Context, node: ts.Node) =>
  partsOf(context, node).some(({ symbol }) => symbol?.name === 'Date' && isBuiltIn(context, symbol.declarations![0]));

/** As in `Math.round`, where the object is not passed on. */
export function isStatic(context: Context, { expression }: ts.PropertyAccessExpression): boolean {
  return partsOf(context, expression).some(({ symbol }) => /^(Math|JSON|Console|\w+Constructor)$/.test(symbol?.name));
}
