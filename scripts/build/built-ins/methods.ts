/** Judges each call of a method that has a standard name. */
import { template, types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import { chainOpener } from './chains';
import { become, callOf, callSupplied, isAssigned, isRefusal, memberOf, nameOf } from './gate';
import type { Call, Gate, Member } from './gate';
import { OF_ANY_CLASS } from './globals';
import { evidentKind, globalName, prototypeKind } from './kinds';
import type { Choice } from './table';

export function judgeMethod(gate: Gate, path: Member): void {
  const name = nameOf(path.node);
  if (!name || gate.tables.methodsNamed(name).size === 0 || t.isSuper(path.node.object) || isAssigned(path)) return;
  if (gate.isOwn(path.node.property) || isStatic(path, name)) return;
  const call = callOf(path);
  const owner = prototypeKind(path.get('object') as NodePath);
  if (call && !call.isNewExpression()) judgeCall(gate, path, name, call);
  else if (owner) judgeBorrowed(gate, path, name, owner);
}

const isStatic = (path: Member, name: string) =>
  globalName(path.get('object') as NodePath) !== '' && !OF_ANY_CLASS.includes(name);

function judgeCall(gate: Gate, path: Member, name: string, call: Call): void {
  const entries = gate.tables.methodsNamed(name);
  const known = evidentKind(path.get('object') as NodePath);
  const kinds = known
    ? [entries.has(known) ? known : 'Object'].filter((kind) => entries.has(kind))
    : [...entries.keys()];
  const choices = new Map(
    kinds.map((kind) => [kind, gate.choose(entries.get(kind)!, path, 'call', call.get('arguments'))]),
  );
  const refusals = [...choices.values()].filter(isRefusal);
  if (refusals.length > 0 && refusals.length === choices.size && (known || !gate.defined.has(name)))
    return gate.refuse(path.node.property, `.${name}()`, refusals[0].refusal);
  if (![...choices.values()].some((choice) => typeof choice === 'string')) return;

  const openChain = chainOpener(call);
  gate.rewrites.push(() => {
    if (t.isOptionalCallExpression(call.node)) call.node.optional = false;
    const node = openChain() as t.CallExpression;
    const args = [(node.callee as t.MemberExpression).object, ...node.arguments];
    const isSpread = args.some((each) => t.isSpreadElement(each));
    const callee = known
      ? supplied(choices.get(kinds[0]) as string)
      : dispatcher(gate, name, choices, isSpread ? undefined : node.arguments.length);
    become(node, t.callExpression(callee, args));
  });
}

/** A function that looks at the receiver, and calls the stand-in for its kind or else its own method. */
function dispatcher(gate: Gate, name: string, choices: Map<string, Choice>, count: number | undefined): t.Identifier {
  const params = count === undefined ? ['...rest'] : Array.from({ length: count }, (_, index) => `a${index}`);
  const [own, all] = [`self.${name}(${params.join()})`, ['self', ...params].join()];
  const branches = [...choices].map(([kind, choice]) => ({
    test: gate.tables.methods.get(kind)!.test,
    call: typeof choice === 'string' ? `${supplied(choice).name}(${all})` : own,
  }));
  // Only `Object` could take in another kind.
  const needed = typeof choices.get('Object') === 'string' ? branches : branches.filter(({ call }) => call !== own);
  const source = `(${all}) { return ${needed.map(({ test, call }) => `${test} ? ${call} : `).join('')}${own}; }`;
  if (!gate.functions.has(source)) {
    const declaration = template.statement.ast(`function __pinroute_${name}${gate.functions.size}${source}`);
    gate.functions.set(source, declaration as t.FunctionDeclaration);
  }
  return t.cloneNode(gate.functions.get(source)!.id!);
}

/** As in `Array.prototype.slice.call(list)`, and `const has = {}.hasOwnProperty`. */
function judgeBorrowed(gate: Gate, path: Member, name: string, owner: string): void {
  const entry = gate.tables.methodsNamed(name).get(owner) ?? gate.tables.methodsNamed(name).get('Object');
  if (!entry) return;
  const user = memberOf(path);
  const call = user && nameOf(user.node) === 'call' ? callOf(user) : undefined;
  const choice = gate.choose(entry, path, 'value');
  if (isRefusal(choice)) gate.refuse(path.node.property, `.${name}()`, choice.refusal);
  else if (typeof choice !== 'string') return;
  else if (call) gate.replace(user!, () => supplied(choice));
  else gate.replace(path, () => callSupplied('asMethod', [supplied(choice)]));
}
