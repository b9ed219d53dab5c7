import type TypeScript from 'typescript';
import { entryPoints } from '../paths';

/** How TypeScript reads an app, whose `pinroute` imports lead to this copy's source. It is given the compiler, which is slow to load. */
export const appOptions = (ts: typeof TypeScript): TypeScript.CompilerOptions => ({
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
  lib: ['lib.es2022.d.ts'],
  types: [],
  strict: true,
  paths: Object.fromEntries(Object.entries(entryPoints).map(([name, file]) => [name, [file]])),
});
