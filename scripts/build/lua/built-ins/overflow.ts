/**
 * An ESP32's integers wrap around at 32 bits. An app's products and sums go over to a float instead, unless only their
 * low bits are wanted, which wrapping keeps exact.
 */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { call } from './arguments';
import { givesOnlyBits, isKeptAsBits, isOperation } from './bits';
import { constantOf } from './constant-values';
import { globalOf, inside, isAll, type Context } from './owners';
import { refuse } from './refusals';
import { fitsInteger, isTooWide, mayBeInexact } from './wide-numbers';

const Kind = ts.SyntaxKind;
const Lua = tstl.SyntaxKind;
const CHECKED: Partial<Record<tstl.SyntaxKind, string>> = {
  [Lua.AdditionOperator]: '__wideSum',
  [Lua.SubtractionOperator]: '__wideDifference',
  [Lua.MultiplicationOperator]: '__wideProduct',
};
/** Adding less than this to a length, an index or a loop's counter is left as quick as it is. */
const SMALL_STEP = 1000;

function isFloat(node: tstl.Expression): boolean {
  if (tstl.isNumericLiteral(node)) return !fitsInteger(node.value);
  if (!tstl.isBinaryExpression(node)) return false;
  return node.operator === Lua.DivisionOperator || (node.operator in CHECKED && [node.left, node.right].some(isFloat));
}

const isLength = (node: tstl.Expression) =>
  tstl.isCallExpression(node)
    ? tstl.isIdentifier(node.expression) && node.expression.text === '__sizeOf'
    : tstl.isUnaryExpression(node) && node.operator === Lua.LengthOperator;
const isSmall = (node: tstl.Expression) =>
  tstl.isNumericLiteral(node) ? Math.abs(node.value) < SMALL_STEP : isLength(node);

/** Whether it is a step or a sum of the app's own, and neither an index nor a loop's step. */
function isCounting(node: ts.Node): boolean {
  const { parent } = node;
  const isSum = isOperation(node, Kind.PlusToken, Kind.MinusToken, Kind.PlusEqualsToken, Kind.MinusEqualsToken);
  if (!isSum && !ts.isPostfixUnaryExpression(node) && !ts.isPrefixUnaryExpression(node)) return false;
  return !ts.isElementAccessExpression(parent) && !(ts.isForStatement(parent) && parent.incrementor === node);
}

function mayOverflow(node: tstl.BinaryExpression, isCounted: boolean): boolean {
  const operands = [node.left, node.right];
  if (isFloat(node)) return false;
  return node.operator === Lua.MultiplicationOperator
    ? !operands.every(isSmall)
    : !operands.some(isCounted ? isLength : isSmall);
}

/** It works on the Lua, where each kind of assignment has become a plain operation. */
export function checkOverflow(file: ts.SourceFile, lua: tstl.File): tstl.File {
  const wrapping = new Set<string>();
  const counting = new Set<string>();
  // The tree as it was parsed, since nodes that were made later have no parents.
  (function note(node: ts.Node): void {
    const places = ts.isBinaryExpression(node) && givesOnlyBits(node) ? wrapping : isCounting(node) && counting;
    if (places) {
      const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
      places.add(`${line}:${character}`);
    }
    ts.forEachChild(node, note);
  })(ts.getOriginalNode(file));

  const seen = new Set<object>();
  function checked(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Set) return value;
    if (!seen.has(value)) {
      seen.add(value);
      for (const [key, child] of Object.entries(value)) Reflect.set(value, key, checked(child));
    }
    const node = value as tstl.Node;
    if (!tstl.isBinaryExpression(node) || wrapping.has(`${node.line}:${node.column}`)) return node;
    const name = CHECKED[node.operator];
    return name && mayOverflow(node, counting.has(`${node.line}:${node.column}`))
      ? tstl.setNodePosition(call(name, [node.left, node.right]), node)
      : node;
  }
  checked(lua.statements);
  return lua;
}

/** The `a`, `b`, `c` and `m` of `(a * b + c) % m`, as in a hash or a random generator. */
function termsOfRemainder(node: ts.BinaryExpression): ts.Expression[] | undefined {
  if (node.operatorToken.kind !== Kind.PercentToken) return undefined;
  const left = inside(node.left);
  const [product, added] = isOperation(left, Kind.PlusToken) ? [inside(left.left), [left.right]] : [left, []];
  return isOperation(product, Kind.AsteriskToken) ? [product.left, product.right, ...added, node.right] : undefined;
}

export function visitQuotient(
  { expression, arguments: given }: ts.CallExpression,
  context: Context,
): tstl.Expression | undefined {
  if (!ts.isPropertyAccessExpression(expression) || !/^(floor|ceil|trunc)$/.test(expression.name.text)) return;
  const quotient = given.length === 1 && globalOf(context, expression.expression) === 'Math' && inside(given[0]);
  if (!quotient || !isOperation(quotient, Kind.SlashToken)) return undefined;
  const terms = [quotient.left, quotient.right];
  if (!terms.every((term) => isAll(context, term, ts.TypeFlags.NumberLike))) return undefined;
  const round = tstl.createIdentifier(`__Math_${expression.name.text}`);
  return call('__wideQuotient', [round, ...transformExpressionList(context, terms)], expression);
}

export function visitWideLiteral(node: ts.NumericLiteral, context: Context): tstl.Expression | undefined {
  const value = Number(node.text);
  if (node.pos < 0 || !Number.isInteger(value) || fitsInteger(value)) return undefined;
  // Lua reads hexadecimal as an integer, and wraps it.
  if (value < 2 ** 32 && (givesOnlyBits(node) || isKeptAsBits(context, node)))
    return tstl.createIdentifier(`0x${value.toString(16)}`);
  return isTooWide(value) && !mayBeInexact(node) ? refuse('wideNumber', node) : undefined;
}

export function visitWideOperation(node: ts.BinaryExpression, context: Context): tstl.Expression | undefined {
  if (node.pos < 0) return undefined;
  const terms = termsOfRemainder(node);
  if (terms?.every((term) => isAll(context, term, ts.TypeFlags.NumberLike))) {
    if (Number(constantOf(context, node.right)) >= 2 ** 31) return refuse('wideNumber', node.right);
    return call('__wideRemainder', transformExpressionList(context, terms), node);
  }
  const value = constantOf(context, node);
  if (typeof value !== 'number' || !Number.isInteger(value) || fitsInteger(value) || givesOnlyBits(node)) return;
  if (isTooWide(value) && !mayBeInexact(node)) return refuse('wideNumber', node);
  if (!isOperation(node, Kind.PlusToken, Kind.MinusToken)) return undefined;
  const name = CHECKED[node.operatorToken.kind === Kind.PlusToken ? Lua.AdditionOperator : Lua.SubtractionOperator]!;
  return call(name, transformExpressionList(context, [node.left, node.right]), node);
}
