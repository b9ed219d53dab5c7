/** Espruino's `new String(x)`, `new Number(x)` and `new Boolean(x)` give the plain value, and not an object. */
import { types as t, type NodePath } from '@babel/core';
import { isAssigned, isProbe, memberOf } from '../gate';
import type { Choice, Use } from '../table';

function showsAnObject(path: NodePath): boolean {
  const member = memberOf(path);
  const isCompared = t.isBinaryExpression(path.parent) && /^(===|!==|in)$/.test(path.parent.operator);
  return isProbe(path) || isCompared || (member !== undefined && isAssigned(member));
}

/** The plain value, unless the code at hand would tell it from an object. */
export function unboxed(
  { path, args }: Use,
  convert: (value: t.Expression) => t.Expression,
  empty: t.Expression,
): Choice {
  const made = path.parentPath!;
  const { parent, scope } = made;
  const name = t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) ? parent.id.name : '';
  const uses = [made, ...(scope.getBinding(name)?.referencePaths ?? [])];
  if (!args || args.length > 1 || uses.some(showsAnObject))
    return { refusal: 'Leave out the new: it has no strings, numbers or booleans that are objects.' };
  return { whole: args.length > 0 ? convert(args[0].node as t.Expression) : empty };
}
