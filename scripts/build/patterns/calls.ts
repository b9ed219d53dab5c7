/** Has a string's methods take a `Pattern` on Espruino. */
import { types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import { followName, propertyName } from '../program';
import { declaredIn } from '../syntax/declared';
import { knownOf, patternOf, type Known } from './literals';
import { nativeForm } from './native';
import type { Plan } from './plan';

export type Call = NodePath<t.CallExpression | t.OptionalCallExpression>;

/** These make a pattern of any argument. */
const COERCING = ['match', 'matchAll', 'search'];
export const METHODS = [...COERCING, 'replace', 'replaceAll', 'split'];

export const isCall = (path: NodePath | null): path is Call =>
  !!path && (path.isCallExpression() || path.isOptionalCallExpression());
export const methodOf = ({ node }: Call) => propertyName(node.callee)?.name ?? '';
export const receiverOf = (call: Call) => followName(call.get('callee.object') as NodePath);
export const argumentsOf = (call: Call) => call.get('arguments') as NodePath[];
const isText = (path: NodePath) => path.isStringLiteral() || path.isTemplateLiteral() || path.isBinaryExpression();

export function ownPattern(known: Known): t.Expression {
  const native = nativeForm(known.bytes, known.flags);
  return patternOf(known, native && t.regExpLiteral(native.source, 'g'));
}

export function planCall(plan: Plan, call: Call, isOwn: Map<t.Node, boolean>, mayTravel: boolean): void {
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
    // Types spare an app the compiler of patterns.
    const declared = declaredIn(plan.program);
    const kind = isText(receiver) ? 'string' : declared.kindOf((call.node.callee as t.MemberExpression).object);
    if (kind === 'object') return;
    if (declared.kindOf(given[0].node) === 'object')
      return rewrite(plan, call, (text, rest) => t.callExpression(shim, [text, ...rest]));
    const flags = method === 'matchAll' ? 'g' : '';
    // A string that is written out is compiled now, if it is sure to be a pattern.
    if (first.isStringLiteral() && kind === 'string') {
      const pattern = ownPattern(knownOf(new RegExp(first.node.value, flags)));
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
