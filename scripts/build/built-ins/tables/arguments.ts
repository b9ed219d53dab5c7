/** What the tables ask of a call, to tell whether Espruino's own method is right for it. */
import { types as t, type NodePath } from '@babel/core';
import { followName } from '../../program';
import { callSupplied } from '../gate';
import { evidentKind } from '../kinds';
import { LARGE_NUMBER, type Choice, type Use } from '../table';

const HUGE = new RegExp(`INFINITY$|^Infinity$|^M\\w\\w_(VALUE|SAFE_INTEGER)$|^${LARGE_NUMBER}$`);

/** Where Espruino's own throws a plain `Error`, only an app with such a name can tell. */
export const TELLS_ERRORS = /^(TypeError|RangeError)$/;

/** The stand-in, unless the arguments are known and pass the test. */
export const unless =
  (isRight: (args: NodePath[], use: Use) => boolean, standIn: Choice) =>
  (use: Use): Choice =>
    use.args && isRight(use.args, use) ? undefined : standIn;

export const atMost = (count: number) => (args: NodePath[]) => args.length <= count;

export function textOf(path: NodePath | undefined): string | undefined {
  const node = path && followName(path).node;
  return t.isStringLiteral(node) ? node.value : undefined;
}

export function numberOf(path: NodePath | undefined): number {
  const { node } = path ? followName(path) : { node: undefined };
  if (t.isUnaryExpression(node, { operator: '-' }) && t.isNumericLiteral(node.argument)) return -node.argument.value;
  return t.isNumericLiteral(node) ? node.value : NaN;
}

export const isText = (path: NodePath) => evidentKind(path) === 'String';

/** Whether none can be infinite or beyond 32 bits, since they are written out or the app names no such number. */
export const areNear = (args: NodePath[], { mentions }: Use) =>
  !mentions(HUGE) || args.every((each) => Math.abs(numberOf(each)) < 2 ** 30);

/** The arguments of a call that spreads some, as one array. Espruino's `apply`, which it would become, takes at most 256. */
export function spreadList({ role, args, path }: Use): t.Expression | undefined {
  return role === 'call' && !args
    ? t.arrayExpression((path.parent as t.CallExpression).arguments as t.Expression[])
    : undefined;
}

/** For `Math.max` and `Math.min`. */
export const ofAnyNumber = (name: string) => (use: Use) => {
  const list = spreadList(use);
  return list && { whole: callSupplied('extremeOf', [t.stringLiteral(name), list]) };
};

/** For a method whose arguments are positions. */
export const positioned = (name: string) => unless(areNear, callSupplied('withPositions', [t.stringLiteral(name)]));
