/**
 * JerryScript's own expressions do for most patterns, once those are written for bytes. It has no named groups and no
 * lookbehind, so a pattern with either becomes a `Pattern`, as on Espruino.
 */
import { traverse, types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import type { Program } from '../program';
import { isRegExpCall, patternOf, readKnown, type Known } from './literals';
import { mayHavePatterns, Plan } from './plan';

const LOOKBEHIND = /\(\?<[=!]/;
const BEYOND_ASCII = /[^\0-\x7f]|\\[upP]/;
/** It takes the byte 0xa0 for a space, though that is a part of characters such as à. */
const SPACE = /\\s/i;

export function mendKalumaPatterns(program: Program): void {
  if (!mayHavePatterns(program)) return;
  const plan = new Plan(program, 'Kaluma');
  const visit = (path: NodePath) => {
    if ((path.isRegExpLiteral() || isRegExpCall(path)) && plan.isApp(path))
      plan.attempt(path, () => planMaking(plan, path));
  };
  traverse(program.ast, { 'RegExpLiteral|NewExpression|CallExpression': { exit: visit } });
  plan.apply();
}

function planMaking(plan: Plan, path: NodePath): void {
  const known = readKnown(path);
  const value = known && standInFor(known);
  if (value) plan.replace(path, () => value);
  if (!known)
    plan.replace(path, () => t.callExpression(supplied('newRegExp'), (path.node as t.CallExpression).arguments));
}

function standInFor(known: Known): t.Expression | undefined {
  const { source, flags, bytes, names } = known;
  const isWide = BEYOND_ASCII.test(source);
  // It would give bytes a case.
  if (LOOKBEHIND.test(bytes) || (isWide && flags.includes('i'))) return pure('withSymbols', patternOf(known));
  if (Object.keys(names).length > 0)
    return pure('withSymbols', patternOf(known, t.regExpLiteral(bytes, `g${flags.replace('g', '')}`)));
  if (isWide || SPACE.test(source)) return pure('withSource', t.regExpLiteral(bytes, flags), t.stringLiteral(source));
  return undefined;
}

const pure = (name: string, ...args: t.Expression[]) =>
  t.addComment(t.callExpression(supplied(name), args), 'leading', '@__PURE__');
