/** Fits the firmware to what the app really uses. */
import { types as t } from '@babel/core';
import { READ_HEADERS_MARKER } from './generated';
import { inline } from './inline';
import { internalName, propertyName, type Program } from './program';
import { deleteClearedFields, dropUnusedFields } from './unused-fields';
import { has, traverseOnly, traverseWith } from './walks';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** Returns warnings. */
export function specialise(program: Program, isTight = false): string[] {
  const { pattern, warnings } = readHeadersOf(program);
  t.traverseFast(program.ast, (node) => {
    if (t.isStringLiteral(node, { value: READ_HEADERS_MARKER }))
      Object.assign(node, { value: pattern, extra: undefined });
  });
  dropUnnamedMethods(program);
  dropUnusedFields(program);
  if (isTight) deleteClearedFields(program);
  dropServerName(program);
  inline(program);
  shortenInternalNames(program);
  return warnings;
}

/** Tells the parser which headers to keep when a head outgrows its buffer. */
export function readHeadersOf(program: Program): { pattern: string; warnings: string[] } {
  // An empty pattern would match every line.
  const names = new Set(['host']);
  const warnings: string[] = [];
  traverseWith(program.ast, (node) => propertyName(node)?.name === 'header', {
    'CallExpression|OptionalCallExpression'(path) {
      const { callee, arguments: args } = path.node as t.CallExpression;
      if (propertyName(callee)?.name !== 'header' || args.length !== 1) return;
      const name: unknown = path.get('arguments.0').evaluate().value;
      if (typeof name === 'string') names.add(name.toLowerCase());
      else {
        const advice =
          'this header is not named by a literal, so it may be dropped from a large head, which then gets 431.';
        warnings.push(`${program.placeOf(args[0])}: ${advice}`);
      }
    },
  });
  const escape = (name: string) => name.replace(/[^\w-]/g, (byte) => `\\x${Buffer.from(byte).toString('hex')}`);
  return { pattern: [...names].map((name) => `^${escape(name)}:`).join('|'), warnings };
}

/** An app exports its server for `pinroute/api`, which needs only the type. */
function dropServerName(program: Program): void {
  const isServer = (node: t.Node): node is t.VariableDeclarator & { init: t.Expression } =>
    t.isVariableDeclarator(node) &&
    t.isIdentifier(node.id) &&
    t.isCallExpression(node.init) &&
    t.isIdentifier(node.init.callee, { name: 'serve' });
  if (!has(program.ast, isServer)) return;
  // The firmware cannot name it.
  traverseOnly(program.ast, (node) => !program.isFrom(node, 'firmware', 'boards'), {
    Program(top) {
      for (const { path, referenced, constant } of Object.values(top.scope.bindings)) {
        const { node, parent, parentPath } = path;
        const isAlone = t.isVariableDeclaration(parent) && parent.declarations.length === 1;
        if (!referenced && constant && isAlone && isServer(node))
          parentPath!.replaceWith(t.expressionStatement(node.init));
      }
      top.stop();
    },
  });
}

/** A bundler cannot shake `req.json` out, but if nothing names it, nothing can call it. */
function dropUnnamedMethods(program: Program): void {
  const named = new Set<string | undefined>();
  t.traverseFast(program.ast, (node) => {
    if (t.isStringLiteral(node)) named.add(node.value);
    else if (t.isObjectPattern(node)) for (const property of node.properties) named.add(propertyName(property)?.name);
    else if (t.isExpression(node)) named.add(propertyName(node)?.name);
  });
  const isUnnamed = (node: t.Node) => {
    const name = t.isObjectProperty(node) && t.isIdentifier(node.value) && propertyName(node)?.name;
    return !!name && !named.has(name) && program.isFrom(node, 'firmware');
  };
  traverseWith(program.ast, isUnnamed, {
    ObjectProperty(path) {
      if (!isUnnamed(path.node)) return;
      if (path.scope.getBinding((path.node.value as t.Identifier).name)?.path.isFunctionDeclaration()) path.remove();
    },
  });
}

/** The firmware's `_internal` properties get names that the app does not use. A long name costs time and variables. */
function shortenInternalNames(program: Program): void {
  const uses = new Map<string, t.Identifier[]>();
  const taken = new Set<string>();
  t.traverseFast(program.ast, (node) => {
    if (t.isStringLiteral(node)) taken.add(node.value);
    const key = propertyName(node);
    if (!key) return;
    if (!internalName(program, node)) return void taken.add(key.name);
    uses.set(key.name, [...(uses.get(key.name) ?? []), key]);
    if (t.isObjectProperty(node)) node.shorthand = false;
  });
  const free = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => `$${first}${second}`))].filter(
    (name) => !taken.has(name),
  );
  [...uses.values()]
    .sort((a, b) => b.length - a.length)
    .forEach((keys, rank) => keys.forEach((key) => (key.name = free[rank])));
}
