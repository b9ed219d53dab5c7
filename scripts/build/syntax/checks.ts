/** The statements and operators that no rewrite can make Espruino run. */
import { types as t } from '@babel/core';
import type { Program } from '../program';
import { readsUnknownName } from './functions';
import { traverseWith } from '../walks';

export function checkSyntax(program: Program, report: (node: t.Node, problem: string) => unknown): void {
  const isSuspect = (node: t.Node) =>
    t.isClass(node) ||
    t.isBigIntLiteral(node) ||
    (t.isIdentifier(node, { name: 'name' }) && !program.isFrom(node, 'firmware', 'boards'));
  t.traverseFast(program.ast, (node) => {
    if (t.isFunction(node) && node.generator && node.async)
      report(node, 'Espruino has no async generators. Take a callback instead.');
  });
  traverseWith(program.ast, isSuspect, {
    Class({ node: { superClass }, scope }) {
      if (
        !t.isIdentifier(superClass) ||
        scope.getBinding(superClass.name) ||
        /Error$|^Map$|^Set$/.test(superClass.name)
      )
        return;
      report(superClass, `On Espruino, a class cannot extend ${superClass.name}. Keep one in a field.`);
    },
    MemberExpression(path) {
      const { property } = path.node;
      if (readsUnknownName(path) && !program.isFromPackage(property))
        report(property, 'On Espruino, a function that is passed on has no name. Pass the name with it.');
    },
    BigIntLiteral: ({ node }) => void report(node, 'Espruino has no BigInt.'),
  });
}
