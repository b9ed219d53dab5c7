/** Assignments that name their target twice, and evaluate it once. */
import { types as t, type NodePath } from '@babel/core';
import { assign } from './nodes';

/** The steps that evaluate the target's object and key, and the target in terms of what they left. */
export function pinDown(target: NodePath): { steps: t.Expression[]; pinned: t.Identifier | t.MemberExpression } {
  const steps: t.Expression[] = [];
  const keep = (part: t.Expression) => {
    if (t.isSuper(part) || t.isLiteral(part) || target.scope.isStatic(part)) return part;
    // So that its kind can still be looked up.
    const name = Object.assign(target.scope.generateDeclaredUidIdentifier('part'), { extra: { holds: part } });
    steps.push(assign(name, part));
    return name;
  };
  const { node } = target;
  if (!t.isMemberExpression(node)) return { steps, pinned: node as t.Identifier };
  const object = keep(node.object);
  return {
    steps,
    pinned: { ...node, object, property: node.computed ? keep(node.property as t.Expression) : node.property },
  };
}

/** Replaces `path` with `target = change(target)`. */
export function readAndWrite(path: NodePath, target: NodePath, change: (old: t.Expression) => t.Expression): void {
  const { steps, pinned } = pinDown(target);
  const assignment = Object.assign(assign(pinned, change(pinned)), { loc: path.node.loc });
  path.replaceWith(steps.length > 0 ? t.sequenceExpression([...steps, assignment]) : assignment);
}
