/** Tells the kind of a value, as the tables of methods name it, from the look of the code alone. */
import { types as t, type NodePath } from '@babel/core';
import { followName } from '../program';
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

export function kindOfClass(name: string): string | undefined {
  if (/^(Ui|I)nt\d+(Clamped)?Array$|^Float\d+Array$/.test(name)) return 'TypedArray';
  return isStandardClass(name) ? name : undefined;
}

export function globalName(path: NodePath): string {
  return path.isIdentifier() && !path.scope.getBinding(path.node.name) ? path.node.name : '';
}

export function evidentKind(value: NodePath): string | undefined {
  const path = followName(value);
  if (!path.isNewExpression()) return LITERALS[path.node.type];
  const name = globalName(path.get('callee'));
  return name && name !== 'Object' ? (kindOfClass(name) ?? name) : undefined;
}

/** For `Array.prototype`, and for a literal that only lends its methods. */
export function prototypeKind(value: NodePath): string | undefined {
  const path = followName(value);
  if (isMember(path) && nameOf(path.node) === 'prototype')
    return kindOfClass(globalName(path.get('object') as NodePath));
  if (t.isObjectExpression(value.node) && value.node.properties.length === 0) return 'Object';
  return LITERALS[value.node.type];
}
