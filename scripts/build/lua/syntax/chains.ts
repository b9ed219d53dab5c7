/** Optional chains. What follows a `?.` is compiled as a plain expression, on a value that is at hand. */
import ts from 'typescript';
import { inside } from '../built-ins/owners';
import { assign, emit, hold, isThere, statementsOf, when, type Context, type Value } from './lua';
import { isAccess } from './members';

const { factory } = ts;

export const standIns = new WeakMap<ts.Node, Value>();

/** A node that has the type of `source`, and compiles to `value`. */
export function standIn(value: Value, source: ts.Expression): ts.Expression {
  const node = ts.setOriginalNode(factory.createIdentifier('____'), source);
  standIns.set(node, value);
  return node;
}

/** The same link without its `?.`, on another operand. */
function relink(link: ts.Expression, operand: ts.Expression): ts.Expression {
  if (ts.isNonNullExpression(link)) return operand;
  const copy = ts.isPropertyAccessExpression(link)
    ? factory.createPropertyAccessExpression(operand, link.name)
    : ts.isElementAccessExpression(link)
      ? factory.createElementAccessExpression(operand, link.argumentExpression)
      : factory.createCallExpression(operand, undefined, (link as ts.CallExpression).arguments);
  return ts.setOriginalNode(copy, link);
}

/** `use` compiles the whole, for when the chain is not cut short. */
export function chained(
  context: Context,
  node: ts.OptionalChain,
  use = (whole: ts.Expression) => context.transformExpression(whole),
): Value {
  const links = [node];
  while (!('questionDotToken' in links[0] && links[0].questionDotToken))
    links.unshift(links[0].expression as ts.OptionalChain);
  const base = links[0].expression;
  const method =
    ts.isCallExpression(links[0]) && isAccess(inside(base)) ? (inside(base) as ts.PropertyAccessExpression) : undefined;
  const finish = (start: ts.Expression, result: ReturnType<typeof hold>) =>
    statementsOf(context, () =>
      emit(context, assign(result, use(links.reduce<ts.Expression>((operand, link) => relink(link, operand), start)))),
    );
  if (!method) {
    const result = hold(context, context.transformExpression(base));
    emit(context, when(isThere(result), finish(standIn(result, base), result)));
    return result;
  }
  // The method is called on its owner.
  const isSuper = method.expression.kind === ts.SyntaxKind.SuperKeyword;
  const owner = hold(context, context.transformExpression(method.expression));
  const member = relink(method, isSuper ? method.expression : standIn(owner, method.expression));
  const result = hold(context);
  const attempt = statementsOf(context, () =>
    emit(context, when(isThere(context.transformExpression(member)), finish(member, result))),
  );
  emit(context, ...(ts.isOptionalChain(method) ? [when(isThere(owner), attempt)] : attempt));
  return result;
}
