/** The way back from a bundle for Espruino to the source. */
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Places } from './types';
import type { Stretch } from './lazy';
import type { Program } from './program';

/** An excerpt that fits more places than this says nothing. */
const MOST_PLACES = 3;

/** `maps` are those of the steps from the program to `minified`, and `stretches` lead from there to `code`. */
export function placesIn(
  code: string,
  stretches: Stretch[],
  minified: string,
  maps: string[],
  program: Program,
): Places {
  const traces = maps.map((map) => new TraceMap(map)).reverse();
  const placeAt = (offset: number) => {
    const stretch = stretches.findLast(({ at }) => at <= offset);
    if (!stretch) return undefined;
    const lines = minified.slice(0, stretch.from + Math.min(offset - stretch.at, stretch.length)).split('\n');
    let position = { line: lines.length, column: lines.at(-1)!.length };
    for (const trace of traces) {
      const { line, column } = originalPositionFor(trace, position);
      if (line === null) return undefined;
      position = { line, column };
    }
    return program.placeAt(position);
  };
  // A closing bracket has no place of its own.
  const nearest = (offset: number, first: number): string | undefined =>
    placeAt(offset) ?? (offset > first ? nearest(offset - 1, first) : undefined);
  return {
    ofExcerpt(excerpt, column) {
      const places = new Set<string | undefined>();
      for (let at = -1; excerpt !== '' && (at = code.indexOf(excerpt, at + 1)) >= 0;)
        places.add(nearest(at + column, at));
      places.delete(undefined);
      return places.size > 0 && places.size <= MOST_PLACES ? [...places].join(' or ') : undefined;
    },
  };
}
