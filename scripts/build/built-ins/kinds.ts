/** Tells the kind of a value, as the tables of methods name it, from the look of the code alone. */
import { types as t, type NodePath } from '@babel/core';
import { followName } from '../program';
import type { Kind } from '../syntax/declared';
import { inferKind } from '../syntax/kinds';
import { isMember, nameOf } from './gate';
import { isStandardClass } from './lookup';

const LITERALS: Partial<Record<t.Node['type'], string>> = {
  StringLiteral: 'String',
  TemplateLiteral: 'String',
  NumericLiteral: 'Number',
  BooleanLiteral: 'Boolean',
  ArrayExpression: 'Array',
  RegExpLiteral: 'RegExp',
};

const DEEPEST = 8;
const INFERRED: Partial<Record<Kind, string>> = { string: 'String', number: 'Number', array: 'Array' };
const TEXT_RESULT =
  /^(String|JSON\.stringify|Array\.join|Number\.to\w+|String\.(from\w+|slice|subs\w+|trim\w*|pad\w+|re\w+|to\w+))$/;
const LIST_RESULT =
  /^(Array|Object\.(keys|values|entries)|String\.split|Array\.(from|of|map|filter|slice|concat|fill|sort|flat\w*))$/;

export function kindOfClass(name: string): string | undefined {
  if (/^(Ui|I)nt\d+(Clamped)?Array$|^Float\d+Array$/.test(name)) return 'TypedArray';
  return isStandardClass(name) ? name : undefined;
}

export function globalName(path: NodePath): string {
  if (isMember(path) && globalName(path.get('object') as NodePath) === 'globalThis') return nameOf(path.node) ?? '';
  return path.isIdentifier() && path.node.name !== 'arguments' && !path.scope.getBinding(path.node.name)
    ? path.node.name
    : '';
}

export function evidentKind(value: NodePath, depth = 0): string | undefined {
  const path = followName(value);
  // A constant may be made of itself.
  if (depth > DEEPEST) return undefined;
  if (path.isFunction()) return 'Function';
  if (path.isCallExpression()) return kindOfResult(path.get('callee') as NodePath, depth);
  if (!path.isNewExpression())
    return LITERALS[path.node.type] ?? INFERRED[inferKind(value, { kindOf: () => 'unknown' })];
  const name = globalName(path.get('callee'));
  return name && name !== 'Object' ? (kindOfClass(name) ?? name) : undefined;
}

/** Of the functions and methods whose result is always of one kind. */
function kindOfResult(callee: NodePath, depth: number): string | undefined {
  const name = nameOf(callee.node) ?? '';
  const receiver = isMember(callee) ? (callee.get('object') as NodePath) : undefined;
  const owner = receiver ? globalName(receiver) || evidentKind(receiver, depth + 1) : undefined;
  const call = receiver ? `${owner}.${name}` : globalName(callee);
  if (TEXT_RESULT.test(call)) return 'String';
  return LIST_RESULT.test(call) ? 'Array' : undefined;
}

/** For `Array.prototype`, and for a literal that only lends its methods. */
export function prototypeKind(value: NodePath): string | undefined {
  const path = followName(value);
  if (isMember(path) && nameOf(path.node) === 'prototype')
    return kindOfClass(globalName(path.get('object') as NodePath));
  if (t.isObjectExpression(value.node) && value.node.properties.length === 0) return 'Object';
  return LITERALS[value.node.type];
}
