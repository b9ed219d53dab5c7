/** What Babel's short forms of classes, and the minifier, would get wrong. */
import { template, types as t, type NodePath, type Visitor } from '@babel/core';
import { existsSync, readFileSync } from 'node:fs';
import { supplied } from '../library';
import { propertyName, type Program } from '../program';
import { callOf } from './nodes';
import type { Mending } from './types';

export function classMends({ program, isApp, mentions, scan }: Mending): Visitor {
  let readsClassNames = false;
  const classes = new Set<string>();
  const named = new Set<string>();
  scan((node) => {
    if (t.isClass(node) && node.id) classes.add(node.id.name);
    if (t.isVariableDeclarator(node) && t.isClass(node.init) && t.isIdentifier(node.id)) classes.add(node.id.name);
    if (!t.isExpression(node) || propertyName(node)?.name !== 'name' || !isApp(node)) return;
    const { object } = node as t.MemberExpression;
    readsClassNames ||= t.isMetaProperty(object) || propertyName(object)?.name === 'constructor';
    if (t.isIdentifier(object)) named.add(object.name);
  });
  readsClassNames ||= [...named].some((name) => classes.has(name));

  return {
    Class(path) {
      if (!isApp(path.node)) return;
      const steps = [
        ...(readsClassNames
          ? [
              template.statement
                .ast`Object.defineProperty(this, "name", { value: ${t.stringLiteral(nameInSource(program, path))}, writable: true })`,
            ]
          : []),
        ...(mentions('in') ? [template.statement.ast`${supplied('hideMembers')}(this.prototype)`] : []),
      ];
      if (steps.length > 0 && !path.node.extra?.isMended)
        path.get('body').unshiftContainer('body', t.staticBlock(steps));
      path.node.extra = { ...path.node.extra, isMended: true };
    },
    Super(path) {
      const member = path.parentPath;
      if (!member.isMemberExpression() || member.key === 'callee' || !isApp(path.node)) return;
      const owner = path.findParent((outer) => outer.parentPath?.isClassBody() ?? false);
      const parent = (owner?.parentPath!.parent as t.Class | undefined)?.superClass;
      if (!t.isIdentifier(parent) && !t.isMemberExpression(parent)) return;
      const isStatic = owner!.isStaticBlock() || (owner!.node as t.ClassMethod).static;
      const home = isStatic ? t.cloneNode(parent) : t.memberExpression(t.cloneNode(parent), t.identifier('prototype'));
      const { property, computed } = member.node;
      const args = [
        home,
        computed ? (property as t.Expression) : t.stringLiteral((property as t.Identifier).name),
        t.thisExpression(),
      ];
      const user = member.parentPath;
      if (member.key === 'left' && user.isAssignmentExpression()) {
        const { operator, right } = user.node;
        const old = callOf('readSuper', ...args.map((arg) => t.cloneNode(arg)));
        const combine = /^(\|\||&&|\?\?)/.test(operator) ? t.logicalExpression : t.binaryExpression;
        const value = operator === '=' ? right : combine(operator.slice(0, -1) as never, old, right);
        user.replaceWith(callOf('writeSuper', ...args, value));
      } else if (!user.isUpdateExpression()) member.replaceWith(callOf('readSuper', ...args));
    },
  };
}

/** The bundler may have put `_` before the name, or a number after it. */
function nameInSource(program: Program, { node, parent }: NodePath<t.Class>): string {
  const given = node.id?.name ?? (t.isVariableDeclarator(parent) && t.isIdentifier(parent.id) ? parent.id.name : '');
  const declared = [...sourceOf(program, node).matchAll(/\bclass\s+([\w$]+)/g)].map(([, name]) => name);
  const guesses = [given, given.replace(/^_/, '')].flatMap((name) => [
    name,
    name.replace(/\d$/, ''),
    name.replace(/\d+$/, ''),
  ]);
  return guesses.find((name) => declared.includes(name)) ?? given;
}

/** The text of its file. A package's source map may name one that it does not ship. */
export const sourceOf = (program: Program, node: t.Node): string =>
  existsSync(program.fileOf(node)) ? readFileSync(program.fileOf(node), 'utf8') : '';
