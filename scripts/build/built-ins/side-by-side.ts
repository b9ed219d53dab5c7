import { types as t } from '@babel/core';
import { nameOf } from './gate';

const isAsync = (node?: t.Node | null) => t.isFunction(node) && node.async === true;
const labelOf = (node: t.Node) => (t.isIdentifier(node) ? node.name : nameOf(node));

/** Whether some function starts an async one and goes on to another, or to an `await`. Then the order of their steps shows. */
export function runsSideBySide(statements: t.Statement[]): boolean {
  const names = new Set<string | undefined>();
  const bodies: t.Node[] = [];
  for (const statement of statements) {
    t.traverseFast(statement, (node) => {
      if (t.isFunction(node)) bodies.push(node.body);
      if (t.isFunctionDeclaration(node) && node.async) names.add(node.id!.name);
      if (t.isVariableDeclarator(node) && isAsync(node.init)) names.add(labelOf(node.id));
      if (t.isMethod(node) ? node.async : t.isProperty(node) && isAsync(node.value)) names.add(nameOf(node));
    });
  }
  names.delete(undefined);

  return bodies.some((body) => {
    const awaited = new Set<t.Node | null | undefined>([body]);
    let [started, waits] = [0, 0];
    t.traverseFast(body, (node) => {
      if (t.isFunction(node)) return t.traverseFast.skip;
      if (t.isAwaitExpression(node) || t.isReturnStatement(node)) awaited.add(node.argument);
      if (t.isAwaitExpression(node)) waits = 1;
      if (t.isCallExpression(node) && !awaited.has(node) && (isAsync(node.callee) || names.has(labelOf(node.callee))))
        started++;
      return undefined;
    });
    return started + waits > 1;
  });
}
