/**
 * Espruino has no labels. A jump out of several loops notes its number in a variable and leaves the innermost.
 * After each loop on its way, a test sends it on.
 */
import { template, traverse, types as t, type NodePath } from '@babel/core';
import { targetOf, type Jump } from './jumps';
import { overwrite } from './nodes';

/** Takes ES5, since Babel makes labels too. */
export function removeLabels(ast: t.File): void {
  if (!t.traverseFast(ast, (node) => (t.isLabeledStatement(node) ? t.traverseFast.stop : undefined))) return;
  traverse.cache.clear();
  const labels: NodePath<t.LabeledStatement>[] = [];
  const jumps: NodePath<Jump>[] = [];
  traverse(ast, {
    LabeledStatement: (path) => void labels.push(path),
    'BreakStatement|ContinueStatement': (path) => void jumps.push(path as NodePath<Jump>),
  });

  const targets = new Map(jumps.map((jump) => [jump, targetOf(jump)]));
  // A block that is left by its label becomes a loop of one round, which a plain `break` inside must get past too.
  const blocks = new Set([...targets.values()].map(({ node }) => node).filter((node) => t.isLabeledStatement(node)));
  const variables = new Map<t.Node, t.Identifier>();
  const tests = new Map<t.Node, { arrivals: t.Statement[]; passing?: t.Statement }>();
  const rewrites: [t.Node, t.Statement][] = [];

  for (const [jump, target] of targets) {
    const plain = jump.isBreakStatement() ? t.breakStatement() : t.continueStatement();
    const way = jump
      .getAncestry()
      .slice(0, jump.getAncestry().indexOf(target))
      .filter((outer) => outer.isLoop() || outer.isSwitchStatement() || blocks.has(outer.node as t.LabeledStatement));
    if (way.every((outer) => outer.isSwitchStatement() && t.isContinueStatement(plain))) {
      rewrites.push([jump.node, plain]);
      continue;
    }
    const scope = jump.scope.getFunctionParent() ?? jump.scope.getProgramParent();
    if (!variables.has(scope.block)) variables.set(scope.block, scope.generateDeclaredUidIdentifier('jump'));
    const { name } = variables.get(scope.block)!;
    const number = String(rewrites.length + 1);
    rewrites.push([jump.node, t.blockStatement([template.statement.ast(`${name} = ${number}`), t.breakStatement()])]);
    for (const outer of way) {
      const after = tests.get(outer.node) ?? { arrivals: [] };
      tests.set(outer.node, after);
      if (outer === way.at(-1))
        after.arrivals.push(template.statement.ast`if (${name} == ${number}) { ${name} = 0; ${plain} }`);
      else after.passing = t.ifStatement(t.identifier(name), t.breakStatement());
    }
  }

  for (const [node, replacement] of rewrites) overwrite(node, replacement);
  for (const [node, { arrivals, passing }] of tests) {
    const statement = t.isLabeledStatement(node) ? once(node.body) : ({ ...node } as t.Statement);
    overwrite(node, t.blockStatement([statement, ...arrivals, ...(passing ? [passing] : [])]));
  }
  for (const { node } of labels) {
    if (t.isLabeledStatement(node)) overwrite(node, blocks.has(node) ? once(node.body) : t.blockStatement([node.body]));
  }
}

const once = (body: t.Statement) => t.doWhileStatement(t.numericLiteral(0), t.blockStatement([body]));
