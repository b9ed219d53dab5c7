/**
 * An app's regular expression stays Espruino's own where all that is done with it is known to come out right.
 * Any other becomes a `Pattern` of `boards/espruino/library/regex/`, and a string's methods are made to take one.
 */
import { traverse, types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import { followName, propertyName, type Program } from '../program';
import { isRegExpCall, knownOf, patternOf, readKnown, type Known } from './literals';
import { nativeForm, type Native } from './native';
import { mayHavePatterns, Plan } from './plan';

type Call = NodePath<t.CallExpression | t.OptionalCallExpression>;

/** These make a pattern of any argument. */
const COERCING = ['match', 'matchAll', 'search'];
const METHODS = [...COERCING, 'replace', 'replaceAll', 'split'];

const isCall = (path: NodePath | null): path is Call =>
  !!path && (path.isCallExpression() || path.isOptionalCallExpression());
const methodOf = ({ node }: Call) => propertyName(node.callee)?.name ?? '';
const receiverOf = (call: Call) => followName(call.get('callee.object') as NodePath);
const argumentsOf = (call: Call) => call.get('arguments') as NodePath[];
const isText = (path: NodePath) => path.isStringLiteral() || path.isTemplateLiteral() || path.isBinaryExpression();

export function mendPatterns(program: Program): void {
  if (!mayHavePatterns(program)) return;
  const plan = new Plan(program, 'Espruino');
  const made: NodePath[] = [];
  const calls: Call[] = [];
  const collect = (path: NodePath) => {
    if (path.isRegExpLiteral() || isRegExpCall(path)) made.push(path);
    else if (isCall(path) && METHODS.includes(methodOf(path))) calls.push(path);
  };
  traverse(program.ast, { 'RegExpLiteral|NewExpression|CallExpression|OptionalCallExpression': { exit: collect } });

  const isOwn = new Map<t.Node, boolean>();
  let mayTravel = false;
  for (const path of made.filter(plan.isApp)) {
    plan.attempt(path, () => {
      isOwn.set(path.node, planMaking(plan, path));
      mayTravel ||= isOwn.get(path.node)! && !usesOf(path).every(isSeen);
    });
  }
  for (const call of calls.filter(plan.isApp)) plan.attempt(call, () => planCall(plan, call, isOwn, mayTravel));
  plan.apply();
}

/** Returns whether it becomes a `Pattern`. */
function planMaking(plan: Plan, path: NodePath): boolean {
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
  const staysNative = native && uses.every((use) => isRightNatively(use, known, native));
  const value = staysNative ? t.regExpLiteral(native.source, known.flags.replace(/[^g]/g, '')) : own(known);
  plan.replace(path, () => value);
  return !staysNative;
}

function own(known: Known): t.Expression {
  const native = nativeForm(known.bytes, known.flags);
  return patternOf(known, native && t.regExpLiteral(native.source, 'g'));
}

/** Where the value is used: here, or wherever its constant is named. */
function usesOf(path: NodePath): NodePath[] {
  const { parent, scope } = path;
  const binding = t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) && scope.getBinding(parent.id.name);
  return binding && binding.constant ? binding.referencePaths : [path];
}

const callTaking = ({ key, listKey, parentPath }: NodePath) =>
  key === 0 && listKey === 'arguments' && isCall(parentPath) ? parentPath : undefined;

/** Whether this use hands the value to no code that the build has not seen. */
function isSeen(use: NodePath): boolean {
  const call = callTaking(use);
  return call ? METHODS.includes(methodOf(call)) : use.key === 'object';
}

function isGivenToStorage(use: NodePath): boolean {
  const call = callTaking(use);
  const receiver = call && methodOf(call) === 'list' ? receiverOf(call).node : undefined;
  return t.isCallExpression(receiver) && t.isStringLiteral(receiver.arguments[0], { value: 'Storage' });
}

function isRightNatively(use: NodePath, { flags, names }: Known, { groups, canBeEmpty }: Native): boolean {
  if (isGivenToStorage(use)) return true;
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

function planCall(plan: Plan, call: Call, isOwn: Map<t.Node, boolean>, mayTravel: boolean): void {
  const [method, given, receiver] = [methodOf(call), argumentsOf(call), receiverOf(call)];
  if (given.length === 0 || given[0].isSpreadElement() || receiver.isSuper()) return;
  const first = followName(given[0]);
  const isCoercing = COERCING.includes(method);
  if (given.length > (isCoercing ? 1 : 2) || isOwn.get(first.node) === false) return;
  if (receiver.isNewExpression() || receiver.isObjectExpression() || first.isNumericLiteral() || first.isFunction())
    return;
  if (!isOwn.has(first.node) && !isCoercing && (!mayTravel || isText(first))) return;

  const shim = supplied(`${method}Pattern`);
  if (isOwn.has(first.node)) return rewrite(plan, call, (text, rest) => t.callExpression(shim, [text, ...rest]));
  if (isCoercing) {
    const flags = method === 'matchAll' ? 'g' : '';
    // A string that is written out is compiled now, if it is sure to be a pattern.
    if (first.isStringLiteral() && isText(receiver)) {
      const pattern = own(knownOf(new RegExp(first.node.value, flags)));
      return rewrite(plan, call, (text) => t.callExpression(shim, [text, pattern]));
    }
    const coerce = supplied('withPattern');
    return rewrite(plan, call, (text, rest) => t.callExpression(coerce, [shim, t.stringLiteral(flags), text, ...rest]));
  }
  const isPattern = supplied('isPattern');
  rewrite(plan, call, (text, rest) => {
    const values = [text, ...rest] as t.Expression[];
    const names = values.map(({ loc }) => ({ ...temporary(call), loc }));
    const again = () => names.map((name) => t.cloneNode(name));
    const { property, loc } = call.node.callee as t.MemberExpression;
    const usual = t.callExpression({ ...t.memberExpression(again()[0], property), loc }, again().slice(1));
    return t.sequenceExpression([
      ...names.map((name, index) => t.assignmentExpression('=', name, values[index])),
      t.conditionalExpression(t.callExpression(isPattern, [again()[1]]), t.callExpression(shim, again()), {
        ...usual,
        loc: call.node.loc,
      }),
    ]);
  });
}

const temporary = ({ scope }: NodePath) => scope.generateDeclaredUidIdentifier('part');

/** Within `a?.b.match(c).d`, the rest of the chain is passed over if there is no text. */
function rewrite(
  plan: Plan,
  call: Call,
  make: (text: t.Expression, rest: t.CallExpression['arguments']) => t.Expression,
): void {
  plan.replace(call, () => {
    const { node, parent, key } = call;
    const text = (node.callee as t.MemberExpression).object;
    if (t.isCallExpression(node)) return make(text, node.arguments);
    if ('optional' in parent && (key === 'object' || key === 'callee')) parent.optional = true;
    const name = temporary(call);
    const isAbsent = t.binaryExpression('==', t.assignmentExpression('=', name, text), t.nullLiteral());
    return t.conditionalExpression(isAbsent, t.buildUndefinedNode(), make(t.cloneNode(name), node.arguments));
  });
}
