/** Finds the calls of built-ins whose result an ESP32 could not hold. */
import ts from 'typescript';
import type { Invocation } from './arguments';
import { constantOf } from './constant-values';
import { isDate, type Context } from './owners';
import { isTooWide } from './wide-numbers';

const PARSER = /^__(JSON_parse|Number|(Number_)?parse(Int|Float))$/;

/** Whether a literal in this argument of a parser has such a number, outside JSON's strings. */
function hasWideText(node: ts.Node): boolean {
  if (!ts.isStringLiteralLike(node)) return ts.forEachChild(node, hasWideText) ?? false;
  const numbers = node.text.replace(/"(\\.|[^"\\])*"/g, '').match(/0x[\da-f]+|-?\d+(\.\d+)?(e[+-]?\d+)?/gi) ?? [];
  return numbers.map(Number).some(isTooWide);
}

function parsesWideNumber(context: Context, [text, radix]: readonly ts.Expression[], shim: string): boolean {
  const base = radix && shim.endsWith('parseInt') ? constantOf(context, radix) : 10;
  if (base === 10) return hasWideText(text);
  const digits = constantOf(context, text);
  return typeof digits === 'string' && typeof base === 'number' && isTooWide(parseInt(digits, base));
}

export function whyTooWide(context: Context, node: Invocation, shim: string): 'wideNumber' | 'wideTime' | undefined {
  const given = node.arguments ?? [];
  if (given.length > 0 && PARSER.test(shim) && parsesWideNumber(context, given, shim)) return 'wideNumber';
  if (shim === '__Number' && given.some((each) => isDate(context, each))) return 'wideTime';
  const isResultUsed = !ts.isExpressionStatement(ts.getOriginalNode(node).parent);
  return shim.startsWith('__Date_set') && isResultUsed ? 'wideTime' : undefined;
}
