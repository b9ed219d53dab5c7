/** Judges each use of a global or of its static member. */
import { types as t, type NodePath } from '@babel/core';
import { SHIMS_MARKER } from '../byte-strings';
import { isSupplied, supplied } from '../library';
import { callOf, isAssigned, isProbe, isRefusal, memberOf, nameOf, type Gate } from './gate';
import { entryIn, type Entry } from './lookup';
import type { Use } from './table';

/** What a class has as any function has it. */
export const OF_ANY_CLASS = ['prototype', 'name', 'length', 'call', 'apply', 'bind', 'hasOwnProperty'];

export function judgeGlobal(gate: Gate, path: NodePath<t.Identifier>): void {
  const { node } = path;
  if (isSupplied(node) || gate.tables.boardGlobal?.test(node.name) || node.name === SHIMS_MARKER) return;
  const entry = entryIn(gate.tables.globals, node.name);
  if (entry.state === 'refused' && gate.isProbed(node)) return;
  const member = memberOf(path);
  const name = member && nameOf(member.node);
  if (entry.state !== 'refused' && name && gate.tables.statics.has(node.name) && !OF_ANY_CLASS.includes(name)) {
    const isSettled = judgeStatic(gate, member, node.name, name);
    if (isSettled) return;
  }
  settle(gate, path, node.name, entry);
}

/** Returns whether nothing is left to do for the owner. */
function judgeStatic(gate: Gate, path: NodePath, owner: string, name: string): boolean {
  const entry = entryIn([gate.tables.statics.get(owner)!], name);
  const full = `${owner}.${name}`;
  if (isAssigned(path) || (entry.state === 'refused' && isProbe(path))) gate.defined.add(full);
  if (isAssigned(path) || (entry.state === 'refused' && gate.defined.has(full))) return false;
  settle(gate, path, full, entry);
  return true;
}

function settle(gate: Gate, path: NodePath, name: string, entry: Entry): void {
  const call = callOf(path);
  const choice = gate.choose(entry, path, roleOf(path), call?.get('arguments'));
  if (choice === undefined) return;
  if (isRefusal(choice)) gate.refuse(path.node, name, choice.refusal);
  else if (typeof choice === 'object' && 'whole' in choice) gate.replace(call!, () => choice.whole);
  else {
    if (path.parentPath!.isObjectProperty()) path.parentPath.node.shorthand = false;
    gate.replace(path, () => (typeof choice === 'string' ? supplied(choice) : choice));
  }
}

function roleOf(path: NodePath): Use['role'] {
  const { key, parent } = path;
  if (key === 'callee') return t.isNewExpression(parent) ? 'new' : 'call';
  const isTested = key === 'right' && t.isBinaryExpression(parent, { operator: 'instanceof' });
  return isTested || key === 'superClass' || (key === 'object' && nameOf(parent) === 'prototype') ? 'class' : 'value';
}
