/** Spellings that Espruino misreads. The minifier makes some of them and would undo the mends, so these come last. */
import { types as t } from '@babel/core';
import { propertyName } from '../program';
import { exactNumber } from './literals';
import { contains, overwrite } from './nodes';

/** The minifier would drop a `!!` from a condition, so it is put in for a call of this afterwards. */
export const TRUTH_MARKER = '$truth';
/** A call of this becomes its argument, which the minifier has then not moved out of its brackets. */
export const KEY_MARKER = '$key';

export function mendSpellings(ast: t.File): void {
  const getters = gettersIn(ast);
  const settle = (value: t.Expression) => (isOfTemporary(value, getters) ? valueOf(value) : value);

  t.traverseFast(ast, (node) => {
    if (t.isBinaryExpression(node)) node.right = settle(node.right);
    else if (t.isUnaryExpression(node) && /^(typeof|-)$/.test(node.operator)) node.argument = settle(node.argument);
    else if (t.isUnaryExpression(node, { operator: 'delete' })) encloseCall(node.argument);
    else if (t.isSwitchStatement(node)) {
      // It would also call a getter again for each case.
      if (t.isMemberExpression(node.discriminant)) node.discriminant = valueOf(node.discriminant);
    } else if (t.isMemberExpression(node) && t.isSequenceExpression(node.property)) {
      node.property = t.parenthesizedExpression(node.property);
    } else if (t.isDoWhileStatement(node) && !t.isExpressionStatement(node.body)) node.body = t.toBlock(node.body);
    else if (t.isCallExpression(node) && t.isIdentifier(node.callee, { name: TRUTH_MARKER })) {
      overwrite(node, t.unaryExpression('!', t.unaryExpression('!', node.arguments[0] as t.Expression)));
    } else if (t.isCallExpression(node) && t.isIdentifier(node.callee, { name: KEY_MARKER })) {
      overwrite(node, node.arguments[0]);
    } else if (t.isForStatement(node)) moveStartWithIn(node);
    else if (t.isExpressionStatement(node)) encloseLeadingText(node);
    else if (t.isNumericLiteral(node)) {
      const exact = exactNumber(node);
      if (exact) overwrite(node, t.parenthesizedExpression(exact));
    }
  });
}

/** A conditional gives the value, and lets go of the property. */
const valueOf = (value: t.Expression) => t.conditionalExpression(t.numericLiteral(1), value, t.numericLiteral(0));

/**
 * For `length`, and whatever else an object lacks or inherits, Espruino makes a stand-in property that points to the
 * object. The collector does not follow that pointer. So if no variable holds the object, as in `n + f().length`, it
 * may be freed while the operator still has the property, and then once more.
 */
function isOfTemporary(value: t.Node, getters: Set<string>): boolean {
  if (t.isLogicalExpression(value)) return isOfTemporary(value.right, getters);
  if (t.isSequenceExpression(value)) return isOfTemporary(value.expressions.at(-1)!, getters);
  const isHeld = (object: t.Node): boolean =>
    t.isMemberExpression(object)
      ? !getters.has(propertyName(object)?.name ?? '') && isHeld(object.object)
      : t.isIdentifier(object) || t.isThisExpression(object);
  return t.isMemberExpression(value) && !isHeld(value.object);
}

function gettersIn(ast: t.File): Set<string> {
  const names = new Set<string>();
  t.traverseFast(ast, (node) => {
    if (t.isObjectMethod(node, { kind: 'get' })) names.add(propertyName(node)?.name ?? '');
    // What Babel makes of a class's: `{ key: "name", get: ... }`.
    if (!t.isObjectExpression(node) || !node.properties.some((member) => propertyName(member)?.name === 'get')) return;
    const [first] = node.properties;
    if (t.isObjectProperty(first) && t.isStringLiteral(first.value)) names.add(first.value.value);
  });
  names.delete('');
  return names;
}

/** `delete f().a` is read as `delete f`. */
function encloseCall(target: t.Node): void {
  if (!t.isMemberExpression(target)) return;
  if (t.isCallExpression(target.object) || t.isNewExpression(target.object)) {
    target.object = t.parenthesizedExpression(target.object);
  } else encloseCall(target.object);
}

/** Before the first semicolon of `for`, `in` is no operator, even in parentheses. */
function moveStartWithIn(loop: t.ForStatement): void {
  const { init } = loop;
  if (!init || !contains(init, (node) => t.isBinaryExpression(node, { operator: 'in' }))) return;
  const start = t.isExpression(init) ? t.expressionStatement(init) : init;
  overwrite(loop, t.blockStatement([start, { ...loop, init: null }]));
}

/** The first word after code that is skipped is skipped too, and a string then comes out empty. */
function encloseLeadingText(statement: t.ExpressionStatement): void {
  let first: t.Node = statement.expression;
  while (!t.isUnaryExpression(first) && !t.isNewExpression(first)) {
    const parts = first as Partial<Record<'left' | 'object' | 'callee' | 'test', t.Node> & { expressions: t.Node[] }>;
    const next = parts.left ?? parts.object ?? parts.callee ?? parts.test ?? parts.expressions?.[0];
    if (!next) break;
    first = next;
  }
  if (t.isStringLiteral(first)) overwrite(first, t.parenthesizedExpression({ ...first }));
}
