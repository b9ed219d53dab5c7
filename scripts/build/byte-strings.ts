/** What every JavaScript engine needs for strings to be bytes. */
import { types as t, type NodePath } from '@babel/core';
import { propertyName, quotePropertyName, type Program } from './program';
import { has, traverseOnly } from './walks';

/** A call of this name hands the shims to the later steps, under whatever names the bundler gave them. */
export const SHIMS_MARKER = '__pinrouteShims';

/** Shims by the globals that they stand in for. */
export const ESPRUINO_SHIMS: Record<string, string> = {
  'JSON.parse': 'parseJson',
  'JSON.stringify': 'toJson',
  decodeURIComponent: 'decodeComponent',
  encodeURIComponent: 'encodeComponent',
};
export const STANDARD_SHIMS = {
  ...ESPRUINO_SHIMS,
  atob: 'fromBase64',
  btoa: 'toBase64',
};

export type Shims = (name: string) => t.Identifier;
type NodeTest = (node: t.Node) => boolean;

/** Removes the call by which the bundle names the shims. */
export function takeShims({ program: { body } }: t.File): Shims {
  const marker = body.findIndex((statement) => callTo(statement, SHIMS_MARKER));
  const table = callTo(body.splice(marker, 1)[0], SHIMS_MARKER)!.arguments[0] as t.ObjectExpression;
  const entries = table.properties as t.ObjectProperty[];
  return (name) => t.cloneNode(entries.find((entry) => propertyName(entry)?.name === name)!.value as t.Identifier);
}

function callTo(statement: t.Statement, name: string): t.CallExpression | undefined {
  const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
  return t.isCallExpression(call) && t.isIdentifier(call.callee, { name }) ? call : undefined;
}

export function shimGlobals(program: Program, shim: Shims, table: Record<string, string>, isExempt?: NodeTest): void {
  const replace = (path: NodePath) => {
    const root = t.isMemberExpression(path.node) ? path.node.object : path.node;
    if (!t.isIdentifier(root) || path.scope.getBinding(root.name) || !path.isExpression()) return;
    const name = root === path.node ? root.name : `${root.name}.${propertyName(path.node)?.name}`;
    if (Object.hasOwn(table, name) && !program.isFrom(root, 'boards') && !isExempt?.(root))
      path.replaceWith(shim(table[name]));
  };
  const roots = new Set(Object.keys(table).map((name) => name.split('.')[0]));
  const isRoot = (node: t.Node) => t.isIdentifier(node) && roots.has(node.name);
  traverseOnly(program.ast, (owner) => has(owner, isRoot), { MemberExpression: replace, Identifier: replace });
}

/** Text in the source becomes its UTF-8 bytes, one to a character. */
export function useByteStrings(ast: t.File, isExempt?: NodeTest): void {
  const toBytes = (text: string) => Buffer.from(text).toString('latin1');
  const isText = (text: string, node: t.Node) => toBytes(text) !== text && !node.extra?.isBytes && !isExempt?.(node);
  t.traverseFast(ast, (node) => {
    if (t.isStringLiteral(node) && isText(node.value, node))
      Object.assign(node, { value: toBytes(node.value), extra: undefined });
    if (t.isTemplateElement(node) && isText(node.value.cooked ?? '', node)) {
      const cooked = toBytes(node.value.cooked!);
      node.value = {
        cooked,
        raw: cooked.replace(/[^\w ]/g, (byte) => `\\x${Buffer.from(byte, 'latin1').toString('hex')}`),
      };
    }
    const key = propertyName(node);
    // The traversal comes to the new literal next.
    if (key && isText(key.name, key)) quotePropertyName(node, key.name);
  });
}
