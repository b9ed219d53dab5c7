/**
 * For `length`, and whatever else an object lacks or inherits, Espruino makes a stand-in property that points to the
 * object. The collector does not follow that pointer. So if no variable holds the object, as in `n + f().length`, it
 * may be freed while the operator still has the property, and then once more.
 */
import { types as t } from '@babel/core';
import { propertyName } from '../program';

export function settleOperands(ast: t.File): void {
  const getters = gettersIn(ast);
  const settle = (value: t.Expression) => (isOfTemporary(value, getters) ? valueOf(value) : value);
  t.traverseFast(ast, (node) => {
    if (t.isBinaryExpression(node)) node.right = settle(node.right);
    else if (t.isUnaryExpression(node) && /^(typeof|-)$/.test(node.operator)) node.argument = settle(node.argument);
    // A switch would also read the property again for each case.
    else if (t.isSwitchStatement(node) && t.isMemberExpression(node.discriminant))
      node.discriminant = valueOf(node.discriminant);
  });
}

/** A conditional gives the value, and lets go of the property. */
const valueOf = (value: t.Expression) => t.conditionalExpression(t.numericLiteral(1), value, t.numericLiteral(0));

function isOfTemporary(value: t.Node, getters: Set<string>): boolean {
  if (t.isLogicalExpression(value)) return isOfTemporary(value.right, getters);
  if (t.isSequenceExpression(value)) return isOfTemporary(value.expressions.at(-1)!, getters);
  return t.isMemberExpression(value) && !isHeld(value.object, getters);
}

/** Whether a variable leads to the object. */
export function isHeld(object: t.Node, getters: Set<string>): boolean {
  if (t.isAssignmentExpression(object)) return t.isIdentifier(object.left);
  if (!t.isMemberExpression(object)) return t.isIdentifier(object) || t.isThisExpression(object);
  return !getters.has(propertyName(object)?.name ?? '') && isHeld(object.object, getters);
}

function gettersIn(ast: t.File): Set<string> {
  const names = new Set<string>();
  t.traverseFast(ast, (node) => {
    if (t.isObjectMethod(node, { kind: 'get' })) names.add(propertyName(node)?.name ?? '');
    // What Babel makes of a class's: `{ key: "name", get: ... }`.
    if (!t.isObjectExpression(node) || !node.properties.some((member) => propertyName(member)?.name === 'get')) return;
    const [first] = node.properties;
    if (t.isObjectProperty(first) && t.isStringLiteral(first.value)) names.add(first.value.value);
  });
  names.delete('');
  return names;
}
