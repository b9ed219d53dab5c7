/** What JerryScript 2.4 cannot parse, as Kaluma has it do in strict mode. */
import { types as t } from '@babel/core';
import type { Report } from '../built-ins/gate';

const MOST_ARGUMENTS = 255;
const LONGEST_NAME = 255;

function problemOf(node: t.Node): string | undefined {
  if (t.isWithStatement(node)) return 'Kaluma runs in strict mode, which has no with. Name the object each time.';
  if (t.isUnaryExpression(node, { operator: 'delete' }) && t.isIdentifier(node.argument))
    return 'Kaluma runs in strict mode, which cannot delete a variable. Set it to undefined.';
  const list = 'arguments' in node ? node.arguments : t.isFunction(node) ? node.params : [];
  if (list.length > MOST_ARGUMENTS) return `Kaluma takes at most ${MOST_ARGUMENTS} arguments. Pass an array.`;
  if (t.isIdentifier(node) && node.name.length > LONGEST_NAME)
    return `On Kaluma, a name has at most ${LONGEST_NAME} characters. Shorten it.`;
  return undefined;
}

/** Returns what the minifier must lower for this program, by its names for them. */
export function checkKalumaSyntax(ast: t.File, report: Report): Record<string, boolean> {
  // Its own take only iterables that are asynchronous.
  const supported: Record<string, boolean> = { 'for-await': false, 'async-generator': false };
  t.traverseFast(ast, (node) => {
    const problem = problemOf(node);
    if (problem) report(node, problem);
    // As in String.raw`C:\users`.
    if (t.isTemplateElement(node) && node.value.cooked === null) supported['template-literal'] = false;
  });
  return supported;
}
