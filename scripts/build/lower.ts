/** Turns modern JavaScript into the ES5 that Espruino runs correctly. */
import { transformFromAstSync, traverse, types as t, type NodePath, type PluginItem } from '@babel/core';
import { createRequire } from 'node:module';
import { SHIMS_MARKER } from './bundle';
import { BABEL_OPTIONS, propertyName, type Program } from './program';
import { mendRegex } from './regex';

const presetEnv: PluginItem = [
  createRequire(import.meta.url).resolve('@babel/preset-env'),
  { modules: false, exclude: ['transform-typeof-symbol', 'transform-function-name'] },
];

/** Espruino has no symbols, iterators or property attributes, so the plain forms are the true ones. */
const assumptions = Object.fromEntries(
  `constantSuper ignoreFunctionLength ignoreToPrimitiveHint iterableIsArray mutableTemplateObject noClassCalls
  noDocumentAll noNewArrows objectRestNoSymbols privateFieldsAsProperties pureGetters setClassMethods
  setComputedProperties setPublicClassFields setSpreadProperties superIsCallableConstructor`
    .split(/\s+/)
    .map((name) => [name, true]),
);

const SHIMMED_GLOBALS: Record<string, string> = {
  'JSON.parse': 'parseJson',
  'JSON.stringify': 'toJson',
  decodeURIComponent: 'decodeComponent',
};

export function lower(program: Program): string {
  useShims(program);
  useByteStrings(program.ast);
  const options = { ...BABEL_OPTIONS, presets: [presetEnv], assumptions, targets: { ie: '11' }, compact: false };
  return transformFromAstSync(program.ast, undefined, options)!.code!;
}

function useShims(program: Program): void {
  const { body } = program.ast.program;
  const marker = body.findIndex((statement) => callTo(statement, SHIMS_MARKER));
  const table = callTo(body.splice(marker, 1)[0], SHIMS_MARKER)!.arguments[0] as t.ObjectExpression;
  const shim = (name: string) =>
    t.cloneNode(
      (table.properties.find((entry) => propertyName(entry)?.name === name) as t.ObjectProperty).value as t.Identifier,
    );
  const isAdapter = (node: t.Node) => program.isFrom(node, 'boards');

  const shimGlobal = (path: NodePath) => {
    const root = t.isMemberExpression(path.node) ? path.node.object : path.node;
    if (!t.isIdentifier(root) || path.scope.getBinding(root.name) || !path.isExpression()) return;
    const name = root === path.node ? root.name : `${root.name}.${propertyName(path.node)?.name}`;
    if (Object.hasOwn(SHIMMED_GLOBALS, name) && !isAdapter(root)) path.replaceWith(shim(SHIMMED_GLOBALS[name]));
  };

  traverse(program.ast, {
    MemberExpression: shimGlobal,
    Identifier: shimGlobal,
    CallExpression(path) {
      const { callee, arguments: args } = path.node;
      const method = propertyName(callee)?.name ?? '';
      if (!['indexOf', 'includes', 'replace', 'replaceAll'].includes(method) || isAdapter(callee)) return;
      const { object } = callee as t.MemberExpression;
      const needle = args[0];
      const isSafe = t.isRegExpLiteral(needle) || (t.isStringLiteral(needle) && Buffer.byteLength(needle.value) === 1);
      if (!isSafe && !t.isSuper(object)) path.replaceWith(t.callExpression(shim(method), [object, ...args]));
    },
    SpreadElement({ node, parent }) {
      if (!t.isObjectExpression(parent)) node.argument = t.callExpression(shim('toArray'), [node.argument]);
    },
    RegExpLiteral({ node }) {
      node.pattern = mendRegex(node.pattern);
      node.extra = undefined;
    },
  });
}

function callTo(statement: t.Statement, name: string): t.CallExpression | undefined {
  const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
  return t.isCallExpression(call) && t.isIdentifier(call.callee, { name }) ? call : undefined;
}

/** Text in the source becomes its UTF-8 bytes, one to a character. */
function useByteStrings(ast: t.File): void {
  const toBytes = (text: string) => Buffer.from(text).toString('latin1');
  t.traverseFast(ast, (node) => {
    if (t.isStringLiteral(node)) Object.assign(node, { value: toBytes(node.value), extra: undefined });
    if (t.isTemplateElement(node)) node.value.cooked = toBytes(node.value.cooked ?? '');
    const key = propertyName(node);
    if (key && toBytes(key.name) !== key.name) {
      // The traversal comes to this literal next.
      const literal = t.stringLiteral(key.name);
      Object.assign(node, 'key' in node ? { key: literal, shorthand: false } : { property: literal, computed: true });
    }
  });
}
