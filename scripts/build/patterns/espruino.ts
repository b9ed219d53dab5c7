/**
 * An app's regular expression stays Espruino's own where all that is done with it is known to come out right.
 * Any other becomes a `Pattern` of `boards/espruino/library/regex/`, and a string's methods are made to take one.
 */
import { traverse, types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import { followName, propertyName, type Program } from '../program';
import { argumentsOf, isCall, methodOf, METHODS, ownPattern, planCall, receiverOf, type Call } from './calls';
import { isRegExpCall, readKnown, type Known } from './literals';
import { nativeForm, type Native } from './native';
import { mayHavePatterns, Plan } from './plan';

export function mendPatterns(program: Program): void {
  if (!mayHavePatterns(program)) return;
  const plan = new Plan(program, 'Espruino');
  const made: NodePath[] = [];
  const calls: Call[] = [];
  const defined = new Set<string>();
  const collect = (path: NodePath) => {
    if (path.isRegExpLiteral() || isRegExpCall(path)) made.push(path);
    else if (isCall(path) && METHODS.includes(methodOf(path))) calls.push(path);
  };
  traverse(program.ast, {
    'RegExpLiteral|NewExpression|CallExpression|OptionalCallExpression': { exit: collect },
    'Method|Property|AssignmentExpression'({ node }) {
      const key = propertyName(t.isAssignmentExpression(node) ? node.left : node);
      if (key && METHODS.includes(key.name) && !program.isFrom(key, 'firmware', 'boards')) defined.add(key.name);
    },
  });
  // A method of the app's own may do anything with a pattern.
  const isSeen = (use: NodePath) => {
    const call = callTaking(use);
    return call ? METHODS.includes(methodOf(call)) && !defined.has(methodOf(call)) : use.key === 'object';
  };

  const isOwn = new Map<t.Node, boolean>();
  let mayTravel = false;
  for (const path of made.filter(plan.isApp)) {
    plan.attempt(path, () => {
      isOwn.set(path.node, planMaking(plan, path, isSeen));
      mayTravel ||= isOwn.get(path.node)! && !usesOf(path).every(isSeen);
    });
  }
  for (const call of calls.filter(plan.isApp)) plan.attempt(call, () => planCall(plan, call, isOwn, mayTravel));
  plan.apply();
}

/** Returns whether it becomes a `Pattern`. `isSeen` tells a use that hands it to no other code. */
function planMaking(plan: Plan, path: NodePath, isSeen: (use: NodePath) => boolean): boolean {
  const known = readKnown(path);
  const native = known && nativeForm(known.bytes, known.flags);
  const uses = usesOf(path);
  if (known && !native && uses.some(isGivenToStorage))
    throw new SyntaxError('Storage.list() takes only simple ones, so filter its result');
  if (!known) {
    if (uses.every(isGivenToStorage)) return false;
    const callee = supplied('newPattern');
    plan.replace(path, () => t.callExpression(callee, (path.node as t.CallExpression).arguments));
    return true;
  }
  const staysNative =
    native && uses.every((use) => isGivenToStorage(use) || (isSeen(use) && isRightNatively(use, known, native)));
  const value = staysNative ? t.regExpLiteral(native.source, known.flags.replace(/[^g]/g, '')) : ownPattern(known);
  plan.replace(path, () => value);
  return !staysNative;
}

/** Where the value is used: here, or wherever its constant is named. */
function usesOf(path: NodePath): NodePath[] {
  const { parent, scope } = path;
  const binding = t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) && scope.getBinding(parent.id.name);
  return binding && binding.constant ? binding.referencePaths : [path];
}

const callTaking = ({ key, listKey, parentPath }: NodePath) =>
  key === 0 && listKey === 'arguments' && isCall(parentPath) ? parentPath : undefined;

function isGivenToStorage(use: NodePath): boolean {
  const call = callTaking(use);
  const receiver = call && methodOf(call) === 'list' ? receiverOf(call).node : undefined;
  return t.isCallExpression(receiver) && t.isStringLiteral(receiver.arguments[0], { value: 'Storage' });
}

function isRightNatively(use: NodePath, { flags, names }: Known, { groups, canBeEmpty }: Native): boolean {
  if (Object.keys(names).length > 0) return false;
  const isGlobal = flags.includes('g');
  if (use.key === 'object' && use.parentPath!.key === 'callee')
    return !isGlobal && ['test', 'exec'].includes(propertyName(use.parent)?.name ?? '');
  const call = callTaking(use);
  if (!call) return false;
  const [method, second] = [methodOf(call), argumentsOf(call).at(1)];
  if (method === 'match') return !isGlobal;
  if (method === 'split') return !second && groups === 0 && !canBeEmpty;
  if (!second || !(method === 'replace' || (method === 'replaceAll' && isGlobal))) return false;
  const { node } = followName(second);
  const isGroup = (mark: string) => /^\$[1-9]$/.test(mark) && Number(mark[1]) <= groups;
  return t.isFunction(node) || (t.isStringLiteral(node) && (node.value.match(/\$\d*/g) ?? []).every(isGroup));
}
