/** What a function can tell of itself. Espruino has no strict mode and no names, and the minifier drops parameters. */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import { isAssigned, isProbe } from '../built-ins/gate';
import { propertyName, type Program } from '../program';
import { sourceOf } from './classes';
import { known } from './kinds';
import type { Mending } from './types';

export function thisMends({ isApp, program }: Mending): Visitor {
  return {
    // In a plain call it is the global object. A package may count on that, if it is not strict.
    ThisExpression(path) {
      const { node, parent } = path;
      const isAsked =
        isProbe(path) ||
        t.isOptionalMemberExpression(parent) ||
        (t.isBinaryExpression(parent) && /^[=!]=/.test(parent.operator));
      if (!isAsked || !isApp(node) || program.isFromPackage(node)) return;
      const isGlobal = t.binaryExpression('===', t.thisExpression(), t.identifier('globalThis'));
      path.replaceWith(t.conditionalExpression(isGlobal, t.buildUndefinedNode(), t.thisExpression()));
    },
  };
}

export function functionMends({ isApp, program }: Mending): Visitor {
  return {
    MemberExpression(path) {
      const name = propertyName(path.node)?.name;
      if ((name !== 'length' && name !== 'name') || !isApp(path.node.property) || isAssigned(path)) return;
      const fact = factOf(program, path.get('object') as NodePath, name);
      if (fact) path.replaceWith(known(name === 'name' ? 'string' : 'number', fact));
    },
  };
}

/** The function that a variable is declared as, and stays. */
function declaredFunction(use: NodePath): t.Function | undefined {
  const binding = use.isIdentifier() ? use.scope.getBinding(use.node.name) : undefined;
  const node = binding?.constant ? binding.path.node : undefined;
  const value = t.isVariableDeclarator(node) && t.isIdentifier(node.id) ? node.init : node;
  return t.isFunction(value) ? value : undefined;
}

function factOf(program: Program, use: NodePath, key: 'length' | 'name'): t.Expression | undefined {
  const declared = declaredFunction(use);
  if (!declared) return undefined;
  if (key === 'length') {
    const params: t.Node[] = (declared.extra?.params as t.Node[] | undefined) ?? declared.params;
    const optional = params.findIndex((param) => t.isAssignmentPattern(param) || t.isRestElement(param));
    return t.numericLiteral(optional < 0 ? params.length : optional);
  }
  return nameInSource(program, declared, use.node as t.Identifier);
}

/** The bundler may have added a number. */
export function nameInSource(program: Program, declared: t.Function, variable: t.Identifier): t.StringLiteral {
  const { name } = ('id' in declared && declared.id) || variable;
  // The bundler may have added a number.
  const words = new Set(sourceOf(program, declared).match(/[\w$]+/g));
  return t.stringLiteral(
    [name, name.replace(/\d$/, ''), name.replace(/\d+$/, '')].find((guess) => words.has(guess)) ?? name,
  );
}

/** Whether this reads the name of something that is called, but is not known to be one certain function. */
export function readsUnknownName(path: NodePath<t.MemberExpression>): boolean {
  const { object } = path.node;
  if (propertyName(path.node)?.name !== 'name' || !t.isIdentifier(object)) return false;
  const uses = path.scope.getBinding(object.name)?.referencePaths ?? [];
  const isCalled = uses.some(({ key, parent }) => key === 'callee' && t.isCallExpression(parent));
  return isCalled && !declaredFunction(path.get('object'));
}
