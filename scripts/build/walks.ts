/**
 * Most of a bundle is the firmware's functions, and most steps have business with few of them. Babel's walk costs ten
 * times as much as a plain one, and working out the scopes more still, so these look first.
 */
import { traverse, types as t, type NodePath, type Visitor } from '@babel/core';

type NodeTest = (node: t.Node) => boolean;

/** Whether `root` has such a node, at any depth. */
export const has = (root: t.Node, isWanted: NodeTest): boolean =>
  Boolean(t.traverseFast(root, (node) => (isWanted(node) ? t.traverseFast.stop : undefined)));

/** Visits the top-level statements that have such a node. The scopes are those of the whole program. */
export function traverseWith(ast: t.File, isWanted: NodeTest, visitor: Visitor): void {
  const others = new Set(ast.program.body.filter((statement) => !has(statement, isWanted)));
  if (others.size === ast.program.body.length) return;
  const skipOthers: Visitor = { Statement: (path) => void (others.has(path.node) && path.skip()) };
  traverse(ast, traverse.visitors.merge([skipOthers, visitor]));
}

/**
 * Visits the program with fresh scopes, as if the top-level functions that are not wanted were empty. So a binding
 * lacks the references in those, though it knows of every assignment.
 */
export function traverseOnly(ast: t.File, isWanted: NodeTest, visitor: Visitor): void {
  const { body } = ast.program;
  const outerNames = new Set(body.flatMap((statement) => Object.keys(t.getOuterBindingIdentifiers(statement))));
  const assignsOuter = (node: t.Node) => namesAssignedBy(node).some((name) => outerNames.has(name));
  const hidden = body
    .filter((node) => t.isFunctionDeclaration(node))
    .filter((node) => !isWanted(node) && !has(node, assignsOuter))
    .map((node) => ({ node, block: node.body }));
  for (const { node } of hidden) node.body = t.blockStatement([]);
  traverse.cache.clear();
  try {
    traverse(ast, visitor);
  } finally {
    for (const { node, block } of hidden) node.body = block;
    traverse.cache.clear();
  }
}

function namesAssignedBy(node: t.Node): string[] {
  if (node.type === 'UpdateExpression') return Object.keys(t.getBindingIdentifiers(node.argument));
  const assigns =
    node.type === 'AssignmentExpression' || node.type === 'ForOfStatement' || node.type === 'ForInStatement';
  return assigns ? Object.keys(t.getBindingIdentifiers(node.left)) : [];
}

/** The top-level scope as it is now, whatever the steps before have done behind its back. */
export function freshScope(ast: t.File): NodePath['scope'] {
  let scope: NodePath['scope'] | undefined;
  traverse.cache.clear();
  traverse(ast, {
    Program(path) {
      scope = path.scope;
      path.stop();
    },
  });
  return scope!;
}
