/** Whole numbers, which Espruino writes rightly by itself, and which are safe as an index unless they are negative. */
import { types as t, type NodePath } from '@babel/core';
import { isSupplied } from '../library';
import { propertyName } from '../program';
import type { Mending } from './types';

const DEEPEST = 6;
const ROUNDING = /(^|\$)(floor|ceil|round|trunc)$/;

/** Whether it is surely 0, 1, 2 and so on. */
export const isCount = (path: NodePath): boolean => check(path, false, 0, () => true);

export const isWhole = (path: NodePath, kindOf: Mending['kindOf']): boolean =>
  check(path, true, 0, (owner) => ['array', 'string', 'bytes'].includes(kindOf(owner)));

function check(path: NodePath, isSigned: boolean, depth: number, isList: (owner: NodePath) => boolean): boolean {
  const { node } = path;
  const at = (key: string) => check(path.get(key) as NodePath, isSigned, depth + 1, isList);
  if (depth > DEEPEST) return false;
  if (t.isNumericLiteral(node)) return Number.isSafeInteger(node.value);
  // An object's own `length`, such as a cable's, may be any number.
  if (t.isMemberExpression(node))
    return propertyName(node)?.name === 'length' && isList(path.get('object') as NodePath);
  if (t.isUpdateExpression(node)) return at('argument');
  if (t.isUnaryExpression(node))
    return isSigned && (node.operator === '~' || (node.operator === '-' && at('argument')));
  if (t.isCallExpression(node)) return isSigned && isRounding(node.callee);
  if (t.isBinaryExpression(node)) {
    const { operator } = node;
    if (operator === '>>>' || (isSigned && /^([&|^]|<<|>>)$/.test(operator))) return true;
    if (operator === '&') return at('left') || at('right');
    return (['+', '*', '%', '>>'].includes(operator) || (isSigned && operator === '-')) && at('left') && at('right');
  }
  const binding = t.isIdentifier(node) ? path.scope.getBinding(node.name) : undefined;
  const declarator = binding?.path;
  if (!declarator?.isVariableDeclarator() || !declarator.node.init || !t.isIdentifier(declarator.node.id)) return false;
  const staysSo = (change: NodePath) =>
    change.isUpdateExpression()
      ? isSigned || change.node.operator === '++'
      : change.isAssignmentExpression() &&
        (isSigned ? /^[+-]?=$/ : /^\+?=$/).test(change.node.operator) &&
        check(change.get('right'), isSigned, depth + 3, isList);
  return (
    check(declarator.get('init') as NodePath, isSigned, depth + 1, isList) && binding!.constantViolations.every(staysSo)
  );
}

function isRounding(callee: t.Node): boolean {
  if (isSupplied(callee)) return ROUNDING.test((callee as t.Identifier).name);
  const isOfMath = t.isMemberExpression(callee) && t.isIdentifier(callee.object, { name: 'Math' });
  return isOfMath && ROUNDING.test(propertyName(callee)?.name ?? '');
}
