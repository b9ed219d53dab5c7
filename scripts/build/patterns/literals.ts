/** What both JavaScript engines' builds need to know of the app's regular expressions. */
import { types as t, type NodePath } from '@babel/core';
import { compile } from '../../../boards/espruino/library/regex/compile';
import { supplied } from '../library';
import { followName } from '../program';
import { groupsOf, parse, toBytePattern } from './bytes';

export interface Known {
  source: string;
  flags: string;
  /** As `toBytePattern` gives it. */
  bytes: string;
  names: Record<string, number>;
}

export function isRegExpCall({ node, scope }: NodePath): boolean {
  const isCall = t.isNewExpression(node) || t.isCallExpression(node);
  return isCall && t.isIdentifier(node.callee, { name: 'RegExp' }) && !scope.getBinding('RegExp');
}

function textsOf(path: NodePath): string[] | undefined {
  if (path.isRegExpLiteral()) return [path.node.pattern, path.node.flags];
  const values = (path.get('arguments') as NodePath[]).map((argument) => followName(argument).evaluate());
  if (values.length === 0 || !values.every(({ confident, value }) => confident && typeof value === 'string')) return;
  return values.map(({ value }) => value as string);
}

/** Reads a literal, or a call of `RegExp` whose arguments are constant. It throws a SyntaxError for a bad one. */
export function readKnown(path: NodePath): Known | undefined {
  const [text, givenFlags] = textsOf(path) ?? [];
  // An app may try a bad pattern on purpose.
  const isTried = !path.isRegExpLiteral() && path.findParent(({ key }) => key === 'block') !== null;
  try {
    return text === undefined ? undefined : knownOf(new RegExp(text, givenFlags));
  } catch (error) {
    if (isTried) return undefined;
    throw error;
  }
}

export function knownOf({ source, flags }: RegExp): Known {
  if (/[dv]/.test(flags)) throw new SyntaxError('the flags are g, i, m, s, u and y');
  const named = groupsOf(parse(source, flags)).flatMap(({ name }, index) => (name ? [[name, index + 1] as const] : []));
  return { source, flags, bytes: toBytePattern(source, flags), names: Object.fromEntries(named) };
}

/** A `Pattern`, which runs on this native expression, or else on pinroute's matcher. */
export function patternOf({ source, flags, bytes, names }: Known, native?: t.RegExpLiteral): t.Expression {
  const program = native ?? { ...t.stringLiteral(compile(bytes, flags)[0]), extra: { isBytes: true } };
  const call = t.callExpression(supplied('makePattern'), [
    t.stringLiteral(source),
    t.stringLiteral(flags),
    supplied(native ? 'findNatively' : 'findByCode'),
    program,
    ...(Object.keys(names).length > 0 ? [t.valueToNode(names)] : []),
  ]);
  return t.addComment(call, 'leading', '@__PURE__');
}
