/** The statements and operators that no rewrite can make Espruino run. */
import { traverse, types as t } from '@babel/core';
import type { Program } from '../program';
import { readsUnknownName } from './functions';

export function checkSyntax(program: Program, report: (node: t.Node, problem: string) => unknown): void {
  traverse(program.ast, {
    Function({ node }) {
      if (node.generator && node.async) report(node, 'Espruino has no async generators. Take a callback instead.');
    },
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
