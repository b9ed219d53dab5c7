import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path inside this copy of pinroute, wherever it is installed. */
export function ownPath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export const manifest = JSON.parse(readFileSync(ownPath('package.json'), 'utf8')) as {
  version: string;
  dependencies: Record<string, string>;
  exports: Record<string, string | { default: string }>;
};

/** The files behind `pinroute`, `pinroute/gpio` and so on. */
export const entryPoints: Record<string, string> = Object.fromEntries(
  Object.entries(manifest.exports).map(([name, entry]) => [
    name.replace('.', 'pinroute'),
    ownPath(typeof entry === 'string' ? entry : entry.default),
  ]),
);
