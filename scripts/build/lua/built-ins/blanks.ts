/** Tells `Array(3)` from `Array('a')`. */
import ts from 'typescript';
import { globalOf, isAll, type Context } from './owners';

/** The `3` of `Array(3)`. */
export function lengthOfHoles(context: Context, node: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  if (globalOf(context, node.expression) !== 'Array' || node.arguments?.length !== 1) return undefined;
  const [length] = node.arguments;
  return isAll(context, length, ts.TypeFlags.NumberLike | ts.TypeFlags.Any) && !ts.isSpreadElement(length)
    ? length
    : undefined;
}
