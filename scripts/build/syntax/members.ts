/** Reads that Espruino answers with a member of its own, or with an error. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { propertyName } from '../program';
import { TYPED_ARRAYS } from './coercion';
import { isHeld } from './collector';
import { KEY_MARKER } from './minified';
import { assign, callOf } from './nodes';
import type { Mending } from './types';
import { isCount } from './whole';

const INHERITED = /^(on|emit|clone|(add|prepend|remove)Listener|removeAllListeners)$/;

/** Takes ES5, in which patterns and `?.` have become plain reads. */
export function memberMends({ isApp, kindOf, getters, mentions }: Mending): Visitor {
  const hasViews = mentions(...TYPED_ARRAYS);

  function mendMember(path: NodePath<t.MemberExpression>): void {
    const { object, property } = path.node;
    const name = t.isStringLiteral(property) ? property.value : propertyName(path.node)?.name;
    const key = name === undefined ? (property as t.Expression) : t.stringLiteral(name);
    // Espruino takes `list.x` for `list[120]`, by the letter's code, and may crash on that.
    const isLetter =
      /^[a-z$_]$/i.test(name ?? '') && !t.isThisExpression(object) && kindOf(path.get('object')) !== 'object';
    if (!isPlainRead(path)) {
      if (isLetter)
        Object.assign(path.node, { computed: true, property: t.callExpression(t.identifier(KEY_MARKER), [key]) });
      else if (name === undefined && hasViews && mayMissAnItem(path)) passOverOddIndex(path);
    } else if (name === undefined ? !isSafeIndex(path) : isLetter || INHERITED.test(name)) {
      path.replaceWith(callOf('read', object, key));
    } else if (name !== 'length' && path.key !== 'object' && !isHeld(object, getters)) {
      // An object is freed at once, and a property of it that is `undefined` is then taken for an unknown variable.
      path.node.object = assign(path.scope.generateDeclaredUidIdentifier('owner'), object);
    }
  }

  function mayMissAnItem(path: NodePath<t.MemberExpression>): boolean {
    const isWrite = path.key === 'left' || path.parentPath.isUpdateExpression();
    return isWrite && !isCount(path.get('property')) && kindOf(path.get('object')) === 'bytes';
  }

  function isSafeIndex(path: NodePath<t.MemberExpression>): boolean {
    const key = path.get('property');
    return isCount(key) || (kindOf(key) === 'number' && ['array', 'object'].includes(kindOf(path.get('object'))));
  }

  return {
    MemberExpression: {
      exit(path) {
        if (isApp(path.node.computed && path.node.loc ? path.node : path.node.property)) mendMember(path);
      },
    },
    BinaryExpression: {
      exit(path) {
        const { operator, left, right } = path.node;
        if (operator !== 'in' || !isApp(path.node) || (t.isStringLiteral(left) && !INHERITED.test(left.value))) return;
        path.replaceWith(callOf('has', left as t.Expression, right));
      },
    },
  };
}

/** A write to a typed array at -1 or 0.5 should do nothing, and throws there. So it goes to an object that is dropped. */
function passOverOddIndex({ node, scope }: NodePath<t.MemberExpression>): void {
  const [owner, key] = ['owner', 'key'].map((name) => scope.generateDeclaredUidIdentifier(name));
  const whole = t.binaryExpression('>>>', assign(key, node.property as t.Expression), t.numericLiteral(0));
  const isIndex = t.binaryExpression('==', whole, t.cloneNode(key));
  const drop = assign(t.cloneNode(owner), t.objectExpression([]));
  node.object = t.sequenceExpression([
    assign(owner, node.object),
    t.logicalExpression('||', isIndex, drop),
    t.cloneNode(owner),
  ]);
  node.property = t.cloneNode(key);
}

function isPlainRead({ key, parent }: NodePath): boolean {
  if (key === 'callee' || t.isUpdateExpression(parent) || t.isUnaryExpression(parent, { operator: 'delete' }))
    return false;
  if (key === 'object' && /^(call|apply|bind)$/.test(propertyName(parent)?.name ?? '')) return false;
  return key !== 'left' || !(t.isAssignmentExpression(parent) || t.isForXStatement(parent));
}
