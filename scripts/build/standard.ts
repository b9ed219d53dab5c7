/** What engines that keep to the standard need, which is strings of bytes. For Node that is all. */
import { transformFromAstSync, type types as t } from '@babel/core';
import * as esbuild from 'esbuild';
import { shimGlobals, STANDARD_SHIMS, takeShims, useByteStrings, type Shims } from './byte-strings';
import type { Analysis, Output } from './types';
import { BABEL_OPTIONS, type Program } from './program';
import { specialise } from './specialise';
import { BASE64_START, replaceFolderNames } from './static-files';

export async function buildNode(analysis: Analysis): Promise<Output> {
  const { program } = analysis;
  // A package for Node has its own idea of text.
  const { warnings } = fitToBytes(analysis, program.isFromPackage);
  const shaken = await esbuild.transform(codeOf(program), {
    format: 'cjs',
    target: 'node20',
    treeShaking: true,
    minifySyntax: true,
  });
  // It runs whether Node takes a .js file in that folder for a module or for a script.
  const start = `import("node:module").then(({ createRequire }) => {\nconst require = createRequire(process.argv[1]), module = {};\n`;
  return { code: Buffer.from(`${start}${shaken.code}});\n`).toString('latin1'), warnings };
}

/** `isForeign` tells the code that keeps its strings of characters. */
export function fitToBytes(
  { program, folders }: Analysis,
  isForeign?: (node: t.Node) => boolean,
): { shim: Shims; warnings: string[] } {
  const shim = takeShims(program.ast);
  replaceFolderNames(folders, ({ bytes }) => JSON.stringify(BASE64_START + bytes.toString('base64')));
  const warnings = specialise(program);
  useByteStrings(program.ast, isForeign);
  shimGlobals(program, shim, STANDARD_SHIMS, isForeign);
  return { shim, warnings };
}

export function codeOf({ ast }: Program): string {
  return transformFromAstSync(ast, undefined, { ...BABEL_OPTIONS, compact: true })!.code!;
}
