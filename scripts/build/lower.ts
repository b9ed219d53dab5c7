/** Turns modern JavaScript into what Espruino runs correctly: ES5, and `??`. */
import { transformFromAstSync, types as t, type PluginItem, type PluginObj } from '@babel/core';
import { createRequire } from 'node:module';
import { ESPRUINO_SHIMS, shimGlobals, takeShims, useByteStrings, type Shims } from './byte-strings';
import { linkLibrary, supplied } from './library';
import { print } from './print';
import { BABEL_OPTIONS, propertyName, type Program } from './program';
import { mendRegex } from './regex';
import { mendLoweredSyntax, mendModernSyntax } from './syntax';
import { removeLabels } from './syntax/labels';
import type { Mending } from './syntax/types';

const presetEnv: PluginItem = [
  createRequire(import.meta.url).resolve('@babel/preset-env'),
  {
    modules: false,
    // Without the first, an async function becomes a state machine at once, and not by way of a generator.
    exclude: [
      'transform-async-to-generator',
      'transform-typeof-symbol',
      'transform-function-name',
      'transform-nullish-coalescing-operator',
    ],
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

/** They go wrong with a needle of several bytes. */
const SHIMMED_METHODS = ['indexOf', 'includes', 'replace', 'replaceAll', 'split'];

const OWN_HELPERS = ['createClass', 'inherits', 'wrapNativeSuper'];
const SUPPLIED_HELPERS: Record<string, string> = {
  awaitAsyncGenerator: 'awaited',
  classPrivateFieldLooseKey: 'privateKey',
  construct: 'construct',
  defineAccessor: 'defineAccessor',
  regeneratorAsync: 'runAsync',
};

/** Uses the program's tree up. Adds its source map to `maps`, if they are wanted. `linked` are the functions that came from the library. */
export async function lower(
  program: Program,
  mending: Mending,
  maps: string[] | undefined,
): Promise<{ code: string; linked: string[] }> {
  const shim = takeShims(program.ast);
  mendModernSyntax(mending);
  useByteStrings(program.ast);
  t.traverseFast(program.ast, (node) => {
    const items = t.isArrayExpression(node) ? node.elements : 'arguments' in node ? node.arguments : [];
    for (const item of items)
      if (t.isSpreadElement(item)) item.argument = t.callExpression(shim('toArray'), [item.argument]);
  });
  const ownHelpers: PluginObj = {
    visitor: {},
    pre(file) {
      const helper = (name: string) => {
        if (name in SUPPLIED_HELPERS) return supplied(SUPPLIED_HELPERS[name]);
        return OWN_HELPERS.includes(name) ? shim(name) : undefined;
      };
      (file as unknown as Map<string, unknown>).set('helperGenerator', helper);
    },
  };
  const options = {
    plugins: [ownHelpers],
    ...BABEL_OPTIONS,
    presets: [presetEnv],
    assumptions,
    targets: { ie: '11' },
    cloneInputAst: false,
    ast: true,
    code: false,
  };
  const toEs5 = (modern: t.File) => transformFromAstSync(modern, undefined, options)!.ast!;
  const ast = toEs5(program.ast);
  mendLoweredSyntax(ast, mending);
  // Afterwards, when `a?.includes(b)` has become a plain call.
  avoidFaultyBuiltIns({ ...program, ast }, shim);
  const linked = await linkLibrary(ast, 'boards/espruino/library', shim, toEs5);
  removeLabels(ast);
  t.traverseFast(ast, (node) => {
    if (t.isRegExpLiteral(node)) Object.assign(node, { pattern: mendRegex(node.pattern), extra: undefined });
  });
  const { code, map } = print(ast, { compact: true, sourceMaps: maps !== undefined });
  maps?.push(JSON.stringify(map));
  return { code, linked };
}

function avoidFaultyBuiltIns(program: Program, shim: Shims): void {
  // The app's calls have had their stand-ins from the tables of built-ins.
  const isFirmware = (node: t.Node) => program.isFrom(node, 'firmware');

  shimGlobals(program, shim, ESPRUINO_SHIMS);
  t.traverseFast(program.ast, (node) => {
    if (!t.isCallExpression(node)) return;
    const { callee, arguments: args } = node;
    const method = propertyName(callee)?.name ?? '';
    if (!SHIMMED_METHODS.includes(method) || !isFirmware(callee)) return;
    const { object } = callee as t.MemberExpression;
    const needle = args[0];
    const isSafe = t.isRegExpLiteral(needle) || (t.isStringLiteral(needle) && Buffer.byteLength(needle.value) === 1);
    if (!isSafe && !t.isSuper(object)) Object.assign(node, { callee: shim(method), arguments: [object, ...args] });
  });
}
