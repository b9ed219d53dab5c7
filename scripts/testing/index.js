// JavaScript, so that any test runner can import it with no loader of its own.
import { tsImport } from 'tsx/esm/api';

export const { startBoard } = await tsImport('./start.ts', { parentURL: import.meta.url, tsconfig: false });
