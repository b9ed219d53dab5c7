import { types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';

/** A call of the library's function of this name. */
export const callOf = (name: string, ...args: t.Expression[]): t.CallExpression =>
  t.callExpression(supplied(name), args);

/** In place, so that what points to the node now points to the replacement. That may hold a copy of the node. */
export function overwrite(node: t.Node, replacement: t.Node): void {
  const { loc } = node;
  const fields = { ...replacement };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, { loc }, fields);
}

/** Whether `root` has such a node, outside the functions in it. */
export function contains(root: t.Node, isWanted: (node: t.Node) => boolean): boolean {
  return Boolean(
    t.traverseFast(root, (node) =>
      isWanted(node) ? t.traverseFast.stop : t.isFunction(node) ? t.traverseFast.skip : undefined,
    ),
  );
}

export const usesArguments = ({ body }: t.Function): boolean =>
  contains(body, (node) => t.isIdentifier(node, { name: 'arguments' }));

/** Whether other code may run, or a variable change, while it is evaluated. */
export function hasEffects(root: t.Node): boolean {
  return contains(
    root,
    (node) =>
      t.isCallExpression(node) ||
      t.isOptionalCallExpression(node) ||
      t.isNewExpression(node) ||
      t.isAssignmentExpression(node) ||
      t.isUpdateExpression(node),
  );
}

/** Whether nothing takes the expression's value. */
export const isUnused = ({ parent, key }: NodePath): boolean => t.isExpressionStatement(parent) || key === 'update';

export const assign = (target: t.Identifier | t.MemberExpression, value: t.Expression): t.AssignmentExpression =>
  t.assignmentExpression('=', t.cloneNode(target), value);

export const isNullish = (node: t.Node): boolean =>
  t.isNullLiteral(node) ||
  t.isIdentifier(node, { name: 'undefined' }) ||
  t.isUnaryExpression(node, { operator: 'void' });
