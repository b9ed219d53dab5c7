/** Short ways to write Lua. An expression that needs statements puts them before the one that it is in. */
import { relative } from 'node:path';
import type ts from 'typescript';
import tstl from 'typescript-to-lua';
import {
  moveToPrecedingTemp as stable,
  transformExpressionList,
  transformOrderedExpressions as inOrder,
} from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { UserError } from '../../../user-error';

export { inOrder, stable };

export type Context = tstl.TransformationContext;
export type Value = tstl.Expression;
export type Statements = tstl.Statement[];

export const Op = tstl.SyntaxKind;
export const named = tstl.createIdentifier;
export const nil = tstl.createNilLiteral;
export const text = tstl.createStringLiteral;
export const number = tstl.createNumericLiteral;
export const boolean = tstl.createBooleanLiteral;
export const assign = tstl.createAssignmentStatement;
export const local = tstl.createVariableDeclarationStatement;
export const run = tstl.createExpressionStatement;
export const index = tstl.createTableIndexExpression;

export const call = (name: string, values: Value[], node?: ts.Node) =>
  tstl.createCallExpression(named(name, node), values, node);
export const field = (owner: Value, name: string) => index(owner, text(name));
export const binary = (left: Value, operator: tstl.BinaryOperator, right: Value, node?: ts.Node) =>
  tstl.createBinaryExpression(left, right, operator, node);
export const not = (value: Value) => tstl.createUnaryExpression(value, Op.NotOperator);
export const isNil = (value: Value) => binary(value, Op.EqualityOperator, nil());
export const isThere = (value: Value) => binary(value, Op.InequalityOperator, nil());
export const list = (items: Value[]) =>
  tstl.createTableExpression(items.map((item) => tstl.createTableFieldExpression(item)));
export const closure = (body: Statements, parameters: tstl.Identifier[] = []) =>
  tstl.createFunctionExpression(tstl.createBlock(body), parameters);

export function when(condition: Value, body: Statements, otherwise: Statements = []): tstl.IfStatement {
  const [first] = otherwise;
  const rest = otherwise.length === 1 && tstl.isIfStatement(first) ? first : first && tstl.createBlock(otherwise);
  return tstl.createIfStatement(condition, tstl.createBlock(body), rest);
}

export const emit = (context: Context, ...statements: Statements) => context.addPrecedingStatements(statements);

/** Keeps the statements that `make` emits, so that they can be put elsewhere. */
export function collect<Result>(context: Context, make: () => Result): [Statements, Result] {
  context.pushPrecedingStatements();
  const result = make();
  return [context.popPrecedingStatements(), result];
}

export const statementsOf = (context: Context, make: () => void) => collect(context, make)[0];

/** Ends the life of temporary values, since a function may have only 50 locals at once on an ESP8266. */
export const scoped = (statements: Statements): Statements =>
  statements.some(tstl.isVariableDeclarationStatement) ? [tstl.createDoStatement(statements)] : statements;

export const temporary = (context: Context) => context.createTempNameForLuaExpression(nil());

export function hold(context: Context, value?: Value): tstl.Identifier {
  const name = temporary(context);
  emit(context, local(name, value));
  return name;
}

export function placeOfNode(file: ts.SourceFile, position: number): string {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return `${relative('.', file.fileName)}:${line + 1}:${character + 1}`;
}

/** Gives up the statement. `faults.ts` reports it, and goes on with the next. */
export function refuse(node: ts.Node, advice: string): never {
  throw new UserError(`${placeOfNode(node.getSourceFile(), node.getStart())}: ${advice}`);
}

/** The values that have been worked out, and after them the arguments. */
export function withArguments(context: Context, leading: Value[], given: readonly ts.Expression[]): Value[] {
  const [before, values] = collect(context, () => transformExpressionList(context, given));
  const kept = before.length > 0 ? leading.map((value) => stable(context, value)) : leading;
  emit(context, ...before);
  return [...kept, ...values];
}
