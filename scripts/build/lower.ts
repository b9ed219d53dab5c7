/** Turns modern JavaScript into what Espruino runs correctly: ES5, and `??`. */
import {
  transformFromAstSync,
  traverse,
  types as t,
  type NodePath,
  type PluginItem,
  type PluginObj,
} from '@babel/core';
import { createRequire } from 'node:module';
import { SHIMS_MARKER } from './bundle';
import { BABEL_OPTIONS, propertyName, quotePropertyName, type Program } from './program';
import { mendRegex } from './regex';

const presetEnv: PluginItem = [
  createRequire(import.meta.url).resolve('@babel/preset-env'),
  {
    modules: false,
    exclude: ['transform-typeof-symbol', 'transform-function-name', 'transform-nullish-coalescing-operator'],
  },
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

/** They go wrong with a needle of several bytes. */
const SHIMMED_METHODS = ['indexOf', 'includes', 'replace', 'replaceAll', 'split'];

type Shims = (name: string) => t.Identifier;

const OWN_HELPERS = ['createClass', 'inherits', 'wrapNativeSuper'];

export function lower(program: Program): string {
  const shim = takeShims(program.ast);
  useByteStrings(program.ast);
  traverse(program.ast, {
    SpreadElement({ node, parent }) {
      if (!t.isObjectExpression(parent)) node.argument = t.callExpression(shim('toArray'), [node.argument]);
    },
  });
  const ownHelpers: PluginObj = {
    visitor: {},
    pre(file) {
      const helper = (name: string) => (OWN_HELPERS.includes(name) ? shim(name) : undefined);
      (file as unknown as Map<string, unknown>).set('helperGenerator', helper);
    },
  };
  const options = {
    plugins: [ownHelpers],
    ...BABEL_OPTIONS,
    presets: [presetEnv],
    assumptions,
    targets: { ie: '11' },
    ast: true,
    code: false,
  };
  const ast = transformFromAstSync(program.ast, undefined, options)!.ast!;
  // Afterwards, when `a?.includes(b)` has become a plain call.
  avoidFaultyBuiltIns({ ...program, ast }, shim);
  return transformFromAstSync(ast, undefined, { ...BABEL_OPTIONS, compact: true })!.code!;
}

/** Removes the call by which the bundle names the shims. */
function takeShims({ program: { body } }: t.File): Shims {
  const marker = body.findIndex((statement) => callTo(statement, SHIMS_MARKER));
  const table = callTo(body.splice(marker, 1)[0], SHIMS_MARKER)!.arguments[0] as t.ObjectExpression;
  const entries = table.properties as t.ObjectProperty[];
  return (name) => t.cloneNode(entries.find((entry) => propertyName(entry)?.name === name)!.value as t.Identifier);
}

function avoidFaultyBuiltIns(program: Program, shim: Shims): void {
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
      if (!SHIMMED_METHODS.includes(method) || isAdapter(callee)) return;
      const { object } = callee as t.MemberExpression;
      const needle = args[0];
      const isSafe = t.isRegExpLiteral(needle) || (t.isStringLiteral(needle) && Buffer.byteLength(needle.value) === 1);
      if (!isSafe && !t.isSuper(object)) path.replaceWith(t.callExpression(shim(method), [object, ...args]));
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
    // The traversal comes to the new literal next.
    if (key && toBytes(key.name) !== key.name) quotePropertyName(node, key.name);
  });
}
