/** Judges each use of a method that has a standard name. */
import { types as t, type NodePath } from '@babel/core';
import { followName } from '../program';
import { declaredIn, OWN } from '../syntax/declared';
import { chainOpener } from './chains';
import { dispatcher, type Form } from './dispatch';
import {
  become,
  callOf,
  callSupplied,
  isAssigned,
  isListed,
  isProbe,
  isRefusal,
  memberOf,
  nameOf,
  standInOf,
} from './gate';
import type { Call, Gate, Member } from './gate';
import { OF_ANY_CLASS } from './globals';
import { evidentKind, globalName, kindOfClass, prototypeKind } from './kinds';
import type { Choice } from './table';

export function judgeMethod(gate: Gate, path: Member): void {
  const name = nameOf(path.node);
  if (!name || gate.tables.methodsNamed(name).size === 0 || t.isSuper(path.node.object) || isAssigned(path)) return;
  if (gate.isOwn(path.node.property) || isStatic(path, name)) return;
  const call = callOf(path);
  const owner = prototypeKind(path.get('object') as NodePath);
  if (call && !call.isNewExpression()) judgeCall(gate, path, name, call);
  else if (owner) judgeBorrowed(gate, path, name, owner);
  else if (/^(call|apply|bind)$/.test(nameOf(memberOf(path)?.node ?? t.noop()) ?? '')) judgeHandedOn(gate, path, name);
}

const isStatic = (path: Member, name: string) =>
  globalName(followName(path.get('object') as NodePath)) !== '' && !OF_ANY_CLASS.includes(name);

interface Verdict {
  /** By the kinds that the receiver may be of. */
  choices: Map<string, Choice>;
  /** Whether it is surely of one of them. */
  isSure: boolean;
}

function verdictOn(gate: Gate, path: Member, name: string, args?: NodePath[]): Verdict {
  const entries = gate.tables.methodsNamed(name);
  const choose = (kinds: string[], isSure: boolean) => {
    const owners = kinds.map((kind) => (entries.has(kind) ? kind : 'Object')).filter((kind) => entries.has(kind));
    const inOrder = [...entries].filter(([kind]) => owners.includes(kind));
    return { choices: new Map(inOrder.map(([kind, entry]) => [kind, gate.choose(entry, path, 'call', args)])), isSure };
  };
  const evident = evidentKind(path.get('object') as NodePath);
  if (evident) return choose([evident], evident !== 'Object' && entries.has(evident));

  const possible = [...entries.keys()].filter((kind) => gate.mayHold(kind));
  const unsure = choose(possible, false);
  const isCostly = ([kind, choice]: [string, Choice]) =>
    isRefusal(choice) || (choice !== undefined && name === 'toString' && kind !== 'String');
  // The compiler is slow to load, and looking at the receiver at run time is cheap.
  if (![...unsure.choices].some(isCostly)) return unsure;
  const owners = declaredIn(gate.program).ownersOf(path.node);
  // An interface of the app's may stand for a built-in, unless the app has such a method.
  if (owners.length === 0 || (owners.includes(OWN) && !gate.defined.has(name))) {
    if (owners.length > 0)
      for (const [kind, choice] of unsure.choices) if (isRefusal(choice)) unsure.choices.delete(kind);
    return unsure;
  }
  const kinds = owners.flatMap((owner) => kindOfClass(owner.replace(/^Readonly|^Callable|^Newable/, '')) ?? []);
  return choose(kinds, kinds.length === owners.length && !kinds.includes('Object'));
}

/** Returns whether a stand-in is needed. */
function accept(gate: Gate, path: Member, name: string, { choices, isSure }: Verdict): boolean {
  const refusals = [...choices.values()].filter(isRefusal);
  const isRefused = isSure || (refusals.length === choices.size && !gate.defined.has(name));
  if (refusals.length > 0 && isRefused) gate.refuse(path.node.property, `.${name}()`, refusals[0].refusal);
  return [...choices.values()].some((choice) => standInOf(choice));
}

function calleeFor(gate: Gate, name: string, { choices, isSure }: Verdict, form: Form = {}): t.Expression {
  const [only, ...others] = choices.values();
  return isSure && others.length === 0 ? standInOf(only)! : dispatcher(gate, name, choices, form);
}

function judgeCall(gate: Gate, path: Member, name: string, call: Call): void {
  const verdict = verdictOn(gate, path, name, call.get('arguments'));
  if (!accept(gate, path, name, verdict)) return;
  const openChain = chainOpener(call);
  const { property } = path.node;
  const isOptional = t.isOptionalCallExpression(call.node) && call.node.optional;
  // The stand-in is there even where the engine has no such method, so the dispatcher takes over that test.
  if (isOptional) Object.assign(call.node, { optional: false });
  gate.rewrites.push(() => {
    const node = openChain() as t.CallExpression;
    const inList = [...verdict.choices.values()].some(isListed);
    const given = inList ? [t.arrayExpression(node.arguments as t.Expression[])] : node.arguments;
    const args = [(node.callee as t.MemberExpression).object, ...given];
    const count = given.some((each) => t.isSpreadElement(each)) ? undefined : given.length;
    const callee = calleeFor(gate, name, verdict, { count, isOptional, inList });
    // By this, the later steps still find the call's type.
    if (t.isIdentifier(property)) callee.extra = { method: property };
    become(node, t.callExpression(callee, args));
  });
}

/** As in `list.push.apply(list, more)`. */
function judgeHandedOn(gate: Gate, path: Member, name: string): void {
  const verdict = verdictOn(gate, path, name);
  if (!t.isMemberExpression(path.node) || !accept(gate, path, name, verdict) || gate.defined.has(name)) return;
  const { object } = path.node;
  gate.replace(path, () => t.sequenceExpression([object, callSupplied('asMethod', [calleeFor(gate, name, verdict)])]));
}

/** As in `Array.prototype.slice.call(list)`, and `const has = {}.hasOwnProperty`. */
function judgeBorrowed(gate: Gate, path: Member, name: string, given: string): void {
  const entries = gate.tables.methodsNamed(name);
  const owner = entries.has(given) ? given : 'Object';
  if (!entries.has(owner)) return;
  const choice = gate.choose(entries.get(owner)!, path, 'value');
  if (isRefusal(choice))
    return isProbe(path) ? undefined : gate.refuse(path.node.property, `.${name}()`, choice.refusal);
  const { lend } = gate.tables.methods.get(owner)!;
  const own = lend === undefined ? undefined : callSupplied('ownMethod', [t.stringLiteral(name)]);
  const plain = standInOf(choice) ?? own;
  if (!plain) return;
  const standIn = lend ? callSupplied(lend, [plain]) : plain;
  // As a function's `this`, `undefined` would become the global object, so `call` is done away with where it is seen.
  const { parent, scope } = path;
  const alias =
    t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) ? scope.getBinding(parent.id.name) : undefined;
  const calls = (alias?.constant ? alias.referencePaths : [path]).map(memberOf).filter(isCallOfCall);
  for (const call of calls) gate.replace(call, () => t.cloneNode(standIn));
  if (alias || calls.length === 0) gate.replace(path, () => callSupplied('asMethod', [standIn]));
}

function isCallOfCall(member: Member | undefined): member is Member {
  return !!member?.isMemberExpression() && nameOf(member.node) === 'call' && callOf(member) !== undefined;
}
