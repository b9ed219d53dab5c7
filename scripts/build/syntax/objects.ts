/** What Babel's short forms of object literals would get wrong on Espruino. */
import { types as t, type Visitor } from '@babel/core';
import { propertyName } from '../program';
import { callOf } from './nodes';
import type { Mending } from './types';

export function objectMends({ isApp }: Mending): Visitor {
  return {
    ObjectExpression(path) {
      const { properties } = path.node;
      if (!isApp(path.node)) return;
      for (const member of properties) {
        // Espruino takes only a plain name after `get` or `set`.
        if (!t.isObjectMethod(member) || member.kind === 'method' || member.computed) continue;
        const name = propertyName(member)?.name;
        if (name && t.isValidIdentifier(name) && name !== 'of') continue;
        Object.assign(member, { computed: true, key: name ? t.stringLiteral(name) : member.key });
      }
      if (!properties.some((member) => t.isSpreadElement(member))) return;
      const parts: t.Expression[] = [t.objectExpression([])];
      let literal: t.ObjectExpression | undefined = parts[0] as t.ObjectExpression;
      for (const member of properties) {
        if (t.isSpreadElement(member)) literal = void parts.push(member.argument);
        else if (literal) literal.properties.push(member);
        else parts.push((literal = t.objectExpression([member])));
      }
      path.replaceWith(parts.reduce((target, source) => callOf('spreadInto', target, source)));
    },
  };
}
