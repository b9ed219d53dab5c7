/** What Espruino's typed arrays get wrong apart from their methods. */
import { types as t } from '@babel/core';
import { callSupplied, isAssigned, nameOf, type Gate, type Member } from './gate';
import { globalName } from './kinds';

export const CLAMPED = /^Uint8ClampedArray$/;

export function mendTypedMember(gate: Gate, path: Member): void {
  const { node, parent, scope } = path;
  if (!t.isMemberExpression(node)) return;
  if (nameOf(node) === 'BYTES_PER_ELEMENT' && !isAssigned(path) && !globalName(path.get('object') as Member))
    gate.replace(path, () => callSupplied('bytesPerItem', [node.object]));

  const isStore = node.computed && t.isAssignmentExpression(parent) && parent.left === node;
  if (!isStore || !/^(\*\*|[-+*/%])?=$/.test(parent.operator) || !gate.mentions(CLAMPED) || gate.isOwn(node)) return;
  // `a[i] *= b` becomes `(owner = a)[key = i] = fittedTo(owner, owner[key] * b)`.
  const [owner, key] = ['owner', 'key'].map((name) => scope.generateDeclaredUidIdentifier(name));
  gate.rewrites.push(() => {
    const operator = parent.operator.slice(0, -1) as '+' | '';
    const before = t.memberExpression(t.cloneNode(owner), t.cloneNode(key), true);
    const value = operator ? t.binaryExpression(operator, before, parent.right) : parent.right;
    node.object = t.assignmentExpression('=', owner, node.object);
    node.property = t.assignmentExpression('=', key, node.property as t.Expression);
    Object.assign(parent, { operator: '=', right: callSupplied('fittedTo', [t.cloneNode(owner), value]) });
  });
}
