/**
 * An ESP32's integers wrap around at 32 bits. An app's products and sums go over to a float instead, unless only their
 * low bits are wanted, which wrapping keeps exact.
 */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { call } from './arguments';
import { constantOf } from './constant-values';
import { inside, isAll, type Context } from './owners';
import { refuse } from './refusals';
import { fitsInteger, isBitOperator, isTooWide, mayBeInexact } from './wide-numbers';

const Kind = ts.SyntaxKind;
const Lua = tstl.SyntaxKind;
const CHECKED: Partial<Record<tstl.SyntaxKind, string>> = {
  [Lua.AdditionOperator]: '__wideSum',
  [Lua.SubtractionOperator]: '__wideDifference',
  [Lua.MultiplicationOperator]: '__wideProduct',
};
/** Counting by less than this is left as quick as it is. */
const SMALL_STEP = 1000;

const isOperation = (node: ts.Node, ...kinds: ts.SyntaxKind[]): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && kinds.includes(node.operatorToken.kind);
const isArithmetic = (node: ts.Node): node is ts.BinaryExpression =>
  isOperation(node, Kind.PlusToken, Kind.MinusToken, Kind.AsteriskToken);
const isOnBits = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && isBitOperator(node.operatorToken.kind);

/** As in `h = h * 31 + c; h |= 0`. */
function isCutNext({ left, parent }: ts.BinaryExpression): boolean {
  if (!ts.isExpressionStatement(parent) || !ts.isBlock(parent.parent)) return false;
  const { statements } = parent.parent;
  const next = statements[statements.indexOf(parent) + 1] as ts.Statement | undefined;
  if (!next || !ts.isExpressionStatement(next) || !ts.isBinaryExpression(next.expression)) return false;
  const cut = isOperation(next.expression, Kind.EqualsToken) ? inside(next.expression.right) : next.expression;
  return isOnBits(cut) && cut.left.getText() === left.getText() && next.expression.left.getText() === left.getText();
}

function givesOnlyBits(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(node) && isCutNext(node)) return true;
  if (isOnBits(parent) || (ts.isPrefixUnaryExpression(parent) && parent.operator === Kind.TildeToken)) return true;
  const handsOn = isArithmetic(parent) || isOperation(parent, Kind.EqualsToken, Kind.PlusEqualsToken);
  return (handsOn || ts.isParenthesizedExpression(parent)) && givesOnlyBits(parent);
}

function isFloat(node: tstl.Expression): boolean {
  if (tstl.isNumericLiteral(node)) return !fitsInteger(node.value);
  if (!tstl.isBinaryExpression(node)) return false;
  return node.operator === Lua.DivisionOperator || (node.operator in CHECKED && [node.left, node.right].some(isFloat));
}

const isSmall = (node: tstl.Expression) =>
  tstl.isNumericLiteral(node)
    ? Math.abs(node.value) < SMALL_STEP
    : tstl.isUnaryExpression(node) && node.operator === Lua.LengthOperator;

function mayOverflow(node: tstl.BinaryExpression): boolean {
  const operands = [node.left, node.right];
  if (isFloat(node)) return false;
  return node.operator === Lua.MultiplicationOperator ? !operands.every(isSmall) : !operands.some(isSmall);
}

/** It works on the Lua, where each kind of assignment has become a plain operation. */
export function checkOverflow(file: ts.SourceFile, lua: tstl.File): tstl.File {
  const wrapping = new Set<string>();
  (function note(node: ts.Node): void {
    if (ts.isBinaryExpression(node) && givesOnlyBits(node)) {
      const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
      wrapping.add(`${line}:${character}`);
    }
    ts.forEachChild(node, note);
  })(file);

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
    return name && mayOverflow(node) ? tstl.setNodePosition(call(name, [node.left, node.right]), node) : node;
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
