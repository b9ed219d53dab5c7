/**
 * Middleware runs from a loop: `next()` only says that the rest is due, and that runs once the middleware has returned.
 * Nobody can tell, unless a middleware goes on after `next()`. For an app that has one, `next()` runs the rest at once.
 */
import { types as t, type NodePath } from '@babel/core';
import type { Program } from './program';
import { traverseOnly } from './walks';

/** The places where the app may go on after `next()`. A doubt costs only stack, so it counts as a yes. */
export function findWorkAfterNext(program: Program): string[] {
  const places: string[] = [];
  const isApp = (node: t.Node) => !program.isFrom(node, 'firmware', 'boards');
  traverseOnly(program.ast, isApp, {
    'CallExpression|OptionalCallExpression'(path) {
      const call = path as NodePath<t.CallExpression>;
      const isNext = isParameter(call.get('callee'), 2) || call.get('arguments').some((given) => isParameter(given));
      if (isNext && isApp(call.node) && !isLast(call)) places.push(program.placeOf(call.node));
    },
  });
  return places;
}

/** Whether it is a parameter named `next`, to which the bundler may have added a number, or the one at `index`. */
function isParameter(path: NodePath, index?: number): boolean {
  const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
  return binding?.kind === 'param' && (/^next\d*$/.test(binding.identifier.name) || binding.path.key === index);
}

/** Whether its function does nothing more after it. */
function isLast(path: NodePath): boolean {
  const { key, parentPath: parent } = path;
  if (!parent) return false;
  if (path.isReturnStatement())
    return !path.find((outer) => outer.isFunction() || outer.isTryStatement())!.isTryStatement();
  if (parent.isFunction()) return key === 'body';
  if (parent.isReturnStatement()) return isLast(parent);
  if (parent.isSequenceExpression()) return path.node === parent.node.expressions.at(-1) && isLast(parent);
  if (parent.isBlockStatement()) {
    const following = parent.node.body[(key as number) + 1] as t.Statement | undefined;
    return following
      ? t.isReturnStatement(following) && !following.argument && isLast(path.getNextSibling())
      : isLast(parent);
  }
  if (parent.isIfStatement() || parent.isConditionalExpression()) return key !== 'test' && isLast(parent);
  if (parent.isLogicalExpression()) return key === 'right' && isLast(parent);
  return (parent.isExpressionStatement() || parent.isUnaryExpression({ operator: 'void' })) && isLast(parent);
}
