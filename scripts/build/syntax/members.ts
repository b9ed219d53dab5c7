/** Reads that Espruino answers with a member of its own, or with an error. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { propertyName } from '../program';
import { KEY_MARKER } from './minified';
import { callOf } from './nodes';
import type { Mending } from './types';
import { isCount } from './whole';

const INHERITED = /^(on|emit|clone|(add|prepend|remove)Listener|removeAllListeners)$/;

/** Takes ES5, in which patterns and `?.` have become plain reads. */
export function memberMends({ isApp, kindOf }: Mending): Visitor {
  function mayGoWrong(owner: NodePath, key: NodePath): boolean {
    if (isCount(key)) return false;
    return kindOf(key) !== 'number' || !['array', 'object'].includes(kindOf(owner));
  }
  return {
    MemberExpression: {
      exit(path) {
        const { object, property, computed } = path.node;
        const name = t.isStringLiteral(property) ? property.value : propertyName(path.node)?.name;
        // Espruino takes `list.x` for `list[120]`, by the letter's code, and may crash on that.
        const isLetter = name !== undefined && /^[a-z$_]$/i.test(name) && !t.isThisExpression(object);
        if (name !== undefined && !isLetter && !INHERITED.test(name)) return;
        if (!isApp(computed && path.node.loc ? path.node : property)) return;
        if (isLetter && kindOf(path.get('object')) === 'object') return;
        const key = name === undefined ? (property as t.Expression) : t.stringLiteral(name);
        if (isPlainRead(path)) {
          if (name !== undefined || mayGoWrong(path.get('object'), path.get('property')))
            path.replaceWith(callOf('read', object, key));
        } else if (isLetter) {
          Object.assign(path.node, { computed: true, property: t.callExpression(t.identifier(KEY_MARKER), [key]) });
        }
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

function isPlainRead({ key, parent }: NodePath): boolean {
  if (key === 'callee' || t.isUpdateExpression(parent) || t.isUnaryExpression(parent, { operator: 'delete' }))
    return false;
  if (key === 'object' && /^(call|apply|bind)$/.test(propertyName(parent)?.name ?? '')) return false;
  return key !== 'left' || !(t.isAssignmentExpression(parent) || t.isForXStatement(parent));
}
