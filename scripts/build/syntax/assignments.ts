/** Espruino finds an assignment's target before the value, reads it after, and appends to a string in place. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { propertyName } from '../program';
import { assign, callOf, contains, hasEffects, isUnused } from './nodes';
import { pinDown, readAndWrite } from './references';
import type { Mending } from './types';

export function assignmentMends({ isApp, kindOf, scan }: Mending): Visitor {
  const nameOf = (node: t.Node) => (t.isIdentifier(node) ? node.name : `.${propertyName(node)?.name ?? ''}`);
  const writes = new Map<string, number>();
  /** What an operator holds on its left while other code runs on its right. */
  const held = new Set<string>();
  const setters = new Set<string>();
  scan((node) => {
    if (t.isMethod(node, { kind: 'set' })) setters.add(nameOf(node));
    const target = targetOf(node);
    if (target && isApp(node)) writes.set(nameOf(target), (writes.get(nameOf(target)) ?? 0) + 1);
    const isHolding = t.isBinaryExpression(node) && (t.isIdentifier(node.left) || t.isMemberExpression(node.left));
    if (isHolding && hasEffects(node.right) && isApp(node)) held.add(nameOf(node.left));
  });

  function mayChange(target: NodePath, value: t.Node): boolean {
    if (!hasEffects(value)) return false;
    if (target.isMemberExpression()) return target.node.computed || writes.get(nameOf(target.node))! > 1;
    const binding = target.scope.getBinding(nameOf(target.node));
    const home = binding?.scope.getFunctionParent();
    return (
      contains(value, (node) => nameOf(targetOf(node) ?? t.nullLiteral()) === nameOf(target.node)) ||
      (binding?.constantViolations.some((change) => change.scope.getFunctionParent() !== home) ?? false)
    );
  }

  function needsValueFirst(path: NodePath<t.AssignmentExpression>): boolean {
    const left = path.get('left') as NodePath<t.MemberExpression>;
    const isBytes = () => kindOf(left.get('object')) === 'bytes';
    // The collector could free an object that no variable holds.
    if (setters.has(nameOf(left.node)) && hasEffects(left.node.object)) return true;
    // The assignment would give what the target then holds.
    if (!isUnused(path) && (left.node.computed ? isBytes() : setters.has(nameOf(left.node)))) return true;
    // A key that the value's code has added would be there twice, and one that it has removed be lost.
    return mayChange(left, path.node.right) && !isBytes();
  }

  const isLength = (target: NodePath): target is NodePath<t.MemberExpression> =>
    target.isMemberExpression() &&
    (propertyName(target.node)?.name === 'length' || t.isStringLiteral(target.node.property, { value: 'length' })) &&
    !t.isThisExpression(target.node.object) &&
    !t.isSuper(target.node.object);

  return {
    UpdateExpression(path) {
      const { operator, prefix } = path.node;
      if (!isApp(path.node) || !isLength(path.get('argument'))) return;
      const isUsed = !prefix && !isUnused(path);
      readAndWrite(path, path.get('argument'), (old) =>
        t.binaryExpression(operator[0] as '+', old, t.numericLiteral(1)),
      );
      if (isUsed) path.replaceWith(t.binaryExpression(operator === '++' ? '-' : '+', path.node, t.numericLiteral(1)));
    },
    AssignmentExpression(path) {
      const { operator, right, loc } = path.node;
      const left = path.get('left');
      if (!isApp(path.node) || left.isPattern() || /^(\|\||&&|\?\?)/.test(operator)) return;
      if (operator !== '=') {
        const isShared = operator === '+=' && held.has(nameOf(left.node)) && kindOf(left) !== 'number';
        if (!isShared && !isLength(left) && !mayChange(left, right)) return;
        readAndWrite(path, left, (old) =>
          Object.assign(t.binaryExpression(operator.slice(0, -1) as '+', old, right), { loc }),
        );
      } else if (isLength(left)) {
        path.replaceWith(callOf('setLength', left.node.object, right));
      } else if (t.isMemberExpression(left.node) && needsValueFirst(path)) {
        const { steps, pinned } = pinDown(left);
        const value = path.scope.generateDeclaredUidIdentifier('value');
        const result = isUnused(path) ? [] : [t.cloneNode(value)];
        path.replaceWith(
          t.sequenceExpression([...steps, assign(value, right), assign(pinned, t.cloneNode(value)), ...result]),
        );
      }
    },
  };
}

function targetOf(node: t.Node): t.Node | undefined {
  if (t.isAssignmentExpression(node)) return node.left;
  return t.isUpdateExpression(node) || t.isUnaryExpression(node, { operator: 'delete' }) ? node.argument : undefined;
}
