/** A plug-in of typescript-to-lua that keeps what an app means where Lua would differ without a word. */
import { relative, resolve } from 'node:path';
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { ownPath } from '../../paths';

const Kind = ts.SyntaxKind;
const VALUES = [
  Kind.Identifier,
  Kind.StringLiteral,
  Kind.NoSubstitutionTemplateLiteral,
  Kind.ObjectLiteralExpression,
  Kind.CallExpression,
  Kind.PropertyAccessExpression,
  Kind.ElementAccessExpression,
  Kind.BinaryExpression,
  Kind.ConditionalExpression,
  Kind.PrefixUnaryExpression,
  Kind.PostfixUnaryExpression,
  Kind.AwaitExpression,
];
const MAY_BE_FALSY =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.Any |
  ts.TypeFlags.Unknown |
  ts.TypeFlags.TypeParameter;

export function placeOfNode(file: ts.SourceFile, position: number): string {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return `${relative('.', file.fileName)}:${line + 1}:${character + 1}`;
}

export function keepMeaning(replacements: Map<string, string>): tstl.Plugin {
  const call = (name: string, argument: tstl.Expression, node: ts.Node) =>
    tstl.createCallExpression(tstl.createIdentifier(name), [argument], node);

  const visitor = (node: ts.Expression, context: tstl.TransformationContext): tstl.Expression => {
    // What the compiler makes up has no place, and is left alone.
    if (node.pos < 0 || !(node.parent as ts.Node | undefined)) return context.superTransformExpression(node);
    const replacement = replacements.size > 0 && replacements.get(placeOfNode(context.sourceFile, node.getStart()));
    if (replacement && ts.isCallExpression(node.parent)) return tstl.createIdentifier(replacement, node);

    const result = context.superTransformExpression(node);
    // The compiler would trust the cast, and join what is no string.
    if (ts.isAsExpression(node.parent) && isJoinedIntoText(node.parent)) return call('tostring', result, node);
    // The firmware is written with Lua in mind.
    const isApp = !resolve(context.sourceFile.fileName).startsWith(ownPath('firmware/'));
    if (ts.isObjectLiteralExpression(node))
      return isApp || node.properties.length === 0 ? call('__object', result, node) : result;
    if (!isApp || !isTested(node)) return result;
    const type = context.checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & MAY_BE_FALSY)
      ? call('__truthy', result, node)
      : result;
  };
  return { visitors: Object.fromEntries(VALUES.map((kind) => [kind, visitor])) };
}

/** Whether it counts only as true or false, or chooses between two operands. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAsExpression(parent))
    return isTested(parent);
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === Kind.ExclamationToken;
  if (!ts.isBinaryExpression(parent) || parent.left !== node) return false;
  return parent.operatorToken.kind === Kind.BarBarToken || parent.operatorToken.kind === Kind.AmpersandAmpersandToken;
}

function isJoinedIntoText({ parent }: ts.Node): boolean {
  return ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent);
}
