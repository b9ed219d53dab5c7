/** Fits the firmware to what the app really uses. */
import { traverse, types as t } from '@babel/core';
import { READ_HEADERS_MARKER } from './generated';
import { inlineConstants, inlineSmallFunctions } from './inline';
import { internalName, propertyName, type Program } from './program';
import { deleteClearedFields, dropUnusedFields } from './unused-fields';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** Returns warnings. */
export function specialise(program: Program, isTight = false): string[] {
  const { pattern, warnings } = readHeadersOf(program);
  t.traverseFast(program.ast, (node) => {
    if (t.isStringLiteral(node, { value: READ_HEADERS_MARKER }))
      Object.assign(node, { value: pattern, extra: undefined });
  });
  dropServerName(program);
  dropUnnamedMethods(program);
  dropUnusedFields(program);
  if (isTight) deleteClearedFields(program);
  inlineConstants(program);
  inlineSmallFunctions(program);
  shortenInternalNames(program);
  return warnings;
}

/** Tells the parser which headers to keep when a head outgrows its buffer. */
export function readHeadersOf(program: Program): { pattern: string; warnings: string[] } {
  // An empty pattern would match every line.
  const names = new Set(['host']);
  const warnings: string[] = [];
  traverse(program.ast, {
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
  traverse(program.ast, {
    Program(path) {
      path.scope.crawl();
      for (const { path: declared, referenced, constant } of Object.values(path.scope.bindings)) {
        const { node, parent, parentPath } = declared;
        const isAlone = t.isVariableDeclaration(parent) && parent.declarations.length === 1;
        if (referenced || !constant || !isAlone || !t.isVariableDeclarator(node) || !t.isIdentifier(node.id)) continue;
        if (t.isCallExpression(node.init) && t.isIdentifier(node.init.callee, { name: 'serve' }))
          parentPath!.replaceWith(t.expressionStatement(node.init));
      }
      path.stop();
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
  traverse(program.ast, {
    ObjectProperty(path) {
      const { node } = path;
      const isMethod =
        t.isIdentifier(node.value) && path.scope.getBinding(node.value.name)?.path.isFunctionDeclaration();
      const name = propertyName(node)?.name;
      if (isMethod && name && !named.has(name) && program.isFrom(node, 'firmware')) path.remove();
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
