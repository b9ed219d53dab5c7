/** Assignments, plain and compound, and `++`. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { inside } from '../built-ins/owners';
import { goesOn, isChoice } from './conditions';
import { assign, binary, collect, emit, hold, nil, number, Op, stable, statementsOf, when } from './lua';
import type { Context, Value } from './lua';
import { targetOf, type Place } from './members';
import { asNumber, operate, showsSign, unsigned } from './operators';
import { destructure } from './patterns';
import { contains, isCaptured } from './types';

const Kind = ts.SyntaxKind;
const CHOICES: Record<string, ts.SyntaxKind> = {
  '&&': Kind.AmpersandAmpersandToken,
  '||': Kind.BarBarToken,
  '??': Kind.QuestionQuestionToken,
};

export const isAssignment = (operator: ts.SyntaxKind) =>
  operator >= Kind.FirstAssignment && operator <= Kind.LastAssignment;

const isCall = (node: ts.Node) => ts.isCallExpression(node) || ts.isAwaitExpression(node) || ts.isNewExpression(node);

/** Lua reads a local only when the operator runs, by which time a call on the right may have changed it. */
function mayChange(context: Context, left: ts.Expression, right: ts.Expression): boolean {
  if (!ts.isIdentifier(left) || !(isCall(right) || contains(right, isCall))) return false;
  const declaration = context.checker.getSymbolAtLocation(left)?.valueDeclaration;
  if (!declaration || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return false;
  const scope = ts.findAncestor(declaration, ts.isFunctionLike);
  return scope !== undefined && isCaptured(scope, left.text);
}

/** `value` is that of the left side. */
export function combine(context: Context, node: ts.BinaryExpression, sign: string, value: Value): Value {
  const [before, right] = collect(context, () => context.transformExpression(node.right));
  const isKept = before.length > 0 || mayChange(context, inside(node.left), node.right);
  const left = isKept ? stable(context, value, node.left) : value;
  emit(context, ...before);
  const result = operate(context, { node: node.left, value: left }, sign, { node: node.right, value: right });
  return tstl.setNodeOriginal(
    sign === '>>>' && showsSign(context, node) ? unsigned(context, node, result) : result,
    node,
  );
}

function store(context: Context, place: Place, value: Value, isUsed: boolean): Value {
  const result = isUsed ? stable(context, value) : value;
  emit(context, place.write(result));
  return isUsed ? result : nil();
}

export function assignment(context: Context, node: ts.BinaryExpression, isUsed: boolean): Value {
  const { left, right } = node;
  const sign = node.operatorToken.getText().slice(0, -1);
  if (ts.isArrayLiteralExpression(left) || ts.isObjectLiteralExpression(left)) return destructure(context, left, right);
  if (sign === '') {
    const [before, value] = collect(context, () => context.transformExpression(right));
    const place = targetOf(context, left, before.length > 0 || isUsed);
    emit(context, ...before);
    return store(context, place, value, isUsed);
  }
  const place = targetOf(context, left, true);
  if (!isChoice(CHOICES[sign])) return store(context, place, combine(context, node, sign, place.read()), isUsed);
  const result = hold(context, place.read());
  const change = statementsOf(context, () =>
    emit(context, assign(result, context.transformExpression(right)), place.write(result)),
  );
  emit(context, when(goesOn(context, left, CHOICES[sign], result), change));
  return result;
}

export type Unary = ts.PrefixUnaryExpression | ts.PostfixUnaryExpression;

export const isStep = (node: ts.Node): node is Unary =>
  ts.isPostfixUnaryExpression(node) ||
  (ts.isPrefixUnaryExpression(node) && [Kind.PlusPlusToken, Kind.MinusMinusToken].includes(node.operator));

export function step(context: Context, node: Unary, isUsed: boolean): Value {
  const place = targetOf(context, node.operand, true);
  const operator = node.operator === Kind.PlusPlusToken ? Op.AdditionOperator : Op.SubtractionOperator;
  const value = asNumber(context, { node: node.operand, value: place.read() });
  if (!isUsed || ts.isPrefixUnaryExpression(node))
    return store(context, place, binary(value, operator, number(1), node), isUsed);
  const before = hold(context, value);
  emit(context, place.write(binary(before, operator, number(1), node)));
  return before;
}
