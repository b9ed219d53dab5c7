/**
 * Which functions take `this` as their first argument. typescript-to-lua goes by the type at each use, which fails when a
 * function passes through another type. In an app the function itself decides: only a class's methods and what uses
 * `this` take it, and those are noted at run time for the calls that cannot know.
 */
import ts from 'typescript';
import { ContextType, getFunctionContextType } from 'typescript-to-lua/dist/transformation/utils/function-context.js';
import { globalOf, inside, ownersOf } from '../built-ins/owners';
import { refuse, type Context } from './lua';
import { isDeclared } from './members';
import { contains, isFirmware, original } from './types';

const Kind = ts.SyntaxKind;
/** The built-ins call these with `this`, and may give them arguments. */
const CALLED_BY_BUILT_INS = /^(then|next|toJSON)$/;

/** Not compiled with the app, so that its type tells how it is called. */
export const isForeign = (node: ts.Node) => isDeclared(node) || isFirmware(node.getSourceFile());
export const isStandard = (context: Context, node: ts.Node) =>
  context.program.isSourceFileDefaultLibrary(node.getSourceFile());
export const isClassMethod = (node: ts.Node) => ts.isMethodDeclaration(node) && ts.isClassLike(node.parent);

function usesThis(node: ts.Node): boolean {
  const isThis = ({ kind }: ts.Node) => kind === Kind.ThisKeyword;
  const hasOwnThis = (each: ts.Node) =>
    ts.isClassLike(each) || ts.isTypeNode(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each));
  return !ts.isArrowFunction(node) && contains(node, isThis, hasOwnThis);
}

/** The type of function that is wanted where this stands, and its declaration. */
function wantedAt({ checker }: Context, node: ts.Node): { type: ts.Type; declaration: ts.Node } | undefined {
  const member =
    ts.isMethodDeclaration(node) &&
    ts.isObjectLiteralExpression(node.parent) &&
    checker.getContextualType(node.parent)?.getNonNullableType().getProperty(node.name.getText());
  const wanted = member ? checker.getTypeOfSymbol(member) : ts.isExpression(node) && checker.getContextualType(node);
  const type = (wanted && wanted.isUnion() ? wanted.types : [wanted || undefined]).find(
    (each) => each?.getCallSignatures().length,
  );
  const declaration = type?.getCallSignatures()[0].declaration;
  return declaration && declaration !== node ? { type, declaration } : undefined;
}

/** Whether it is given to something that will be called with `this` and no check. */
export function isWantedWithSelf(context: Context, node: ts.Node): boolean {
  const { type, declaration } = wantedAt(context, node) ?? {};
  if (!type || !declaration) return false;
  const isMember = ts.isMethodSignature(declaration) || ts.isPropertySignature(declaration.parent);
  const isOfLiteral = ts.isObjectLiteralElement(node) || ts.isObjectLiteralElement(node.parent);
  if (isClassMethod(declaration)) return isOfLiteral || ts.isBinaryExpression(node.parent);
  if (!isMember || !isForeign(declaration) || (isStandard(context, declaration) && !isOfLiteral)) return false;
  return getFunctionContextType(context, type) === ContextType.NonVoid;
}

const isPromise = (context: Context, node: ts.Node) =>
  ts.isNewExpression(node) && globalOf(context, node.expression) === 'Promise';

/** A callback that is written in a built-in's call is made as that wants it, and goes nowhere else. */
export function isInlineCallback(context: Context, node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isArrowFunction(node) || !ts.isCallExpression(parent)) return false;
  const callee = inside(parent.expression);
  const owners = ts.isPropertyAccessExpression(callee) ? ownersOf(context, callee) : [];
  if (owners.length !== 1 || owners[0] === 'Function') return false;
  const method = ts.findAncestor(wantedAt(context, node)?.declaration, ts.isMethodSignature);
  return (
    method !== undefined && isStandard(context, method) && method.name.getText() === callee.getLastToken()!.getText()
  );
}

/** The function that makes an argument into a built-in's callback, if it needs one. */
export function callbackMaker(context: Context, argument: ts.Expression): string | undefined {
  if (isPromise(context, original(argument).parent)) return '__executor';
  return isInlineCallback(context, original(argument)) ? undefined : '__withSelf';
}

export function memberName(node: ts.SignatureDeclaration): string {
  const member = ts.isMethodDeclaration(node) ? node : node.parent;
  return ts.isMethodDeclaration(member) || ts.isPropertyAssignment(member) ? member.name.getText() : '';
}

export function takesSelf(context: Context, node: ts.SignatureDeclaration): boolean {
  if (ts.isClassLike(node.parent) || ts.isAccessor(node)) return true;
  if (CALLED_BY_BUILT_INS.test(memberName(node))) return true;
  return usesThis(node) || isWantedWithSelf(context, node);
}

/** Whether a value of this type is known to take `this`. */
export function isMethodType(context: Context, type: ts.Type): boolean {
  const declaration = type.getNonNullableType().symbol?.declarations?.find((each) => 'body' in each && each.body);
  return !!declaration && ts.isFunctionLike(declaration) && !isForeign(declaration) && takesSelf(context, declaration);
}

/** pinroute calls the functions in its options without `this`. */
export function checkOptions(context: Context, argument: ts.Expression): void {
  const { checker } = context;
  const check = (given: ts.Type, wanted: ts.Type | undefined, depth: number) => {
    for (const member of wanted && given.flags & ts.TypeFlags.Object ? given.getProperties() : []) {
      const slot = wanted!.getProperty(member.name);
      const type = (slot ? checker.getTypeOfSymbol(slot) : wanted!.getStringIndexType())?.getNonNullableType();
      const declaration = member.valueDeclaration;
      if (!type || !declaration || isForeign(declaration)) continue;
      const isMethod = ts.isMethodDeclaration(declaration) && takesSelf(context, declaration);
      if (isMethod && getFunctionContextType(context, type) === ContextType.Void)
        refuse(argument, `On Lua, pinroute calls "${member.name}" without "this". Make it an arrow function.`);
      if (depth > 0) check(checker.getTypeOfSymbol(member), type, depth - 1);
    }
  };
  check(checker.getTypeAtLocation(argument), checker.getContextualType(argument)?.getNonNullableType(), 1);
}
