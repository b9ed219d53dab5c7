/**
 * JerryScript takes `(a = () => n, n = 1)` for an arrow's parameters at first, and then forgets that the function uses
 * `n`. The minifier makes such lists out of plain statements.
 */
import { parseSync, types as t } from '@babel/core';
import { BABEL_OPTIONS } from '../program';

/** Starts each such list with a 0, which is no parameter. */
export function mendSequences(code: string): string {
  const starts: number[] = [];
  t.traverseFast(parseSync(code, BABEL_OPTIONS)!, (node) => {
    if (t.isSequenceExpression(node) && node.extra?.parenthesized && isMisread(node, code)) starts.push(node.start!);
  });
  return starts.sort((a, b) => b - a).reduce((text, at) => `${text.slice(0, at)}0,${text.slice(at)}`, code);
}

function isMisread({ expressions }: t.SequenceExpression, code: string): boolean {
  const captured = new Set<string>();
  for (const item of expressions) {
    const start = /^[\w$]+|^[[{]/.exec(code.slice(item.start!, item.end!))?.[0] ?? '';
    const isPattern = start === '[' || start === '{';
    if (isPattern ? captured.size > 0 : captured.has(start)) return true;
    if (!isPattern && !t.isIdentifier(t.isAssignmentExpression(item) ? item.left : item)) return false;
    t.traverseFast(item, (inner) => {
      if (!t.isFunction(inner) && !t.isClass(inner)) return undefined;
      t.traverseFast(inner, (name) => void (t.isIdentifier(name) && captured.add(name.name)));
      return t.traverseFast.skip;
    });
  }
  return false;
}
