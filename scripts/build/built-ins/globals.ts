/** Judges each use of a global or of its static member. */
import { types as t, type NodePath } from '@babel/core';
import { SHIMS_MARKER } from '../byte-strings';
import { isSupplied } from '../library';
import { callOf, callSupplied, isAssigned, isProbe, isRefusal, memberOf, nameOf, standInOf, type Gate } from './gate';
import { entryIn, namesIn, type Entry } from './lookup';
import type { Use } from './table';

/** What a class has as any function has it. */
export const OF_ANY_CLASS = ['prototype', 'name', 'length', 'call', 'apply', 'bind', 'hasOwnProperty'];

export function judgeGlobal(gate: Gate, path: NodePath<t.Identifier>): void {
  const { node } = path;
  if (isSupplied(node) || gate.tables.boardGlobal?.test(node.name) || node.name === SHIMS_MARKER) return;
  if (entryIn(gate.tables.globals, node.name).state !== 'refused' || !gate.isProbed(node))
    judgeNamed(gate, path, node.name);
}

function judgeNamed(gate: Gate, path: NodePath, global: string): void {
  const entry = entryIn(gate.tables.globals, global);
  const member = memberOf(path);
  const name = member && nameOf(member.node);
  // What is read from `globalThis` may be absent without harm, or be the app's own.
  if (
    /^global(This)?$/.test(global) &&
    name &&
    !isAssigned(member) &&
    entryIn(gate.tables.globals, name).state !== 'refused'
  )
    return judgeNamed(gate, member, name);
  if (entry.state !== 'refused' && name && gate.tables.statics.has(global) && !OF_ANY_CLASS.includes(name)) {
    const isSettled = judgeStatic(gate, member, global, name);
    if (isSettled) return;
  }
  if (entry.state !== 'refused' && !name && gate.tables.statics.has(global) && !gate.isOwn(path.node))
    judgeOwnerAsValue(gate, path, global);
  settle(gate, path, global, entry);
}

/** As in `const { floor } = Math`, `const M = Math` and `console[level]`. */
function judgeOwnerAsValue(gate: Gate, path: NodePath, owner: string): void {
  const { parent, scope } = path;
  const member = memberOf(path);
  const memberNamed = (name: string, isWanted: boolean) => {
    const entry = entryIn([gate.tables.statics.get(owner)!], name);
    const choice = OF_ANY_CLASS.includes(name) ? undefined : gate.choose(entry, path, 'value');
    if (isRefusal(choice) && isWanted) gate.refuse(path.node, `${owner}.${name}`, choice.refusal);
    return standInOf(choice);
  };
  if (member && !isAssigned(member) && t.isMemberExpression(member.node)) {
    const names = namesIn(gate.tables.statics.get(owner)!).filter((name) => gate.words.has(name));
    const table = names.flatMap((name) => propertyOf(name, memberNamed(name, false)));
    const { object, property } = member.node;
    if (table.length > 0)
      gate.replace(member, () =>
        callSupplied('staticMember', [t.objectExpression(table), object, property as t.Expression]),
      );
  } else if (t.isVariableDeclarator(parent) && t.isObjectPattern(parent.id)) {
    const names = parent.id.properties.flatMap((property) => nameOf(property) ?? []);
    const native = (name: string) => t.memberExpression(t.identifier(owner), t.identifier(name));
    const table = names.flatMap((name) => propertyOf(name, memberNamed(name, true) ?? native(name)));
    if (names.length === parent.id.properties.length)
      gate.rewrites.push(() => (parent.init = t.objectExpression(table)));
  } else if (t.isVariableDeclarator(parent) && t.isIdentifier(parent.id)) {
    const binding = scope.getBinding(parent.id.name);
    for (const use of binding?.constant ? binding.referencePaths : []) {
      const name = memberOf(use) && nameOf(use.parent);
      if (name && !OF_ANY_CLASS.includes(name)) judgeStatic(gate, use.parentPath!, owner, name);
    }
  }
}

const propertyOf = (name: string, value?: t.Expression) =>
  value ? [t.objectProperty(t.stringLiteral(name), value)] : [];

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
    gate.replace(path, () => standInOf(choice)!);
  }
}

function roleOf(path: NodePath): Use['role'] {
  const { key, parent } = path;
  if (key === 'callee') return t.isNewExpression(parent) ? 'new' : 'call';
  const isTested = key === 'right' && t.isBinaryExpression(parent, { operator: 'instanceof' });
  return isTested || key === 'superClass' || (key === 'object' && nameOf(parent) === 'prototype') ? 'class' : 'value';
}
