/** Espruino asks an object for its `valueOf` where only its truth is wanted, which makes a number of a date. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { known } from './kinds';
import { TRUTH_MARKER } from './minified';
import { assign, isNullish } from './nodes';
import type { Mending } from './types';

const truthOf = (value: t.Expression) => known('boolean', t.callExpression(t.identifier(TRUTH_MARKER), [value]));

export function truthMends({ isApp, kindOf, mentions }: Mending): Visitor {
  if (!mentions('Date', 'valueOf')) return {};
  const mayBeObject = (path: NodePath) => !isNullish(path.node) && kindOf(path) === 'unknown';

  function markTest(test: NodePath<t.Expression>): void {
    if (test.isLogicalExpression() && test.node.operator !== '??')
      [test.get('left'), test.get('right')].forEach(markTest);
    else if (test.isUnaryExpression({ operator: '!' })) markTest(test.get('argument') as NodePath<t.Expression>);
    else if (mayBeObject(test)) test.replaceWith(truthOf(test.node));
  }

  return {
    // It does so in `a ? b : c`, and the minifier makes that of an `if`.
    'ConditionalExpression|IfStatement'(path) {
      if (isApp(path.node)) markTest(path.get('test') as NodePath<t.Expression>);
    },
    // 2v28 even gives that number for `date || other`, and takes the date of 0 for false in `date && other`.
    LogicalExpression: {
      exit(path) {
        const { operator, left, right } = path.node;
        if (!isApp(path.node) || !mayBeObject(path.get('left'))) return;
        const value = path.scope.generateDeclaredUidIdentifier('value');
        const first = assign(value, left);
        const test = operator === '??' ? t.binaryExpression('!=', first, t.nullLiteral()) : first;
        const [ifTrue, ifFalse] = operator === '&&' ? [right, value] : [value, right];
        path.replaceWith(t.conditionalExpression(truthOf(test), ifTrue, ifFalse));
      },
    },
  };
}
