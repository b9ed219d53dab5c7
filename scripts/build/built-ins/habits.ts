/** What an app does anywhere in its code. One that does none of it is right with Espruino's own, which is much faster. */
import { types as t } from '@babel/core';
import { isNamed, type Program } from '../program';
import { nameOf } from './gate';
import { runsSideBySide } from './side-by-side';

export interface Habits {
  /** It may have a value that Espruino's JSON would write wrongly, such as a fraction, a getter or a typed array. */
  makesOddValues: boolean;
  readsJson: boolean;
  makesDates: boolean;
  /** It does more with promises than await them in turn. */
  chainsPromises: boolean;
  /** It has timers whose ids or whose order matter. */
  mindsTimers: boolean;
  /** It may reach a timer's function through an alias of the global object, or through source text. */
  hidesTimers: boolean;
  tellsErrorsApart: boolean;
  catches: t.CatchClause[];
}

const ODD_NAMES =
  /^((Ui|I)nt\d+(Clamped)?Array|Float\d+Array|ArrayBuffer|DataView|TextEncoder|(Weak)?(Map|Set)|Date|Math|Number|\w*Error|parseFloat|analogRead|getTime|E|require|toJSON|definePropert(y|ies)|fromEntries)$/;
const GIVES_WHOLE = /^(Math\.(floor|ceil|round|trunc|min|max|abs|sign)|Date\.now|Number\.is\w+)$/;

const CHANGES_TIMER = /clear(Timeout|Interval)|changeInterval/;

const known = new WeakMap<t.File, Habits>();

export function habitsOf(program: Program): Habits {
  if (!known.has(program.ast)) known.set(program.ast, findHabits(program));
  return known.get(program.ast)!;
}

function findHabits(program: Program): Habits {
  const names = new Set<string>();
  const members = new Set<string>();
  const harmless = new Set<t.Node>();
  const catches: t.CatchClause[] = [];
  let [isOdd, readsJson, isAsync, hasTimerText] = [false, false, false, false];
  const visit = (node: t.Node) => {
    const member = nameOf(node) ?? '';
    const full = t.isMemberExpression(node) && t.isIdentifier(node.object) ? `${node.object.name}.${member}` : '';
    if (GIVES_WHOLE.test(full)) harmless.add((node as t.MemberExpression).object);
    if (t.isThrowStatement(node) && t.isNewExpression(node.argument)) harmless.add(node.argument.callee);
    if (isBlindToCause(node)) harmless.add(node.callee);
    if (t.isIdentifier(node) && !harmless.has(node)) names.add(node.name);
    if (t.isCatchClause(node) && node.param) catches.push(node);
    if (member) members.add(member).add(full);
    isAsync ||= t.isFunction(node) && node.async === true;
    hasTimerText ||= CHANGES_TIMER.test(
      t.isStringLiteral(node) ? node.value : t.isTemplateElement(node) ? node.value.raw : '',
    );
    isOdd ||= isOddSyntax(node);
    readsJson ||= full === 'JSON.parse' || (member === 'json' && !t.isObjectMember(node));
  };
  const statements = program.ast.program.body.filter((statement) => !program.isFrom(statement, 'firmware', 'boards'));
  for (const statement of statements) t.traverseFast(statement, visit);
  const has = (set: Set<string>, pattern: RegExp) => [...set].some((name) => pattern.test(name));
  const chainsPromises =
    has(members, /^(then|catch|finally|Promise\.\w*)$/) ||
    names.has('queueMicrotask') ||
    (isAsync && runsSideBySide(statements));
  const meetsErrors = catches.length > 0 || chainsPromises;
  const hidesTimers =
    hasTimerText ||
    has(members, CHANGES_TIMER) ||
    (has(names, CHANGES_TIMER) && has(members, /^set(Timeout|Interval)$/));
  return {
    makesOddValues: isOdd || meetsErrors || has(names, ODD_NAMES),
    readsJson,
    makesDates: names.has('Date'),
    chainsPromises,
    hidesTimers,
    mindsTimers: hidesTimers || chainsPromises || isAsync || has(names, /^(clear(Timeout|Interval)|Promise)$/),
    tellsErrorsApart: has(names, /^([A-Z][a-z]+)?Error$/) || (meetsErrors && members.has('name')),
    catches,
  };
}

/** A call of `onError` whose handler never gets hold of the error that was thrown. */
function isBlindToCause(node: t.Node): node is t.CallExpression {
  const handler = t.isCallExpression(node) && isNamed(node.callee, 'onError') ? node.arguments[0] : undefined;
  if (!t.isArrowFunctionExpression(handler)) return false;
  const failure = handler.params.at(0);
  const isPlain = (member: t.Node) => /^(status|message)$/.test(nameOf(member) ?? '');
  if (!t.isIdentifier(failure)) return !failure || (t.isObjectPattern(failure) && failure.properties.every(isPlain));
  let otherUses = 0;
  t.traverseFast(handler.body, (inner) => {
    if (t.isIdentifier(inner, { name: failure.name })) otherUses++;
    if (t.isMemberExpression(inner) && t.isIdentifier(inner.object, { name: failure.name }) && isPlain(inner))
      otherUses--;
  });
  return otherUses === 0;
}

function isOddSyntax(node: t.Node): boolean {
  if (t.isNumericLiteral(node)) return !Number.isSafeInteger(node.value);
  if (t.isUnaryExpression(node)) return node.operator === '+';
  if (t.isMethod(node) && node.kind === 'get') return true;
  if (t.isObjectMember(node)) return node.computed || nameOf(node) === 'constructor';
  if (!t.isBinaryExpression(node) && !t.isAssignmentExpression(node)) return false;
  // Any key may turn out to be `constructor`.
  if (t.isAssignmentExpression(node) && t.isMemberExpression(node.left) && node.left.computed) return true;
  const isScaling = t.isBinaryExpression(node) && (t.isNumericLiteral(node.left) || t.isNumericLiteral(node.right));
  return /^(\/|\*\*)/.test(node.operator) || (node.operator.startsWith('*') && !isScaling);
}
