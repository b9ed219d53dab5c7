/** On Espruino every name costs variables and every call costs time, so the firmware's small ones are written out. */
import { types as t, type NodePath } from '@babel/core';
import { propertyName, type Program } from './program';
import { freshScope } from './walks';

type Binding = NonNullable<ReturnType<NodePath['scope']['getBinding']>>;

const LONGEST_STRING = 64;
/** In syntax nodes. A function that is called from one place only may have any size. */
const LARGEST_BODY = 20;

export function inline(program: Program): void {
  const own = Object.values(freshScope(program.ast).bindings).filter(
    ({ constant, path }) => constant && program.isFrom(path.node, 'firmware', 'boards'),
  );
  inlineConstants(own);
  inlineSmallFunctions(own);
}

function inlineConstants(bindings: Binding[]): void {
  for (const { path, referencePaths } of bindings) {
    const value = path.isVariableDeclarator() ? path.node.init : undefined;
    if (
      t.isNumericLiteral(value) ||
      t.isBooleanLiteral(value) ||
      (t.isStringLiteral(value) && value.value.length < LONGEST_STRING)
    ) {
      for (const reference of referencePaths) reference.replaceWith(t.cloneNode(value));
    }
  }
}

/** Replaces calls of functions that are one expression. */
function inlineSmallFunctions(bindings: Binding[]): void {
  for (const { path, referencePaths } of bindings) {
    const body = path.isFunctionDeclaration() ? soleExpression(path.node) : undefined;
    if (!body || (nodesOf(body).length > LARGEST_BODY && referencePaths.length > 1)) continue;
    const params = (path.node as t.FunctionDeclaration).params.map((param) => (param as t.Identifier).name);
    const outerNames = variablesOf(body).filter(({ name }) => !params.includes(name));
    const returns = t.isReturnStatement((path.node as t.FunctionDeclaration).body.body[0]);

    for (const { parentPath: call, key } of referencePaths) {
      if (key !== 'callee' || !call?.isCallExpression() || call.findParent(({ node }) => node === path.node)) continue;
      const args = call.node.arguments;
      const isShadowed = outerNames.some(
        ({ name }) => call.scope.getBinding(name) !== path.parentPath!.scope.getBinding(name),
      );
      if (isShadowed || !args.every(isPure) || !(returns || call.parentPath.isExpressionStatement())) continue;
      const copy = t.expressionStatement(t.cloneNode(body));
      for (const variable of variablesOf(copy)) {
        const index = params.indexOf(variable.name);
        if (index >= 0) overwrite(variable, t.cloneNode(args[index] ?? t.identifier('undefined')));
      }
      overwrite(call.node, copy.expression);
    }
  }
}

function soleExpression({ body: { body }, params, async }: t.FunctionDeclaration): t.Expression | undefined {
  const expression = asExpression(body[0]);
  if (body.length > 1 || !expression || async || !params.every((param) => t.isIdentifier(param))) return undefined;
  // A write could change what a later use of an argument reads.
  const writes = (node: t.Node) =>
    (t.isAssignmentExpression(node) && node !== expression) || t.isUpdateExpression(node);
  const isPlain = !nodesOf(expression).some((node) => t.isFunction(node) || t.isThisExpression(node) || writes(node));
  return isPlain ? expression : undefined;
}

function asExpression(statement: t.Statement | undefined): t.Expression | undefined {
  if (t.isReturnStatement(statement)) return statement.argument ?? undefined;
  if (t.isExpressionStatement(statement)) return statement.expression;
  if (!t.isIfStatement(statement) || statement.alternate || !t.isExpressionStatement(statement.consequent))
    return undefined;
  return t.logicalExpression('&&', statement.test, statement.consequent.expression);
}

/** Safe to evaluate later, twice or never. */
function isPure(argument: t.Node): boolean {
  return !nodesOf(argument).some(
    (node) =>
      t.isCallExpression(node) ||
      t.isOptionalCallExpression(node) ||
      t.isNewExpression(node) ||
      t.isFunction(node) ||
      t.isObjectExpression(node) ||
      t.isArrayExpression(node) ||
      t.isAssignmentExpression(node) ||
      t.isUpdateExpression(node),
  );
}

function nodesOf(root: t.Node): t.Node[] {
  const nodes: t.Node[] = [];
  t.traverseFast(root, (node) => void nodes.push(node));
  return nodes;
}

/** The identifiers that are no property's name. */
function variablesOf(root: t.Node): t.Identifier[] {
  const nodes = nodesOf(root);
  const names = new Set(nodes.map(propertyName));
  return nodes.filter((node): node is t.Identifier => t.isIdentifier(node) && !names.has(node));
}

/** In place, so that paths to the node and to calls around it stay good. */
function overwrite(node: t.Node, replacement: t.Node): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}
