/** The operators that JerryScript gets wrong. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { callSupplied, type Report } from '../built-ins/gate';
import { followName } from '../program';
import { isCount } from '../syntax/whole';
import type { Mending } from '../syntax/types';

export function isWritten({ key, parentPath, listKey }: NodePath): boolean {
  if (parentPath!.isUpdateExpression() || (listKey === 'elements' && parentPath!.isArrayPattern())) return true;
  if (key === 'value') return parentPath!.parentPath!.isObjectPattern();
  return key === 'left' && (parentPath!.isAssignmentExpression() || parentPath!.isAssignmentPattern());
}

/** It works out `a % b` as `a - b * trunc(a / b)`, which is exact only for a whole `b` and an `a` up to 2 ** 53. */
function isExact(left: NodePath, right: NodePath): boolean {
  const { node } = followName(right);
  if (t.isNumericLiteral(node) && Number.isInteger(Math.log2(node.value))) return true;
  let mayBeHuge = false;
  t.traverseFast(left.node, (part) => {
    mayBeHuge ||= t.isBinaryExpression(part) && part.operator[0] === '*';
  });
  const isSmall = t.isNumericLiteral(node) ? Number.isInteger(node.value) && node.value <= 0xffff : isCount(right);
  return isSmall && !mayBeHuge;
}

const isPlain = (node: t.Node): boolean =>
  t.isMemberExpression(node)
    ? isPlain(node.object) && isPlain(node.property)
    : t.isIdentifier(node) || t.isThisExpression(node) || t.isNumericLiteral(node) || t.isPrivateName(node);

export function operatorMends({ isApp }: Mending, report: Report): Visitor {
  return {
    BinaryExpression(path) {
      const { operator, left, right } = path.node;
      if (operator === '%' && isApp(path.node) && !isExact(path.get('left'), path.get('right')))
        path.replaceWith(callSupplied('exactRemainder', [left as t.Expression, right]));
    },
    AssignmentExpression(path) {
      const { node } = path;
      if (node.operator !== '%=' || !isApp(node) || !isPlain(node.left) || isExact(path.get('left'), path.get('right')))
        return;
      const old = t.cloneNode(node.left as t.Expression);
      Object.assign(node, { operator: '=', right: callSupplied('exactRemainder', [old, node.right]) });
    },
    // The mends of classes have taken the writes that they can.
    MemberExpression: {
      exit(path) {
        if (t.isSuper(path.node.object) && isWritten(path))
          report(path.node, 'Kaluma cannot write to super in this way. In a class, use super.name = value.');
      },
    },
  };
}
