/** Of the setters that an object inherits under one name, JerryScript calls the farthest. It gets an own one right. */
import { types as t, type Visitor } from '@babel/core';
import { callSupplied, nameOf } from '../built-ins/gate';
import type { Mending } from '../syntax/types';

const accessorsOf = ({ body }: t.ClassBody, ...kinds: string[]) =>
  body.flatMap((member) =>
    t.isClassMethod(member) && !member.static && kinds.includes(member.kind) ? (nameOf(member) ?? []) : [],
  );

export function setterMends({ scan }: Mending): Visitor {
  const bodies: t.ClassBody[] = [];
  const mayOverride: string[] = [];
  scan((node) => {
    if (t.isClassBody(node)) bodies.push(node);
    if (t.isClass(node) && node.superClass) mayOverride.push(...accessorsOf(node.body, 'set'));
  });
  const has = (body: t.ClassBody, name: string) => accessorsOf(body, 'get', 'set').includes(name);
  const shared = [...new Set(mayOverride)].filter((name) => bodies.filter((body) => has(body, name)).length > 1);
  return {
    ClassBody({ node }) {
      const names = shared.filter((name) => has(node, name));
      if (names.length === 0) return;
      const call = callSupplied('adoptAccessors', [t.thisExpression(), t.valueToNode(names)]);
      node.body.unshift(t.classPrivateProperty(t.privateName(t.identifier('__pinrouteAccessors')), call));
    },
  };
}
