/** Where `break` and `continue` lead. */
import { types as t, type NodePath } from '@babel/core';

export type Jump = t.BreakStatement | t.ContinueStatement;

/** The loop or switch that it leaves, or else the labelled statement. */
export function targetOf(jump: NodePath<Jump>): NodePath {
  const { label } = jump.node;
  if (!label)
    return jump.findParent((outer) => outer.isLoop() || (outer.isSwitchStatement() && jump.isBreakStatement()))!;
  const labelled = jump.findParent(({ node }) => t.isLabeledStatement(node) && node.label.name === label.name)!;
  let body = labelled;
  while (body.isLabeledStatement()) body = body.get('body');
  return body.isLoop() || body.isSwitchStatement() ? body : labelled;
}

/** The statements in `root` that may leave it, other than by throwing. */
export function exitsOf(root: NodePath): NodePath<Jump | t.ReturnStatement>[] {
  const exits: NodePath<Jump | t.ReturnStatement>[] = [];
  root.traverse({
    Function: (path) => path.skip(),
    ReturnStatement: (path) => void exits.push(path),
    'BreakStatement|ContinueStatement'(path) {
      const jump = path as NodePath<Jump>;
      if (!targetOf(jump).isDescendant(root)) exits.push(jump);
    },
  });
  return exits;
}
