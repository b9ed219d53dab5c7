/** Makes a call's arguments what the built-ins in Lua take. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { callbackMaker } from '../syntax/self';
import { isAll, typeOf, type Context } from './owners';
import { TAKES_THIS } from './supplied';

const Kind = ts.SyntaxKind;

export type Invocation = ts.CallExpression | ts.NewExpression;

export const call = (name: string, values: tstl.Expression[], node?: ts.Node) =>
  tstl.createCallExpression(tstl.createIdentifier(name, node), values, node);

function mayBeFunction(type: ts.TypeNode | undefined): boolean {
  if (!type) return false;
  if (ts.isParenthesizedTypeNode(type)) return mayBeFunction(type.type);
  return ts.isUnionTypeNode(type) ? type.types.some(mayBeFunction) : ts.isFunctionTypeNode(type);
}

function parameterAt(context: Context, node: Invocation, index: number): ts.ParameterDeclaration | undefined {
  const signature = context.checker.getResolvedSignature(ts.getOriginalNode(node) as Invocation);
  const parameters = signature?.getDeclaration()?.parameters.filter(({ name }) => name.getText() !== 'this');
  return parameters?.[index] ?? parameters?.find(({ dotDotDotToken }) => dotDotDotToken);
}

/** The function that converts this argument, if it needs one. */
function converterOf(context: Context, node: Invocation, index: number, name: string): string | undefined {
  const argument = node.arguments![index];
  if (ts.isSpreadElement(argument)) return undefined;
  const parameter = parameterAt(context, node, index);
  const type = typeOf(context, argument).getNonNullableType();
  const isUntyped = isAll(context, argument, ts.TypeFlags.Any);
  // The overload that an untyped argument picks may not be the one with the callback.
  if (mayBeFunction(parameter?.type) || (isUntyped && index === 1 && /^(replace|replaceAll|stringify)$/.test(name))) {
    const isFunction = isUntyped || type.getCallSignatures().length > 0;
    return isFunction ? callbackMaker(context, argument) : undefined;
  }
  if (!parameter?.type || parameter.questionToken || /^(parseInt|parseFloat|parse|new)$/.test(name)) return undefined;
  const { kind } =
    ts.isArrayTypeNode(parameter.type) && parameter.dotDotDotToken ? parameter.type.elementType : parameter.type;
  if (kind === Kind.NumberKeyword && !isAll(context, argument, ts.TypeFlags.NumberLike)) return '__Number';
  return kind === Kind.StringKeyword && !isAll(context, argument, ts.TypeFlags.StringLike) ? '__String' : undefined;
}

/** The receiver, if there is one, and then the arguments. */
export function valuesOf(
  context: Context,
  node: Invocation,
  name: string,
  receiver?: ts.Expression,
): tstl.Expression[] {
  const given = node.arguments ?? [];
  const leading = receiver ? [receiver] : [];
  const converters = given.map((_, index) => converterOf(context, node, index, name));
  const values = transformExpressionList(context, [...leading, ...given]);
  // After a spread, or with many side effects, the compiler hands all of them over as one.
  if (values.length < leading.length + given.length) {
    const all = [...leading.map(() => undefined), ...converters];
    if (all.every((converter) => converter === undefined)) return values;
    const fields = all.map((converter) =>
      tstl.createTableFieldExpression(converter ? tstl.createIdentifier(converter) : tstl.createBooleanLiteral(false)),
    );
    return [call('__converted', [tstl.createTableExpression(fields), ...values])];
  }
  converters.forEach((converter, index) => {
    if (converter) values[leading.length + index] = call(converter, [values[leading.length + index]]);
  });
  const callback = leading.length + (name === 'from' ? 1 : 0);
  if (TAKES_THIS.includes(name) && values.length === callback + 2)
    values.push(call('__boundTo', values.splice(callback)));
  return values;
}
