/** What the types tell of a value, and how far they can be believed. */
import { resolve } from 'node:path';
import ts from 'typescript';
import { ownPath } from '../../../paths';
import { inside, partsOf } from '../built-ins/owners';
import type { Context } from './lua';

const Flags = ts.TypeFlags;
const NOTHING = Flags.Undefined | Flags.Null | Flags.Void;
/** How many variables back a value's origin is looked for. */
const FARTHEST_ORIGIN = 4;

export const original = <Node extends ts.Node>(node: Node) => ts.getOriginalNode(node) as Node;
export const isFirmware = (file: ts.SourceFile) => resolve(file.fileName).startsWith(ownPath('firmware/'));

/** A cast changes no value, so the type below it must agree. */
const partsAt = (context: Context, node: ts.Expression) => [
  ...partsOf(context, node),
  ...partsOf(context, inside(original(node))),
];

export const isTyped = (context: Context, node: ts.Expression, flags: ts.TypeFlags) =>
  partsAt(context, node).every((type) => type.flags & flags);

/** Whether it passes the test, if it is there at all. */
export function isOnly(context: Context, node: ts.Expression, test: (type: ts.Type) => unknown): boolean {
  return partsAt(context, node).every((type) => type.flags & NOTHING || test(type));
}

export const isList = ({ checker }: Context, type: ts.Type) =>
  checker.isArrayType(type) || checker.isTupleType(type) || type.symbol?.name === 'TemplateStringsArray';
export const isArray = (context: Context, node: ts.Expression) =>
  isOnly(context, node, (type) => isList(context, type));

/** Whether the type of this array's items allows for undefined. */
export function mayHaveGaps(context: Context, node: ts.Node): boolean {
  const items = partsOf(context, node).flatMap((type) => type.getNumberIndexType() ?? []);
  return items.flatMap((type) => (type.isUnion() ? type.types : type)).some(({ flags }) => flags & NOTHING);
}

/** Strings and numbers also fit `{}` and `{ length: number }`. */
export function isObject({ checker }: Context, type: ts.Type): boolean {
  if (!(type.flags & (Flags.Object | Flags.Intersection))) return false;
  return ![checker.getStringType(), checker.getNumberType()].some((each) => checker.isTypeAssignableTo(each, type));
}

/** The types promise a value for `list[9]`, for a key that a record lacks, and for whatever was cast. */
function isDoubtful(context: Context, node: ts.Expression, steps = 0): boolean {
  const inner = inside(node);
  if (ts.isElementAccessExpression(inner)) return true;
  if (partsOf(context, inner).some(({ flags }) => flags & (Flags.Any | Flags.Unknown))) return true;
  if (inner !== node && partsOf(context, inner).some(({ flags }) => flags & NOTHING)) return true;
  if (steps > FARTHEST_ORIGIN) return false;
  if (ts.isConditionalExpression(inner))
    return [inner.whenTrue, inner.whenFalse].some((each) => isDoubtful(context, each, steps));
  if (!ts.isIdentifier(inner) && !ts.isPropertyAccessExpression(inner)) return false;

  const symbol = context.checker.getSymbolAtLocation(inner);
  if (ts.isPropertyAccessExpression(inner)) {
    if (inner.name.text === 'length' && !ts.isOptionalChain(inner)) return false;
    return symbol?.name !== inner.name.text || isDoubtful(context, inner.expression, steps);
  }
  let declaration = symbol?.valueDeclaration;
  while (declaration && ts.isBindingElement(declaration) && !declaration.initializer) {
    if (ts.isArrayBindingPattern(declaration.parent)) return true;
    declaration = declaration.parent.parent;
  }
  const origin = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return origin !== undefined && isDoubtful(context, origin, steps + 1);
}

export const isSurely = (context: Context, node: ts.Expression, flags: ts.TypeFlags) =>
  isTyped(context, node, flags) && !isDoubtful(context, original(node));

export const isPresent = (context: Context, node: ts.Expression) =>
  isSurely(context, node, Flags.NumberLike | Flags.StringLike | Flags.BooleanLike | Flags.Object);

/** Whether a node below passes the test. It does not look into those that `isBorder` picks. */
export function contains(
  node: ts.Node,
  test: (node: ts.Node) => boolean,
  isBorder?: (node: ts.Node) => boolean,
): boolean {
  return (
    ts.forEachChild(node, (child) => test(child) || (!isBorder?.(child) && contains(child, test, isBorder))) ?? false
  );
}

/** Whether a function or a class below `scope` has this name in it. */
export function isCaptured(scope: ts.Node, name: string): boolean {
  const isName = (node: ts.Node) => ts.isIdentifier(node) && node.text === name;
  return contains(scope, (node) => (ts.isFunctionLike(node) || ts.isClassLike(node)) && contains(node, isName));
}
