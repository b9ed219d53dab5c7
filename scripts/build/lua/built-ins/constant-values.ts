/** Works out the numbers and texts that are known at build time. */
import ts from 'typescript';
import { inside, typeOf, type Context } from './owners';

const Kind = ts.SyntaxKind;
const OPERATIONS: Partial<Record<ts.SyntaxKind, (a: number, b: number) => number>> = {
  [Kind.PlusToken]: (a, b) => a + b,
  [Kind.MinusToken]: (a, b) => a - b,
  [Kind.AsteriskToken]: (a, b) => a * b,
  [Kind.SlashToken]: (a, b) => a / b,
  [Kind.AsteriskAsteriskToken]: (a, b) => a ** b,
};

type Constant = number | string | undefined;

function firstValueOf(context: Context, name: ts.Identifier): ts.Expression | undefined {
  const symbol = context.checker.getSymbolAtLocation(name);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  const declaration = (isImported ? context.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  return isConstant ? declaration.initializer : undefined;
}

/** `depth` ends constants that name each other. */
export function constantOf(context: Context, wrapped: ts.Expression, depth = 0): Constant {
  const node = inside(wrapped);
  if (node.pos < 0 || depth > 50) return undefined;
  const of = (part: ts.Expression) => constantOf(context, part, depth + 1);
  if (ts.isBinaryExpression(node)) {
    const operate = OPERATIONS[node.operatorToken.kind];
    const right = operate && of(node.right);
    const left = right === undefined ? undefined : of(node.left);
    if (left === undefined) return undefined;
    if (typeof left === 'number' && typeof right === 'number') return operate!(left, right);
    return node.operatorToken.kind === Kind.PlusToken ? `${left}${right}` : undefined;
  }
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap(({ expression, literal }) => [of(expression), literal.text]);
    return parts.includes(undefined) ? undefined : node.head.text + parts.join('');
  }
  // A variable's type can be narrower than what a callback leaves in it.
  if (ts.isIdentifier(node)) {
    const value = firstValueOf(context, node);
    return value && of(value);
  }
  const type = typeOf(context, node);
  return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
}
