/** Finds the numbers in an app's source that an ESP32's 32 bits would change. */
import ts from 'typescript';

const Kind = ts.SyntaxKind;
const ORDERINGS = [Kind.LessThanToken, Kind.LessThanEqualsToken, Kind.GreaterThanToken, Kind.GreaterThanEqualsToken];

export const fitsInteger = (value: number) => (value | 0) === value;

export const isBitOperator = (kind: ts.SyntaxKind) => /^([&|^]|<<|>>>?)=?$/.test(ts.tokenToString(kind) ?? '');

/** A whole float is written with 6 digits if they lead back to it, and otherwise with all. */
export function isTooWide(value: number): boolean {
  if (!Number.isInteger(value) || fitsInteger(value)) return false;
  const held = Math.fround(value);
  return held !== value && Number(held.toPrecision(6)) !== value;
}

/** A limit or a part of a quotient need not be exact, and a mask's 32 bits are all there. */
export function mayBeInexact(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isPrefixUnaryExpression(parent)) return mayBeInexact(parent);
  if (ts.isCallExpression(parent)) return /^Math\.(min|max)$/.test(parent.expression.getText());
  if (!ts.isBinaryExpression(parent)) return false;
  const { kind } = parent.operatorToken;
  return ORDERINGS.includes(kind) || kind === Kind.SlashToken || isBitOperator(kind);
}

/** As the value that a search for the least or the most starts with, a constant only has to be beyond all others. */
export function isKeptAsLimit({ parent }: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(parent) || ts.isConditionalExpression(parent)) return isKeptAsLimit(parent);
  if (ts.isCallExpression(parent)) return /\.(reduce|fill)$/.test(parent.expression.getText());
  if (ts.isBinaryExpression(parent)) return /^(=|===|!==|\?\?|\|\|)$/.test(parent.operatorToken.getText());
  return 'initializer' in parent;
}
