import { fileURLToPath } from 'node:url';

/** A path inside this copy of pinroute, wherever it is installed. */
export function ownPath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}
