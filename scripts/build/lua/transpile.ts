/** Runs typescript-to-lua over an app and the firmware that it imports. */
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { readFileSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { ownPath } from '../../paths';
import { UserError } from '../../user-error';
import { APP_OPTIONS } from '../ts-program';
import { supplyBuiltIns } from './built-ins';
import { foldConstants } from './constants';
import { noteFaults } from './faults';
import type { Source } from './module';
import { keepMeaning } from './semantics';
import { compileSyntax } from './syntax';
import { placeOfNode } from './syntax/lua';
import { isFirmware } from './syntax/types';

export interface Transpiled {
  sources: Map<string, Source>;
  /** The file that an import leads to. */
  resolveImport(specifier: string, from: string): string | undefined;
}

/** Parsing the standard library takes most of the time, so it is kept. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** `replacements` has globals' names by the places of the expressions that they stand in for. */
export function transpile(
  entry: string,
  version: '5.1' | '5.3',
  replacements: Map<string, string>,
  constants: Record<string, unknown>,
): Transpiled {
  const options: tstl.CompilerOptions = {
    ...APP_OPTIONS,
    lib: ['lib.es2023.d.ts'],
    luaTarget: version as tstl.LuaTarget,
    luaLibImport: tstl.LuaLibImportKind.Require,
    noImplicitSelf: true,
    noHeader: true,
  };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  const own = new Map<string, ts.SourceFile | undefined>();
  host.getSourceFile = (file, ...rest) => {
    const cache = /[\\/]lib\.[\w.]+\.d\.ts$/.test(file) ? parsed : own;
    return cache.get(file) ?? cache.set(file, getSourceFile(file, ...rest)).get(file);
  };
  // Only a root is compiled if it lies in node_modules, as an installed pinroute does.
  const found = ts.createProgram([entry, ownPath('boards/nodemcu/globals.d.ts')], options, host).getSourceFiles();
  const program = ts.createProgram(
    found.map(({ fileName }) => fileName).filter((file) => own.has(file)),
    options,
    host,
  );

  const faults = new Set<string>();
  const { diagnostics, transpiledFiles } = tstl.getProgramTranspileResult(ts.sys, () => undefined, {
    program,
    // Each goes before those to its left.
    plugins: [
      compileSyntax(),
      supplyBuiltIns(version),
      keepMeaning(replacements),
      foldConstants(constants),
      noteFaults(faults),
    ],
  });
  for (const { category, file, start, messageText } of diagnostics) {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    // In an app, `syntax/self.ts` has seen to `this`.
    if (!file || category !== ts.DiagnosticCategory.Error || (message.includes("'this'") && !isFirmware(file)))
      continue;
    faults.add(`${placeOfNode(file, start!)}: On Lua: ${message}`);
  }
  if (faults.size > 0) throw new UserError([...faults].join('\n'));

  return {
    sources: new Map(
      transpiledFiles.map(({ fileName, code, sourceMap }) => [
        resolve(fileName),
        sourceOf(resolve(fileName), code, sourceMap!),
      ]),
    ),
    resolveImport(specifier, from) {
      const file = ts.resolveModuleName(specifier, from, options, host).resolvedModule?.resolvedFileName;
      return file && resolve(file);
    },
  };
}

function sourceOf(file: string, text: string, map: string): Source {
  const trace = new TraceMap(map);
  return {
    text,
    isLibrary: file.startsWith(ownPath('firmware/')) && file !== ownPath('firmware/main.ts'),
    placeOf(line, column) {
      let origin = originalPositionFor(trace, { line, column });
      if (origin.line === null) origin = originalPositionFor(trace, { line, column, bias: LEAST_UPPER_BOUND });
      return `${relative('.', file)}:${origin.line ?? 1}:${(origin.column ?? 0) + 1}`;
    },
  };
}

/** In a chip's folder. It runs before every app. */
export const START_FILE = 'start.lua';

/** Lua that is written as such. */
export function luaSource(file: string, text = readFileSync(file, 'latin1')): Source {
  const isLibrary = basename(file) !== START_FILE;
  return { text, isLibrary, placeOf: (line, column) => `${relative('.', file)}:${line}:${column + 1}` };
}
