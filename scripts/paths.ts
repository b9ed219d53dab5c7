import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path inside this copy of pinroute, wherever it is installed. */
export function ownPath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export const manifest = JSON.parse(readFileSync(ownPath('package.json'), 'utf8')) as {
  version: string;
  exports: Record<string, string>;
};
