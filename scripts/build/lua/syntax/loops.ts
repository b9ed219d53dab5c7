/** Loops and labels. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { performHoisting, ScopeType } from 'typescript-to-lua/dist/transformation/utils/scope.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { condition } from './conditions';
import { discarded } from './expressions';
import { block, breakable, isLoop, once, targetOfJump, unlabelled } from './jumps';
import {
  assign,
  boolean,
  call,
  collect,
  local,
  named,
  not,
  refuse,
  scoped,
  statementsOf,
  temporary,
  when,
} from './lua';
import type { Context, Statements, Value } from './lua';
import { bind, declareAll, namesIn } from './patterns';
import { contains, isArray, isCaptured, mayHaveGaps } from './types';
import { isVar, variables } from './variables';

function turnOf(context: Context, loop: ts.IterationStatement): Statements {
  const isContinued = contains(
    loop,
    (node) => ts.isContinueStatement(node) && targetOfJump(node) === loop,
    ts.isFunctionLike,
  );
  const body = () => block(context, loop.statement);
  return scoped(isContinued ? breakable(context, { continues: loop }, () => once(body())) : body());
}

function stopUnless(context: Context, test: ts.Expression | undefined): Statements {
  if (!test) return [];
  const [before, value] = collect(context, () => condition(context, test));
  return scoped([...before, when(not(value), [tstl.createBreakStatement()])]);
}

const looping = (test: Value, body: Statements) => [tstl.createWhileStatement(tstl.createBlock(body), test)];

function whileTrue(context: Context, test: ts.Expression | undefined, turn: () => Statements): Statements {
  const [before, value] = collect(context, () => (test ? condition(context, test) : boolean(true)));
  if (before.length === 0) return looping(value, turn());
  return looping(boolean(true), [...scoped([...before, when(not(value), [tstl.createBreakStatement()])]), ...turn()]);
}

export const whileLoop = (node: ts.WhileStatement, context: Context) =>
  breakable(context, { ends: node }, () => whileTrue(context, node.expression, () => turnOf(context, node)));

export const doLoop = (node: ts.DoStatement, context: Context) =>
  breakable(context, { ends: node }, () =>
    looping(boolean(true), [...fenced(turnOf(context, node)), ...stopUnless(context, node.expression)]),
  );

/** Nothing may follow a `return` in its block. */
const fenced = (statements: Statements) =>
  statements.some(tstl.isReturnStatement) ? [tstl.createDoStatement(statements)] : statements;

export function forLoop(node: ts.ForStatement, context: Context): Statements {
  const { initializer: first, condition: test, incrementor } = node;
  const list = first && ts.isVariableDeclarationList(first) ? first : undefined;
  context.pushScope(ScopeType.Block, node);
  const start = performHoisting(
    context,
    list ? variables(context, list) : discarded(context, first as ts.Expression | undefined),
  );
  const names = (list && list.flags & ts.NodeFlags.Let ? list.declarations : [])
    .flatMap(({ name }) => namesIn(name))
    .filter(({ text }) => isCaptured(node, text))
    .map((name) => transformIdentifier(context, name));
  // Each turn has variables of its own, if a closure could tell.
  const carried = names.map(() => temporary(context));
  const [fresh, keep] = [local(names, carried), assign(carried, names)];
  const turn = () => fenced(turnOf(context, node));
  const next = () => discarded(context, incrementor);
  const loop = breakable(context, { ends: node }, () =>
    names.length === 0
      ? whileTrue(context, test, () => [...turn(), ...next()])
      : [
          local(carried, names),
          ...looping(boolean(true), [fresh, ...stopUnless(context, test), ...turn(), keep, fresh, ...next(), keep]),
        ],
  );
  context.popScope();
  return [...start, ...loop];
}

/** Lua's `ipairs` would stop at an item that is `undefined`. */
function walkerOf(context: Context, node: ts.ForInOrOfStatement): string {
  if (ts.isForInStatement(node)) return '__eachKey';
  if (node.awaitModifier) refuse(node, 'Lua has no "for await". Await each item in the loop.');
  if (!isArray(context, node.expression)) return '__eachOf';
  return mayHaveGaps(context, node.expression) ? '__eachItem' : 'ipairs';
}

export function eachLoop(node: ts.ForInOrOfStatement, context: Context): Statements {
  const { initializer } = node;
  const walk = call(walkerOf(context, node), [context.transformExpression(node.expression)], node.expression);
  const target = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer;
  const isDeclared = target !== initializer && !isVar(initializer);
  context.pushScope(ScopeType.Block, node);
  const isOwnName = isDeclared && ts.isIdentifier(target);
  const item = isOwnName ? transformIdentifier(context, target) : temporary(context);
  const fill = () => bind(context, target, item);
  const head = isOwnName
    ? []
    : statementsOf(context, isDeclared ? () => declareAll(context, target as ts.BindingName, fill) : fill);
  const loop = breakable(context, { ends: node }, () => [
    tstl.createForInStatement(
      tstl.createBlock([...head, ...turnOf(context, node)]),
      [named('____'), item],
      [walk],
      node,
    ),
  ]);
  context.popScope();
  return loop;
}

export function labelled(node: ts.LabeledStatement, context: Context): Statements {
  const inner = unlabelled(node);
  if (isLoop(inner) || ts.isSwitchStatement(inner)) return context.transformStatements(inner);
  return breakable(context, { ends: inner }, () => once(block(context, inner)));
}
