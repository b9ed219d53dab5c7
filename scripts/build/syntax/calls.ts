/** Calls and their arguments, of which Espruino counts too many or takes too few. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { isSupplied } from '../library';
import { propertyName } from '../program';
import { known } from './kinds';
import { callOf } from './nodes';
import { pinDown } from './references';
import type { Mending } from './types';

export function callMends({ isApp, scan }: Mending): Visitor {
  const ownGetters = new Set<string | undefined>();
  scan((node) => {
    const isOwn = t.isObjectMethod(node) || t.isClassMethod(node, { static: true });
    if (isOwn && node.kind === 'get' && !node.computed) ownGetters.add(propertyName(node)?.name);
  });
  ownGetters.delete(undefined);
  return {
    CallExpression(path) {
      const { callee, arguments: args } = path.node;
      if (t.isMemberExpression(callee) && ownGetters.has(propertyName(callee)?.name) && isApp(callee.property))
        return callAfterReading(path);
      if (!args.some((given) => t.isSpreadElement(given) && isApp(given))) return;
      const list = t.arrayExpression(args as t.Expression[]);
      if (t.isMemberExpression(callee) && propertyName(callee)?.name === 'push' && !t.isSuper(callee.object))
        path.replaceWith(callOf('pushAll', callee.object, list));
      else if (isPick(callee)) path.replaceWith(known('number', callOf('pickAmong', callee as t.Expression, list)));
    },
    // Espruino's `arguments` has an item for each parameter, given or not.
    Identifier(path) {
      if (path.node.name !== 'arguments' || !path.isReferenced() || !isApp(path.node)) return;
      const owner = path.findParent((outer) => outer.isFunction() && !outer.isArrowFunctionExpression());
      if (owner && !t.isMethod(owner.node, { kind: 'set' })) takeFromArguments(owner as NodePath<t.Function>);
    },
  };
}

/** In `a.name()`, Espruino runs a getter of the object's own without its `this`. */
function callAfterReading(path: NodePath<t.CallExpression>): void {
  const { steps, pinned } = pinDown(path.get('callee'));
  const { object } = pinned as t.MemberExpression;
  if (t.isSuper(object)) return;
  const call = t.callExpression(t.memberExpression(pinned, t.identifier('call')), [
    t.cloneNode(object),
    ...path.node.arguments,
  ]);
  path.replaceWith(t.sequenceExpression([...steps, call]));
}

const isPick = (callee: t.Node) =>
  isSupplied(callee)
    ? /\$(max|min)$/.test((callee as t.Identifier).name)
    : t.matchesPattern(callee, 'Math.max') || t.matchesPattern(callee, 'Math.min');

function takeFromArguments(owner: NodePath<t.Function>): void {
  const { params } = owner.node;
  if (params.length === 0) return;
  Object.assign(owner.node, { params: [], extra: { ...owner.node.extra, params } });
  const pattern = t.arrayPattern(params as t.PatternLike[]);
  // A rest element needs a true array.
  const items = callOf('listOf', t.identifier('arguments'));
  const declaration = t.variableDeclaration('var', [t.variableDeclarator(known('array', pattern), items)]);
  (owner.get('body') as NodePath<t.BlockStatement>).unshiftContainer('body', declaration);
}
