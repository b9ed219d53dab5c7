#!/usr/bin/env node
import { register } from 'tsx/esm/api';

// The command is TypeScript too. A tsconfig.json in the user's folder has no say over it.
register({ tsconfig: false });
await import('./cli.ts');
