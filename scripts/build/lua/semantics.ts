/** A plug-in of typescript-to-lua for what the firmware needs of it, and for the values that the build replaces. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { call, placeOfNode } from './syntax/lua';
import { isFirmware } from './syntax/types';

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

export function keepMeaning(replacements: Map<string, string>): tstl.Plugin {
  const visitor = (node: ts.Expression, context: tstl.TransformationContext): tstl.Expression => {
    // What the compiler makes up has no place, and is left alone.
    if (node.pos < 0 || !(node.parent as ts.Node | undefined)) return context.superTransformExpression(node);
    const replacement = replacements.size > 0 && replacements.get(placeOfNode(context.sourceFile, node.getStart()));
    if (replacement && ts.isCallExpression(node.parent)) return tstl.createIdentifier(replacement, node);

    const result = context.superTransformExpression(node);
    if (!isFirmware(context.sourceFile)) return result;
    // The compiler would trust the cast, and join what is no string.
    if (ts.isAsExpression(node.parent) && isJoinedIntoText(node.parent)) return call('tostring', [result], node);
    // Without its mark, an empty object would pass for an array.
    const isEmpty = ts.isObjectLiteralExpression(node) && node.properties.length === 0;
    return isEmpty ? call('__object', [result], node) : result;
  };
  return { visitors: Object.fromEntries(VALUES.map((kind) => [kind, visitor])) };
}

function isJoinedIntoText({ parent }: ts.Node): boolean {
  return ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent);
}
