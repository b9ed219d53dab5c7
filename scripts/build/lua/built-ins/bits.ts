/** Finds the numbers of which only the low 32 bits are used. */
import ts from 'typescript';
import { inside, type Context } from './owners';
import { isBitOperator } from './wide-numbers';

const Kind = ts.SyntaxKind;

export const isOperation = (node: ts.Node, ...kinds: ts.SyntaxKind[]): node is ts.BinaryExpression =>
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

export function givesOnlyBits(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(node) && isCutNext(node)) return true;
  if (isOnBits(parent) || (ts.isPrefixUnaryExpression(parent) && parent.operator === Kind.TildeToken)) return true;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === 'Math.imul';
  const handsOn = isArithmetic(parent) || isOperation(parent, Kind.EqualsToken, Kind.PlusEqualsToken);
  return (handsOn || ts.isParenthesizedExpression(parent)) && givesOnlyBits(parent);
}

/** As in `let crc = 0xffffffff`, where each use of the variable takes its bits. */
export function isKeptAsBits(context: Context, { parent }: ts.Node): boolean {
  if (!ts.isVariableDeclaration(parent) || ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) return false;
  const symbol = context.checker.getSymbolAtLocation(parent.name);
  const hasOtherUse = (node: ts.Node): boolean | undefined => {
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, hasOtherUse);
    if (node === parent.name || node.text !== symbol?.name) return false;
    const isAssigned = isOperation(node.parent, Kind.EqualsToken) && node.parent.left === node;
    return !isAssigned && context.checker.getSymbolAtLocation(node) === symbol && !givesOnlyBits(node);
  };
  return !hasOtherUse(parent.getSourceFile());
}

/** As in `(crc >>> 0).toString(16)`, which is written from the bits themselves. */
export function isWrittenUnsigned(node: ts.Node): boolean {
  const user = ts.findAncestor(node.parent, (each) => !ts.isParenthesizedExpression(each));
  if (!user || !isOperation(node, Kind.GreaterThanGreaterThanGreaterThanToken)) return false;
  return ts.isPropertyAccessExpression(user) && user.name.text === 'toString' && ts.isCallExpression(user.parent);
}
