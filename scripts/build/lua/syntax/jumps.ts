/**
 * `break`, `continue`, `return` and `try`. Lua 5.1 can only leave the innermost loop, and a `try` is a function there.
 * So a jump leaves one frame, with a note, and is made again from outside it.
 */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { performHoisting, ScopeType } from 'typescript-to-lua/dist/transformation/utils/scope.js';
import { assign, binary, boolean, call, closure, local, not, number, Op, run, statementsOf } from './lua';
import { temporary, when, type Context, type Statements, type Value } from './lua';
import { bind, declareAll } from './patterns';
import { contains } from './types';

interface Frame {
  /** The statement that a `break` ends with it. */
  ends?: ts.Node;
  /** The loop whose turn it is. */
  continues?: ts.Node;
  isTry?: boolean;
  /** The outer frames that are left through this one, with the note for each. None stands for the function. */
  exits: Map<Frame | undefined, Value>;
}

let frames: Frame[] = [];

function within<Result>(inner: Frame[], make: () => Result): Result {
  const outer = frames;
  frames = inner;
  try {
    return make();
  } finally {
    frames = outer;
  }
}

export const inFunction = <Result>(make: () => Result) => within([], make);

/** The statements, in a scope of their own. */
export function block(context: Context, node: ts.Statement): Statements {
  context.pushScope(ScopeType.Block, node);
  const statements = performHoisting(context, context.transformStatements(ts.isBlock(node) ? node.statements : node));
  context.popScope();
  return statements;
}

function leave(context: Context, goal: Frame | undefined, values: Value[] = []): Statements {
  const between = frames.slice(goal ? frames.indexOf(goal) + 1 : 0);
  const crossed = between.findLast(({ isTry }) => isTry) ?? (goal && between.at(-1));
  if (!crossed) return [goal ? tstl.createBreakStatement() : tstl.createReturnStatement(values)];
  const note = crossed.exits.get(goal) ?? (crossed.isTry ? number(crossed.exits.size) : temporary(context));
  crossed.exits.set(goal, note);
  if (crossed.isTry) return [tstl.createReturnStatement([note, ...values])];
  return [assign(note as tstl.Identifier, boolean(true)), tstl.createBreakStatement()];
}

/** `make` gives one loop of Lua's, whose `break` serves for this purpose. */
export function breakable(
  context: Context,
  purpose: Pick<Frame, 'ends' | 'continues'>,
  make: () => Statements,
): Statements {
  const frame: Frame = { ...purpose, exits: new Map() };
  const loop = within([...frames, frame], make);
  const exits = [...frame.exits];
  return [
    ...exits.map(([, note]) => local(note as tstl.Identifier)),
    ...loop,
    ...exits.map(([goal, note]) => when(note, leave(context, goal))),
  ];
}

export const once = (body: Statements): Statements => [
  tstl.createRepeatStatement(tstl.createBlock(body), boolean(true)),
];

export const unlabelled = (node: ts.Statement): ts.Statement =>
  ts.isLabeledStatement(node) ? unlabelled(node.statement) : node;

export const isLoop = (node: ts.Node) => ts.isIterationStatement(node, false);

export function targetOfJump(node: ts.BreakOrContinueStatement): ts.Node {
  const { label } = node;
  const isTarget = (each: ts.Node) =>
    label
      ? ts.isLabeledStatement(each) && each.label.text === label.text
      : isLoop(each) || (ts.isBreakStatement(node) && ts.isSwitchStatement(each));
  return unlabelled(ts.findAncestor(node, isTarget) as ts.Statement);
}

/** In Lua 5.1, nothing may follow a `break` in its block. */
export function jump(node: ts.BreakOrContinueStatement, context: Context): Statements {
  const target = targetOfJump(node);
  const goal = frames.findLast((frame) => (ts.isBreakStatement(node) ? frame.ends : frame.continues) === target)!;
  return [tstl.createDoStatement(leave(context, goal), node)];
}

export function returned(node: ts.ReturnStatement, context: Context): Statements {
  const [statement] = leave(context, undefined, node.expression && [context.transformExpression(node.expression)]);
  return [tstl.setNodeOriginal(statement, node)];
}

const yields = (node: ts.Node) => contains(node, ts.isYieldExpression, ts.isFunctionLike);
const pauses = (node: ts.Node) =>
  contains(node, (each) => ts.isAwaitExpression(each) || ts.isYieldExpression(each), ts.isFunctionLike);

/** `then` is told whether the body went well, and what it threw. Its statements come before the body's own jumps. */
function attempt(
  context: Context,
  node: ts.Node,
  body: () => Statements,
  then: (isWell: Value, thrown: Value) => Statements,
): Statements {
  const frame: Frame = { isTry: true, exits: new Map() };
  const statements = within([...frames, frame], body);
  const [isWell, note, result] = [temporary(context), temporary(context), temporary(context)];
  const guard = pauses(node) && context.luaTarget === tstl.LuaTarget.Lua51 ? '__pausableCall' : 'pcall';
  const jumps = [...frame.exits].map(([goal, code]) =>
    when(
      binary(isWell, Op.AndOperator, binary(note, Op.EqualityOperator, code)),
      leave(context, goal, goal ? [] : [result]),
    ),
  );
  const names = frame.exits.has(undefined) ? [isWell, note, result] : [isWell, note];
  return [
    tstl.createDoStatement([local(names, call(guard, [closure(statements)])), ...then(isWell, note), ...jumps], node),
  ];
}

function caught(context: Context, { variableDeclaration, block: body }: ts.CatchClause, thrown: Value): Statements {
  context.pushScope(ScopeType.Block, body);
  const name = variableDeclaration?.name;
  const take = () => name && declareAll(context, name, () => bind(context, name, call('__caught', [thrown])));
  const head = statementsOf(context, take);
  context.popScope();
  return [...head, ...block(context, body)];
}

export function tried(node: ts.TryStatement, context: Context): Statements {
  const { tryBlock, catchClause, finallyBlock } = node;
  const body = () => block(context, tryBlock);
  const withCatch = () =>
    attempt(context, tryBlock, body, (isWell, thrown) => [
      when(not(isWell), [
        ...(yields(tryBlock) ? [run(call('__passEnding', [thrown]))] : []),
        ...caught(context, catchClause!, thrown),
      ]),
    ]);
  if (!finallyBlock) return withCatch();
  return withFinally(context, node, catchClause ? withCatch : body, () => block(context, finallyBlock));
}

export function withFinally(
  context: Context,
  node: ts.Node,
  body: () => Statements,
  last: () => Statements,
): Statements {
  return attempt(context, node, body, (isWell, thrown) => [
    tstl.createDoStatement(last()),
    when(not(isWell), [run(call('error', [thrown, number(0)]))]),
  ]);
}
