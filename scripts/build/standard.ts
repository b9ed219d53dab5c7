/** The builds for engines that keep to the standard, and so need little more than strings of bytes. */
import { transformFromAstSync, traverse, types as t } from '@babel/core';
import * as esbuild from 'esbuild';
import { UserError } from '../user-error';
import { shimGlobals, STANDARD_SHIMS, takeShims, useByteStrings } from './byte-strings';
import type { Analysis, Output } from './types';
import { BABEL_OPTIONS, type Program } from './program';
import { specialise } from './specialise';
import { BASE64_START, replaceFolderNames } from './static-files';

const KALUMA_GLOBALS = `
  Array ArrayBuffer BigInt Boolean DataView Date Error EvalError Float32Array Float64Array Function Infinity Int8Array
  Int16Array Int32Array JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String
  Symbol SyntaxError TypeError URIError Uint8Array Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakSet arguments
  decodeURI decodeURIComponent encodeURI encodeURIComponent escape globalThis isFinite isNaN parseFloat parseInt undefined
  unescape CHANGE FALLING HIGH HIGH_LEVEL INPUT INPUT_PULLDOWN INPUT_PULLUP LOW LOW_LEVEL OUTPUT RISING SystemError
  TextDecoder TextEncoder __ieee80211dev __netdev analogRead analogWrite atob attachInterrupt board btoa clearInterval
  clearTimeout clearWatch console delay delayMicroseconds detachInterrupt digitalRead digitalToggle digitalWrite
  disableInterrupts enableInterrupts global micros millis noTone pinMode print process pulseRead pulseWrite require seed
  setInterval setTimeout setWatch storage tone`
  .trim()
  .split(/\s+/);

export async function buildKaluma(analysis: Analysis): Promise<Output> {
  const { code, warnings } = prepare(analysis, (program) => checkGlobals(program, KALUMA_GLOBALS));
  const minified = await esbuild.transform(code, {
    format: 'iife',
    target: 'es2019',
    minify: true,
    treeShaking: true,
    legalComments: 'none',
  });
  // Kaluma would print the error with nothing to tell it by.
  return { code: `try{${minified.code.trim()}}catch(e){console.log("Uncaught "+e);throw e}`, warnings };
}

export async function buildNode(analysis: Analysis): Promise<Output> {
  const { code, warnings } = prepare(analysis);
  const shaken = await esbuild.transform(code, {
    format: 'cjs',
    target: 'node20',
    treeShaking: true,
    minifySyntax: true,
  });
  // It runs whether Node takes a .js file in that folder for a module or for a script.
  const start = `import("node:module").then(({ createRequire }) => {\nconst require = createRequire(process.argv[1]), module = {};\n`;
  return { code: Buffer.from(`${start}${shaken.code}});\n`).toString('latin1'), warnings };
}

function prepare(
  { program, folders }: Analysis,
  check?: (program: Program) => void,
): { code: string; warnings: string[] } {
  const shim = takeShims(program.ast);
  check?.(program);
  replaceFolderNames(folders, ({ bytes }) => JSON.stringify(BASE64_START + bytes.toString('base64')));
  const warnings = specialise(program);
  // A package for Node has its own idea of text.
  const isForeign = (node: t.Node) => !check && program.isFromPackage(node);
  useByteStrings(program.ast, isForeign);
  shimGlobals(program, shim, STANDARD_SHIMS, isForeign);
  return { code: transformFromAstSync(program.ast, undefined, { ...BABEL_OPTIONS, compact: true })!.code!, warnings };
}

function checkGlobals(program: Program, known: string[]): void {
  const problems = new Set<string>();
  traverse(program.ast, {
    Identifier(path) {
      const { node } = path;
      if (!path.isReferencedIdentifier() || path.scope.getBinding(node.name) || known.includes(node.name)) return;
      if (!t.isUnaryExpression(path.parent, { operator: 'typeof' }))
        problems.add(`${program.placeOf(node)}: Kaluma has no ${node.name}.`);
    },
  });
  if (problems.size > 0) throw new UserError([...problems].join('\n'));
}
