/**
 * Each JavaScript runtime has a library of stand-ins for what its engine lacks or gets wrong. A step of the build names
 * one with `supplied`, and `linkLibrary` then adds those that were named, so no other costs a byte or a millisecond.
 */
import { parseSync, traverse, types as t } from '@babel/core';
import * as esbuild from 'esbuild';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ownPath } from '../paths';
import type { Shims } from './byte-strings';
import { BABEL_OPTIONS } from './program';
import { freshScope } from './walks';

const PREFIX = '__pinroute$';
/** What the library imports from here is in every bundle already. */
const SHARED = /(^|\/)shims$/;

/** Stands for what some file of the library exports under this name. */
export function supplied(name: string): t.Identifier {
  return t.identifier(PREFIX + name);
}

export function isSupplied(node: t.Node): boolean {
  return t.isIdentifier(node) && node.name.startsWith(PREFIX);
}

/** Puts what `ast` names in front of it. `lower` fits that code to the engine. Returns the functions that were added. */
export async function linkLibrary(
  ast: t.File,
  folder: string,
  shim: Shims,
  lower = (library: t.File) => library,
): Promise<string[]> {
  const names = new Set<string>();
  t.traverseFast(ast, (node) => {
    if (isSupplied(node)) names.add((node as t.Identifier).name.slice(PREFIX.length));
  });
  if (names.size === 0) return [];

  const library = lower(
    parseSync(await gather([...names], ownPath(folder)), { ...BABEL_OPTIONS, sourceType: 'module' })!,
  );
  keepApart(library, shim);
  // Its lines are not the bundle's, so they must not reach the source map.
  t.traverseFast(library, (node) => void Object.assign(node, { loc: undefined, start: undefined, end: undefined }));
  ast.program.body.unshift(...library.program.body);
  traverse.cache.clear();
  return library.program.body.flatMap((node) => (t.isFunctionDeclaration(node) ? node.id!.name : []));
}

async function gather(names: string[], folder: string): Promise<string> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `export { ${names.join()} } from 'library';`, resolveDir: folder },
    bundle: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'library',
        setup(build) {
          build.onResolve({ filter: /^library$/ }, ({ path }) => ({ path, namespace: 'library' }));
          build.onLoad({ filter: /./, namespace: 'library' }, () => ({
            contents: files.map((name) => `export * from ${JSON.stringify(`./${name.slice(0, -3)}`)};`).join(''),
            resolveDir: folder,
          }));
          build.onResolve({ filter: SHARED }, ({ path }) => ({ path, external: true, sideEffects: false }));
          build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => ({
            path: join(resolveDir, `${path}.ts`),
            sideEffects: false,
          }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}

/** Gives the library's names the prefix, and joins its imports to the bundle. */
function keepApart(library: t.File, shim: Shims): void {
  const { bindings } = freshScope(library);
  const renamed = new Map(Object.keys(bindings).map((name) => [name, `${PREFIX}$${name}`]));
  for (const statement of library.program.body) {
    for (const specifier of ('specifiers' in statement && statement.specifiers) || []) {
      if (t.isExportSpecifier(specifier))
        renamed.set(specifier.local.name, PREFIX + (specifier.exported as t.Identifier).name);
      if (t.isImportSpecifier(specifier))
        renamed.set(specifier.local.name, shim((specifier.imported as t.Identifier).name).name);
    }
  }
  // In one walk, where Babel's `rename` would take one for each name.
  const uses = new Set(Object.values(bindings).map(({ identifier }) => identifier));
  traverse(library, {
    Identifier({ node, parent, parentPath, scope }) {
      const isVariable =
        t.isReferenced(node, parent, parentPath.parent) || t.isBinding(node, parent, parentPath.parent);
      if (isVariable && renamed.has(node.name) && scope.getBinding(node.name) === bindings[node.name]) uses.add(node);
    },
  });
  for (const use of uses) use.name = renamed.get(use.name)!;
  library.program.body = library.program.body.filter((statement) => !t.isImportOrExportDeclaration(statement));
}
