/** The minifier renames functions. An app that may ask any of them for its name has the names written back. */
import { template, types as t, type NodePath, type Visitor } from '@babel/core';
import { nameInSource, readsUnknownName } from '../syntax/functions';
import type { Mending } from '../syntax/types';

export function nameMends({ isApp, program }: Mending): Visitor {
  const functions: NodePath<t.Function>[] = [];
  let isAsked = false;

  function writeBack(path: NodePath<t.Function>): void {
    const variable = path.isFunctionDeclaration()
      ? path.node.id
      : t.isVariableDeclarator(path.parent) && path.parent.id;
    const statement = path.isFunctionDeclaration() ? path : path.parentPath.parentPath!;
    if (!variable || !t.isIdentifier(variable) || !statement.inList) return;
    const name = nameInSource(program, path.node, variable);
    statement.insertAfter(
      template.statement.ast`Object.defineProperty(${t.cloneNode(variable)}, "name", { value: ${name} })`,
    );
  }

  return {
    Function: (path) => void (isApp(path.node) && functions.push(path)),
    MemberExpression: (path) => void (isAsked ||= readsUnknownName(path) && !program.isFromPackage(path.node.property)),
    Program: { exit: () => void (isAsked && functions.forEach(writeBack)) },
  };
}
