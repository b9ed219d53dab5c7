import { parseSync, types as t } from '@babel/core';
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { relative, resolve } from 'node:path';
import { ownPath } from '../paths';
import type { Bundle } from './bundle';

/** The bundle as a syntax tree that knows where each node came from. */
export interface Program {
  ast: t.File;
  sources: string[];
  /** `file:line:column` in the source. */
  placeOf(node: t.Node): string;
  /** The source file's absolute path, or `''` for what the bundler added. */
  fileOf(node: t.Node): string;
  /** Whether the node comes from one of these folders of pinroute. */
  isFrom(node: t.Node, ...folders: string[]): boolean;
}

export const BABEL_OPTIONS = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'script',
} as const;

export function parseProgram({ code, map }: Bundle): Program {
  const trace = new TraceMap(map);
  const origin = ({ loc }: t.Node) => {
    if (!loc) return undefined;
    const position = originalPositionFor(trace, loc.start);
    return position.source === null ? originalPositionFor(trace, { ...loc.start, bias: LEAST_UPPER_BOUND }) : position;
  };
  const fileOf = (node: t.Node) => {
    const source = origin(node)?.source;
    return source ? resolve(decodeURIComponent(source)) : '';
  };
  return {
    ast: parseSync(code, BABEL_OPTIONS)!,
    sources: trace.sources.map((source) => resolve(decodeURIComponent(source ?? ''))),
    fileOf,
    placeOf: (node) => `${relative('.', fileOf(node))}:${origin(node)?.line ?? 0}:${(origin(node)?.column ?? 0) + 1}`,
    isFrom: (node, ...folders) => folders.some((folder) => fileOf(node).startsWith(ownPath(`${folder}/`))),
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

/** Rewrites `a.name` as `a["name"]`, and `{ name: ... }` as `{ "name": ... }`. */
export function quotePropertyName(node: t.Node, name: string): void {
  const literal = t.stringLiteral(name);
  Object.assign(node, 'key' in node ? { key: literal, shorthand: false } : { property: literal, computed: true });
}
