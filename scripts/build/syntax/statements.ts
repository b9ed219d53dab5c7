/** The app's statements that Espruino runs wrongly. */
import { template, types as t, type NodePath, type Visitor } from '@babel/core';
import { startOfRound } from './iteration';
import { exitsOf } from './jumps';
import { assign, callOf, contains } from './nodes';
import type { Mending } from './types';

export function statementMends({ isApp, mentions }: Mending): Visitor {
  return {
    TryStatement: { exit: (path) => void (isApp(path.node) && spellOutFinally(path)) },
    CatchClause({ node }) {
      const { param, body } = node;
      if (!t.isIdentifier(param) || !isApp(node)) return;
      const isName = (inner: t.Node) => t.matchesPattern(inner, `${param.name}.name`);
      if (mentions('TypeError') || contains(body, isName))
        body.body.unshift(t.expressionStatement(callOf('mendCaught', t.cloneNode(param))));
    },
    SwitchStatement: { exit: (path) => void (isApp(path.node) && testCasesInTurn(path)) },
    DoWhileStatement: { exit: (path) => void (isApp(path.node) && testAtTheTop(path)) },
    // Espruino's own lists a class's methods, has numbers in any order, and throws on `null`.
    ForInStatement: {
      exit(path) {
        if (!isApp(path.node)) return;
        const { left, right, body } = path.node;
        const [object, key] = ['object', 'key'].map((name) => path.scope.parent.generateDeclaredUidIdentifier(name));
        const isStillThere = callOf('stillHas', t.cloneNode(object), t.cloneNode(key));
        const keys = callOf('keysForIn', assign(object, right));
        const round = t.blockStatement([startOfRound(left, t.cloneNode(key)), body]);
        path.replaceWith(t.forOfStatement(key, keys, t.ifStatement(isStillThere, round)));
      },
    },
  };
}

/**
 * Espruino forgets a `return`, `break` or `throw` in `finally`. It also forgets the pending error if anything in there
 * has a `catch`. So the way out is noted, the last block runs as plain code, and then that way is taken.
 */
function spellOutFinally(path: NodePath<t.TryStatement>): void {
  const { node, scope } = path;
  // Babel makes steps of a statement that waits.
  if (!node.finalizer || contains(node, (inner) => t.isAwaitExpression(inner) || t.isYieldExpression(inner))) return;
  const [way, value, label, error] = ['way', 'value', 'try', 'error'].map((name) => scope.generateUid(name));
  const exits = [path.get('block'), path.get('handler')].flatMap((part) =>
    part.node ? exitsOf(part as NodePath) : [],
  );
  const note = (number: number, result?: t.Expression | null) => [
    ...(result ? [t.expressionStatement(assign(t.identifier(value), result))] : []),
    t.expressionStatement(assign(t.identifier(way), t.numericLiteral(number))),
  ];
  const resume = (number: number, exit: t.Statement) =>
    t.ifStatement(t.binaryExpression('==', t.identifier(way), t.numericLiteral(number)), exit);

  const endings = exits.map((exit, index) => {
    const leaving = exit.node;
    const result = t.isReturnStatement(leaving) ? leaving.argument : undefined;
    exit.replaceWith(t.blockStatement([...note(index + 2, result), t.breakStatement(t.identifier(label))]));
    return resume(index + 2, result ? t.returnStatement(t.identifier(value)) : t.cloneNode(leaving));
  });
  const attempt = t.tryStatement(
    node.handler ? t.blockStatement([t.tryStatement(node.block, node.handler)]) : node.block,
    t.catchClause(t.identifier(error), t.blockStatement(note(1, t.identifier(error)))),
  );
  path.replaceWith(
    t.blockStatement([
      template.statement.ast(`var ${way} = 0, ${value};`),
      exits.length > 0 ? t.labeledStatement(t.identifier(label), attempt) : attempt,
      node.finalizer,
      resume(1, t.throwStatement(t.identifier(value))),
      ...endings,
    ]),
  );
}

/** Espruino evaluates every `case`, also after the one that matched, and swallows what they throw. */
function testCasesInTurn(path: NodePath<t.SwitchStatement>): void {
  const { node, scope } = path;
  const branches = node.cases.filter(({ test }) => test);
  const isFixed = (test: t.Node) => t.isIdentifier(test) || (!t.isMemberExpression(test) && scope.isPure(test, true));
  if (branches.every(({ test }) => isFixed(test!))) return;
  const value = scope.parent.generateDeclaredUidIdentifier('value');
  const position = branches.reduceRight<t.Expression>(
    (others, { test }, index) =>
      t.conditionalExpression(
        t.binaryExpression('===', t.cloneNode(value), test!),
        t.numericLiteral(index + 1),
        others,
      ),
    t.numericLiteral(0),
  );
  node.discriminant = t.sequenceExpression([assign(value, node.discriminant), position]);
  branches.forEach((branch, index) => (branch.test = t.numericLiteral(index + 1)));
}

/** After a `break` in the first round of `do`, Espruino still evaluates the condition. */
function testAtTheTop(path: NodePath<t.DoWhileStatement>): void {
  const { test, body } = path.node;
  if (
    path.scope.isPure(test) ||
    !contains(body, (node) => t.isBreakStatement(node) || t.isContinueStatement(node) || t.isReturnStatement(node))
  )
    return;
  const first = path.scope.parent.generateDeclaredUidIdentifier('first');
  const [start, end] = [1, 0].map((value) => assign(first, t.numericLiteral(value)));
  path.replaceWith(t.forStatement(start, t.logicalExpression('||', first, test), end, body));
}
