/** Babel's `for-of`, `...` and array patterns count through an array. Whatever else may be iterated goes by a stand-in. */
import { template, types as t, type NodePath, type Visitor } from '@babel/core';
import { known } from './kinds';
import { assign, callOf, overwrite } from './nodes';
import type { Mending } from './types';

/** A pattern `{ $items2: [a, b] }` has Babel write `source.$items2`, wherever the pattern stands. */
const ITEMS = '$items';

const MAKERS = 'Map Set Symbol entries keys values matchAll URLSearchParams searchParams yield'.split(' ');

/** Espruino has no symbols. Babel's generators go by this name too. */
export function nameIterators(node: t.Node): void {
  if (t.matchesPattern(node, 'Symbol.iterator')) overwrite(node, t.stringLiteral('@@iterator'));
}

export function iterationMends({ isApp, kindOf, mentions }: Mending): Visitor {
  const hasIterators = mentions(...MAKERS);
  const isCounted = (path: NodePath) => !hasIterators || ['array', 'string', 'bytes'].includes(kindOf(path));
  return {
    ForOfStatement: {
      // With no async iterators, `for await` is left with the promises in a plain one.
      enter({ node, scope }) {
        if (!node.await) return;
        const promise = scope.generateUidIdentifier('promise');
        node.body = t.blockStatement([startOfRound(node.left, t.awaitExpression(t.cloneNode(promise))), node.body]);
        Object.assign(node, { await: false, left: t.variableDeclaration('var', [t.variableDeclarator(promise)]) });
      },
      exit(path) {
        if (!isApp(path.node) || isCounted(path.get('right'))) return;
        const { left, right, body } = path.node;
        const walk = path.scope.parent.generateDeclaredUidIdentifier('walk');
        const item = t.memberExpression(t.cloneNode(walk), t.identifier('value'));
        const round = t.blockStatement([startOfRound(left, item), body]);
        const loop = t.forStatement(
          assign(walk, callOf('startWalk', right)),
          callOf('walkOn', t.cloneNode(walk)),
          null,
          round,
        );
        if (!mentions('yield', 'return')) return void path.replaceWith(loop);
        // A generator that is left early runs its `finally`. The labels must stay on the loop.
        overwrite(path.node, loop);
        const whole = path.find((outer) => !outer.parentPath!.isLabeledStatement())!;
        const end = callOf('endWalk', t.cloneNode(walk));
        overwrite(whole.node, template.statement.ast`try { ${{ ...whole.node }} } finally { ${end} }`);
      },
    },
    SpreadElement: {
      exit(path) {
        const { node, parent } = path;
        // `Array(3)` has holes, which must become `undefined`.
        if (isApp(node) && !t.isObjectExpression(parent) && (mentions('Array') || !isCounted(path.get('argument'))))
          node.argument = callOf('listOf', node.argument);
      },
    },
    ArrayPattern: {
      exit(path) {
        const { node, parentPath: parent } = path;
        if (!hasIterators || !isApp(node) || node.extra?.kind || parent.isRestElement()) return;
        const source = parent.isVariableDeclarator()
          ? parent.get('init')
          : parent.isAssignmentExpression()
            ? parent.get('right')
            : undefined;
        if (source?.node && isCounted(source as NodePath)) return;
        const count = t.isRestElement(node.elements.at(-1)) ? '' : node.elements.length;
        path.replaceWith(t.objectPattern([t.objectProperty(t.identifier(ITEMS + count), known('array', node))]));
      },
    },
  };
}

/** After Babel. */
export function finishPatterns(): Visitor {
  return {
    MemberExpression(path) {
      const { object, property } = path.node;
      if (!t.isIdentifier(property) || !property.name.startsWith(ITEMS) || property.loc) return;
      const count = property.name.slice(ITEMS.length);
      path.replaceWith(callOf('listOf', object, ...(count ? [t.numericLiteral(Number(count))] : [])));
    },
  };
}

/** Gives the variable of a `for-of` or `for-in` its value. */
export function startOfRound(left: t.ForXStatement['left'], value: t.Expression): t.Statement {
  return t.isVariableDeclaration(left)
    ? t.variableDeclaration(left.kind, [t.variableDeclarator(left.declarations[0].id, value)])
    : t.expressionStatement(t.assignmentExpression('=', left, value));
}
