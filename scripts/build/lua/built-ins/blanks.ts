/** Lua's arrays cannot hold `undefined`, so `Array(3)` and its kin work only where a method takes them at once. */
import ts from 'typescript';
import { globalOf, inside, isAll, type Context } from './owners';

/** These pass over the holes of `Array(3)`, though not over the `undefined`s of `[...Array(3)]`. */
const VISITING = ['map', 'forEach'];
const FILLING = ['fill', 'join', 'keys'];

/** The `3` of `Array(3)`. */
export function lengthOfHoles(context: Context, node: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  if (globalOf(context, node.expression) !== 'Array' || node.arguments?.length !== 1) return undefined;
  const [length] = node.arguments;
  return isAll(context, length, ts.TypeFlags.NumberLike | ts.TypeFlags.Any) && !ts.isSpreadElement(length)
    ? length
    : undefined;
}

export function isArrayFrom(context: Context, { expression }: ts.CallExpression): boolean {
  if (!ts.isPropertyAccessExpression(expression)) return false;
  return expression.name.text === 'from' && /^(Uint8)?Array$/.test(globalOf(context, expression.expression) ?? '');
}

/** The `3` of `[...Array(3)]`, `Array.from(Array(3))` or `Array.from({ length: 3 })`. */
export function lengthOfBlanks(context: Context, node: ts.Expression): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(node) && node.elements.length === 1 && ts.isSpreadElement(node.elements[0]))
    return lengthOfHoles(context, inside(node.elements[0].expression));
  if (!ts.isCallExpression(node) || !isArrayFrom(context, node) || node.arguments.length !== 1) return undefined;
  const source = inside(node.arguments[0]);
  if (!ts.isObjectLiteralExpression(source)) return lengthOfHoles(context, source);
  const [field] = source.properties;
  if (source.properties.length !== 1 || field.name?.getText() !== 'length') return undefined;
  return ts.isPropertyAssignment(field) ? field.initializer : (field.name as ts.Identifier);
}

export function isTakenAtOnce(context: Context, node: ts.Expression, hasHoles: boolean): boolean {
  const { parent } = node;
  if (ts.isExpression(parent) && inside(parent) === inside(node)) return isTakenAtOnce(context, parent, hasHoles);
  if (ts.isCallExpression(parent)) return isArrayFrom(context, parent) && parent.arguments.length > 1;
  const name = ts.isPropertyAccessExpression(parent) ? parent.name.text : '';
  return FILLING.includes(name) || (!hasHoles && VISITING.includes(name));
}
