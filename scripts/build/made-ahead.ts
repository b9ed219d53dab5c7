/**
 * Espruino builds a regular expression or a record afresh each time it comes to one, key by key. For those in the
 * firmware's `@resident` functions, the part that never changes is made once, at boot.
 */
import { traverse, types as t, type NodePath } from '@babel/core';
import { isMarkedResident } from './lazy';
import type { Program } from './program';

/** A smaller record is quicker to build than to copy. */
const LEAST_KEYS = 6;

export function makeAhead(program: Program): void {
  const declarations: t.Statement[] = [];
  const keep = (path: NodePath, value: t.Expression) => {
    const name = path.scope.getProgramParent().generateUidIdentifier('ahead');
    declarations.push(t.variableDeclaration('var', [t.variableDeclarator(name, value)]));
    return t.cloneNode(name);
  };
  traverse(program.ast, {
    FunctionDeclaration(owner) {
      owner.skip();
      if (!isMarkedResident(program, owner.node)) return;
      owner.traverse({
        NewExpression(path) {
          if (!t.isIdentifier(path.node.callee, { name: 'RegExp' }) || !path.get('arguments').every(isConstant)) return;
          path.replaceWith(keep(path, t.addComment(t.cloneNode(path.node), 'leading', '@__PURE__')));
        },
        ObjectExpression(path) {
          if (path.node.properties.length >= LEAST_KEYS) copyFromBlank(path, keep);
        },
      });
    },
  });
  program.ast.program.body.unshift(...declarations);
}

/** `{ a: 1, b: x }` becomes `(copy = blank.clone(), copy.b = x, copy)`. */
function copyFromBlank(
  record: NodePath<t.ObjectExpression>,
  keep: (path: NodePath, value: t.Expression) => t.Identifier,
): void {
  const properties = record.get('properties');
  if (!properties.every((each): each is NodePath<t.ObjectProperty> => each.isObjectProperty({ computed: false })))
    return;
  const copy = record.scope.getFunctionParent()!.generateDeclaredUidIdentifier('copy');
  const changing = properties.filter((property) => !isConstant(property.get('value')));
  const blank = properties.map((property) =>
    changing.includes(property) ? t.objectProperty(property.node.key, t.identifier('undefined')) : property.node,
  );
  const cloned = t.callExpression(
    t.memberExpression(keep(record, t.objectExpression(blank)), t.identifier('clone')),
    [],
  );
  const assignments = changing.map(({ node: { key, value } }) =>
    t.assignmentExpression(
      '=',
      t.memberExpression(t.cloneNode(copy), t.cloneNode(key), !t.isIdentifier(key)),
      value as t.Expression,
    ),
  );
  record.replaceWith(
    t.sequenceExpression([t.assignmentExpression('=', copy, cloned), ...assignments, t.cloneNode(copy)]),
  );
}

function isConstant(value: NodePath): boolean {
  if (!value.isIdentifier())
    return (
      value.isStringLiteral() ||
      value.isNumericLiteral() ||
      (value.isUnaryExpression({ operator: 'void' }) && value.isPure())
    );
  const declared = value.scope.getBinding(value.node.name)?.path;
  return declared
    ? declared.isFunctionDeclaration() && declared.parentPath.isProgram()
    : value.node.name === 'undefined';
}
