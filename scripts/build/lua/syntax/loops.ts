/** Loops and labels. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { performHoisting, ScopeType } from 'typescript-to-lua/dist/transformation/utils/scope.js';
import { transformIdentifier } from 'typescript-to-lua/dist/transformation/visitors/identifier.js';
import { partsOf } from '../built-ins/owners';
import { condition } from './conditions';
import { discarded } from './expressions';
import { block, breakable, isLoop, once, targetOfJump, unlabelled, withFinally } from './jumps';
import { assign, boolean, call, collect, local, named, not, refuse, run, scoped, statementsOf } from './lua';
import { temporary, when, type Context, type Statements, type Value } from './lua';
import { bind, declareAll, namesIn } from './patterns';
import { isForeign } from './self';
import { contains, isArray, isCaptured } from './types';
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
  return isArray(context, node.expression) ? '__eachItem' : '__eachOf';
}

/** An iterator of the app's own is told when a loop is done with it, so that a generator's `finally` runs. */
export function eachLoop(node: ts.ForInOrOfStatement, context: Context): Statements {
  const walker = walkerOf(context, node);
  const source = context.transformExpression(node.expression);
  const isOwn = ({ symbol }: ts.Type) =>
    /^(Generator|Iterable|IterableIterator)$/.test(symbol?.name) ||
    symbol?.declarations?.some((each) => !isForeign(each));
  if (walker !== '__eachOf' || !partsOf(context, node.expression).some(isOwn))
    return walkLoop(context, node, [call(walker, [source], node.expression)]);
  const walk = [temporary(context), temporary(context), temporary(context)];
  const close = () => [run(call('__close', [walk[1]]))];
  return [
    local(walk, call(walker, [source], node.expression)),
    ...withFinally(context, node, () => walkLoop(context, node, walk), close),
  ];
}

function walkLoop(context: Context, node: ts.ForInOrOfStatement, walk: Value[]): Statements {
  const { initializer } = node;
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
    tstl.createForInStatement(tstl.createBlock([...head, ...turnOf(context, node)]), [named('____'), item], walk, node),
  ]);
  context.popScope();
  return loop;
}

export function labelled(node: ts.LabeledStatement, context: Context): Statements {
  const inner = unlabelled(node);
  if (isLoop(inner) || ts.isSwitchStatement(inner)) return context.transformStatements(inner);
  return breakable(context, { ends: inner }, () => once(block(context, inner)));
}
