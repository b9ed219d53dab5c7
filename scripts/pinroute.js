#!/usr/bin/env node
import module from 'node:module';
import { register } from 'tsx/esm/api';

// From Node 22 on. It checks each entry against its source.
module.enableCompileCache?.();
// The command is TypeScript too. A tsconfig.json in the user's folder has no say over it.
register({ tsconfig: false });
// With them, Node reads the map of each of the compilers' files.
if (!process.env.PINROUTE_DEBUG) process.setSourceMapsEnabled(false);
await import('./cli.ts');
