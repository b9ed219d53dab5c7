/** Leaves out the firmware's branches that the board's constants rule out, and so all that only they use. */
import { resolve } from 'node:path';
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { ownPath } from '../../paths';

const Kind = ts.SyntaxKind;

export function foldConstants(constants: Record<string, unknown>): tstl.Plugin {
  const valueOf = (node: ts.Expression, checker: ts.TypeChecker): unknown => {
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isBinaryExpression(node)) {
      const left = valueOf(node.left, checker);
      const operator = node.operatorToken.kind;
      if (operator === Kind.AmpersandAmpersandToken) return left === false ? false : undefined;
      if (operator !== Kind.ExclamationEqualsEqualsToken || left === undefined) return undefined;
      const right = valueOf(node.right, checker);
      return right === undefined ? undefined : left !== right;
    }
    if (!ts.isIdentifier(node) || !Object.hasOwn(constants, node.text)) return undefined;
    const symbol = checker.getSymbolAtLocation(node);
    const source = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : undefined;
    const file = source?.valueDeclaration?.getSourceFile().fileName;
    return file && resolve(file) === ownPath('firmware/constants.ts') ? constants[node.text] : undefined;
  };

  return {
    visitors: {
      [Kind.IfStatement]: (node, context) =>
        valueOf(node.expression, context.checker) === false
          ? context.transformStatements(node.elseStatement ?? [])
          : context.superTransformStatements(node),
      [Kind.ConditionalExpression]: (node, context) =>
        valueOf(node.condition, context.checker) === false
          ? context.transformExpression(node.whenFalse)
          : context.superTransformExpression(node),
    },
  };
}
