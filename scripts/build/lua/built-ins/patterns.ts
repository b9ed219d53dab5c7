/** Compiles an app's regular expressions for the matcher in Lua. A board has no compiler for them. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { compile } from '../../../../boards/espruino/library/regex/compile';
import { knownOf } from '../../patterns/literals';
import { call, type Invocation } from './arguments';
import { constantOf } from './constant-values';
import { inside, partsOf, type Context } from './owners';
import { refuse } from './refusals';

/** The compiler's own strings cannot hold single bytes. */
const bytesLiteral = (bytes: string) =>
  tstl.createIdentifier(
    `"${bytes.replace(/[^ -~]|["\\@]/g, (byte) => `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`)}"`,
  );

function patternOf(node: ts.Node, text: string, givenFlags: string): tstl.Expression {
  try {
    const { source, flags, bytes, names } = knownOf(new RegExp(text, givenFlags));
    const fields = Object.entries(names).map(([name, group]) =>
      tstl.createTableFieldExpression(tstl.createNumericLiteral(group), tstl.createStringLiteral(name)),
    );
    const values = [Buffer.from(source).toString('latin1'), flags, compile(bytes, flags)[0]].map(bytesLiteral);
    return call('__pattern', fields.length > 0 ? [...values, tstl.createTableExpression(fields)] : values, node);
  } catch (error) {
    if (error instanceof SyntaxError) return refuse('badPattern', node);
    throw error;
  }
}

export function patternOfLiteral(node: ts.RegularExpressionLiteral): tstl.Expression {
  const end = node.text.lastIndexOf('/');
  return patternOf(node, node.text.slice(1, end), node.text.slice(end + 1));
}

/** For the arguments of `RegExp`. */
export function patternOfTexts(
  context: Context,
  node: ts.Node,
  given: readonly ts.Expression[],
  flags = '',
): tstl.Expression {
  const texts = given.map((each) => constantOf(context, each));
  if (!texts.every((text) => typeof text === 'string')) return refuse('latePattern', node);
  const pattern = patternOf(node, texts[0] ?? '', texts[1] ?? flags);
  // Its type may be all that is constant about a call.
  const calls = given.filter((each) => !ts.isStringLiteralLike(each)).map((each) => context.transformExpression(each));
  return calls.length > 0 ? call('__firstOf', [pattern, ...calls], node) : pattern;
}

/** `match` and its kin make a pattern of a string. */
export const takesTextAsPattern = (context: Context, { arguments: given }: Invocation, shim: string) =>
  /^__String_(match|matchAll|search)$/.test(shim) &&
  (!given?.[0] || partsOf(context, inside(given[0])).some(({ flags }) => flags & ts.TypeFlags.StringLike));
