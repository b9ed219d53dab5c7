/** Takes out the code that a test such as `typeof window !== 'undefined'` keeps from running on a board. */
import { traverse, types as t, type NodePath } from '@babel/core';
import { refuseNodeModules } from '../node-modules';
import { followName, type Program } from '../program';

/** What browsers, Node and module loaders have, and no board. */
const ABSENT = `window document self navigator location localStorage sessionStorage XMLHttpRequest WebSocket Worker
  WorkerGlobalScope importScripts HTMLElement Element Event CustomEvent Blob FormData requestAnimationFrame
  setImmediate fetch define module exports angular jQuery Deno Bun Buffer Intl WeakRef`.split(/\s+/);

/** A board has these too, but a package that asks means Node's. */
const NOT_AS_ON_NODE = ['process', 'require'];

/** How many names deep a test is traced. */
const DEEPEST = 6;

/** `lacking` names the other globals that this engine does not have. */
export function dropAbsentBranches(program: Program, lacking: string[] = []): void {
  if (answerProbes(program, new Set([...ABSENT, ...lacking]))) {
    emptyBranches(program.ast);
    dropUncalled(program);
  }
  refuseNodeModules(program);
}

/** Says whether there were any. */
function answerProbes(program: Program, absent: Set<string>): boolean {
  const probedName = (node: t.Node) =>
    t.isUnaryExpression(node, { operator: 'typeof' }) && t.isIdentifier(node.argument) ? node.argument.name : '';
  const isProbe = (node: t.Node) =>
    absent.has(probedName(node)) || (NOT_AS_ON_NODE.includes(probedName(node)) && program.isFromPackage(node));
  if (!t.traverseFast(program.ast, (node) => (isProbe(node) ? t.traverseFast.stop : undefined))) return false;
  traverse(program.ast, {
    UnaryExpression(path) {
      if (isProbe(path.node) && !path.scope.getBinding(probedName(path.node)))
        path.replaceWith(Object.assign(t.stringLiteral('undefined'), { extra: { isAnswer: true } }));
    },
  });
  return true;
}

/** The tests stay, with whatever else they do, for the minifier to fold. */
function emptyBranches(ast: t.File): void {
  traverse(ast, {
    IfStatement(path) {
      const truth = truthOf(path.get('test'));
      if (truth === undefined) return;
      const [kept, dropped] = truth ? (['consequent', 'alternate'] as const) : (['alternate', 'consequent'] as const);
      path.get(dropped).replaceWith(t.blockStatement(declarationsIn(path.node[dropped])));
      const branch = path.node[kept];
      if (!t.isCompletionStatement(t.isBlockStatement(branch) ? branch.body.at(-1) : branch) || !path.inList) return;
      for (const later of path.getAllNextSiblings()) {
        if (!later.isFunctionDeclaration()) later.replaceWith(t.blockStatement(declarationsIn(later.node)));
      }
    },
    ConditionalExpression(path) {
      const truth = truthOf(path.get('test'));
      if (truth !== undefined) path.get(truth ? 'alternate' : 'consequent').replaceWith(t.numericLiteral(0));
    },
    LogicalExpression(path) {
      const { operator } = path.node;
      if (operator !== '??' && truthOf(path.get('left')) === (operator === '||'))
        path.get('right').replaceWith(t.numericLiteral(0));
    },
  });
}

/** The truth of a test that rests on a `typeof`. Other constants may be bytes later, so they are left alone. */
function truthOf(test: NodePath | undefined, depth = 0): boolean | undefined {
  if (!test || depth > DEEPEST) return undefined;
  if (test.isUnaryExpression({ operator: '!' })) {
    const inner = truthOf(test.get('argument') as NodePath, depth);
    return inner === undefined ? undefined : !inner;
  }
  if (test.isLogicalExpression() && test.node.operator !== '??') {
    const deciding = test.node.operator === '||';
    const sides = [test.get('left'), test.get('right')].map((side) => truthOf(side, depth));
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }
  if (test.isBinaryExpression()) {
    const { left, right } = test.node;
    return left.extra?.isAnswer || right.extra?.isAnswer ? test.evaluateTruthy() : undefined;
  }
  if (test.isCallExpression()) return truthOf(soleResult(test.get('callee')), depth + 1);
  return test.isIdentifier() ? truthOf(followName(test), depth + 1) : undefined;
}

/** What the function of this name returns, if that is all it does. */
function soleResult(name: NodePath): NodePath | undefined {
  const binding = name.isIdentifier() ? name.scope.getBinding(name.node.name) : undefined;
  const value = binding?.constant && binding.path.isFunctionDeclaration() ? binding.path : followName(name);
  if (!value.isFunction() || value.node.async || value.node.generator) return undefined;
  const body = value.get('body') as NodePath;
  if (!body.isBlockStatement()) return body;
  const first = body.get('body').at(0);
  return first?.isReturnStatement() ? (first.get('argument') as NodePath) : undefined;
}

/** A variable exists even where its statement never runs. */
function declarationsIn(dropped: t.Node | null | undefined): t.Statement[] {
  const names: string[] = [];
  t.traverseFast(dropped, (node) => {
    if (t.isVariableDeclaration(node, { kind: 'var' }) || (node === dropped && t.isDeclaration(node)))
      names.push(...Object.keys(t.getOuterBindingIdentifiers(node)));
    return t.isFunction(node) ? t.traverseFast.skip : undefined;
  });
  return names.map((name) => t.variableDeclaration('var', [t.variableDeclarator(t.identifier(name))]));
}

/** The functions and classes that only such code used. */
function dropUncalled(program: Program): void {
  for (let isSmaller = true; isSmaller;) {
    isSmaller = false;
    traverse.cache.clear();
    traverse(program.ast, {
      Scopable(owner) {
        const { scope } = owner;
        if (!owner.isProgram() && program.isFrom(owner.node, 'firmware', 'boards')) return owner.skip();
        for (const { path, referenced, constant } of Object.values(scope.bindings)) {
          const value = path.isVariableDeclarator() ? path.node.init : path.isDeclaration() ? path.node : undefined;
          const isIdle = t.isFunction(value) || (t.isClass(value) && scope.isPure(value));
          if (referenced || !constant || !isIdle || program.isFrom(value, 'firmware', 'boards')) continue;
          path.remove();
          isSmaller = true;
        }
      },
    });
  }
}
