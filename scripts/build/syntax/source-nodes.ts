/** The way back from an expression in the bundle to the one in TypeScript's tree of the source. */
import { types as t } from '@babel/core';
import type TypeScript from 'typescript';
import type { Program } from '../program';

type Found = TypeScript.Node | undefined;

/** The source map has the place of each name, so other expressions are found from a name in them. */
export function sourceFinder(
  ts: typeof TypeScript,
  sources: TypeScript.Program,
  program: Program,
): (node: t.Node) => Found {
  const ifSo = (found: Found, test: (node: TypeScript.Node) => boolean) => (found && test(found) ? found : undefined);

  function wordAt(node: t.Node): Found {
    const source = sources.getSourceFile(program.fileOf(node));
    const [line, column] = program.placeOf(node).split(':').slice(-2).map(Number);
    if (!source || !line) return undefined;
    const position = source.getLineStarts()[line - 1] + column - 1;
    const within = (outer: TypeScript.Node): TypeScript.Node =>
      ts.forEachChild(outer, (inner) => (inner.pos <= position && position < inner.end ? within(inner) : undefined)) ??
      outer;
    return within(source);
  }

  /** The expression that starts with it, past parentheses and casts, which change nothing of the value. */
  function around(inner: Found, test: (node: TypeScript.Node) => boolean): Found {
    const outer = inner?.parent;
    if (!outer || (outer as TypeScript.CallExpression).expression !== inner) return undefined;
    const wrappers = [
      ts.isParenthesizedExpression,
      ts.isAssertionExpression,
      ts.isNonNullExpression,
      ts.isSatisfiesExpression,
    ];
    return wrappers.some((isWrapper) => isWrapper(outer)) ? around(outer, test) : ifSo(outer, test);
  }

  return function sourceOf(node): Found {
    // The stand-in for a method keeps its name.
    if (node.extra?.method) return ifSo(wordAt(node.extra.method as t.Node)?.parent, ts.isPropertyAccessExpression);
    if (t.isIdentifier(node)) return ifSo(wordAt(node), ts.isIdentifier);
    if (t.isThisExpression(node)) return ifSo(wordAt(node), ({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
    if (t.isAssignmentExpression(node, { operator: '=' })) return sourceOf(node.right);
    if (t.isAwaitExpression(node)) return around(sourceOf(node.argument), ts.isAwaitExpression);
    if (t.isNewExpression(node)) return around(sourceOf(node.callee), ts.isNewExpression);
    if (t.isCallExpression(node) || t.isOptionalCallExpression(node))
      return around(sourceOf(node.callee), ts.isCallExpression);
    if (!t.isMemberExpression(node) && !t.isOptionalMemberExpression(node)) return undefined;
    if (node.computed) return around(sourceOf(node.object), ts.isElementAccessExpression);
    const name = wordAt(node.property);
    return ifSo(name?.parent, (outer) => ts.isPropertyAccessExpression(outer) && outer.name === name);
  };
}
