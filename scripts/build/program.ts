import { parseSync, types as t, type NodePath } from '@babel/core';
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { relative, resolve, sep } from 'node:path';
import { ownPath } from '../paths';

export interface Bundle {
  code: string;
  /** Its sources are relative to the working directory. */
  map: string;
}

/** The bundle as a syntax tree that knows where each node came from. */
export interface Program {
  ast: t.File;
  sources: string[];
  /** `file:line:column` in the source. */
  placeOf(node: t.Node): string;
  /** The same, for a position in the bundler's output. */
  placeAt(position: { line: number; column: number }): string | undefined;
  /** The source file's absolute path, or `''` for what the bundler added. */
  fileOf(node: t.Node): string;
  /** Whether the node comes from one of these folders of pinroute. */
  isFrom(node: t.Node, ...folders: string[]): boolean;
  /** Whether it comes from another package than pinroute. */
  isFromPackage(node: t.Node): boolean;
}

export const BABEL_OPTIONS = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'script',
} as const;

const ROOT = ownPath('');

export function parseProgram({ code, map }: Bundle): Program {
  const trace = new TraceMap(map);
  const origin = ({ loc }: t.Node) => {
    if (!loc) return undefined;
    const position = originalPositionFor(trace, loc.start);
    return position.source === null ? originalPositionFor(trace, { ...loc.start, bias: LEAST_UPPER_BOUND }) : position;
  };
  const files = new Map(trace.resolvedSources.map((source) => [source, resolve(decodeURIComponent(source))]));
  const fileOf = (node: t.Node) => files.get(origin(node)?.source ?? '') ?? '';
  return {
    ast: parseSync(code, BABEL_OPTIONS)!,
    sources: trace.sources.map((source) => resolve(decodeURIComponent(source ?? ''))),
    fileOf,
    placeAt(position) {
      const { source, line, column } = originalPositionFor(trace, position);
      return source === null ? undefined : `${relative('.', decodeURIComponent(source))}:${line}:${column + 1}`;
    },
    placeOf: (node) => `${relative('.', fileOf(node))}:${origin(node)?.line ?? 0}:${(origin(node)?.column ?? 0) + 1}`,
    isFromPackage: (node) => /[\\/]node_modules[\\/]/.test(fileOf(node).replace(ROOT, '/')),
    isFrom: (node, ...folders) => folders.some((folder) => fileOf(node).startsWith(ROOT + folder + sep)),
  };
}

/** The identifier that names a property in `a.name` or `{ name: ... }`. */
export function propertyName(node: t.Node): t.Identifier | undefined {
  if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node)) {
    return !node.computed && t.isIdentifier(node.property) ? node.property : undefined;
  }
  const hasKey = t.isObjectMember(node) || t.isClassMethod(node) || t.isClassProperty(node);
  return hasKey && !node.computed && t.isIdentifier(node.key) ? node.key : undefined;
}

const appNames = new WeakMap<t.File, Set<string>>();

function namesInApp(program: Program): Set<string> {
  const names = new Set<string>();
  t.traverseFast(program.ast, (node) => {
    const key = propertyName(node);
    if (key?.name.startsWith('_') && !program.isFrom(key, 'firmware', 'boards')) names.add(key.name);
  });
  appNames.set(program.ast, names);
  return names;
}

/** The name of one of the firmware's own `_internal` properties, unless the app has one of that name too. */
export function internalName(program: Program, node: t.Node): string | undefined {
  const key = propertyName(node);
  if (!key || !/^_[a-z]/.test(key.name) || !program.isFrom(key, 'firmware', 'boards')) return undefined;
  return (appNames.get(program.ast) ?? namesInApp(program)).has(key.name) ? undefined : key.name;
}

/** Whether the app's own code has such a name or text. */
export function appMentions(program: Program, pattern: RegExp): boolean {
  let isFound = false;
  t.traverseFast(program.ast, (node) => {
    const text = t.isIdentifier(node) ? node.name : t.isStringLiteral(node) ? node.value : '';
    isFound ||= pattern.test(text) && !program.isFrom(node, 'firmware', 'boards');
  });
  return isFound;
}

/** Rewrites `a.name` as `a["name"]`, and `{ name: ... }` as `{ "name": ... }`. */
export function quotePropertyName(node: t.Node, name: string): void {
  const literal = t.stringLiteral(name);
  Object.assign(node, 'key' in node ? { key: literal, shorthand: false } : { property: literal, computed: true });
}

/** The value of a constant, if the path names one. */
export function followName(path: NodePath): NodePath {
  const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
  const declared = binding?.constant ? binding.path : undefined;
  return declared?.isVariableDeclarator() && declared.node.init && t.isIdentifier(declared.node.id)
    ? (declared.get('init') as NodePath)
    : path;
}

/** Whether it is this name, to which the bundler may have added a number. */
export const isNamed = (node: t.Node, name: string): boolean =>
  node.type === 'Identifier' && node.name.startsWith(name) && /^\d*$/.test(node.name.slice(name.length));

/** Whether this calls the function of that name from that file of pinroute. */
export function isCallOf(program: Program, call: NodePath<t.CallExpression>, name: string, file: string): boolean {
  const { callee } = call.node;
  const declaration = t.isIdentifier(callee) ? call.scope.getBinding(callee.name)?.path.node : undefined;
  // The bundler may have added a number to the name.
  return (
    t.isFunctionDeclaration(declaration) &&
    declaration.id!.name.replace(/\d+$/, '') === name &&
    program.fileOf(declaration) === ownPath(file)
  );
}
