/** Spellings that Espruino misreads. The minifier makes some of them and would undo the mends, so these come last. */
import { types as t } from '@babel/core';
import { settleOperands } from './collector';
import { exactNumber } from './literals';
import { contains, overwrite, usesArguments } from './nodes';

/** The minifier would drop a `!!` from a condition, so it is put in for a call of this afterwards. */
export const TRUTH_MARKER = '$truth';
/** A call of this becomes its argument, which the minifier has then not moved out of its brackets. */
export const KEY_MARKER = '$key';

export function mendSpellings(ast: t.File): void {
  const renewed = new Set<t.Node>();
  t.traverseFast(ast, (node) => {
    if (t.isCallExpression(node)) replaceMarker(node);
    else if (t.isUnaryExpression(node, { operator: 'delete' })) encloseCall(node.argument);
    else if (t.isMemberExpression(node) && t.isSequenceExpression(node.property))
      node.property = t.parenthesizedExpression(node.property);
    else if (t.isDoWhileStatement(node) && !t.isExpressionStatement(node.body)) node.body = t.toBlock(node.body);
    else if (t.isArrayExpression(node)) encloseHoles(node);
    else if (t.isForStatement(node)) mendStart(node);
    else if (t.isExpressionStatement(node)) encloseLeadingText(node);
    else if (t.isFunction(node)) renewInnerArguments(node, renewed);
    else if (t.isNumericLiteral(node)) {
      const exact = exactNumber(node);
      if (exact) overwrite(node, t.parenthesizedExpression(exact));
    }
  });
  settleOperands(ast);
}

function replaceMarker(call: t.CallExpression): void {
  const value = call.arguments[0] as t.Expression;
  if (t.isIdentifier(call.callee, { name: KEY_MARKER })) overwrite(call, value);
  else if (t.isIdentifier(call.callee, { name: TRUTH_MARKER }))
    overwrite(call, t.unaryExpression('!', t.unaryExpression('!', value)));
}

/** `delete f().a` is read as `delete f`. */
function encloseCall(target: t.Node): void {
  if (!t.isMemberExpression(target)) return;
  if (t.isCallExpression(target.object) || t.isNewExpression(target.object)) {
    target.object = t.parenthesizedExpression(target.object);
  } else encloseCall(target.object);
}

/** In code that it skips, Espruino cannot parse a hole. A function's body it skips without parsing. */
function encloseHoles(list: t.ArrayExpression): void {
  if (!list.elements.includes(null) || list.extra?.isEnclosed) return;
  const body = t.blockStatement([t.returnStatement({ ...list, extra: { isEnclosed: true } })]);
  const call = t.memberExpression(
    t.parenthesizedExpression(t.functionExpression(null, [], body)),
    t.identifier('call'),
  );
  overwrite(list, t.callExpression(call, [t.thisExpression()]));
}

/** Before its first semicolon, `for` takes a statement, in which `in` is no operator, even in parentheses. */
function mendStart(loop: t.ForStatement): void {
  const { init } = loop;
  if (!init) return;
  const isMisread = t.isFunction(firstOf(init)) || t.isObjectExpression(firstOf(init));
  if (!isMisread && !contains(init, (node) => t.isBinaryExpression(node, { operator: 'in' }))) return;
  const start = t.isExpression(init) ? t.expressionStatement(init) : init;
  overwrite(loop, t.blockStatement([start, { ...loop, init: null }]));
}

/** The first word after code that is skipped is skipped too, and a string then comes out empty. */
function encloseLeadingText({ expression }: t.ExpressionStatement): void {
  const first = firstOf(expression);
  if (t.isStringLiteral(first)) overwrite(first, t.parenthesizedExpression({ ...first }));
}

/** What an expression starts with. */
function firstOf(node: t.Node): t.Node {
  const parts = node as Partial<Record<'left' | 'object' | 'callee' | 'test', t.Node> & { expressions: t.Node[] }>;
  const first = parts.left ?? parts.object ?? parts.callee ?? parts.test ?? parts.expressions?.[0];
  return first && !t.isNewExpression(node) ? firstOf(first) : node;
}

/**
 * Once `arguments` is read, it is a variable, which an inner function then takes for its own. Read as a member of
 * `global`, it is made anew for the function that is running.
 */
function renewInnerArguments(outer: t.Function, renewed: Set<t.Node>): void {
  if (!usesArguments(outer)) return;
  t.traverseFast(outer.body, (inner) => {
    if (!t.isFunction(inner) || renewed.has(inner) || !usesArguments(inner)) return;
    const renewal = t.memberExpression(t.identifier('global'), t.identifier('arguments'));
    (inner.body as t.BlockStatement).body.unshift(t.expressionStatement(renewal));
    renewed.add(inner);
  });
}
