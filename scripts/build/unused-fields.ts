/**
 * The core has fields that only optional parts set or read. A bundler cannot tell, but no app can reach an
 * `_internal` field: one that the bundle never sets is undefined, and one that it never reads need not be set.
 */
import { traverse, types as t, type NodePath } from '@babel/core';
import { internalName, type Program } from './program';

export function dropUnusedFields(program: Program): void {
  const read = new Set<string>();
  const set = new Set<string>();
  const uses: [string, NodePath][] = [];
  traverse(program.ast, {
    'MemberExpression|OptionalMemberExpression|ObjectProperty'(path) {
      const name = internalName(program, path.node);
      if (!name) return;
      if (path.parentPath!.isObjectPattern()) return void read.add(name);
      uses.push([name, path]);
      const value = valueGiven(path);
      const isUpdated = path.parentPath!.isUpdateExpression() || (!value && isAssigned(path));
      if (!value) read.add(name);
      if (isUpdated || (value && !isUndefined(value))) set.add(name);
    },
  });

  // Inner ones first, so that the paths to the outer ones stay good.
  for (const [name, path] of uses.reverse()) {
    if (read.has(name) && set.has(name)) continue;
    const value = valueGiven(path);
    if (path.isObjectProperty()) {
      if (path.scope.isPure(value!)) path.remove();
    } else if (value) path.parentPath!.replaceWith(value);
    else if (isPlainRead(path)) path.replaceWith(t.identifier('undefined'));
  }
}

/** On Espruino a field costs a variable even while it is undefined. Without it, looking it up takes longer. */
export function deleteClearedFields(program: Program): void {
  traverse(program.ast, {
    ObjectProperty(path) {
      if (internalName(program, path.node) && isUndefined(path.node.value)) path.remove();
    },
    ExpressionStatement({ node }) {
      const fields: t.MemberExpression[] = [];
      let value = node.expression;
      for (; t.isAssignmentExpression(value, { operator: '=' }); value = value.right) {
        if (!internalName(program, value.left)) return;
        fields.push(value.left as t.MemberExpression);
      }
      if (fields.length > 0 && isUndefined(value))
        node.expression = t.sequenceExpression(fields.map((field) => t.unaryExpression('delete', field)));
    },
  });
}

/** The `value` in `{ _name: value }` or `a._name = value`. */
function valueGiven(path: NodePath): t.Node | undefined {
  if (path.isObjectProperty()) return path.node.value;
  const { parent } = path;
  return isAssigned(path) && t.isAssignmentExpression(parent, { operator: '=' }) ? parent.right : undefined;
}

function isAssigned(path: NodePath): boolean {
  return path.key === 'left' && t.isAssignmentExpression(path.parent);
}

function isUndefined(value: t.Node): boolean {
  return t.isAssignmentExpression(value, { operator: '=' })
    ? isUndefined(value.right)
    : t.isIdentifier(value, { name: 'undefined' }) || t.isUnaryExpression(value, { operator: 'void' });
}

/** `a.b._name`, where getting to the owner does nothing else. */
function isPlainRead({ node }: NodePath): boolean {
  while (
    (t.isMemberExpression(node) || t.isOptionalMemberExpression(node)) &&
    (!node.computed || t.isLiteral(node.property))
  )
    node = node.object;
  return t.isIdentifier(node) || t.isThisExpression(node);
}
